package table

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

// writtenDate is what a cell could mean as a date.
type writtenDate struct {
	// under holds the date under each order, zero where there is none.
	under [YearFirst + 1]date.Date
	// instant is set for a time in UTC, whose date depends on the zone.
	instant time.Time
	// yearFirstIfAsked marks 24/01/15, whose year is last unless a setting says otherwise.
	yearFirstIfAsked        bool
	shortYear, serial, bare bool
}

// isWritten reports whether the cell is a date, and not just a number that could be one.
func (w writtenDate) isWritten() bool {
	return !w.bare && max(w.under[DayFirst], w.under[MonthFirst]) != 0
}

func certain(d date.Date) writtenDate { return writtenDate{under: [...]date.Date{0, d, d, d}} }

const (
	longestDate    = 60
	firstShortYear = 1970
)

var (
	timeOfDay = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(.+?)(?:t|,? +)([01]?\d|2[0-3]):([0-5]\d)(?::[0-6]\d(?:[.,]\d+)?)? ?([ap]m)? ?([a-z]{1,4}|[+-]\d\d(?::?\d\d)?)?$`)
	})
	dateParts = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d+|[a-z]+|[^ ,./'年月日-]`) })
)

func parseDate(text string) writtenDate {
	if d, iso := ISODate(text); iso || text == "" || len(text) > longestDate {
		return certain(d)
	}
	if whole, fraction, _ := strings.Cut(strings.Replace(text, ",", ".", 1), "."); isDigits(whole) && (fraction == "" || isDigits(fraction)) {
		return numberAsDate(whole, strings.Trim(fraction, "0") != "")
	}
	text = strings.ToLower(text)
	clock := timeOfDay().FindStringSubmatch(text)
	if clock == nil {
		return spelledDate(text)
	}
	w := spelledDate(clock[1])
	if zone := clock[5]; clock[4] == "" && w == certain(w.under[DayFirst]) && w.isWritten() &&
		(zone == "z" || zone == "utc" || zone == "gmt" || zone != "" && strings.Trim(zone, "+0:") == "") {
		year, month, day := w.under[DayFirst].Parts()
		w.instant = time.Date(year, month, day, integer(clock[2]), integer(clock[3]), 0, 0, time.UTC)
	}
	return w
}

func integer(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// numberAsDate tells by its length a spreadsheet's serial number, 20241231, and
// seconds or milliseconds since 1970.
func numberAsDate(digits string, hasFraction bool) (w writtenDate) {
	n, _ := strconv.ParseInt(digits, 10, 64)
	switch length := len(digits); {
	case digits[0] == '0':
	case length == 5:
		w = certain(date.New(1899, time.December, 30).AddDays(int(n)))
		w.serial = true
	case hasFraction:
	case length == 8 && n >= 1600_00_00 && n < 2400_00_00:
		w = certain(dateOf(int(n/10000), int(n/100%100), int(n%100)))
	case length == 9, length == 10, length == 12, length == 13:
		if length > 10 {
			n /= 1000
		}
		if n < 1<<31 && (length != 10 || n < 19e8) { // beyond lie dates with an hour, like 2024123116
			instant := time.Unix(n, 0).UTC()
			w = certain(date.New(instant.Date()))
			w.instant = instant
		}
		if length == 12 && dateOf(int(n/1e5), int(n/1e3%100), int(n/10%100)) != 0 && n >= 19e7 && n < 21e7 {
			w = writtenDate{} // 202412311600
		}
	}
	w.bare = true
	return w
}

// spelledDate reads three parts with anything usual between them: 1/31/2024, 31-Jan-24, Wed Jan 31st, 2024.
func spelledDate(text string) (w writtenDate) {
	var numbers []string
	month := 0
	for _, part := range dateParts().FindAllString(text, -1) {
		switch named := monthNamed(part); {
		case isDigits(part):
			numbers = append(numbers, part)
		case named != 0 && month == 0:
			month = named
		case !isFiller(part):
			return w
		}
	}
	read := func(year, month, day string) date.Date {
		y := integer(year)
		if len(year) == 2 {
			y = firstShortYear + (y+100-firstShortYear%100)%100
		}
		if len(year) != 2 && len(year) != 4 || len(month) > 2 || len(day) > 2 {
			return 0
		}
		return dateOf(y, integer(month), integer(day))
	}
	switch {
	case month != 0 && len(numbers) == 2 && len(numbers[0]) == 4:
		return certain(read(numbers[0], strconv.Itoa(month), numbers[1]))
	case month != 0 && len(numbers) == 2:
		w = certain(read(numbers[1], strconv.Itoa(month), numbers[0]))
		w.shortYear = len(numbers[1]) == 2
	case month != 0 || len(numbers) != 3:
	case len(numbers[0]) == 4:
		return certain(read(numbers[0], numbers[1], numbers[2]))
	default:
		a, b, c := numbers[0], numbers[1], numbers[2]
		w.under = [...]date.Date{DayFirst: read(c, b, a), MonthFirst: read(c, a, b), YearFirst: read(a, b, c)}
		w.shortYear, w.yearFirstIfAsked = len(c) <= 2, !strings.Contains(text, "-")
	}
	return w
}

// abbreviates reports whether a word is at least the first three letters of a name.
func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			return int(month)
		}
	}
	return 0
}

func isFiller(word string) bool {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(word, day.String()) {
			return true
		}
	}
	return word == "st" || word == "nd" || word == "rd" || word == "th" || word == "of"
}
