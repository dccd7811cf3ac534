package sample

import (
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
)

// quantity is a number that each place in the market has: a field's name, or one of those below.
type quantity string

const (
	closeQuantity      quantity = "(close)"
	sharesQuantity     quantity = "(shares)"
	turnoverQuantity   quantity = "(turnover)"
	yieldQuantity      quantity = "(yield)"
	volatilityQuantity quantity = "(volatility)"
	termQuantity       quantity = "(term)"
)

type powers map[quantity]int

func (p powers) quantities() []quantity { return slices.Sorted(maps.Keys(p)) }

// product is an expression reduced to its order of size: a number times powers of quantities.
type product struct {
	times decimal.Decimal
	powers
}

// limit is a test that most securities' product of quantities should pass.
type limit struct {
	powers
	bounds
}

var builtinPowers = map[string]powers{
	"close": {closeQuantity: 1}, "local_close": {closeQuantity: 1}, "traded_close": {closeQuantity: 1}, "dirty_price": {closeQuantity: 1},
	"volume": {turnoverQuantity: 1, sharesQuantity: 1}, "term": {termQuantity: 1}, "volatility": {volatilityQuantity: 1},
	"dividends": {yieldQuantity: 1, closeQuantity: 1}, "yearly_dividends": {yieldQuantity: 1, closeQuantity: 1},
}

// by multiplies by another product, or with a sign of -1 divides by it.
func (p product) by(q product, sign int) product {
	result := product{num.Mul(p.times, q.times), powers{}}
	if sign < 0 {
		result.times = num.Div(p.times, q.times)
	}
	maps.Copy(result.powers, p.powers)
	for name, power := range q.powers {
		if result.powers[name] += sign * power; result.powers[name] == 0 {
			delete(result.powers, name)
		}
	}
	return result
}

func (r *reader) constant(e *dsl.Expression) (decimal.Decimal, bool) {
	if e == nil {
		return decimal.Zero, false
	}
	if p, ok := r.product(e); ok && len(p.powers) == 0 {
		return p.times, true
	}
	return decimal.Zero, false
}

func (r *reader) product(e *dsl.Expression) (product, bool) {
	e = r.core(e)
	if f := r.fieldOf(e); f != nil {
		return product{num.One, f.powers()}, f.isNumeric()
	}
	switch {
	case e.Kind == dsl.NumberLiteral:
		return product{times: e.Number}, true
	case e.Kind == dsl.Unary:
		p, ok := r.product(e.Operands[0])
		if e.Text == "-" {
			p.times = p.times.Neg()
		}
		return p, ok
	case e.Kind == dsl.Conditional:
		return r.product(e.Operands[2])
	case e.Kind == dsl.MapLiteral && len(e.Operands) > 0, e.Kind == dsl.Lookup:
		return r.product(e.Operands[0])
	case e.Kind == dsl.Binary:
		return r.arithmetic(e)
	case isCall(e, "sum"):
		return r.total(e)
	}
	known, ok := builtinPowers[e.Text]
	return product{num.One, known}, ok && (e.Kind == dsl.Name || e.Kind == dsl.Call)
}

// arithmetic takes the terms of a sum to be of one size, and a difference to be the size of its first.
func (r *reader) arithmetic(e *dsl.Expression) (product, bool) {
	left, leftKnown := r.product(e.Operands[0])
	right, rightKnown := r.product(e.Operands[1])
	switch {
	case !leftKnown || !rightKnown || !num.InRange(left.times) || !num.InRange(right.times):
		return product{}, false
	case e.Text == "*":
		return left.by(right, 1), true
	case e.Text == "/" && !right.times.IsZero():
		quotient := left.by(right, -1)
		return quotient, len(quotient.powers) > 0 || len(left.powers) == 0
	case e.Text == "+":
		left.times = left.times.Add(right.times)
	case e.Text == "-" && len(left.powers) == 0:
		left.times = left.times.Sub(right.times)
	}
	return left, (e.Text == "+" || e.Text == "-") && (len(left.powers) == 0) == (len(right.powers) == 0)
}

func (r *reader) total(e *dsl.Expression) (product, bool) {
	inner := *r
	inner.list = r.fieldOf(e.Operands[0])
	p, ok := inner.product(e.Operands[len(e.Operands)-1])
	if over := r.resolve(e.Operands[0]); isCall(over, "history") {
		days, _ := r.period(over.Operands[1])
		p.times = num.Div(p.times.Mul(num.Int(days)), periodDays["business_days"])
	}
	return p, ok && len(p.powers) > 0
}

func (r *reader) readAmounts(subject, other *dsl.Expression, c comparison) bool {
	p, subjectKnown := r.product(subject)
	q, otherKnown := r.product(other)
	if !subjectKnown || !otherKnown || len(p.powers) == 0 || !p.times.IsPositive() {
		return false
	}
	at := num.Div(q.times, p.times)
	q.times = num.One
	if p = p.by(q, -1); len(p.powers) == 0 {
		return false
	}
	f := r.field(string(p.quantities()[0]))
	if f != nil && len(p.powers) == 1 && p.powers[quantity(f.name)] == 1 && f.measure() == scale {
		if f.marks = append(f.marks, at); c.binds {
			f.narrow(at, c.above)
		}
	} else if c.binds {
		r.limit(p, at, c.above)
	}
	return true
}

func (d *demands) limit(p product, at decimal.Decimal, isLow bool) {
	if at.IsNegative() || at.IsZero() && isLow {
		return
	}
	i := slices.IndexFunc(d.limits, func(l *limit) bool { return maps.Equal(l.powers, p.powers) })
	if i < 0 {
		i, d.limits = len(d.limits), append(d.limits, &limit{powers: p.powers})
	}
	d.limits[i].narrow(at, isLow)
}
