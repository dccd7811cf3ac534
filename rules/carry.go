package rules

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/dsl"
)

// carry is a carry block.
type carry struct {
	Test
	// of is the variant's place among the plan's.
	of int
}

func (c *editionCompiler) carries() {
	for _, b := range dsl.OfType(c.edition.Blocks, "carry") {
		rule, name := c.carried[b.Label], b.Get("of")
		if rule == nil {
			continue
		}
		of := c.variantNamed(b, name.Value)
		c.edition.carries = append(c.edition.carries, carry{Test{rule, c.expression(rule, "next", inVariant, numberType)}, of})
	}
}

func (c *checker) carriedName(e *dsl.Expression, rule *Rule) *node {
	if c.rule.use(e.Text); c.place != inVariant {
		return c.refuse(e, "Name not available here", fmt.Sprintf("%s can be used in %s.", e.Text, inVariant), "")
	}
	initial := rule.Block.Get("initial").Number
	return c.dataNode(e, numberType, func(f *frame) value {
		if carried, ok := f.series.Carried[e.Text]; ok {
			return numberValue(carried)
		}
		return numberValue(initial)
	})
}

// Carry returns the carried numbers after the view's day, or nil if the spec has none.
// seriesOf gives the series of the variant at a place among the plan's.
func (v *View) Carry(seriesOf func(variant int) Series) (map[string]decimal.Decimal, error) {
	if len(v.edition.carries) == 0 {
		return nil, nil
	}
	next := map[string]decimal.Decimal{}
	for _, c := range v.edition.carries {
		f := v.frame(c.Rule, nil)
		f.series = new(seriesOf(c.of))
		next[c.Name] = v.required(f, c.node).number
	}
	return next, v.err
}
