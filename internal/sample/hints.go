package sample

import (
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/dsl"
)

const mostYears = 50

// readHints takes in a spec's sample block. Of several specs, the first to give a field's values decides them.
func (d *demands) readHints(spec *dsl.Spec) (problems dsl.Diagnostics) {
	for _, b := range dsl.OfType(spec.Blocks, "sample") {
		count := func(name string, most int) int {
			a := b.Get(name)
			if a.Kind != 0 && (a.Int() < 1 || a.Int() > most) {
				problems = append(problems, b.Problem(a.Range, "Value out of range", fmt.Sprintf("%s must be from 1 to %d.", name, most), ""))
			}
			return a.Int()
		}
		d.securities, d.years = max(d.securities, count("securities", mostSecurities)), max(d.years, count("years", mostYears))
		values := b.Get("values")
		for i, key := range values.Keys {
			f, hint := d.field(key.Text), &values.Items[i]
			if f == nil || f.kind == listKind {
				problems = append(problems, b.Problem(key.Range, "Unknown field",
					fmt.Sprintf("The sample has no field called %s to give values to.", key.Text), dsl.Suggest(key.Text, d.fieldNames())))
			} else if !f.takeHint(hint) {
				problems = append(problems, b.Problem(hint.Range, "Invalid hint", fmt.Sprintf("These are not values for %s, whose type is %s.", f.name, f.kind),
					"Give a list of its values or, for numbers, a range such as { min = 0, max = 100 }."))
			}
		}
	}
	return problems
}

func (d *demands) fieldNames() (names []string) {
	for _, f := range d.fields {
		if f.kind != listKind {
			names = append(names, f.name)
		}
	}
	return names
}

func (f *field) takeHint(hint *dsl.Value) bool {
	low, high := hint.Field("min"), hint.Field("max")
	switch {
	case hint.Kind == dsl.ListValue:
		if len(hint.Items) == 0 || slices.ContainsFunc(hint.Items, func(v dsl.Value) bool { return !f.admits(v) }) {
			return false
		}
	case len(hint.Keys) != 2 || low == nil || high == nil || !f.isNumeric() || !f.admits(*low) || !f.admits(*high) || low.Number.GreaterThan(high.Number):
		return false
	}
	if f.hint == nil {
		f.hint = hint
	}
	return true
}

func (f *field) admits(v dsl.Value) bool {
	var err error
	switch {
	case f.isNumeric():
		return v.Kind == dsl.NumberValue
	case f.kind == booleanKind:
		return v.Kind == dsl.BooleanValue
	case f.kind == dateKind:
		_, err = date.Parse(v.Text)
	case f.kind == ratingKind:
		_, err = rating.Parse(v.Text)
	}
	return v.Kind == dsl.TextValue && err == nil
}

// hintedCells returns the values of a hint that is a list, as a table has them.
func (f *field) hintedCells() (cells []string) {
	if f.hint == nil || f.hint.Kind != dsl.ListValue {
		return nil
	}
	for _, v := range f.hint.Items {
		if v.Kind == dsl.TextValue {
			cells = append(cells, v.Text)
		} else {
			cells = append(cells, v.String())
		}
	}
	return cells
}
