package explain

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/rules"
)

// comparison is how an operator reads, and the operators for its opposite and for its sides swapped.
type comparison struct{ ofNumbers, ofDates, opposite, swapped string }

var comparisons = map[string]comparison{
	">=":     {"at least", "on or after", "<", "<="},
	">":      {"above", "after", "<=", "<"},
	"<=":     {"at most", "on or before", ">", ">="},
	"<":      {"below", "before", ">=", ">"},
	"==":     {"", "", "!=", "=="},
	"!=":     {"other than", "other than", "==", "!="},
	"in":     {"one of", "one of", "not in", ""},
	"not in": {"none of", "none of", "in", ""},
}

// wording turns readings into phrases: "market cap 12.4bn, needs at least 13bn (600m short)".
// It remembers the values that it has told, and lists each as an input only once.
type wording struct {
	// demands says that the condition in hand is a requirement; else it is told as a fact.
	demands bool
	told    map[string]bool
}

func newWording() *wording { return &wording{told: map[string]bool{}} }

// findings tells what a rule saw, without the values behind it: "impact score -3, below 0".
func findings(evidence []*rules.Reading) string { return newWording().phrases(evidence) }

func (w *wording) phrases(evidence []*rules.Reading) string {
	var phrases []string
	for _, r := range evidence {
		if phrase := w.phrase(r, true); !r.Literal && !slices.Contains(phrases, phrase) {
			phrases = append(phrases, phrase)
		}
	}
	return joined("; ", phrases...)
}

// withInputs adds to a text the named values that the readings were worked out from.
func (w *wording) withInputs(text string, evidence []*rules.Reading) string {
	var inputs []string
	for _, r := range evidence {
		inputs = w.inputs(inputs, r)
	}
	if len(inputs) == 0 {
		return text
	}
	return text + ". From " + strings.Join(inputs, ", ")
}

// deciding returns a reading's parts, or only the last where that settles an and or an or.
func deciding(r *rules.Reading) []*rules.Reading {
	if r.Operator == "or" && r.Value == "true" || r.Operator == "and" && r.Value == "false" {
		return r.Parts[max(len(r.Parts)-1, 0):]
	}
	return r.Parts
}

func isMissing(r *rules.Reading) bool { return r.Value == "missing" && r.Note != "" }
func isTruth(r *rules.Reading) bool   { return r.Value == "true" || r.Value == "false" }

// phrase tells one reading, which the rule would like to be true or false.
func (w *wording) phrase(r *rules.Reading, wanted bool) string {
	switch _, compares := comparisons[r.Operator]; {
	case r.Operator == "not" && len(r.Parts) == 1:
		return w.phrase(r.Parts[0], !wanted)
	case (r.Operator == "and" || r.Operator == "or") && len(r.Parts) > 0:
		return w.logic(r, wanted)
	case compares && len(r.Parts) == 2 && !isMissing(r):
		return w.compared(r, wanted)
	case r.Operator == "??" && isTruth(r) && len(r.Parts) == 2:
		return w.lack(r.Parts[0]) + ", which the rule allows for"
	case len(r.Parts) == 1 && (r.Name && isTruth(r) || r.Operator == "??"):
		w.told[r.Text] = true
		return w.phrase(r.Parts[0], wanted)
	case isMissing(r):
		return w.lack(r)
	case isTruth(r):
		return w.truth(r, wanted)
	}
	return w.valued(r, value(r))
}

func (w *wording) logic(r *rules.Reading, wanted bool) string {
	var phrases []string
	for _, part := range deciding(r) {
		phrases = append(phrases, w.phrase(part, wanted))
	}
	if either := (r.Operator == "or") == wanted; either && w.demands {
		return strings.Join(phrases, "; or ")
	}
	return strings.Join(phrases, "; ")
}

// lack names the fields that are missing, as the data spells them.
func (w *wording) lack(r *rules.Reading) string {
	switch fields := missingFields(nil, r); len(fields) {
	case 0:
		return fmt.Sprintf("%s cannot be worked out: %s", subject(r), r.Note)
	case 1:
		return fields[0] + " is missing"
	default:
		return strings.Join(fields, " and ") + " are missing"
	}
}

func missingFields(fields []string, r *rules.Reading) []string {
	if !isMissing(r) {
		return fields
	} else if r.Name && r.Note == "no "+r.Text && !slices.Contains(fields, r.Text) {
		return append(fields, r.Text)
	}
	for _, part := range r.Parts {
		fields = missingFields(fields, part)
	}
	return fields
}

func (w *wording) truth(r *rules.Reading, wanted bool) string {
	w.told[r.Text] = true
	if len(r.Parts) > 0 && r.Operator == "" {
		switch function, _, _ := strings.Cut(r.Text, "("); {
		case function == "known" && isMissing(r.Parts[0]):
			return w.lack(r.Parts[0])
		case function == "known":
			return w.valued(r.Parts[0], value(r.Parts[0]))
		case function == "mentions":
			for _, part := range r.Parts {
				w.told[part.Text] = true
			}
			return subject(r.Parts[0]) + " mentions " + cmp.Or(r.Note, "none of the keywords")
		}
	}
	text := subject(r) + ": " + yesOrNo(r.Value == "true")
	if w.demands && r.Value != fmt.Sprint(wanted) {
		text += ", needs " + yesOrNo(wanted)
	}
	return text
}

func yesOrNo(truth bool) string {
	if truth {
		return "yes"
	}
	return "no"
}

func (w *wording) compared(r *rules.Reading, wanted bool) string {
	own, other, operator := r.Parts[0], r.Parts[1], r.Operator
	if swapped := comparisons[operator].swapped; swapped != "" && (own.Literal || own.Text == "today" || own.Text == "effective_date") {
		own, other, operator = other, own, swapped
	}
	met := r.Value == fmt.Sprint(wanted)
	if w.demands && !wanted || !w.demands && r.Value == "false" {
		operator = comparisons[operator].opposite
	}
	seen, bound, relation := value(own), value(other), comparisons[operator].ofNumbers
	if own.Number.Valid && other.Number.Valid {
		seen, bound = document.Apart(own.Number.Decimal, other.Number.Decimal)
	} else if _, err := date.Parse(own.Value); err == nil {
		relation = comparisons[operator].ofDates
	}
	text := w.valued(own, seen)
	w.told[other.Text] = true
	isOrder := strings.ContainsAny(operator, "<>")
	switch {
	case !isOrder && (!w.demands && operator == "==" || w.demands && met):
		return text
	case !w.demands:
		return text + ", " + joined(" ", relation, bound)
	case isOrder:
		return text + ", needs " + joined(" ", relation, bound) + inBrackets(margin(own, other, met))
	}
	return text + ", needs " + joined(" ", relation, bound)
}

// margin says how far a value is from its threshold, or returns "".
func margin(own, bound *rules.Reading, met bool) string {
	var gap string
	var below bool
	if own.Number.Valid && bound.Number.Valid {
		difference := own.Number.Decimal.Sub(bound.Number.Decimal)
		gap, below = document.Number(difference.Abs()), difference.IsNegative()
	} else if day, err := date.Parse(own.Value); err == nil {
		limit, _ := date.Parse(bound.Value)
		gap, below = output.Count(max(day.DaysSince(limit), limit.DaysSince(day)), "day"), day < limit
	}
	switch {
	case gap == "":
		return ""
	case gap == "0" || gap == "0 days":
		return "exactly on the line"
	case met:
		return gap + " to spare"
	case below:
		return gap + " short"
	}
	return gap + " over"
}

func (w *wording) valued(r *rules.Reading, value string) string {
	w.told[r.Text] = true
	if r.Name {
		return subject(r) + " " + value
	}
	return subject(r) + " is " + value
}

// subject is a name in plain words, or an expression as it is written.
func subject(r *rules.Reading) string {
	if r.Name {
		return strings.ReplaceAll(r.Text, "_", " ")
	}
	return r.Text
}

var longNumber = regexp.MustCompile(`\b(\d+\.\d{7,}|\d{7,}(\.\d+)?)\b`)

func value(r *rules.Reading) string {
	switch {
	case r.Number.Valid:
		return document.Number(r.Number.Decimal)
	case isTruth(r):
		return yesOrNo(r.Value == "true")
	case !strings.HasPrefix(r.Value, "["):
		return r.Value
	}
	return longNumber.ReplaceAllStringFunc(r.Value, func(digits string) string {
		number, err := num.Parse(digits)
		if err != nil {
			return digits
		}
		return document.Number(number)
	})
}

// inputs adds the named values under a reading that have not been told.
func (w *wording) inputs(listed []string, r *rules.Reading) []string {
	if r.Name && !w.told[r.Text] && !isMissing(r) && !slices.Contains([]string{"today", "effective_date"}, r.Text) {
		listed = append(listed, w.valued(r, value(r)))
	}
	for _, part := range deciding(r) {
		listed = w.inputs(listed, part)
	}
	return listed
}
