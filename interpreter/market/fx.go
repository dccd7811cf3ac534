package market

import (
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

// Currency is a currency's code, such as USD, or that of its minor unit, such as GBp.
type Currency string

var (
	majorOf   = map[Currency]Currency{"GBp": "GBP", "GBX": "GBP", "ZAc": "ZAR", "ZAC": "ZAR", "ILA": "ILS"}
	hundredth = decimal.New(1, -2)
)

// Major returns the currency that c is a unit of, and what one c is worth in
// it: GBP and 0.01 for GBp or GBX, likewise for ZAc and ILA, and otherwise c and 1.
func (c Currency) Major() (Currency, decimal.Decimal) {
	if major, ok := majorOf[c]; ok {
		return major, hundredth
	}
	return c, num.One
}

// currencyFrom puts a code in capitals, unless its case marks a minor unit.
func currencyFrom(text string) Currency {
	if _, minor := majorOf[Currency(text)]; minor {
		return Currency(text)
	}
	return Currency(strings.ToUpper(text))
}

// ExchangeRate says that one From costs Rate of To on a date.
type ExchangeRate struct {
	Date     date.Date
	From, To Currency
	Rate     decimal.Decimal
}

// inMajors restates a rate that is quoted in minor units.
func (r ExchangeRate) inMajors() ExchangeRate {
	from, fromUnit := r.From.Major()
	to, toUnit := r.To.Major()
	return ExchangeRate{r.Date, from, to, r.Rate.Shift(toUnit.Exponent() - fromUnit.Exponent())}
}

type currencyPair struct{ from, to Currency }

type exchangeRates struct {
	quoted map[currencyPair]series
	// partners lists, in order, the currencies that each one is quoted against.
	partners map[Currency][]Currency
}

func newExchangeRates(quoted map[currencyPair]series) exchangeRates {
	partners := map[Currency][]Currency{}
	for pair := range quoted {
		partners[pair.from] = append(partners[pair.from], pair.to)
		partners[pair.to] = append(partners[pair.to], pair.from)
	}
	for c, others := range partners {
		slices.Sort(others)
		partners[c] = slices.Compact(others)
	}
	return exchangeRates{quoted, partners}
}

// leg is a rate kept as a fraction, so that a cross is rounded once. A zero date means none.
type leg struct {
	date        date.Date
	over, under decimal.Decimal
}

func (x exchangeRates) leg(from, to Currency, day date.Date) leg {
	direct, _ := x.quoted[currencyPair{from, to}].at(day)
	if inverse, _ := x.quoted[currencyPair{to, from}].at(day); inverse.date > direct.date {
		return leg{inverse.date, num.One, inverse.rate}
	}
	return leg{direct.date, direct.rate, num.One}
}

// FX returns what one from costs in to on a day, and the date of that rate.
// Both are major currencies. It takes the freshest of the quoted rate, the
// inverse of the opposite one, and the crosses through one other currency, each
// as old as its older leg. Among equally fresh ones it prefers them in that
// order, and crosses by the alphabet.
func (m *Market) FX(from, to Currency, day date.Date) (rate decimal.Decimal, dated date.Date, ok bool) {
	if from == to {
		return num.One, day, true
	}
	best := m.fx.leg(from, to, day)
	for _, via := range m.fx.partners[from] {
		if best.date == day {
			break
		}
		first, second := m.fx.leg(from, via, day), m.fx.leg(via, to, day)
		if older := min(first.date, second.date); older > best.date {
			best = leg{older, first.over.Mul(second.over), first.under.Mul(second.under)}
		}
	}
	switch {
	case best.date.IsZero():
		return decimal.Zero, 0, false
	case best.under.Equal(num.One):
		return num.Keep(best.over), best.date, true
	}
	return num.Div(best.over, best.under), best.date, true
}

// WithRates returns a market in which these rates are set or replaced, along
// with any opposite quote of the same date. It leaves m unchanged, and passes
// over a rate that is not above zero.
func (m *Market) WithRates(rates []ExchangeRate) *Market {
	quoted := map[currencyPair]series{}
	maps.Copy(quoted, m.fx.quoted)
	for _, r := range rates {
		if r = r.inMajors(); !r.Rate.IsPositive() {
			continue
		}
		pair, opposite := currencyPair{r.From, r.To}, currencyPair{r.To, r.From}
		quoted[pair] = quoted[pair].replaced(r.Date, datedRate{r.Date, r.Rate})
		if latest, _ := quoted[opposite].at(r.Date); latest.date == r.Date {
			quoted[opposite] = quoted[opposite].replaced(r.Date)
		}
	}
	changed := *m
	changed.fx = newExchangeRates(quoted)
	return &changed
}

// replaced returns a copy of s that has these rates for a day instead of its own.
func (s series) replaced(day date.Date, with ...datedRate) series {
	return slices.Concat(s[:s.upTo(day-1)], with, s[s.upTo(day):])
}
