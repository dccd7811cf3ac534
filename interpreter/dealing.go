package interpreter

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// dealing is some changes to a book that the formula absorbs in one go. Its
// amounts are in the book's currency.
type dealing struct {
	book  *book
	why   cause
	begun bool
	// before is the book's value ahead of the changes.
	before decimal.Decimal
	// proceeds go across the index; they are negative where money is put in.
	proceeds decimal.Decimal
	// gain is what leavers fetched above their last price; lost is what is not reinvested.
	gain, lost decimal.Decimal
}

// begin must be called ahead of each change.
func (x *Index) begin(d *dealing) {
	if !d.begun && x.formula.sharesAreFree() {
		d.before = x.value(d.book)
	}
	d.begun = true
}

// spread sends money across the index, under the rule that sent the first.
func (d *dealing) spread(amount decimal.Decimal, rule *rules.Rule) {
	if amount.IsZero() {
		return
	}
	if d.proceeds = num.Add(d.proceeds, amount); d.why.kind == "" {
		d.why = cause{kind: Spread, rule: rule}
	}
}

func (x *Index) finish(d *dealing) {
	if d.why.kind == "" {
		d.why = cause{kind: Spread, rule: x.edition.Calculation.Rule}
	}
	if x.err == nil {
		x.formula.absorb(x, d)
	}
}

// setShares rounds as the spec says. A position whose shares become zero is gone.
func (x *Index) setShares(b *book, p *position, shares decimal.Decimal, why cause) {
	rounded := x.edition.Calculation.Shares.Round(shares)
	if rounded.IsZero() && !shares.IsZero() {
		x.warn(p.ID, "shares round to zero: "+shares.String())
	}
	x.changed(b, p.ID, why, Shares, p.Shares, rounded)
	p.Shares, p.wide = rounded, num.WideFrom(rounded)
	switch held := b.bySecurity[p.security] == p; {
	case held && rounded.IsZero():
		b.remove(p)
	case !held && !rounded.IsZero():
		b.insert(p)
	}
}

func (x *Index) setPrice(b *book, p *position, price decimal.Decimal, why cause) {
	x.changed(b, p.ID, why, Price, p.Price.Decimal(), price)
	p.Price = num.ScaledFrom(price)
}

// positionFor returns the book's position in a security, or one with no shares
// yet, at the view's price or else at the one given.
func (x *Index) positionFor(b *book, view *rules.View, s market.Security, otherwise decimal.NullDecimal) *position {
	if p := b.bySecurity[s]; p != nil {
		return p
	}
	price, err := view.Price(s)
	if err != nil && otherwise.Valid {
		price, err = otherwise.Decimal, nil
	}
	x.fail(err)
	return x.newPosition(s, price)
}

func (x *Index) newPosition(s market.Security, price decimal.Decimal) *position {
	return &position{ID: x.market.ID(s), Price: num.ScaledFrom(price), Since: x.priceDay, security: s, currency: x.currencyOf(s)}
}

// sharesWorth returns how many shares of a position have a value.
func (x *Index) sharesWorth(b *book, p *position, value decimal.Decimal) decimal.Decimal {
	return x.sharesWeighing(b, p, num.One, value)
}

// sharesWeighing returns how many shares of a position have a weight in a whole.
func (x *Index) sharesWeighing(b *book, p *position, weight, whole decimal.Decimal) decimal.Decimal {
	unit := x.unitValue(b, p)
	if !unit.IsPositive() {
		x.fail(fmt.Errorf("%s cannot be bought on %s at a price of %s", p.ID, x.today, p.Price))
		return decimal.Zero
	}
	return num.MulDiv(weight, whole, unit)
}

func (x *Index) addCash(b *book, more cash, why cause) {
	if more.Amount.IsZero() {
		return
	}
	before, id := b.totalCash(), more.For
	if more.Release.Day.IsZero() {
		more.For = ""
	}
	if i := slices.IndexFunc(b.Cash, func(c cash) bool { return c.For == more.For && c.Release == more.Release }); i >= 0 {
		b.Cash[i].Amount = num.Keep(num.Add(b.Cash[i].Amount, more.Amount))
	} else {
		more.Amount = num.Keep(more.Amount)
		b.Cash = append(b.Cash, more)
	}
	x.changed(b, id, why, Cash, before, b.totalCash())
}

// takeCash removes the cash that take is true of, and returns its total.
func (x *Index) takeCash(b *book, why cause, take func(cash) bool) decimal.Decimal {
	before := b.totalCash()
	b.Cash = slices.DeleteFunc(b.Cash, take)
	x.changed(b, "", why, Cash, before, b.totalCash())
	return num.Sub(before, b.totalCash())
}
