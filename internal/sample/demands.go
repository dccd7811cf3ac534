package sample

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// demands is what some specs ask of a market.
type demands struct {
	start    date.Date
	calendar *calendar.Calendar
	needs    market.Needs
	bonds    bool
	// currencies are those of the indices and their variants, the first index's first.
	currencies []market.Currency
	fields     []*field
	// ids holds what the rules say about the name id, as if it were a field.
	ids    field
	limits []*limit
	// havens take a remainder; trackers are benchmarks.
	havens, trackers, rateNames []string
	disruptions                 bool
	// lookBack is the calendar days of closes before the start; dividendYears, the years of dividends.
	lookBack, dividendYears int
	// survivors is how many names must pass the screens, and room how many may, or 0.
	survivors, room int
	// highestCap is the loosest cap on one name or company.
	highestCap decimal.Decimal
	// ranked is the lowest rank that a rule names.
	ranked int
	// passing is the part that gets through the screens which the market is not fitted to.
	passing ppm
	// securities and years are hints, or 0.
	securities, years int
}

const (
	// spareDays covers a first selection that lies before the base date.
	spareDays        = 45
	maxLookBack      = 30 * 366
	fewestSecurities = 60
	fewestFailing    = 5
	mostSecurities   = 5000
)

func readDemands(plans []*rules.Plan, start date.Date) (*demands, error) {
	d := &demands{start: start, calendar: plans[0].Calendar, bonds: plans[0].Needs.Bonds, passing: whole}
	for _, plan := range plans {
		if len(plan.Components) == 0 && plan.Parent == nil && plan.Needs.Bonds != d.bonds {
			return nil, fmt.Errorf("one sample cannot serve both %s and %s, since only one of them holds bonds; take them one at a time", plans[0].ID, plan.ID)
		}
		d.needs = d.needs.Merge(plan.Needs)
		d.currencies = added(d.currencies, plan.Currency)
		for _, variant := range plan.Variants {
			d.currencies = added(d.currencies, variant.Currency)
		}
		d.declare(plan.Spec)
	}
	d.declareImplied()
	var problems dsl.Diagnostics
	lead := 0
	for _, plan := range plans {
		for _, edition := range plan.Editions {
			newReader(d, plan, edition).read()
		}
		problems = append(problems, d.readHints(plan.Spec)...)
		upcoming, _ := plan.Schedule(start, start.AddMonths(12)) // The run reports a fault in the schedule.
		for _, review := range upcoming {
			lead = max(lead, start.DaysSince(review.Selection))
		}
	}
	d.lookBack = min(d.lookBack+lead+spareDays, maxLookBack, int(start)-1)
	return d, problems.Err()
}

func added[T comparable](items []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

func without(items, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(items), func(item string) bool { return slices.Contains(unwanted, item) })
}

// failing is the part of the names that fails each test that the market is fitted to.
func (d *demands) failing() ppm {
	return min(max(40*percent/ppm(max(d.gates(), 1)), 3*percent), 15*percent)
}

func (d *demands) gates() (n int) {
	for _, f := range d.fields {
		if f.isTested() {
			n++
		}
	}
	for _, l := range d.limits {
		n += l.sides()
	}
	return n
}

// size returns how many securities trade at a time.
func (d *demands) size() int {
	switch {
	case d.securities > 0:
		return d.securities
	case d.ids.closed:
		return len(d.ids.named())
	}
	passing := d.passing
	for range d.gates() {
		passing = passing.times(whole - d.failing())
	}
	enoughFor := func(survivors int) int { return int(ppm(survivors) * whole / max(passing, 5*percent)) }
	size := max(fewestSecurities, 2*d.ranked, enoughFor(max(d.survivors*13/10, 40)))
	if d.gates() > 0 {
		size = max(size, int(fewestFailing*whole/d.failing()))
	}
	if d.room > 0 {
		size = min(size, enoughFor(max(d.room*3/4, 1)))
	}
	return min(max(size, len(d.ids.named())*3/2), mostSecurities)
}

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
		r.names[b.Label] = literal(b.Get("default").Value)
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
		if rule.Type == "define" || len(r.plan.Components) > 0 && rule.Type != "variant" {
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

// literal lets a param's default be read like any other expression.
func literal(v dsl.Value) *dsl.Expression {
	kinds := map[dsl.ValueKind]dsl.ExpressionKind{dsl.TextValue: dsl.TextLiteral, dsl.NumberValue: dsl.NumberLiteral,
		dsl.BooleanValue: dsl.BooleanLiteral, dsl.ListValue: dsl.ListLiteral, dsl.ObjectValue: dsl.MapLiteral}
	e := &dsl.Expression{Kind: kinds[v.Kind], Text: v.Text, Number: v.Number, Boolean: v.Boolean}
	for i, item := range v.Items {
		if e.Operands = append(e.Operands, literal(item)); v.Kind == dsl.ObjectValue {
			e.Keys = append(e.Keys, v.Keys[i].Text)
		}
	}
	return e
}
