package interpreter

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// stockAction is one action on one position.
type stockAction struct {
	*opening
	action   *market.Action
	position *position
	handling rules.Handling
	cause    cause
	// shares and price are the position's ahead of the action.
	shares, price decimal.Decimal
}

func (x *Index) applyStockActions(o *opening) {
	for _, a := range o.actions {
		p, handling, why, applies := x.handle(o, a)
		if !applies {
			continue
		}
		s := &stockAction{o, a, p, handling, why, p.Shares, p.Price.Decimal()}
		switch {
		case ends(a.Kind):
			x.endStock(s)
		case !a.Kind.AdjustsPrice(), s.price.IsZero() && !a.Kind.ChangesShareCount():
			x.noteIn(o.book, p, why, "no effect on the price")
		case a.Kind == action.Rights && a.Other != market.NoSecurity && handling.Received == rules.Keep:
			x.holdTradedRight(s)
		default:
			x.adjustStock(s)
		}
	}
}

// worth converts an amount a share into the whole position's, in the book's currency.
func (x *Index) worth(s *stockAction, perShare decimal.Decimal) decimal.Decimal {
	return x.inBookCurrency(s.book, s.position.currency, s.shares.Mul(perShare))
}

func (x *Index) adjustStock(s *stockAction) {
	effect, err := s.view.Effect(s.action, s.price)
	if !x.ok(err) {
		return
	}
	if effect.Void {
		x.noteIn(s.book, s.position, s.cause, "ignored at a price of "+s.price.String())
		return
	}
	x.begin(&s.dealing)
	adjusted, kind := x.adjustPrice(s, effect.Price), s.action.Kind
	switch {
	case x.err != nil:
	case kind.IsDividend():
		x.payDividend(s, adjusted)
	case s.handling.Received == rules.Sell && s.handling.Proceeds == rules.IntoSecurity && adjusted.IsPositive():
		x.setShares(s.book, s.position, num.MulDiv(s.shares, s.price, adjusted), s.cause)
	case s.handling.Received == rules.Sell:
		x.routeProceeds(s, x.worth(s, num.Sub(s.price, adjusted)))
	case effect.Others.New.IsPositive():
		x.routeProceeds(s, x.receive(s, effect.Others.Of(s.shares), effect.OtherPrice))
	default:
		x.setShares(s.book, s.position, effect.Shares.Of(s.shares), s.cause)
		if !kind.ChangesShareCount() {
			x.routeProceeds(s, num.Sub(x.worth(s, s.price), x.worthOf(s.book, s.position)))
		}
	}
}

func (x *Index) adjustPrice(s *stockAction, price decimal.Decimal) decimal.Decimal {
	rounded := x.edition.Calculation.AdjustedPrice.Round(price)
	if !rounded.IsPositive() && s.price.IsPositive() {
		x.fail(fmt.Errorf("%s, %s on %s: the %s takes the price from %s to %s; check its terms and their unit",
			s.action.Place, s.position.ID, s.action.Date, s.action.Kind, s.price, rounded))
	}
	x.setPrice(s.book, s.position, rounded, s.cause)
	return rounded
}

func (x *Index) routeProceeds(s *stockAction, amount decimal.Decimal) {
	if p := s.position; s.handling.Proceeds != rules.IntoSecurity {
		x.route(s.opening, p, &s.handling, amount, s.cause)
	} else if !amount.IsZero() {
		x.setShares(s.book, p, num.Add(p.Shares, x.sharesWorth(s.book, p, amount)), s.cause)
	}
}

// payDividend reinvests what the rule says. Tax makes the level fall.
func (x *Index) payDividend(s *stockAction, adjusted decimal.Decimal) {
	gross, net := s.action.Amount, s.handling.Amount
	switch {
	case s.handling.Proceeds == rules.Nowhere:
		s.lost = num.Add(s.lost, x.worth(s, gross))
	case s.handling.ReinvestAtClose:
		x.day.dividends = append(x.day.dividends, dividendDue{s.book, s.position, s.shares.Mul(net), s.handling.Proceeds, s.cause})
		s.lost = num.Add(s.lost, x.worth(s, gross))
	case s.handling.Proceeds != rules.IntoSecurity:
		x.route(s.opening, s.position, &s.handling, x.worth(s, net), s.cause)
		s.lost = num.Add(s.lost, x.worth(s, num.Sub(gross, net)))
	case num.Cmp(gross, net) != 0:
		x.setShares(s.book, s.position, num.MulDiv(s.shares, s.price, num.Sub(s.price, net)), s.cause)
		s.lost = num.Add(s.lost, num.Sub(x.worth(s, s.price), x.worthOf(s.book, s.position)))
	default:
		x.setShares(s.book, s.position, num.MulDiv(s.shares, s.price, adjusted), s.cause)
	}
}

// receive adds shares of the action's other security, which stand at a
// reference price in the giver's currency. It returns what that price
// overstates, where the index already values them at another.
func (x *Index) receive(s *stockAction, shares, reference decimal.Decimal) decimal.Decimal {
	other := s.book.bySecurity[s.action.Other]
	if other == nil {
		other = x.newPosition(s.action.Other, x.inCurrencyOf(s.action.Other, s.action.Security, reference))
		other.Release, other.Factor = releaseOf(&s.handling), s.position.Factor
		x.setShares(s.book, other, shares, s.cause)
		return decimal.Zero
	}
	x.setShares(s.book, other, num.Add(other.Shares, shares), s.cause)
	return shares.Mul(num.Sub(x.inBookCurrency(s.book, s.position.currency, reference), x.unitValue(s.book, other)))
}

// inCurrencyOf converts a price from one security's currency to another's.
func (x *Index) inCurrencyOf(to, from market.Security, price decimal.Decimal) decimal.Decimal {
	rate, err := x.env.Rate(x.env.CurrencyOf(from), x.env.CurrencyOf(to), x.priceDay)
	x.fail(err)
	return num.Mul(price, rate)
}

// holdTradedRight adds one right a share at its market price, by which the stock falls.
func (x *Index) holdTradedRight(s *stockAction) {
	reference, err := s.view.Reference(s.action)
	if x.ok(err) && !reference.Valid {
		x.fail(fmt.Errorf("%s: the traded right %s has no close on or before %s; supply one, or empty other_id", s.action.Place, x.market.ID(s.action.Other), s.action.Date))
	}
	if x.err == nil {
		x.begin(&s.dealing)
		x.adjustPrice(s, num.Sub(s.price, reference.Decimal))
		x.routeProceeds(s, x.receive(s, s.shares, reference.Decimal))
	}
}

func (x *Index) endStock(s *stockAction) {
	effect, err := s.action.Effect(s.price, x.acquirerPrice(s))
	if !x.ok(err) {
		return
	}
	x.begin(&s.dealing)
	s.gain = num.Add(s.gain, x.worth(s, num.Sub(effect.Price, s.price)))
	x.setPrice(s.book, s.position, effect.Price, s.cause)
	x.setShares(s.book, s.position, decimal.Zero, s.cause)
	proceeds := effect.Price
	if effect.Others.New.IsPositive() && s.handling.Received != rules.Sell {
		x.receive(s, effect.Others.Of(s.shares), effect.OtherPrice)
		proceeds = effect.Cash
	}
	x.route(s.opening, s.position, &s.handling, x.worth(s, proceeds), s.cause)
}

// acquirerPrice is a merger's acquirer's adjusted previous close, in the target's currency.
func (x *Index) acquirerPrice(s *stockAction) decimal.NullDecimal {
	if s.action.Kind != action.Merger {
		return decimal.NullDecimal{}
	}
	price, err := s.view.Price(s.action.Other)
	if held := s.book.bySecurity[s.action.Other]; held != nil {
		price = held.Price.Decimal()
	} else if err != nil {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(x.inCurrencyOf(s.action.Security, s.action.Other, price))
}
