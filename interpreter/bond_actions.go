package interpreter

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

var par = num.Int(100)

// applyBondActions takes exchanges first, at the previous day's values. Then
// come calls and defaults, each after the coupons that are due by then, and
// last the other bonds' coupons and maturities.
func (x *Index) applyBondActions(o *opening) {
	x.interestDay = x.day.previous
	for _, a := range o.actions {
		if a.Kind == action.Exchange {
			x.exchangeBond(o, a)
		}
	}
	paidTo := map[*position]date.Date{}
	for _, a := range o.actions {
		if a.Kind != action.Exchange {
			x.retireBond(o, a, paidTo)
		}
	}
	for i := 0; i < len(o.book.Positions); i++ {
		p := o.book.Positions[i]
		if current := p.interest; current != nil && current.period.Start <= x.day.previous && x.today < current.period.End {
			continue
		}
		x.payCoupons(o.book, p, max(x.day.previous, paidTo[p]), x.today)
		if maturity := x.env.Bond(p.security).Maturity; !maturity.IsZero() && maturity <= x.today {
			why := cause{kind: Matured, rule: x.edition.Calculation.Rule}
			x.addCash(o.book, cash{Amount: x.inBookCurrency(o.book, p.currency, p.Shares.Mul(par)), For: p.ID}, why)
			x.setPrice(o.book, p, par, why)
			x.setShares(o.book, p, decimal.Zero, why)
			i--
		}
	}
	// Interest has moved on since the close, so what proceeds are measured against is worked back from now.
	if x.interestDay = x.today; !o.proceeds.IsZero() {
		o.begun, o.before = true, x.value(o.book).Add(o.proceeds).Add(o.lost)
	}
}

// payCoupons turns the coupons dated after one day and up to another into cash.
func (x *Index) payCoupons(b *book, p *position, after, upTo date.Date) {
	for i := x.periodOn(p, after); i != nil && i.period.End <= upTo; i = x.periodOn(p, i.period.End) {
		if b.variant.Returns != rules.PriceReturns && p.Since < i.period.ExDate && !x.isFlat(p, i.period.End) {
			amount := x.inBookCurrency(b, p.currency, i.period.Coupon().Of(p.Shares.Mul(i.rate)))
			x.addCash(b, cash{Amount: amount, For: p.ID}, cause{kind: Coupon, rule: x.edition.Calculation.Rule})
		}
	}
}

func (x *Index) retireBond(o *opening, a *market.Action, paidTo map[*position]date.Date) {
	p, handling, why, applies := x.handle(o, a)
	if !applies {
		return
	}
	if !ends(a.Kind) {
		x.noteIn(o.book, p, why, "")
		return
	}
	day := max(handling.Due, x.day.previous.AddDays(1))
	if maturity := x.env.Bond(p.security).Maturity; !maturity.IsZero() && maturity < day {
		return
	}
	price, lastCoupon := x.lastClean(p, day), day.AddDays(-1)
	if a.Kind == action.Redemption {
		price = par
	}
	if a.Price.Valid && a.Kind != action.Default {
		price = a.Price.Decimal
	}
	paid := price
	if a.Kind == action.Redemption || a.Kind == action.TenderOffer {
		accrued, couponDue := x.interestOn(o.book, p, day)
		paid, lastCoupon = price.Add(accrued).Add(couponDue), day
	}
	x.payCoupons(o.book, p, max(x.day.previous, paidTo[p]), lastCoupon)
	paidTo[p] = max(paidTo[p], lastCoupon)

	face := p.Shares.Mul(handling.Portion)
	x.route(o, p, &handling, x.inBookCurrency(o.book, p.currency, face.Mul(paid)), why)
	if handling.TakesAll() {
		x.setPrice(o.book, p, price, why)
	}
	x.setShares(o.book, p, p.Shares.Sub(face), why)
}

// lastClean is the last clean price on or before a day of this open.
func (x *Index) lastClean(p *position, day date.Date) decimal.Decimal {
	if price, closed, ok := x.market.LastClose(p.security, day); ok && closed > x.day.previous {
		return x.edition.Calculation.Price.RoundScaled(price).Decimal()
	}
	return p.Price.Decimal()
}

// exchangeBond gives the new bond the old one's value.
func (x *Index) exchangeBond(o *opening, a *market.Action) {
	p, handling, why, applies := x.handle(o, a)
	if !applies {
		return
	}
	face := p.Shares.Mul(handling.Portion)
	value := face.Mul(x.unitValue(o.book, p))
	x.setShares(o.book, p, p.Shares.Sub(face), why)
	successor := x.positionFor(o.book, o.view, a.Other, decimal.NullDecimal{})
	x.setShares(o.book, successor, successor.Shares.Add(x.sharesWorth(o.book, successor, value)), why)
}
