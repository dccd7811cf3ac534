package quality

import (
	"fmt"
	"slices"
	"sort"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// twiceWithin is two business days, across a weekend.
const twiceWithin = 4

// actionsIn returns a security's actions after one day, up to and including another.
func (c *checker) actionsIn(s market.Security, after, upTo date.Date) []*market.Action {
	all := c.market.Actions(s)
	all = all[sort.Search(len(all), func(i int) bool { return all[i].Date > after }):]
	return all[:sort.Search(len(all), func(i int) bool { return all[i].Date > upTo })]
}

func (c *checker) example(a *market.Action) Example {
	return Example{Date: a.Date, ID: c.market.ID(a.Security), Place: a.Place}
}

// sharesAfter returns what Old shares become.
func sharesAfter(a *market.Action) decimal.Decimal {
	if a.Kind == action.StockDividend {
		return a.Old.Add(a.New)
	}
	return a.New
}

func (w *share) checkActions() {
	for s := w.from; s < w.to; s++ {
		actions := w.actionsIn(s, 0, w.To)
		for i, a := range actions {
			if _, isHoliday := w.businessDay(a.Date); isHoliday && a.Kind.AdjustsPrice() {
				w.found.add(actionOnHoliday, w.example(a), func() string { return fmt.Sprintf("%s on a %s", a.Kind, a.Date.Weekday()) })
			}
			switch {
			case a.Kind.IsDividend():
				w.checkDividend(a, actions[:i])
			case a.Kind.ChangesShareCount():
				w.checkSplit(a)
			}
		}
	}
}

func (w *share) checkDividend(a *market.Action, earlier []*market.Action) {
	if price, _, _ := w.market.LastClose(a.Security, a.Date-1); price.Sign() > 0 && isHalfOrMore(a.Amount, price) {
		w.found.add(dividendTooLarge, w.example(a), func() string { return fmt.Sprintf("%s after a close of %s", a.Amount, price) })
	}
	for _, other := range slices.Backward(earlier) {
		if a.Date.DaysSince(other.Date) > twiceWithin {
			return
		}
		if other.Kind == a.Kind && other.Amount.Equal(a.Amount) && a.Amount.IsPositive() {
			w.found.add(dividendTwice, w.example(a), func() string { return fmt.Sprintf("%s, as on %s", a.Amount, other.Date) })
			return
		}
	}
}

func isHalfOrMore(amount decimal.Decimal, price num.Scaled) bool {
	if amount.NumDigits() < 18 {
		if paid, whole := alignScaled(num.NewScaled(amount.CoefficientInt64(), amount.Exponent()), price); whole > 0 {
			return 2*paid >= whole
		}
	}
	return amount.Mul(two).GreaterThanOrEqual(price.Decimal())
}

// ending returns the action after which a security should have no close, and
// whether any action explains why its closes stop. A bankrupt stock may trade
// on, and so may one whose ending is dated by its announcement.
func (c *checker) ending(s market.Security) (final *market.Action, explained bool) {
	for _, a := range c.actionsIn(s, 0, c.To) {
		explained = explained || a.Kind.EndsStock() || a.Kind == action.TenderOffer || a.Kind.IsForBonds()
		if final == nil && a.Kind.EndsStock() && a.Kind != action.Bankruptcy && !a.AdHoc {
			final = a
		}
	}
	return final, explained
}

// isRight reports whether a security is a traded right, which simply expires.
func (c *checker) isRight(s market.Security) bool {
	return slices.ContainsFunc(c.market.ActionsOf(action.Rights), func(a *market.Action) bool { return a.Other == s })
}
