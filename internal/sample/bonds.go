package sample

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

type bond struct {
	// coupon is a yearly rate, and spread what it yields above the economy's interest.
	coupon, spread   ppm
	issued, maturity date.Date
	// repaid is the part of the issue that has been called.
	repaid ppm
}

const (
	couponColumn   = "coupon"
	issueColumn    = "issue_date"
	maturityColumn = "maturity"
)

var termColumns = []string{couponColumn, "frequency", "day_count", issueColumn, maturityColumn}

// issue gives a bond its terms. Those of the first day were issued some time before.
func (w *world) issue(s *security) {
	const eighth = percent / 8
	d, months := s.dice.named("terms"), inDays(w.amounts[termQuantity].at(s.place).Mul(num.Int(12)))
	s.spread, s.issued = d.at(0).within(percent/2, 5*percent/2), w.today
	coupon := w.interest + s.spread
	s.maturity = w.today.AddMonths(12 * (months/12 + 2))
	if w.today <= w.start {
		s.maturity = w.start.AddMonths(min(months, 1200) + 1).AddDays(d.at(1).below(28))
		s.issued = s.maturity.AddMonths(-12 * (s.maturity.Year() - w.today.Year() + 1 + d.at(2).below(5)))
		if f := w.field(issueColumn); f != nil && f.isTested() {
			s.issued = min(w.dateOf(f, s, w.standing(f, s, 0)), w.today)
		}
		coupon += d.at(3).within(-percent, percent)
	}
	if f := w.field(couponColumn); f != nil && (f.hint != nil || slices.ContainsFunc(f.marks, decimal.Decimal.IsPositive)) {
		coupon = min(ppm(millionths(decimal.RequireFromString(w.cell(f, s, 0))))/100, 25*percent)
		s.spread = coupon - w.interest
	}
	s.coupon, s.touched = max(coupon/eighth*eighth, eighth), w.today
	s.countVolume()
	w.priceBond(s)
	s.startPrice = s.price
}

// terms returns the cells for termColumns: the currency's usual conventions, unless the spec asks for others.
func (w *world) terms(s *security) []string {
	convention := func(name, inDollars, otherwise string) string {
		if f := w.field(name); f != nil && len(f.hintedCells())+len(f.wanted) > 0 {
			return pick(append(f.hintedCells(), f.wanted...), w.standings[f][s.place])
		} else if s.currency == "USD" {
			return inDollars
		}
		return otherwise
	}
	return []string{(100 * s.coupon).decimal().String(), convention("frequency", "2", "1"), convention("day_count", "30/360", "ACT/ACT ICMA"),
		s.issued.String(), s.maturity.String()}
}

// priceBond prices the gap between coupon and yield over an approximate annuity.
func (w *world) priceBond(s *security) {
	d := s.dice.at(int(w.today))
	s.spread = max(s.spread+d.bell(120), percent/5)
	last := s.maturity
	if s.ending != nil {
		last = s.ends
	}
	yield, years := w.interest+s.spread, whole*ppm(last.DaysSince(w.today))/daysAYear
	annuity := years * whole / (whole + yield.times(years)*2/3)
	s.price = 100 * int64(max(whole+(s.coupon-yield).times(annuity)+d.at(0).bell(30), 20*percent))
	if s.ending == nil && s.maturity <= w.today.AddDays(10) {
		s.ending, s.ends = &action.Terms{}, s.maturity
	}
}

var bondEvents = []event{
	(*world).call, (*world).callPart, (*world).call, (*world).tradeFlat, (*world).call, (*world).halt,
	(*world).call, (*world).callPart, (*world).defaultOn, (*world).call, (*world).callPart, (*world).halt,
}

// call gives notice today of a redemption in about six weeks.
func (w *world) call(s *security) bool {
	day, err := w.calendar.Following(w.today.AddDays(42))
	if s.role == lasting || err != nil || day >= s.maturity || s.price > 106*int64(whole) || s.price < 97*int64(whole) {
		return false
	}
	redemption := priced(action.Redemption, num.Int(100))
	s.ending, s.ends, s.quarter = &redemption, day, 0
	return true
}

func (w *world) callPart(s *security) bool {
	redemption := priced(action.Redemption, num.Int(100))
	redemption.Fraction = decimal.New(25, -2)
	w.record(s, w.today, redemption, "")
	s.repaid, s.quarter = s.repaid+(whole-s.repaid)/4, 0
	return true
}

func (w *world) tradeFlat(s *security) bool {
	w.record(s, w.today, action.Terms{Kind: action.Flat, Until: w.today.AddDays(45)}, "")
	return true
}

func (w *world) defaultOn(s *security) bool {
	return w.endUnlessLasting(s, action.Terms{Kind: action.Default}, "")
}
