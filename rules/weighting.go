package rules

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
)

// Weighting is the weight block.
type Weighting struct {
	*Rule
	// ByShares is set where the spec gives the shares to hold, not weights.
	ByShares bool

	size, remainder *node
	stages          []*stage
}

// stage is some bounds that hold together.
type stage struct {
	*Rule
	when   *node
	repeat bool
	bounds []*bound
}

// bound is a cap, floor or fix block.
type bound struct {
	*Rule
	at, per, where *node
	together       bool
}

func (b *bound) isCap() bool   { return b.Type != "floor" }
func (b *bound) isFloor() bool { return b.Type != "cap" }

func (c *editionCompiler) weighting() {
	b := c.edition.Block("weight")
	w := &Weighting{Rule: c.rule(b, nil), ByShares: b.Attribute("shares") != nil}
	if c.edition.Weighting = w; w.Implicit {
		c.lacks("weight", `weight { by = "market_cap" }   # or by = 1, for equal weights`)
		return
	}
	c.requireOne(b, "by = 1 for equal weights", "by", "shares")
	w.size, w.remainder = c.expression(w.Rule, "by", inRule, numberType), c.expression(w.Rule, "remainder", inRule, textType)
	if w.ByShares {
		c.forbid(b, "beside shares", "by", "remainder")
		w.size = c.expression(w.Rule, "shares", inRule, numberType)
		if c.plan.Formula == SharesFormula {
			c.report(b, b.Attribute("shares").NameRange, "Attribute does not apply", "Given shares need a divisor to turn their value into a level.",
				`Add calculation { formula = "divisor" }, or weight by their value with by.`)
		}
	}
	if w.size != nil && w.size.constant && !w.size.fixed.number.IsPositive() {
		c.report(b, w.size.syntax.Range, "Value out of range", "It must be above zero.", "")
	}
	for _, block := range dsl.OfType(b.Blocks, "stage") {
		rule := c.rule(block, w.Rule)
		w.stages = append(w.stages, &stage{rule, c.expression(rule, "when", inRule, booleanType), block.Get("repeat").Boolean, c.bounds(rule)})
		if block.Get("repeat").Boolean {
			c.requireOne(block, `when = "weight > 0.1"`, "when")
		}
	}
	if last := c.bounds(w.Rule); len(last) > 0 {
		w.stages = append(w.stages, &stage{Rule: w.Rule, bounds: last})
	}
}

func (c *editionCompiler) bounds(parent *Rule) []*bound {
	var all []*bound
	for _, block := range dsl.OfType(parent.Block.Blocks, "cap", "floor", "fix") {
		rule := c.rule(block, parent)
		b := &bound{Rule: rule, per: c.expression(rule, "per", inRule, anyType), where: c.expression(rule, "where", inRule, booleanType),
			together: block.Get("together").Boolean,
			at: c.byGroup(rule, "at", "a fraction from 0 to 1, such as 0.05 for 5%", func(v value) bool {
				return !v.number.IsNegative() && v.number.LessThanOrEqual(num.One)
			})}
		if b.per != nil {
			c.forbid(block, "beside per", "together")
		}
		c.checkRoom(b)
		all = append(all, b)
	}
	return all
}

// checkRoom reports, with no data, a cap that the selection is too small to meet.
func (c *editionCompiler) checkRoom(b *bound) {
	if !b.isCap() || b.per != nil || b.together || b.at == nil || !b.at.constant || b.Block.Attribute("where") != nil ||
		b.Parent.Block.Attribute("when") != nil || c.edition.Weighting.remainder != nil {
		return
	}
	for _, st := range c.edition.steps {
		r, ok := st.(*ranking)
		if !ok || r.per != nil || r.count == nil || !r.count.constant {
			continue
		}
		if count, at := r.count.fixed.number, b.at.fixed.number; count.IsPositive() && count.Mul(at).LessThan(num.One) {
			c.report(b.Block, b.at.syntax.Range, "Weight cap cannot be met",
				fmt.Sprintf("%s takes at most %s names. At %s each they reach only %s, so the weights cannot total 100%%.", r.Rule, count, percent(at), percent(count.Mul(at))),
				capRemedy(count))
		}
	}
}

func capRemedy(names decimal.Decimal) string {
	even := num.Div(num.One, names)
	return fmt.Sprintf("Select more names, name a remainder, or raise the cap: %s names need %s each, so %s or more.", names, percent(even), even.RoundCeil(4))
}

func percent(fraction decimal.Decimal) string { return fraction.Shift(2).Round(2).String() + "%" }
