package sample

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// reader gathers the demands of one edition of one plan.
type reader struct {
	*demands
	plan    *rules.Plan
	edition *rules.Edition
	// names holds the params' defaults and the definitions.
	names map[string]*dsl.Expression
	// list is the one whose items are in sight, and ago how many days back the expression looks.
	list *field
	ago  int
	// screened is this edition's own passing; places, the most that it selects.
	screened ppm
	places   int
}

func newReader(d *demands, plan *rules.Plan, edition *rules.Edition) *reader {
	r := &reader{demands: d, plan: plan, edition: edition, names: map[string]*dsl.Expression{}, screened: whole}
	for _, b := range dsl.OfType(edition.Blocks, "param") {
		r.names[b.Label] = b.Get("default").AsExpression()
	}
	for _, b := range dsl.OfType(edition.Blocks, "define") {
		r.names[b.Label] = b.Get("value").Expression
	}
	return r
}

var wishes = map[string]wish{"keep": mostlyTrue, "add": mostlyTrue, "remove": mostlyFalse, "drop": mostlyFalse}

func (r *reader) read() {
	r.disruptions = r.disruptions || r.edition.Calculation.MarkDisrupted
	for _, rule := range r.edition.Rules {
		// An index of indices has no securities of its own.
		if rule.Type == "define" || len(r.plan.Components) > 0 && rule.Type != "variant" && rule.Type != "carry" {
			continue
		}
		for _, a := range rule.Block.Attributes {
			if a.Expression != nil {
				r.walk(a.Expression, wishes[a.Name])
			}
			for _, key := range a.Ranking {
				r.walk(key.Expression, either)
			}
		}
		r.readCounts(rule.Block)
	}
	r.passing = min(r.passing, r.screened)
}

// readCounts notes how many names and groups a selection or a bound needs.
func (r *reader) readCounts(b *dsl.Block) {
	group := r.fieldOf(b.Get("per").Expression)
	amount := func(name string) (decimal.Decimal, bool) {
		e := r.resolve(b.Get(name).Expression)
		if e != nil && e.Kind == dsl.MapLiteral && group != nil {
			group.mention(either, e.Keys...)
			group.closed = group.closed || name == "count" || b.Type == "fix"
		}
		n, ok := r.constant(e)
		return n, ok && n.IsPositive()
	}
	if group != nil {
		group.groups = max(group.groups, 1)
	}
	switch b.Type {
	case "weight":
		r.havens = added(r.havens, r.texts(b.Get("remainder").Expression)...)
	case "select":
		if count, ok := amount("count"); ok && b.Attribute("per") == nil {
			r.places = r.needNames(count)
		} else if ok && group != nil && group.isCompany() {
			r.expectPassing(mostlyTrue, min(r.firstLines()*ppm(max(counted(count), 1)), whole))
		} else if ok {
			r.places = r.needNames(count.Mul(decimal.New(usualGroups, 0)))
		}
	case "limit":
		if least, ok := amount("min"); ok && group != nil {
			r.needNames(least.Mul(decimal.New(usualGroups, 0)))
		}
		if most, ok := amount("max"); ok && group != nil {
			r.needGroups(group, r.places/max(counted(most), 1))
		}
	case "cap", "floor", "fix":
		at, ok := amount("at")
		if ok && b.Type != "cap" && b.Get("together").Boolean {
			r.expectPassing(mostlyTrue, 50*percent) // About half the names must carry that weight by themselves.
		}
		if !ok || b.Attribute("where") != nil || b.Get("together").Boolean {
			return
		}
		fit := decimal.New(1, 0).Div(at)
		switch {
		case b.Type == "cap":
			if b.Attribute("per") == nil || group != nil && group.isCompany() {
				r.highestCap = decimal.Max(r.highestCap, at)
			}
			if r.needNames(fit.Mul(decimal.New(13, -1))); group != nil {
				r.needGroups(group, counted(fit))
			}
		case b.Attribute("per") == nil && r.places == 0:
			r.room = counted(fit)
		}
	}
}

func counted(n decimal.Decimal) int {
	return int(decimal.Min(n.Abs(), decimal.New(mostSecurities, 0)).IntPart())
}

func (d *demands) needNames(n decimal.Decimal) int {
	d.survivors = max(d.survivors, counted(n))
	return counted(n)
}
