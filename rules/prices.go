package rules

import (
	"fmt"
	"sort"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

func (v *View) roundPrice(price num.Scaled) num.Scaled {
	return v.edition.Calculation.Price.RoundScaled(price)
}

// actionsOf returns a security's actions dated after one day and up to another.
func (e *Env) actionsOf(s market.Security, after, upTo date.Date) []*market.Action {
	all := e.market.Actions(s)
	all = all[sort.Search(len(all), func(i int) bool { return all[i].Date > after }):]
	return all[:sort.Search(len(all), func(i int) bool { return all[i].Date > upTo })]
}

// Recount follows a number of shares through the share-count changes dated
// after one day and up to another.
func (e *Env) Recount(s market.Security, shares decimal.Decimal, after, upTo date.Date) decimal.Decimal {
	for _, a := range e.recounts[s] {
		if a.Date > after && a.Date <= upTo {
			shares = num.Keep(a.ShareRatio().Of(shares))
		}
	}
	return shares
}

// Price returns the last close that the view can see, in the security's
// currency, adjusted for the actions up to the view's day.
func (v *View) Price(s market.Security) (decimal.Decimal, error) {
	price := v.adjustedClose(s, v.priceDay, v.day, nil)
	if price.missing {
		return decimal.Zero, fmt.Errorf("%s has no price on %s (%s); supply its close, or record a price decision", v.market.ID(s), v.priceDay, price.text)
	}
	return price.number, nil
}

func (v *View) closeOn(s market.Security, day date.Date) value {
	return v.adjustedClose(s, day, day, nil)
}

// adjustedClose carries the last close on or before one day through the actions
// up to another; if before is given, only through those that come ahead of it.
func (v *View) adjustedClose(s market.Security, closeBy, upTo date.Date, before *market.Action) value {
	quoted, closed, ok := v.market.LastClose(s, closeBy)
	if !ok {
		return noClose
	}
	price := v.roundPrice(quoted).Decimal()
	if !price.IsPositive() {
		return missing(fmt.Sprintf("a close of %s on %s", price, closed))
	}
	if closed == upTo {
		return numberValue(price)
	}
	for _, a := range v.actionsOf(s, closed, upTo) {
		if before != nil && a.Date == before.Date && a.Kind.Order() >= min(before.Kind.Order(), action.Distribution.Order()) {
			break
		}
		if a.Kind.AdjustsPrice() {
			effect, err := v.effect(a, price, upTo)
			if err != nil {
				return missing(err.Error())
			}
			price = effect.Price
		}
	}
	return numberValue(price)
}

// Effect returns what an action that adjusts the price does to a share at p.
func (v *View) Effect(a *market.Action, p decimal.Decimal) (action.Effect, error) {
	return v.effect(a, p, v.day)
}

func (v *View) effect(a *market.Action, p decimal.Decimal, seenTo date.Date) (effect action.Effect, err error) {
	reference := a.Price
	if !reference.Valid && (a.Kind == action.Distribution || a.Kind == action.SpinOff) {
		reference, err = v.quotedReference(a, seenTo)
	}
	if err == nil {
		effect, err = a.Effect(p, reference)
	}
	if err != nil {
		return effect, fmt.Errorf("%s, %s on %s: %w", a.Place, v.market.ID(a.Security), a.Date, err)
	}
	return effect, nil
}

// Reference returns the market's price for the security that an action hands
// out, in the currency of the one that hands it out: its last close before the
// ex-date, else its close on it.
func (v *View) Reference(a *market.Action) (decimal.NullDecimal, error) {
	return v.quotedReference(a, v.day)
}

func (v *View) quotedReference(a *market.Action, seenTo date.Date) (decimal.NullDecimal, error) {
	price := v.adjustedClose(a.Other, a.Date.AddDays(-1), a.Date, a)
	if exDay, err := v.plan.Calendar.Following(a.Date); price.missing && err == nil {
		if quoted, _, ok := v.market.LastClose(a.Other, min(exDay, seenTo)); ok {
			price = numberValue(v.roundPrice(quoted).Decimal())
		}
	}
	if price.missing {
		return decimal.NullDecimal{}, nil
	}
	rate, err := v.Rate(v.CurrencyOf(a.Other), v.CurrencyOf(a.Security), a.Date.AddDays(-1))
	return decimal.NewNullDecimal(num.Mul(price.number, rate)), err
}

// gain is the last close by the end over the last close by the start, times
// p/p′ for each action between them, less 1. It divides once, so ties stay ties.
func (v *View) gain(s market.Security, start, end date.Date, withDividends bool) value {
	first, firstDay, ok := v.market.LastClose(s, start)
	if !ok {
		return missing("no close on or before " + start.String())
	}
	last, lastDay, _ := v.market.LastClose(s, end)
	top, bottom := v.roundPrice(last).Decimal(), v.roundPrice(first).Decimal()
	var price decimal.Decimal
	var priced date.Date
	for _, a := range v.actionsOf(s, firstDay, lastDay) {
		if !a.Kind.AdjustsPrice() {
			continue
		}
		if quoted, closed, _ := v.market.LastClose(s, a.Date.AddDays(-1)); closed != priced {
			price, priced = v.roundPrice(quoted).Decimal(), closed
		}
		effect, err := v.effect(a, price, end)
		switch {
		case err != nil:
			return missing(err.Error())
		case a.Kind.ChangesShareCount():
			top, bottom = top.Mul(effect.Shares.New), bottom.Mul(effect.Shares.Old)
		case withDividends || a.Kind != action.Dividend:
			top, bottom = top.Mul(price), bottom.Mul(effect.Price)
		}
		price = effect.Price
	}
	if !top.IsPositive() || !bottom.IsPositive() {
		return missing("a close that is not above zero")
	}
	return quotient(num.Sub(top, bottom), bottom)
}
