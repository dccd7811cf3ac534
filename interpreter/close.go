package interpreter

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// dividendDue is a dividend that is reinvested at the day's close.
type dividendDue struct {
	book     *book
	position *position
	// amount is in the position's currency.
	amount   decimal.Decimal
	proceeds rules.Proceeds
	why      cause
}

func (x *Index) close() {
	x.priceDay, x.interestDay = x.today, x.today
	for _, b := range x.held() {
		x.takeCloses(b)
	}
	x.calculateLevels()
}

func (x *Index) takeCloses(b *book) {
	closes, places := x.market.Day(x.today), x.edition.Calculation.Price
	for _, p := range b.Positions {
		price, traded := closes.Close(p.security)
		if !traded {
			x.carryPrice(b, p)
		} else if p.Price = places.RoundScaled(price); p.Price.Sign() <= 0 {
			x.refusePrice(p)
		}
	}
}

// refusePrice stops the run, unless the price is a zero that is meant.
func (x *Index) refusePrice(p *position) {
	if p.Price.Sign() < 0 || !p.Frozen && !p.Kept && x.decision(market.Price, p.security) == nil {
		x.fail(fmt.Errorf("the close of the member %s on %s is %s; correct it in the prices table, or record a price decision if it is meant", p.ID, x.today, p.Price))
	}
}

func (x *Index) carryPrice(b *book, p *position) {
	if p.PriceWithoutClose.Valid {
		x.setPrice(b, p, p.PriceWithoutClose.Decimal, cause{kind: EventKind(Price), note: "frozen, with no close"})
		return
	}
	view := x.view(x.today, x.today)
	_, closed, ok := x.market.LastClose(p.security, x.today)
	if closed > x.day.previous { // It traded while the index's own calendar was closed.
		price, err := view.Price(p.security)
		x.fail(err)
		p.Price = num.ScaledFrom(price)
	}
	switch {
	case view.Ending(p.security, x.today) != "":
	case ok:
		x.warn(p.ID, fmt.Sprintf("stale price: the close of %s stands", closed))
	default:
		x.warn(p.ID, "stale price: it has no close yet, so its reference price stands")
	}
}

func (x *Index) calculateLevels() {
	x.day.Levels = make([]Level, 0, len(x.state.Books))
	for _, b := range x.state.Books {
		if x.err != nil {
			return
		}
		level := Level{Variant: b.Variant, Places: int32(x.edition.Calculation.Level)}
		if of := b.variant.Of; of != nil {
			underlying := slices.Index(x.plan.Variants, of)
			level.Value, level.Disrupted = x.derivedLevel(b, x.state.Books[underlying]), x.day.Levels[underlying].Disrupted
		} else {
			b.worth = num.Add(x.value(b), x.dividendsDue(b))
			level.Value, level.Disrupted = num.Div(b.worth, x.formula.divisor(b)), x.isDisrupted(b)
			level.Divisor = decimal.NullDecimal{Decimal: b.Divisor, Valid: x.formula.published()}
		}
		if x.Date().IsZero() {
			level.Value = x.options.BaseLevel
		}
		b.Levels = append(b.Levels[max(len(b.Levels)-x.plan.LevelsKept, 0):], level.Value)
		x.day.Levels = append(x.day.Levels, level)
	}
	if !x.Date().IsZero() && x.err == nil {
		carried, err := x.view(x.today, x.today).Carry(func(variant int) rules.Series {
			levels := x.state.Books[variant].Levels
			return x.series(levels[len(levels)-2], levels)
		})
		x.fail(err)
		x.lead().Carried = carried
	}
}

func (x *Index) series(previous decimal.Decimal, underlying []decimal.Decimal) rules.Series {
	return rules.Series{PreviousDay: x.day.previous, PreviousLevel: previous, Underlying: underlying, Carried: x.lead().Carried}
}

func (x *Index) derivedLevel(b, underlying *book) decimal.Decimal {
	if x.Date().IsZero() {
		return x.options.BaseLevel
	}
	level, err := x.view(x.today, x.today).DerivedLevel(b.variant, x.series(b.level(), underlying.Levels))
	if x.ok(err) && level.IsNegative() {
		problem := b.variant.Block.Problem(b.variant.Block.Get("level").Range, "Level below zero",
			fmt.Sprintf("On %s it comes to %s.", x.today, level), "Say what the methodology does then, as in max(…, 0).")
		x.fail(problem)
	}
	return level
}

func (x *Index) isDisrupted(b *book) bool {
	if !x.edition.Calculation.MarkDisrupted {
		return false
	}
	view := x.view(x.today, x.today)
	return x.market.MarketDisrupted(x.today) || slices.ContainsFunc(b.Positions, func(p *position) bool {
		return view.IsDisrupted(p.security, x.today) && view.Ending(p.security, x.today) == ""
	})
}

func (x *Index) dividendsDue(b *book) decimal.Decimal {
	total := decimal.Zero
	for _, due := range x.day.dividends {
		if due.book.variant == b.variant {
			total = num.Add(total, x.inBookCurrency(b, due.position.currency, due.amount))
		}
	}
	return total
}

func (x *Index) reinvestDividends() {
	for _, b := range x.held() {
		d := &dealing{book: b}
		for _, due := range x.day.dividends {
			if due.book != b {
				continue
			}
			x.begin(d)
			p, amount := due.position, x.inBookCurrency(b, due.position.currency, due.amount)
			if d.gain = num.Add(d.gain, amount); due.proceeds == rules.IntoSecurity && b.bySecurity[p.security] == p && p.Price.Sign() > 0 {
				x.setShares(b, p, num.Add(p.Shares, x.sharesWorth(b, p, amount)), due.why)
			} else {
				d.spread(amount, due.why.rule)
			}
		}
		x.finish(d)
	}
	x.day.dividends = nil
}
