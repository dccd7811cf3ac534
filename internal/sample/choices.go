package sample

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/rating"
)

// choices are the values of a field that has a few: those that pass its tests, and those that fail.
type choices struct{ passing, failing []string }

func (c choices) at(standing, failing ppm) string {
	switch {
	case len(c.failing) == 0:
		return pick(c.passing, standing)
	case standing < failing:
		return pick(c.failing, standing*whole/failing)
	}
	return pick(c.passing, (standing-failing)*whole/(whole-failing))
}

// choicesFor returns no choices for a field that takes any number or date, or names a company.
func (d *demands) choicesFor(f *field) choices {
	if cells := f.hintedCells(); cells != nil {
		return choices{passing: cells}
	}
	usual := d.usualValues(f)
	if len(usual) == 0 || f.hint != nil || f.isCompany() {
		return choices{}
	}
	others := slices.DeleteFunc(usual, func(value string) bool {
		return slices.ContainsFunc(f.named(), func(named string) bool { return resembles(f, value, named) })
	})
	if f.closed {
		others = nil
	}
	c := choices{without(f.wanted, f.unwanted), f.unwanted}
	switch {
	case len(c.passing) > 0:
		if f.closed || f.groups > len(c.passing) {
			c.passing = added(c.passing, without(f.seen, f.unwanted)...)
		}
		c.failing = slices.Concat(f.unwanted, without(f.seen, c.passing), added(nil, others[:min(len(others), 3)]...))
	case len(f.wanted) > 0:
		c = choices{passing: append(f.named(), others...)}
	default:
		c.passing = slices.Concat(others, without(f.seen, f.unwanted))
		for n := len(added(nil, c.passing...)); n < f.groups && f.kind == textKind && !f.closed && f.name != currencyField; n++ {
			c.passing = append(c.passing, numbered(f, n))
		}
	}
	if len(c.passing) == 0 {
		return choices{passing: added(f.named(), usual...)}
	}
	if f.kind == ratingKind {
		c.failing = nearest(c.failing, c.passing)
	}
	return c
}

// resembles reports whether a usual value could be mistaken for one that the spec names.
func resembles(f *field, value, named string) bool {
	return value == named || f.kind == textKind && len(named) > 3 && strings.Contains(strings.ToLower(value), strings.ToLower(named))
}

// nearest keeps the failing ratings that lie within three notches of a passing one, worst first.
func nearest(failing, passing []string) (near []string) {
	scale := rating.Scale()
	for i, grade := range scale {
		isNear := slices.ContainsFunc(scale[max(i-3, 0):min(i+4, len(scale))], func(r rating.Rating) bool { return slices.Contains(passing, r.String()) })
		if isNear && slices.Contains(failing, grade.String()) {
			near = append(near, grade.String())
		}
	}
	slices.Reverse(near)
	return near
}

func numbered(f *field, n int) string {
	return fmt.Sprintf("%s %d", strings.ReplaceAll(f.column(), "_", " "), n+1)
}

// vocabulary gives text fields with telling names their usual values. The first match counts.
var vocabulary = []struct{ words, values string }{
	{"sector industry", "Technology,Financials,Health Care,Industrials,Consumer Discretionary,Consumer Staples,Energy,Materials,Utilities,Real Estate,Communication Services"},
	{"country domicile incorporation", "US,US,US,GB,JP,DE,FR,CA,CH,AU,NL,SE"},
	{"region", "North America,Europe,Asia Pacific,Latin America,Middle East and Africa"},
	{"exchange venue", "NYSE,NASDAQ,OTC,LSE"},
	{"class", "A,A,A,B,C"},
	{"rating grade", "AAA,AA,A,BBB,BB,B,CCC"},
	{"text description summary business", "The company sells household goods.,The company lends to small firms.,The company runs a chain of hotels."},
}

func (d *demands) usualValues(f *field) []string {
	switch {
	case f.kind == booleanKind:
		return []string{"false", "true"}
	case f.kind == ratingKind:
		return strings.Fields("CCC+ B- B B+ BB- BB BB+ BBB- BBB- BBB BBB BBB+ BBB+ A- A- A A A+ AA- AA AA+ AAA")
	case f.isNumeric() && (len(f.wanted) > 0 || len(f.named()) > 0 && len(f.marks) == 0):
		return strings.Fields("0 1 2 3 4 5")
	case f.kind != textKind:
		return nil
	case f.name == currencyField && (f.groups > 0 || len(f.named()) > 0):
		return added([]string{string(d.currencies[0])}, "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD")
	case f.name == currencyField:
		return []string{string(d.currencies[0])}
	}
	for _, entry := range vocabulary {
		if f.isCalled(entry.words) {
			return strings.Split(entry.values, ",")
		}
	}
	if len(f.named()) > 0 {
		return []string{"other"}
	}
	values := make([]string, 6)
	for n := range values {
		values[n] = numbered(f, n)
	}
	return values
}
