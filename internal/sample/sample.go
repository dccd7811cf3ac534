// Package sample invents a market that suits a spec. Start with [Tables].
//
// It first reads what the rules ask of the data (demands), then gives each place
// in the market its traits so that most names pass each test and a few fail,
// and then lives through the days (world).
//
// All arithmetic is on integers and decimals, and every draw is a hash of what
// it is for, so the bytes are the same everywhere and a later end only adds rows.
package sample

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Options move the invented period. Zero dates follow the plans.
type Options struct{ Start, To date.Date }

const (
	usualYears = 3
	// A market of more than manySecurities gets a year less, to stay quick.
	manySecurities = 400
	// Amendments up to amendmentYears after the start fall within the period.
	amendmentYears = 15
	// maxCloses keeps the tables within about a gigabyte.
	maxCloses = 10_000_000
)

// Tables returns one invented market that suits all the plans. It follows the
// defaults of params, so overriding one changes the index and not the market.
func Tables(options Options, plans ...*rules.Plan) ([]market.Table, error) {
	plans = withUnderlyings(plans)
	if len(plans) == 0 {
		return nil, errors.New("a sample needs a spec")
	}
	start, lastStart := options.Start, options.Start
	if start.IsZero() {
		start = date.Max
		for _, plan := range plans {
			start, lastStart = min(start, plan.BaseDate), max(lastStart, plan.BaseDate)
		}
	}
	d, err := readDemands(plans, start)
	if err != nil {
		return nil, err
	}
	size := d.size()
	days := tradingDays(plans, start.AddDays(-d.lookBack), max(start, cmp.Or(options.To, usualEnd(plans, lastStart, d.years, size))))
	if first, last := d.calendar.Range(); start < first || start > last {
		return nil, &calendar.RangeError{Calendar: d.calendar.Name(), Day: start, First: first, Last: last}
	} else if len(days)*size > maxCloses {
		return nil, fmt.Errorf("a sample of %d securities over %d days is too large; give an earlier --to, or fewer with sample { securities = … }", size, len(days))
	}
	return newWorld(d, size).live(days), nil
}

func withUnderlyings(plans []*rules.Plan) []*rules.Plan {
	plans = slices.Clone(plans)
	for i := 0; i < len(plans); i++ {
		for _, u := range append([]*rules.Underlying{plans[i].Parent}, plans[i].Components...) {
			if u != nil && !slices.Contains(plans, u.Plan) {
				plans = append(plans, u.Plan)
			}
		}
	}
	return plans
}

func usualEnd(plans []*rules.Plan, start date.Date, hintedYears, size int) date.Date {
	if hintedYears > 0 {
		return start.AddMonths(12 * hintedYears)
	}
	end := start.AddMonths(12 * usualYears)
	if size > manySecurities {
		end = end.AddMonths(-12)
	}
	for _, plan := range plans {
		for _, edition := range plan.Editions {
			if edition.From > start && edition.From < start.AddMonths(12*amendmentYears) {
				end = max(end, edition.From.AddMonths(12))
			}
		}
	}
	return end
}

// tradingDays returns the days on which some plan's calendar is open.
func tradingDays(plans []*rules.Plan, from, to date.Date) (days []date.Date) {
	for _, plan := range plans {
		first, last := plan.Calendar.Range()
		open, _ := plan.Calendar.Days(max(from, first), min(to, last)) // None, if the period is outside the calendar.
		days = append(days, open...)
	}
	slices.Sort(days)
	return slices.Compact(days)
}
