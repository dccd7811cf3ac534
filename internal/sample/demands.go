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
