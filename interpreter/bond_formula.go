package interpreter

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/bond"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/rules"
)

// bondFormula is Index(t) = Index(n)·(market value + paid cash)/base value.
// The base value over Index(n) is a divisor in all but name, so it is kept as one.
type bondFormula struct{ divisorFormula }

func (bondFormula) published() bool                   { return false }
func (bondFormula) accrues() bool                     { return true }
func (bondFormula) priceUnit() int32                  { return 2 }
func (bondFormula) applyActions(x *Index, o *opening) { x.applyBondActions(o) }

// interest is a position's coupon period, worked out once and then good for months.
type interest struct {
	period bond.Period
	rate   decimal.Decimal
	// perUnit is face·rate/denominator, which a day count's numerator turns into interest.
	face        num.Wide
	denominator int64
	perUnit     num.Wide
}

// periodOn returns the position's coupon period on a day, or nil if it has none then.
func (x *Index) periodOn(p *position, day date.Date) *interest {
	if i := p.interest; i != nil && i.period.Start <= day && day < i.period.End {
		return i
	}
	schedule := x.env.Bond(p.security).Schedule
	if schedule == nil {
		_, err := x.view(day, day).Accrued(p.security, day)
		x.fail(err)
		return nil
	}
	period, ok := schedule.Period(day)
	if !ok {
		return nil
	}
	rate, err := x.env.CouponRate(p.security, &period)
	if err != nil {
		_, err = x.view(day, day).Accrued(p.security, day)
	}
	x.fail(err)
	p.interest = &interest{period: period, rate: rate}
	return p.interest
}

// earned returns the year fractions of interest accrued on a day and of a
// coupon owed ex-dividend. They have one denominator.
func (x *Index) earned(b *book, p *position, day date.Date) (i *interest, accrued, couponDue daycount.Fraction) {
	if !x.formula.accrues() || b.variant.Returns == rules.PriceReturns || x.isFlat(p, day) {
		return nil, accrued, couponDue
	}
	if i = x.periodOn(p, day); i == nil {
		return nil, accrued, couponDue
	}
	accrued = i.period.Accrual(day)
	if couponDue.Den = accrued.Den; day >= i.period.ExDate && p.Since < i.period.ExDate {
		couponDue = i.period.Coupon()
	}
	return i, accrued, couponDue
}

func (x *Index) isFlat(p *position, day date.Date) bool {
	if len(x.market.Actions(p.security)) == 0 {
		return false
	}
	view := x.view(day, day)
	flat := view.IsFlat(p.security, day)
	x.fail(view.Err())
	return flat
}

// interestOn is what a position has earned on top of its price, per price unit.
func (x *Index) interestOn(b *book, p *position, day date.Date) (accrued, couponDue decimal.Decimal) {
	i, accruedYears, dueYears := x.earned(b, p, day)
	if i == nil {
		return decimal.Zero, decimal.Zero
	}
	return accruedYears.Of(i.rate), dueYears.Of(i.rate)
}

// addInterest adds the day's, times the face, to a sum.
func (x *Index) addInterest(b *book, p *position, sum *num.Sum) {
	i, accrued, couponDue := x.earned(b, p, x.interestDay)
	if i == nil {
		return
	}
	if i.face != p.wide || i.denominator != accrued.Den {
		i.face, i.denominator = p.wide, accrued.Den
		i.perUnit = num.WideFrom(num.MulDiv(p.Shares, i.rate, decimal.NewFromInt(accrued.Den)))
	}
	sum.AddProduct(&i.perUnit, num.NewScaled(accrued.Num+couponDue.Num, 0))
}
