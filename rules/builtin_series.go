package rules

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Series is what a derived variant's level is calculated from.
type Series struct {
	PreviousDay   date.Date
	PreviousLevel decimal.Decimal
	// Underlying is the other variant's latest levels, ending with today's.
	Underlying []decimal.Decimal
	// Carried has the carry blocks' numbers after the previous day.
	Carried map[string]decimal.Decimal
}

// returnAgo returns the underlying's return on the business day so many before today.
func (s *Series) returnAgo(days int) value {
	i := len(s.Underlying) - 1 - days
	if i < 1 {
		return missing("too few earlier levels")
	}
	return quotient(num.Sub(s.Underlying[i], s.Underlying[i-1]), s.Underlying[i-1])
}

func seriesBuiltins() []*builtin {
	return []*builtin{
		{name: "previous_level", doc: "This variant's unrounded level on the business day before.", example: "previous_level * (1 + underlying_return)",
			result: numberType, read: func(f *frame) value { return numberValue(f.series.PreviousLevel) }},
		{name: "underlying_return", doc: "The day's return of the variant named in of.", example: "2 * underlying_return", result: numberType,
			read: func(f *frame) value { return f.series.returnAgo(0) }},
		{name: "days", doc: "Calendar days since the business day before.", example: "0.05 * days / 365", result: numberType,
			read: func(f *frame) value { return intValue(f.day.DaysSince(f.series.PreviousDay)) }},
		{name: "underlying_returns", doc: "The last n daily returns of that variant, ending lag business days ago. Missing until the index has run that long.",
			example: "stdev(underlying_returns(20, 2)) * sqrt(252)", params: []param{{"n", numberType}, {"lag", numberType}}, result: numbersType, build: underlyingReturns},
		{name: "interest_rate", doc: "The yearly rate of this name in the rates table, as it stood on the business day before.",
			example: "interest_rate('SOFR') * days / 360", params: []param{{"name", textType}}, result: numberType, needs: &market.Needs{Rates: true},
			apply: func(f *frame, args []value) value {
				day := f.series.PreviousDay
				rate, dated, ok := f.view.reference.InterestRate(args[0].text, day)
				if !ok {
					return missing(fmt.Sprintf("the rates table has no %q on or before %s", args[0].text, day))
				}
				f.view.warnIfStale(args[0].text, dated, day)
				return numberValue(rate)
			}},
	}
}

func underlyingReturns(c *checker, args []*node) func(*frame) value {
	const most = 1300
	n, wholeCount := args[0].fixed.count(most)
	lag, wholeLag := args[1].fixed.count(most)
	if !args[0].constant || !args[1].constant || !wholeCount || !wholeLag {
		c.refuse(args[0].syntax, "Wrong arguments", fmt.Sprintf("n and lag are constant whole numbers up to %d.", most), "")
		return nil
	}
	c.plan.LevelsKept = max(c.plan.LevelsKept, n+lag+1)
	return func(f *frame) value {
		returns := make([]value, n)
		for i := range returns {
			if returns[i] = f.series.returnAgo(lag + n - 1 - i); returns[i].missing {
				return returns[i]
			}
		}
		return listValue(returns)
	}
}
