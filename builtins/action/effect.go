package action

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// Ratio is a fraction kept in two parts, so that 1 for 3 loses no digit.
type Ratio struct{ New, Old decimal.Decimal }

// Of returns d·New/Old.
func (r Ratio) Of(d decimal.Decimal) decimal.Decimal { return num.MulDiv(d, r.New, r.Old) }

// Effect is what an action does to one share, for a holder who takes part in full.
type Effect struct {
	// Price is the adjusted price p′. For an ending it is the exit value.
	Price decimal.Decimal
	// Shares is what the share becomes: 2/1 in a split, 0/1 in an ending.
	Shares Ratio
	// Others is how many shares of the other security the holder receives, at OtherPrice each.
	Others     Ratio
	OtherPrice decimal.Decimal
	// Cash is a dividend, or the cash part of a merger.
	Cash decimal.Decimal
	// Void marks an action that does nothing at this price, such as rights to
	// buy above the market.
	Void bool
}

// ShareRatio returns the shares held after the action for each one before it,
// with rights taken up and a buyback accepted.
func (t *Terms) ShareRatio() Ratio {
	a, b, c := t.Old, t.New, t.Rights
	switch t.Kind {
	case Split, CapitalReduction, ParValueChange:
		return Ratio{b, a}
	case StockDividend, Rights:
		return Ratio{a.Add(b), a}
	case StockThenRights, RightsThenStock:
		return Ratio{a.Add(b).Mul(a.Add(c)), a.Mul(a)}
	case StockAndRights:
		return Ratio{a.Add(b).Add(c), a}
	case Buyback:
		return Ratio{a.Sub(b), a}
	default:
		return Ratio{num.One, num.One}
	}
}

// Effect returns the action's effect on a share whose previous close is p.
// other is the reference price of the security that a distribution, spin-off
// or merger hands out, in the same currency; a merger without one exits at p.
//
// With A = Old, B = New, C = Rights and s = Price:
//
//	split                p′ = p·A/B
//	stock_dividend       p′ = p·A/(A+B)
//	dividend             p′ = p − Amount
//	rights               p′ = (p·A + (s+Amount)·B)/(A+B), if s+Amount < p
//	stock_then_rights    p′ = (p·A + s·C·(1+B/A))/((A+B)·(1+C/A))
//	rights_then_stock    p′ = (p·A + s·C)/((A+C)·(1+B/A))
//	stock_and_rights     p′ = (p·A + s·C)/(A+B+C)
//	buyback              p′ = (p·A − s·B)/(A−B), if s > p
//	spin_off             p′ = p − other·B/A
//
// It is an error if the stock trades on and p′ is not above zero.
func (t *Terms) Effect(p decimal.Decimal, other decimal.NullDecimal) (Effect, error) {
	effect := Effect{Price: p, Shares: t.ShareRatio(), Others: Ratio{decimal.Zero, num.One}}
	switch {
	case t.Kind.EndsStock() || t.Kind == TenderOffer:
		return t.ending(effect, other), nil
	case t.isVoid(p):
		return Effect{Price: p, Shares: Ratio{num.One, num.One}, Others: effect.Others, Void: true}, nil
	case t.Kind.IsDividend():
		effect.Price, effect.Cash = num.Sub(p, t.Amount), t.Amount
	case t.Kind == Distribution || t.Kind == SpinOff:
		if !other.Valid {
			return effect, fmt.Errorf("the %s has no reference price: give one in the price column, or a close for other_id", t.Kind)
		}
		effect.Others, effect.OtherPrice = Ratio{t.New, t.Old}, other.Decimal
		effect.Price = num.Div(p.Mul(t.Old).Sub(other.Decimal.Mul(t.New)), t.Old)
	default:
		effect.Price = num.Div(p.Mul(effect.Shares.Old).Add(t.paidIn()), effect.Shares.New)
	}
	if !effect.Price.IsPositive() && (p.IsPositive() || !t.Kind.ChangesShareCount()) {
		return effect, fmt.Errorf("the %s takes the price from %s to %s: check its amount, its terms and their unit", t.Kind, p, effect.Price)
	}
	return effect, nil
}

func (t *Terms) isVoid(p decimal.Decimal) bool {
	switch t.Kind {
	case Rights:
		return !t.Price.Decimal.Add(t.Amount).LessThan(p)
	case Buyback:
		return !t.Price.Decimal.GreaterThan(p)
	default:
		return !t.Kind.AdjustsPrice()
	}
}

// paidIn is the money that the holder of ShareRatio().Old shares puts in.
func (t *Terms) paidIn() decimal.Decimal {
	s := t.Price.Decimal
	switch t.Kind {
	case Rights:
		return s.Add(t.Amount).Mul(t.New)
	case StockThenRights:
		return s.Mul(t.Rights).Mul(t.Old.Add(t.New))
	case RightsThenStock:
		return s.Mul(t.Rights).Mul(t.Old)
	case StockAndRights:
		return s.Mul(t.Rights)
	case Buyback:
		return s.Mul(t.New).Neg()
	default:
		return decimal.Zero
	}
}

func (t *Terms) ending(effect Effect, acquirer decimal.NullDecimal) Effect {
	effect.Shares = Ratio{decimal.Zero, num.One}
	switch {
	case t.Kind == Merger && acquirer.Valid:
		effect.Others, effect.OtherPrice, effect.Cash = Ratio{t.New, t.Old}, acquirer.Decimal, t.Amount
		effect.Price = effect.Others.Of(acquirer.Decimal).Add(t.Amount)
	case t.Kind != Merger && t.Price.Valid:
		effect.Price = t.Price.Decimal
	}
	return effect
}
