package rules

import (
	"errors"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/bond"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

var (
	couponField = market.Field{Name: "coupon", Kind: market.Number}
	bondNeeds   = market.Needs{Bonds: true, Fields: []market.Field{couponField}, Optional: []market.Field{
		{Name: "frequency", Kind: market.Number}, {Name: "day_count", Kind: market.Text}, {Name: "ex_dividend_days", Kind: market.Number},
		{Name: "issue_date", Kind: market.Date}, {Name: "first_coupon_date", Kind: market.Date},
		{Name: "maturity", Kind: market.Date}, {Name: "first_call_date", Kind: market.Date},
	}}
)

// Bond is a security's terms as a bond.
type Bond struct {
	// Schedule is nil for a bond that pays no coupons, and for one that lacks a term.
	Schedule *bond.Schedule
	// Maturity is zero for a perpetual.
	Maturity  date.Date
	firstCall date.Date
	lacks     string
}

// Bond returns a security's terms. The plan must use bonds.
func (e *Env) Bond(s market.Security) *Bond { return &e.bonds[s] }

// readBonds checks every bond's terms at once, since bad ones could otherwise
// just make a bond fail a screen. Missing terms matter only where they are needed.
func (e *Env) readBonds() error {
	e.bonds, e.coupons = make([]Bond, e.market.Len()), e.market.Column(couponField)
	columns := map[string]*market.Column{couponField.Name: e.coupons}
	for _, f := range bondNeeds.Optional {
		columns[f.Name] = e.market.Column(f)
	}
	var problems dsl.Diagnostics
	for s := range market.Security(e.market.Len()) {
		var err error
		e.bonds[s], err = newBond(func(name string) (market.Value, bool) {
			v, _, ok := columns[name].At(s, 0)
			return v, ok
		})
		if bad := new(bond.TermsError); errors.As(err, &bad) {
			problems = append(problems, &dsl.Diagnostic{Summary: "Bad bond terms", Detail: fmt.Sprintf("Bond %s: %s.", e.market.ID(s), bad.Problem),
				Remedy: fmt.Sprintf("Correct its %s in the securities table.", bad.Field)})
		} else if err != nil {
			return err
		}
	}
	return problems.Err()
}

func newBond(term func(name string) (market.Value, bool)) (Bond, error) {
	day := func(name string) date.Date {
		v, _ := term(name)
		return v.Date
	}
	terms := bond.Terms{Issue: day("issue_date"), FirstCoupon: day("first_coupon_date"), Maturity: day("maturity"), FirstCall: day("first_call_date")}
	b := Bond{Maturity: terms.Maturity, firstCall: terms.FirstCall}
	var err error
	whole := func(name string) int {
		v, _ := term(name)
		n, ok := numberValue(v.Number).count(366)
		if !ok {
			err = &bond.TermsError{Field: name, Problem: fmt.Sprintf("%s is %s, which is not a whole number from 0 to 366", name, v.Number)}
		}
		return n
	}
	if terms.Frequency, terms.ExDividendDays = whole("frequency"), whole("ex_dividend_days"); err != nil {
		return b, err
	}
	coupon, hasCoupon := term("coupon")
	dayCount, hasDayCount := term("day_count")
	_, hasFrequency := term("frequency")
	if terms.DayCount, err = daycount.Parse(dayCount.Text); err != nil && hasDayCount {
		return b, &bond.TermsError{Field: "day_count", Problem: "day_count " + err.Error()}
	}
	switch {
	case coupon.Number.IsNegative():
		return b, &bond.TermsError{Field: "coupon", Problem: fmt.Sprintf("coupon is %s, which is below zero", coupon.Number)}
	case hasCoupon && coupon.Number.IsZero() && terms.Frequency == 0:
	case !hasFrequency:
		b.lacks = "frequency"
	case !hasDayCount:
		b.lacks = "day_count"
	case terms.Maturity.IsZero() && terms.FirstCall.IsZero():
		b.lacks = "maturity"
	default:
		b.Schedule, err = bond.New(terms)
		return b, err
	}
	return b, nil
}

// CouponRate returns the yearly coupon in force on a period's first day.
func (e *Env) CouponRate(s market.Security, period *bond.Period) (decimal.Decimal, error) {
	coupon, _, ok := e.coupons.At(s, period.Start)
	if !ok {
		return decimal.Zero, fmt.Errorf("no coupon on %s", period.Start)
	}
	return coupon.Number, nil
}

// Accrued returns a bond's accrued interest per 100 of face on a day.
func (v *View) Accrued(s market.Security, day date.Date) (decimal.Decimal, error) {
	accrued := v.accrued(s, day)
	if accrued.missing {
		return decimal.Zero, fmt.Errorf("the interest on bond %s cannot be worked out: %s; give it in the securities table", v.market.ID(s), accrued.text)
	}
	return accrued.number, v.err
}

func (v *View) accrued(s market.Security, day date.Date) value {
	b := v.Bond(s)
	if b.lacks != "" {
		return missing("no " + b.lacks)
	}
	if b.Schedule == nil {
		return intValue(0)
	}
	period, ok := b.Schedule.Period(day)
	if !ok {
		return intValue(0)
	}
	rate, err := v.CouponRate(s, &period)
	if err != nil || v.IsFlat(s, day) {
		return computedOrWhy(decimal.Zero, err)
	}
	return numberValue(period.Accrual(day).Of(rate))
}

func (v *View) dirtyPrice(s market.Security, day date.Date) value {
	clean, accrued := v.closeOn(s, day), v.accrued(s, day)
	if clean.missing {
		return clean
	} else if accrued.missing {
		return accrued
	}
	return computed(num.Add(clean.number, accrued.number))
}

// unitValue is what one share, or one unit of face with its interest, is worth in the index's currency.
func (f *frame) unitValue() value {
	price := f.view.closeOn(f.security, f.priceDay)
	if f.view.plan.Formula == BondFormula {
		price = f.view.dirtyPrice(f.security, f.priceDay)
		price.number = price.number.Shift(-2)
	}
	if price.missing {
		return price
	}
	return f.inIndexCurrency(price.number)
}

// UnitValue returns what one share, or one unit of face with its accrued
// interest, is worth in the index's currency.
func (v *View) UnitValue(s market.Security) (decimal.Decimal, error) {
	worth := v.frame(nil, nil).turnTo(s).unitValue()
	if worth.missing {
		v.fail(fmt.Errorf("%s cannot be valued on %s: %s", v.market.ID(s), v.priceDay, worth.text))
	}
	return worth.number, v.err
}
