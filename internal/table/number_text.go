package table

import (
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/currency"
	"golang.org/x/text/width"
)

// writtenNumber is a number taken apart, with its separators still in digits.
type writtenNumber struct {
	digits, exponent  string
	power             int32
	negative, percent bool
}

const longestNumber = 200

var sizeSuffixes = map[string]int32{
	"k": 3, "thousand": 3, "m": 6, "mm": 6, "mn": 6, "mln": 6, "mio": 6, "million": 6,
	"b": 9, "bn": 9, "bln": 9, "billion": 9, "t": 12, "tn": 12, "trn": 12, "trillion": 12,
}

// marks finds each sign, bracket, currency or word around a number's digits.
var marks = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[A-Z]{1,2}\$|[A-Za-z]+|\S`) })

// splitNumber takes apart "($1,234.50)", "1.2 bn", "15%" and their like.
func splitNumber(text string) (n writtenNumber, ok bool) {
	if len(text) > longestNumber {
		return n, false
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		text = strings.NewReplacer("−", "-", "–", "-", "’", "'", "\u2009", " ").Replace(width.Fold.String(text))
	}
	start := strings.IndexAny(text, "0123456789")
	if start < 0 {
		return n, false
	}
	if start > 0 && (text[start-1] == '.' || text[start-1] == ',') {
		start--
	}
	rest := strings.TrimLeft(text[start:], "0123456789.,' ")
	n.digits = strings.TrimRight(text[start:len(text)-len(rest)], " ")
	if len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		unsigned := rest[1:]
		if unsigned[0] == '+' || unsigned[0] == '-' {
			unsigned = unsigned[1:]
		}
		if after := strings.TrimLeft(unsigned, "0123456789"); len(after) < len(unsigned) {
			n.exponent, rest = rest[:len(rest)-len(after)], after
		}
	}
	if start == 0 && rest == "" {
		return n, true
	}
	return n, !strings.ContainsAny(rest, "0123456789") && n.readMarks(text[:start], rest)
}

// readMarks reads what stands before and after the digits. Each kind of mark may stand once.
func (n *writtenNumber) readMarks(before, after string) bool {
	signs, sizes, currencies, open := 0, 0, 0, 0
	for side, text := range [...]string{before, after} {
		for _, mark := range marks().FindAllString(text, -1) {
			power, isSize := sizeSuffixes[strings.ToLower(mark)]
			switch isAfter := side == 1; {
			case mark == "-", mark == "+" && !isAfter:
				signs, n.negative = signs+1, mark == "-"
			case mark == "(" && !isAfter:
				signs, open, n.negative = signs+1, open+1, true
			case mark == ")" && isAfter:
				open--
			case mark == "%" && isAfter:
				sizes, n.percent = sizes+1, true
			case (mark == "bp" || mark == "bps") && isAfter:
				sizes, n.percent, n.power = sizes+1, true, -2
			case isSize && isAfter:
				sizes, n.power = sizes+1, power
			case isCurrency(mark):
				currencies++
			default:
				return false
			}
		}
	}
	return signs <= 1 && sizes <= 1 && currencies <= 1 && open == 0
}

// isCurrency knows signs and codes, but not those of minor units, which change the value.
func isCurrency(mark string) bool {
	if strings.HasSuffix(mark, "$") || strings.ContainsAny(mark, "€£¥₹₩₪₺₽₱฿") {
		return true
	}
	_, err := currency.ParseISO(mark)
	return err == nil && mark == strings.ToUpper(mark)
}

// ungroup returns digits with a decimal point and no thousands separators, and
// false if they cannot have that decimal mark.
func ungroup(digits string, mark byte) (string, bool) {
	whole, fraction, hasMark := strings.Cut(digits, string(mark))
	if fraction != "" && !isDigits(fraction) {
		return "", false
	}
	if i := strings.IndexAny(whole, ".,' "); i >= 0 {
		groups := strings.Split(whole, whole[i:i+1])
		if !isGrouped(groups) {
			return "", false
		}
		whole = strings.Join(groups, "")
	}
	if !hasMark || fraction == "" {
		return whole, whole != ""
	}
	return "0" + whole + "." + fraction, true
}

// isGrouped accepts 1,234,567 and India's 12,34,567.
func isGrouped(groups []string) bool {
	first, middle, last := groups[0], groups[1:len(groups)-1], groups[len(groups)-1]
	for _, group := range middle {
		if !isDigits(group) || len(group) != len(middle[0]) || len(group) < 2 || len(group) > 3 || len(first) > len(group) {
			return false
		}
	}
	return isDigits(first) && len(first) <= 3 && first[0] != '0' && isDigits(last) && len(last) == 3
}
