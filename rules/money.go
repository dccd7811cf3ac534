package rules

import (
	"cmp"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// staleAfterDays outlasts any run of bank holidays.
const staleAfterDays = 7

// CurrencyOf returns the currency in which a security is quoted.
func (e *Env) CurrencyOf(s market.Security) market.Currency {
	return cmp.Or(e.market.Currency(s), e.plan.Currency)
}

// Rate returns what one unit of a currency, minor units included, costs in another on a day.
func (e *Env) Rate(from, to market.Currency, day date.Date) (decimal.Decimal, error) {
	if from == to {
		return num.One, nil
	}
	fromMajor, fromUnit := from.Major()
	toMajor, toUnit := to.Major()
	rate := num.One
	if fromMajor != toMajor {
		found, dated, ok := e.reference.FX(fromMajor, toMajor, day)
		if rate = e.plan.On(day).Calculation.FX.Round(found); !ok || !rate.IsPositive() {
			return rate, fmt.Errorf("there is no exchange rate from %s to %s on or before %s; add one to the fx table (date,from,to,rate)", fromMajor, toMajor, day)
		}
		e.warnIfStale(fmt.Sprintf("%s/%s", fromMajor, toMajor), dated, day)
	}
	return num.MulDiv(rate, fromUnit, toUnit), nil
}

func (e *Env) warnIfStale(name string, dated, day date.Date) {
	if day.DaysSince(dated) > staleAfterDays {
		e.tell(Verdict{Security: market.NoSecurity, Outcome: Doubtful, Note: fmt.Sprintf("stale rate: %s of %s stands", name, dated)})
	}
}

func (e *Env) withholding(s market.Security, day date.Date) decimal.Decimal {
	country, _, _ := e.country.At(s, day)
	rate, ok := e.market.Withholding(country.Text, day)
	if !ok {
		e.tell(Verdict{Security: s, Outcome: Doubtful, Note: fmt.Sprintf("no withholding rate: 0 is used for country %q", country.Text)})
	}
	return rate
}
