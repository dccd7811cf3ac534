package report

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/names"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// usualFields are shown if the data has them, whether or not the spec does.
var usualFields = []string{"sector", "industry", "country", "region", "currency"}

func textFields(names []string) (fields []market.Field) {
	for _, name := range names {
		fields = append(fields, market.Field{Name: name, Kind: market.Text})
	}
	return fields
}

// Needs is what a report reads of the data, to show weights by the named fields too.
func Needs(by []string) market.Needs {
	return names.Needs().Merge(market.Needs{Optional: textFields(slices.Concat(by, usualFields))})
}

// fieldsOf returns the fields to show: those asked for, the usual ones, and the spec's.
func fieldsOf(plan *rules.Plan, data *market.Market, by []string) (fields []market.Field, err error) {
	declared := slices.Concat(plan.Needs.Fields, plan.Needs.Optional)
	for i, f := range slices.Concat(textFields(by), textFields(usualFields), declared) {
		if at := slices.IndexFunc(declared, func(d market.Field) bool { return d.Name == f.Name }); at >= 0 {
			f = declared[at]
		}
		if i < len(by) {
			err = errors.Join(err, data.Supplies(market.Needs{Fields: []market.Field{f}}))
		}
		if data.Column(f) != nil && !slices.Contains(fields, f) {
			fields = append(fields, f)
		}
	}
	return fields, err
}

// slice is the members that share a value of a field, or a range of values.
type slice struct {
	label    string
	members  int
	weight   decimal.Decimal
	isOthers bool
}

// slicesBy parts the last day's members by a field: largest first, or in the order of a field that has one.
func (r *Report) slicesBy(field market.Field, day date.Date) []slice {
	type member struct {
		value  market.Value
		weight decimal.Decimal
	}
	var members []member
	unknown := slice{label: "no value"}
	for _, id := range slices.Sorted(maps.Keys(r.history.Last)) {
		weight, value, known := r.history.Last[id], market.Value{}, false
		if s, ok := r.data.Lookup(id); ok {
			value, _, known = r.data.Column(field).At(s, day)
		}
		if known {
			members = append(members, member{value, weight})
		} else {
			unknown.add(1, weight)
		}
	}
	if len(members) == 0 {
		return nil
	}
	slices.SortStableFunc(members, func(a, b member) int { return order(field.Kind, a.value, b.value) })
	values := make([]market.Value, len(members))
	for i, m := range members {
		values[i] = m.value
	}
	var all []slice
	for i, label := range labels(field.Kind, values) {
		if i == 0 || all[len(all)-1].label != label {
			all = append(all, slice{label: label})
		}
		all[len(all)-1].add(1, members[i].weight)
	}
	if field.Kind == market.Text || field.Kind == market.Boolean {
		slices.SortStableFunc(all, func(a, b slice) int { return b.weight.Cmp(a.weight) })
	}
	if all = withOthersJoined(all); unknown.members > 0 {
		all = append(all, unknown)
	}
	return all
}

func (s *slice) add(members int, weight decimal.Decimal) {
	s.members, s.weight = s.members+members, num.Add(s.weight, weight)
}

func withOthersJoined(all []slice) []slice {
	const most = 12
	if len(all) <= most {
		return all
	}
	others := slice{label: fmt.Sprintf("%d others", len(all)-most+1), isOthers: true}
	for _, s := range all[most-1:] {
		others.add(s.members, s.weight)
	}
	return append(all[:most-1], others)
}

func order(kind market.Kind, a, b market.Value) int {
	switch kind {
	case market.Number:
		return a.Number.Cmp(b.Number)
	case market.Date:
		return a.Date.DaysSince(b.Date)
	case market.Rating:
		return int(b.Rating) - int(a.Rating)
	default:
		return slices.Compare([]byte(written(kind, a)), []byte(written(kind, b)))
	}
}

func written(kind market.Kind, v market.Value) string {
	switch kind {
	case market.Number:
		return document.Number(v.Number)
	case market.Date:
		return strconv.Itoa(v.Date.Year())
	case market.Rating:
		return v.Rating.String()
	case market.Boolean:
		if v.Boolean {
			return "yes"
		}
		return "no"
	default:
		return v.Text
	}
}

// labels names each of some sorted values. Many numbers or years go into five
// ranges with about as many members each, and equal values stay together.
func labels(kind market.Kind, values []market.Value) []string {
	const few, ranges = 10, 5
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = written(kind, v)
	}
	if kind != market.Number && kind != market.Date || len(slices.Compact(slices.Clone(texts))) <= few {
		return texts
	}
	for start, n := 0, 1; start < len(texts); n++ {
		end := max(len(texts)*n/ranges, start+1)
		for end < len(texts) && texts[end] == texts[end-1] {
			end++
		}
		label := texts[start]
		if texts[end-1] != label {
			label += " to " + texts[end-1]
		}
		for ; start < end; start++ {
			texts[start] = label
		}
	}
	return texts
}
