package rules

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

const tradingDaysAYear = 252

var oneBusinessDay = value{whole: 1, text: string(dsl.BusinessDay)}

func historyBuiltins() []*builtin {
	x, window := param{"x", anyType}, param{"window", periodType}
	overWindow := func(name, doc, example string, fn func(f *frame, window value) value) *builtin {
		return &builtin{name: name, doc: doc, example: example, params: []param{window}, result: numberType,
			apply: func(f *frame, args []value) value { return fn(f, args[0]) }}
	}
	return []*builtin{
		{name: "earlier", looksBack: true, doc: "x as it stood a period ago.", example: "earlier(total_return(months(11)), months(1))",
			params: []param{x, {"ago", periodType}}, result: anyType, build: earlier},
		{name: "history", looksBack: true, doc: "x on each business day after the window's start, up to today, oldest first. Days on which it is missing are left out.",
			example: "mean(history((close * volume) ?? 0, months(3)))", params: []param{x, window}, result: listOf(anyType), build: history},
		{name: "last_when", looksBack: true, doc: "x on the latest business day, today included, on which a test was true.", example: "last_when(not disrupted, close)",
			params: []param{{"test", booleanType}, x}, result: anyType, build: lastWhen},
		{name: "days_listed", doc: "Business days since the security's first close. One that has a close on the data's first day counts from the calendar's start.", example: "days_listed >= 60", result: numberType, read: daysListed},
		overWindow("total_return", "The gain over the window in the security's own currency, with every action reinvested: 0.1 is 10%.",
			"total_return(years(1))", func(f *frame, window value) value { return f.gain(window, true) }),
		overWindow("price_return", "As total_return, without ordinary dividends.", "price_return(months(6))",
			func(f *frame, window value) value { return f.gain(window, false) }),
		overWindow("volatility", "The sample standard deviation of daily total returns, times √252. Missing without closes from the window's start.",
			"volatility(months(3))", volatility),
		{name: "beta", doc: "The slope of daily total returns against those of another security, such as an index fund.", example: "beta(months(3), id)",
			params: []param{window, {"benchmark", textType}}, result: numberType, apply: beta},
		overWindow("dividends", "Ordinary dividends a share with an ex-date in the window, restated for later share-count changes, in the index's currency.",
			"dividends(years(1)) / close", trailingDividends),
		{name: "yearly_dividends", doc: "Ordinary dividends a share in each of the last n calendar years before this one, oldest first, " +
			"restated for later share-count changes, in the security's own currency.", example: "rising(yearly_dividends(11))",
			params: []param{{"n", numberType}}, result: numbersType, apply: yearlyDividends},
	}
}

func earlier(_ *checker, args []*node) func(*frame) value {
	return func(f *frame) value {
		ago := args[1].eval(f)
		if ago.missing {
			return ago
		}
		day := f.shifted(f.day, ago, -1)
		if day.missing {
			return day
		}
		inner := *f
		inner.moveTo(day.date())
		return args[0].eval(&inner)
	}
}

// daysIn returns the business days after the window's start, up to the latest close in sight.
func (f *frame) daysIn(window value) ([]date.Date, value) {
	start := f.shifted(f.day, window, -1)
	if start.missing {
		return nil, start
	}
	days, err := f.view.plan.Calendar.Days(start.date().AddDays(1), f.priceDay)
	if err != nil {
		return nil, f.failed(err)
	}
	return days, start
}

func history(_ *checker, args []*node) func(*frame) value {
	return func(f *frame) value {
		window := args[1].eval(f)
		if window.missing {
			return window
		}
		days, start := f.daysIn(window)
		if start.missing {
			return start
		}
		if !f.spend(args[0], len(days)) {
			return stopped
		}
		if first, _ := f.view.market.PriceRange(); len(days) > 0 {
			f.warnIfBeforeData(days[0], first)
		}
		inner, values := f.looping(), make([]value, 0, len(days))
		for _, day := range days {
			inner.day, inner.priceDay = day, day
			if v := args[0].run(inner); !v.missing {
				values = append(values, v)
			}
		}
		return listValue(values)
	}
}

// warnIfBeforeData reports, once a view, a window of which the data covers only a part.
func (f *frame) warnIfBeforeData(windowStart, dataStart date.Date) {
	if v := f.view; windowStart < dataStart && !v.warnedOfWindow {
		v.warnedOfWindow = true
		v.tell(Verdict{Rule: v.rule, Security: market.NoSecurity, Outcome: Doubtful,
			Note: fmt.Sprintf("a window starts before the data: on %s, and the data on %s", windowStart, dataStart)})
	}
}

// dividendsKnownFrom is the first price's day, or a quarter ahead of the first dividend if that is earlier.
func (e *Env) dividendsKnownFrom() date.Date {
	from, _ := e.market.PriceRange()
	if all := e.market.ActionsOf(action.Dividend); len(all) > 0 {
		from = min(from, all[0].Date.AddMonths(-3))
	}
	return from
}

func lastWhen(_ *checker, args []*node) func(*frame) value {
	return func(f *frame) value {
		first, listed := f.view.market.FirstClose(f.security)
		for inner := f.looping(); listed && inner.day >= first && f.spend(args[0], 1); {
			if args[0].run(inner).isTrue() {
				inner.trace = f.trace
				return args[1].eval(inner)
			}
			inner.moveTo(f.shifted(inner.day, oneBusinessDay, -1).date())
		}
		return missing(fmt.Sprintf("%s was never true", args[0].syntax))
	}
}

func daysListed(f *frame) value {
	first, ok := f.view.market.FirstClose(f.security)
	if !ok || first > f.priceDay {
		return noClose
	}
	calendarStart, _ := f.view.plan.Calendar.Range()
	if dataStart, _ := f.view.market.PriceRange(); first == dataStart { // It is no new listing, only new to the file.
		first = calendarStart
	}
	count, err := f.view.plan.Calendar.Count(max(first, calendarStart), f.day)
	if err != nil {
		return f.failed(err)
	}
	return intValue(count)
}

func (f *frame) gain(window value, withDividends bool) value {
	start := f.shifted(f.day, window, -1)
	if start.missing {
		return start
	}
	return f.view.gain(f.security, min(start.date(), f.priceDay), f.priceDay, withDividends)
}

// dailyReturns returns a security's total return on each day of the window.
func (f *frame) dailyReturns(s market.Security, window value) ([]decimal.Decimal, value) {
	days, start := f.daysIn(window)
	if start.missing {
		return nil, start
	}
	returns, previous := make([]decimal.Decimal, len(days)), start.date()
	for i, day := range days {
		gain := f.view.gain(s, previous, day, true)
		if gain.missing {
			return nil, gain
		}
		returns[i], previous = gain.number, day
	}
	f.view.steps += len(days)
	return returns, value{}
}

func volatility(f *frame, window value) value {
	returns, why := f.dailyReturns(f.security, window)
	if why.missing {
		return why
	}
	variance := covariance(returns, returns, len(returns)-1)
	variance.number = variance.number.Mul(num.Int(tradingDaysAYear))
	return root(variance)
}

func beta(f *frame, args []value) value {
	benchmark, ok := f.view.market.Lookup(market.ID(args[1].text))
	if !ok {
		return f.failed(fmt.Errorf("the data has no security %q to measure beta against", args[1].text))
	}
	own, why := f.dailyReturns(f.security, args[0])
	if why.missing {
		return why
	}
	theirs, why := f.dailyReturns(benchmark, args[0])
	if why.missing {
		return why
	}
	return quotient(comovement(own, theirs), comovement(theirs, theirs))
}

// restatedDividends totals the dividends dated after one day and up to another,
// in shares of the frame's day. It divides once, so equal years stay equal.
func (f *frame) restatedDividends(after, upTo date.Date) decimal.Decimal {
	paid, per := decimal.Zero, num.One
	for _, a := range f.view.actionsOf(f.security, after, f.day) {
		if a.Kind.ChangesShareCount() {
			ratio := a.ShareRatio()
			paid, per = paid.Mul(ratio.Old), per.Mul(ratio.New)
		} else if a.Kind == action.Dividend && a.Date <= upTo {
			paid = num.Add(paid, a.Amount.Mul(per))
		}
	}
	return num.Div(paid, per)
}

func trailingDividends(f *frame, window value) value {
	start := f.shifted(f.day, window, -1)
	if start.missing {
		return start
	}
	f.warnIfBeforeData(start.date().AddDays(1), f.view.dividendsKnownFrom())
	return f.inIndexCurrency(f.restatedDividends(start.date(), f.day))
}

func yearlyDividends(f *frame, args []value) value {
	const mostYears = 200
	n, ok := args[0].count(min(mostYears, f.day.Year()-2))
	if !ok {
		return missing(fmt.Sprintf("yearly_dividends takes a whole number from 0 to %d", mostYears))
	}
	f.warnIfBeforeData(date.New(f.day.Year()-n, 1, 7), f.view.dividendsKnownFrom()) // The year's first week may have no business day in the data.
	totals := make([]value, n)
	for i := range totals {
		year := f.day.Year() - n + i
		totals[i] = numberValue(f.restatedDividends(date.New(year-1, 12, 31), date.New(year, 12, 31)))
	}
	return listValue(totals)
}
