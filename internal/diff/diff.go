// Package diff compares the meaning of two specs, and what they make of one market.
package diff

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// Result is how a new spec differs from an old one.
type Result struct {
	Index string `json:"index"`
	Name  string `json:"name"`
	// Old and New say where the specs came from.
	Old string `json:"old"`
	New string `json:"new"`
	// Changes are those of meaning. No result depends on those of Wording.
	Changes []Change `json:"changes"`
	Wording []Change `json:"wording"`
	// Amendments are those that only the new spec has.
	Amendments []Amendment `json:"new_amendments"`
	Warnings   []Warning   `json:"warnings"`
	// Impact is there if a market was given, unless ImpactError says why not.
	Impact      *Impact `json:"impact,omitempty"`
	ImpactError string  `json:"impact_error,omitempty"`
}

// Differs reports whether the meaning has changed.
func (r *Result) Differs() bool { return len(r.Changes) > 0 }

// Kind is what became of a rule.
type Kind string

// The kinds of change.
const (
	Added     Kind = "added"
	Removed   Kind = "removed"
	Changed   Kind = "changed"
	Reordered Kind = "reordered"
)

// Rule names a block of a spec, or one field.
type Rule struct {
	Type string `json:"type"`
	// Name is the block's label, or its type if it has none.
	Name   string `json:"name"`
	Clause string `json:"clause,omitempty"`
	// Within is the block that this one stands in; Index, the parent or component index that it belongs to.
	Within string `json:"within,omitempty"`
	Index  string `json:"index,omitempty"`
}

// String returns the rule as `cap "single_name" in weight`.
func (r Rule) String() string {
	text := r.Type
	if r.Name != r.Type {
		text += fmt.Sprintf(" %q", r.Name)
	}
	if r.Within != "" {
		text += " in " + r.Within
	}
	if r.Index != "" {
		text += fmt.Sprintf(" of the index %q", r.Index)
	}
	return text
}

func nameOf(r *rules.Rule) Rule {
	named := Rule{Type: r.Type, Name: r.Name, Clause: r.Clause}
	if r.Parent != nil {
		named.Within = nameOf(r.Parent).String()
	}
	return named
}

// Change is what became of one rule.
type Change struct {
	Kind Kind `json:"kind"`
	Rule Rule `json:"rule"`
	// The specs differ in this way on From and later, and before Until. A zero date sets no bound.
	From   date.Date `json:"from,omitzero"`
	Until  date.Date `json:"until,omitzero"`
	Values []Value   `json:"values,omitempty"`
	// Reaches are the rules that use a param, definition or field.
	Reaches []Rule `json:"reaches,omitempty"`
}

// Value is an attribute before and after. An empty side has no value.
type Value struct {
	Attribute string `json:"attribute"`
	Old       string `json:"old"`
	New       string `json:"new"`
	// Gained and Lost are the items by which two lists differ.
	Gained []string `json:"gained,omitempty"`
	Lost   []string `json:"lost,omitempty"`
}

// Amendment is a dated change of the rules.
type Amendment struct {
	From      date.Date `json:"from"`
	Announced date.Date `json:"announced,omitzero"`
	Note      string    `json:"note,omitempty"`
}

// Compare compares the rules that are in force on each day, however the specs are laid out.
func Compare(before, after *rules.Plan) *Result { return CompareOn(0, before, after) }

// CompareOn also knows which days are past, so it can tell a back-dated amendment from a coming one.
func CompareOn(today date.Date, before, after *rules.Plan) *Result {
	r := &Result{Index: after.ID, Name: after.Name, Old: before.Spec.Sources[0].Path, New: after.Spec.Sources[0].Path,
		Changes: []Change{}, Wording: []Change{}, Amendments: []Amendment{}, Warnings: []Warning{}}
	c := &comparison{Result: r, before: before, after: after, today: today}
	starts := turningDays(before, after)
	for i, from := range starts {
		p := &period{before: side{before, before.On(from)}, after: side{after, after.On(from)}}
		p.compare()
		var until date.Date
		if i+1 < len(starts) {
			until = starts[i+1]
		}
		r.Changes, r.Wording = extend(r.Changes, p.changes, from, until), extend(r.Wording, p.wording, from, until)
	}
	c.calendars()
	c.amendments()
	c.warn()
	c.underlyings()
	return r
}

type comparison struct {
	*Result
	before, after *rules.Plan
	today         date.Date
}

// turningDays returns zero, and then each day on which either spec's rules change.
func turningDays(plans ...*rules.Plan) []date.Date {
	var days []date.Date
	for _, plan := range plans {
		for _, e := range plan.Editions {
			days = append(days, e.From)
		}
	}
	slices.Sort(days)
	return slices.Compact(days)
}

// extend adds a period's changes. One that carries on from the period before stays one change.
func extend(all, found []Change, from, until date.Date) []Change {
	earlier := len(all)
	for _, c := range found {
		i := slices.IndexFunc(all[:earlier], func(e Change) bool {
			return e.Until == from && e.Kind == c.Kind && e.Rule.String() == c.Rule.String() && reflect.DeepEqual(e.substance(), c.substance())
		})
		if i < 0 {
			c.From, c.Until = from, until
			all = append(all, c)
		} else {
			all[i].Until, all[i].Reaches = until, union(all[i].Reaches, c.Reaches)
		}
	}
	return all
}

// substance leaves out a rule's place, which shifts as other rules come and go.
func (c Change) substance() []Value {
	return slices.DeleteFunc(slices.Clone(c.Values), func(v Value) bool { return v.Attribute == placeAttribute })
}

func union(some, more []Rule) []Rule {
	for _, r := range more {
		if !slices.ContainsFunc(some, func(known Rule) bool { return known.String() == r.String() }) {
			some = append(some, r)
		}
	}
	return some
}

// amendmentOn returns the amendment that takes effect on a day, or nil.
func amendmentOn(plan *rules.Plan, day date.Date) *dsl.Block {
	if e := plan.On(day); e.From == day {
		return e.Amendment
	}
	return nil
}

func (c *comparison) amendments() {
	for _, e := range c.after.Editions[1:] {
		b := e.Amendment
		if earlier := amendmentOn(c.before, e.From); earlier == nil {
			c.Amendments = append(c.Amendments, Amendment{e.From, b.Get("announced").Date, flowed(b.Get("note").Text)})
		} else if values := differences(wordingOf(earlier), wordingOf(b)); len(values) > 0 {
			c.Wording = append(c.Wording, Change{Kind: Changed, Rule: ruleOf(b, nil), Values: values})
		}
	}
}

// underlyings adds the changes in the indices that both specs are built on.
func (c *comparison) underlyings() {
	for _, after := range builtOn(c.after) {
		for _, before := range builtOn(c.before) {
			if !before.Block.IsNamesake(after.Block) || before.Plan.ID != after.Plan.ID {
				continue
			}
			inner := CompareOn(c.today, before.Plan, after.Plan)
			c.Changes, c.Wording = append(c.Changes, within(inner.Index, inner.Changes)...), append(c.Wording, within(inner.Index, inner.Wording)...)
			for _, w := range inner.Warnings {
				c.warnf(w.Kind, "In the index %q, which this one is built on: %s", inner.Index, w.Text)
			}
		}
	}
}

func builtOn(plan *rules.Plan) []*rules.Underlying {
	if plan.Parent != nil {
		return []*rules.Underlying{plan.Parent}
	}
	return plan.Components
}

func within(index string, changes []Change) []Change {
	for i := range changes {
		if c := &changes[i]; c.Rule.Index == "" {
			c.Rule.Index = index
			for k := range c.Reaches {
				c.Reaches[k].Index = index
			}
		}
	}
	return changes
}
