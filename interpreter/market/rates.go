package market

import (
	"sort"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
)

// series is a rate over time, by date.
type series []datedRate

type datedRate struct {
	date date.Date
	rate decimal.Decimal
}

// upTo returns how many rates are dated on or before a day.
func (s series) upTo(day date.Date) int {
	return sort.Search(len(s), func(i int) bool { return s[i].date > day })
}

func (s series) at(day date.Date) (datedRate, bool) {
	if n := s.upTo(day); n > 0 {
		return s[n-1], true
	}
	return datedRate{}, false
}

// Withholding returns the tax on a country's dividends on a day, as a decimal.
// The country's case does not matter.
func (m *Market) Withholding(country string, day date.Date) (decimal.Decimal, bool) {
	latest, ok := m.withholding[strings.ToUpper(country)].at(day)
	return latest.rate, ok
}

// InterestRate returns the latest yearly rate of a name in the rates table, as
// a decimal, and its date. The name's case does not matter.
func (m *Market) InterestRate(name string, day date.Date) (rate decimal.Decimal, dated date.Date, ok bool) {
	latest, ok := m.interest[strings.ToUpper(name)].at(day)
	return latest.rate, latest.date, ok
}
