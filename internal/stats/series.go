// Package stats measures an index's return, risk and trading, in decimals.
// Every measure is a fraction, and is absent where the history is too short for it.
package stats

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

const (
	places           = 12
	tradingDaysAYear = 252
	// shortestYear is a year that a weekend and a holiday have cut short. Less is not stated by the year.
	shortestYear = 361
)

var daysPerYear = decimal.New(36525, -2)

// Point is a value on a day.
type Point struct {
	Date  date.Date       `json:"date"`
	Value decimal.Decimal `json:"value"`
}

// Series is points in order of date. Its methods need at least one.
type Series []Point

// Last returns the latest point.
func (s Series) Last() Point { return s[len(s)-1] }

// Performance is what a series of levels comes to.
type Performance struct {
	Return       decimal.NullDecimal `json:"return"`
	YearlyReturn decimal.NullDecimal `json:"yearly_return"`
	Volatility   decimal.NullDecimal `json:"volatility"`
	Drawdown     Drawdown            `json:"drawdown"`
}

// Drawdown is the deepest fall from an earlier high. Depth is zero or negative.
type Drawdown struct {
	Depth     decimal.Decimal `json:"depth"`
	Peak      date.Date       `json:"peak,omitzero"`
	Trough    date.Date       `json:"trough,omitzero"`
	Recovered date.Date       `json:"recovered,omitzero"`
}

// Performance measures a series of levels.
func (s Series) Performance() Performance {
	return Performance{s.Return(), s.yearlyReturn(), yearlyDeviation(s.dailyReturns()), s.deepestDrawdown()}
}

// Return is the last level over the first, less one.
func (s Series) Return() decimal.NullDecimal { return Change(s[0].Value, s.Last().Value) }

// Change is to/from − 1, unless from is not above zero.
func Change(from, to decimal.Decimal) decimal.NullDecimal {
	if !from.IsPositive() {
		return decimal.NullDecimal{}
	}
	return stated(growth(from, to))
}

func growth(from, to decimal.Decimal) decimal.Decimal { return num.Div(num.Sub(to, from), from) }

func stated(d decimal.Decimal) decimal.NullDecimal { return decimal.NewNullDecimal(d.Round(places)) }

func (s Series) yearlyReturn() decimal.NullDecimal {
	first, last := s[0], s.Last()
	days := last.Date.DaysSince(first.Date)
	if days < shortestYear || !first.Value.IsPositive() {
		return decimal.NullDecimal{}
	}
	factor, err := num.Pow(num.Div(last.Value, first.Value), num.Div(daysPerYear, num.Int(days)))
	if err != nil {
		return decimal.NullDecimal{}
	}
	return stated(num.Sub(factor, num.One))
}

// PerYear spreads a total over the series' period.
func (s Series) PerYear(total decimal.Decimal) decimal.NullDecimal {
	days := s.Last().Date.DaysSince(s[0].Date)
	if days < shortestYear {
		return decimal.NullDecimal{}
	}
	return stated(num.MulDiv(total, daysPerYear, num.Int(days)))
}

// dailyReturns ends where the level reaches zero, from which there is no return.
func (s Series) dailyReturns() []decimal.Decimal {
	returns := make([]decimal.Decimal, 0, len(s))
	for i := 1; i < len(s) && s[i-1].Value.IsPositive(); i++ {
		// One exponent for all keeps their sums quick.
		returns = append(returns, num.Sub(s[i].Value, s[i-1].Value).DivRound(s[i-1].Value, num.Digits))
	}
	return returns
}

// moments are exact sums, so the one-pass formula for a deviation loses nothing.
type moments struct {
	count        int
	sum, squares decimal.Decimal
}

func (m *moments) add(d decimal.Decimal) {
	m.count, m.sum, m.squares = m.count+1, num.Add(m.sum, d), num.Add(m.squares, d.Mul(d))
}

func (m *moments) remove(d decimal.Decimal) {
	m.count, m.sum, m.squares = m.count-1, num.Sub(m.sum, d), num.Sub(m.squares, d.Mul(d))
}

func (m *moments) yearlyDeviation() decimal.NullDecimal {
	if m.count < 2 {
		return decimal.NullDecimal{}
	}
	spread := num.Sub(m.squares.Mul(num.Int(m.count)), m.sum.Mul(m.sum))
	deviation, _ := num.Sqrt(num.MulDiv(spread, num.Int(tradingDaysAYear), num.Int(m.count*(m.count-1)))) // The spread is never negative.
	return stated(deviation)
}

func yearlyDeviation(daily []decimal.Decimal) decimal.NullDecimal {
	var m moments
	for _, d := range daily {
		m.add(d)
	}
	return m.yearlyDeviation()
}

// RollingVolatility is, for each day that has so many returns behind it, their volatility.
func (s Series) RollingVolatility(window int) Series {
	var rolling Series
	var m moments
	returns := s.dailyReturns()
	for i, r := range returns {
		if m.add(r); i >= window {
			m.remove(returns[i-window])
		}
		if m.count == window {
			rolling = append(rolling, Point{s[i+1].Date, m.yearlyDeviation().Decimal})
		}
	}
	return rolling
}

// Drawdowns is how far each level stands below the highest so far.
func (s Series) Drawdowns() Series {
	falls, high := make(Series, len(s)), s[0].Value
	for i, p := range s {
		if num.Cmp(p.Value, high) > 0 {
			high = p.Value
		}
		falls[i] = Point{p.Date, Change(high, p.Value).Decimal}
	}
	return falls
}

func (s Series) deepestDrawdown() Drawdown {
	var deepest Drawdown
	var peak date.Date
	for _, fall := range s.Drawdowns() {
		switch {
		case fall.Value.IsZero():
			if peak = fall.Date; !deepest.Trough.IsZero() && deepest.Recovered.IsZero() {
				deepest.Recovered = fall.Date
			}
		case num.Cmp(fall.Value, deepest.Depth) < 0:
			deepest = Drawdown{Depth: fall.Value, Peak: peak, Trough: fall.Date}
		}
	}
	return deepest
}

// Years splits a series by calendar year. Each part starts with the last point of the one before.
func (s Series) Years() []Series {
	var years []Series
	start := 0
	for i := 1; i < len(s); i++ {
		if i == len(s)-1 || s[i+1].Date.Year() != s[i].Date.Year() {
			years, start = append(years, s[start:i+1]), i
		}
	}
	return years
}

// Common returns both series on the days that both have.
func Common(a, b Series) (Series, Series) {
	var ofA, ofB Series
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Date < b[0].Date:
			a = a[1:]
		case a[0].Date > b[0].Date:
			b = b[1:]
		default:
			ofA, ofB, a, b = append(ofA, a[0]), append(ofB, b[0]), a[1:], b[1:]
		}
	}
	return ofA, ofB
}

// TrackingError is the volatility of the difference in daily returns, on the days that both series have.
func TrackingError(a, b Series) decimal.NullDecimal {
	a, b = Common(a, b)
	ofA, ofB := a.dailyReturns(), b.dailyReturns()
	differences := make([]decimal.Decimal, min(len(ofA), len(ofB)))
	for i := range differences {
		differences[i] = num.Sub(ofA[i], ofB[i])
	}
	return yearlyDeviation(differences)
}
