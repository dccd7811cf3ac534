package interpreter

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/rules"
)

// formula is how a book's value becomes a level, and how that level is kept
// still when value leaves or enters.
type formula interface {
	// divisor is what the book's value is divided by; published says whether levels.csv shows it.
	divisor(*book) decimal.Decimal
	published() bool
	// sharesAreFree reports whether the book may hold any amount, since a divisor makes up for it.
	sharesAreFree() bool
	// absorb ends a dealing.
	absorb(*Index, *dealing)
	// priceUnit is how much of a position one quoted price is for, as a power of ten.
	priceUnit() int32
	// accrues reports whether positions earn interest on top of their prices.
	accrues() bool
	// applyActions carries out an open's actions on one book.
	applyActions(*Index, *opening)
}

var formulas = map[rules.Formula]formula{rules.SharesFormula: sharesFormula{}, rules.DivisorFormula: divisorFormula{}, rules.BondFormula: bondFormula{}}

// stocks is what the two formulas for stocks share.
type stocks struct{}

func (stocks) priceUnit() int32                  { return 0 }
func (stocks) accrues() bool                     { return false }
func (stocks) applyActions(x *Index, o *opening) { x.applyStockActions(o) }

// sharesFormula has no divisor: the level is the value, and proceeds buy more of everything.
type sharesFormula struct{ stocks }

func (sharesFormula) divisor(*book) decimal.Decimal { return num.One }
func (sharesFormula) published() bool               { return false }
func (sharesFormula) sharesAreFree() bool           { return false }

func (sharesFormula) absorb(x *Index, d *dealing) {
	if d.proceeds.IsZero() {
		return
	}
	base := x.valueOf(d.book, func(p *position) bool { return !p.Frozen })
	if !base.IsPositive() {
		x.addCash(d.book, cash{Amount: d.proceeds}, d.why)
		return
	}
	after := num.Add(base, d.proceeds)
	for _, p := range append([]*position(nil), d.book.Positions...) {
		if !p.Frozen {
			x.setShares(d.book, p, num.MulDiv(p.Shares, after, base), d.why)
		}
	}
}

// divisorFormula leaves the other shares alone and moves the divisor.
type divisorFormula struct{ stocks }

func (divisorFormula) divisor(b *book) decimal.Decimal { return b.Divisor }
func (divisorFormula) published() bool                 { return true }
func (divisorFormula) sharesAreFree() bool             { return true }

// absorb sets D′ = D·M′/M. What the index does not reinvest is added back to
// M′, and a leaver counts in M at its exit value, so that both show in the level.
func (divisorFormula) absorb(x *Index, d *dealing) {
	calculation := x.edition.Calculation
	rounds := calculation.Shares != rules.Unrounded || calculation.AdjustedPrice != rules.Unrounded
	if !d.begun || d.proceeds.IsZero() && !rounds {
		return
	}
	before, after := num.Add(d.before, d.gain), x.value(d.book)
	if !after.IsPositive() {
		x.addCash(d.book, cash{Amount: d.proceeds}, d.why)
	} else if before.IsPositive() {
		x.setDivisor(d.book, num.MulDiv(d.book.Divisor, num.Add(after, d.lost), before), d.why)
	}
}

func (x *Index) setDivisor(b *book, divisor decimal.Decimal, why cause) {
	rounded := x.edition.Calculation.Divisor.Round(divisor)
	if !rounded.IsPositive() {
		x.fail(fmt.Errorf("on %s the divisor of %s comes to %s, which rounds to nothing; keep more decimals, or raise the notional", x.today, b.Variant, divisor))
		return
	}
	x.changed(b, "", why, Divisor, b.Divisor, rounded)
	b.Divisor = rounded
}
