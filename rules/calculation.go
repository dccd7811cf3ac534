package rules

import (
	"cmp"
	"fmt"
	"slices"
	"time"
	_ "time/tzdata" // A spec's time zone means the same on every machine.

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Returns says what a variant does with ordinary dividends and interest.
type Returns string

// The kinds of return.
const (
	PriceReturns Returns = "price"
	GrossReturns Returns = "gross"
	NetReturns   Returns = "net"
)

// Variant is one series of levels.
type Variant struct {
	*Rule
	Returns  Returns
	Currency market.Currency
	// Of is set for a variant that has no holdings and is derived from another's levels.
	Of *Variant
}

// Variant returns the variant with a name, or nil.
func (p *Plan) Variant(name string) *Variant {
	if i := slices.Index(p.variantNames(), name); i >= 0 {
		return p.Variants[i]
	}
	return nil
}

func (p *Plan) variantNames() []string {
	names := make([]string, len(p.Variants))
	for i, v := range p.Variants {
		names[i] = v.Name
	}
	return names
}

// variantNamed returns a variant's place among the plan's. It reports a name that none has, and returns -1.
func (c *editionCompiler) variantNamed(b *dsl.Block, name dsl.Value) int {
	known := c.plan.variantNames()
	place := slices.Index(known, name.Text)
	if place < 0 && name.Kind != 0 {
		c.report(b, name.Range, "Unknown variant", fmt.Sprintf("No variant is called %q.", name.Text), dsl.Suggest(name.Text, known))
	}
	return place
}

func (c *editionCompiler) calculation() {
	b := c.edition.Block("calculation")
	formula := Formula(b.Get("formula").Text)
	if c.edition.Amendment == nil {
		c.plan.Formula = formula
	} else if formula != c.plan.Formula {
		c.report(cmp.Or(slices.Concat(dsl.OfType(c.edition.Blocks, "calculation"), []*dsl.Block{c.edition.Amendment})...), dsl.Range{},
			"Cannot be amended", "An index keeps its formula.", fmt.Sprintf("Keep formula = %q.", c.plan.Formula))
	}
	places := func(key string, otherwise Places) Places {
		v := b.Get("round").Field(key)
		if v == nil {
			return otherwise
		}
		n, ok := numberValue(v.Number).count(num.Digits)
		if !ok || v.Kind != dsl.NumberValue {
			c.report(b, v.Range, "Value out of range", fmt.Sprintf("Decimal places are a whole number from 0 to %d.", num.Digits), "")
		}
		return Places(n)
	}
	c.requirePositive(b, "notional")
	c.edition.Calculation = Calculation{
		Rule: c.rule(b, nil), Notional: b.Get("notional").Number, MarkDisrupted: b.Get("mark_disrupted").Boolean, recentClose: b.Get("recent_close").Int(),
		Level: places("level", 2), Shares: places("shares", Unrounded), Price: places("price", Unrounded),
		AdjustedPrice: places("adjusted_price", Unrounded), Divisor: places("divisor", Unrounded), FX: places("fx", Unrounded),
	}
	switch formula {
	case SharesFormula:
		c.forbid(b, "under the shares formula", "notional")
	case BondFormula:
		c.plan.Needs = c.plan.Needs.Merge(bondNeeds)
	}
}

// checkFormulaSuitsBonds reports a spec about bonds that has the default formula, which would leave out their interest.
func (c *editionCompiler) checkFormulaSuitsBonds() {
	isAboutBonds := c.plan.Needs.Bonds || c.fields["maturity"] != nil || c.fields["coupon"] != nil ||
		slices.ContainsFunc(c.edition.Block("fields").Attributes, func(a *dsl.Attribute) bool { return a.Text == "face_amount" })
	if isAboutBonds && c.edition.Amendment == nil && c.edition.Block("calculation").Attribute("formula") == nil {
		c.problems = append(c.problems, &dsl.Diagnostic{Summary: "Formula is missing", Range: dsl.Range{Source: c.plan.Spec.Sources[0]},
			Detail: "The spec reads the terms of bonds, and the default formula would leave out their interest.",
			Remedy: `Add calculation { formula = "bond" }, or state "shares" if that is meant.`})
	}
}

func (c *editionCompiler) variants() {
	blocks := dsl.OfType(c.edition.Blocks, "variant")
	if len(blocks) == 0 && c.edition.Amendment == nil {
		c.lacks("variant", `variant "TR" { returns = "gross" }`)
	}
	c.edition.levels = map[string]Test{}
	var series []*Variant
	for _, b := range blocks {
		series = append(series, c.variant(b, series))
	}
	if c.edition.Amendment == nil {
		c.plan.Variants = series
	} else if !slices.EqualFunc(series, c.plan.Variants, sameSeries) {
		c.report(c.edition.Amendment, dsl.Range{}, "Cannot be amended", "An amendment can change a derived variant's level, and nothing else about variants.",
			"Add a new variant outside the amendment.")
	}
}

func sameSeries(a, b *Variant) bool {
	return a.Name == b.Name && a.Returns == b.Returns && a.Currency == b.Currency && a.Block.Get("of").Text == b.Block.Get("of").Text
}

func (c *editionCompiler) variant(b *dsl.Block, earlier []*Variant) *Variant {
	v := &Variant{Rule: c.rule(b, nil), Returns: Returns(b.Get("returns").Text), Currency: cmp.Or(c.currency(b), c.plan.Currency)}
	c.requireOne(b, `returns = "gross" for a total-return index, or "price"`, "returns", "of")
	if v.Returns == NetReturns {
		c.plan.Needs = c.plan.Needs.Merge(withholdingNeeds)
	}
	of := b.Attribute("of")
	if of == nil {
		c.forbid(b, "without of", "level")
		return v
	}
	c.forbid(b, "in a derived variant", "returns", "currency")
	c.requireOne(b, `level = "previous_level * (1 + underlying_return - 0.05 * days / 365)"`, "level")
	c.edition.levels[v.Name] = Test{v.Rule, c.expression(v.Rule, "level", inVariant, numberType)}
	names := (&Plan{Variants: earlier}).variantNames()
	if i := slices.Index(names, of.Text); i >= 0 {
		v.Of, v.Currency = earlier[i], earlier[i].Currency
	} else if !of.Invalid {
		c.report(b, of.Range, "Unknown variant", fmt.Sprintf("No variant above this one is called %q.", of.Text), dsl.Suggest(of.Text, names))
	}
	return v
}

// DerivedLevel returns the day's level of a variant that is derived from another.
func (v *View) DerivedLevel(variant *Variant, series Series) (decimal.Decimal, error) {
	level := v.edition.levels[variant.Name]
	f := v.frame(level.Rule, nil)
	f.series = &series
	result := v.required(f, level.node)
	return result.number, v.err
}

// operations checks the blocks that only a ledger reads.
func (c *editionCompiler) operations() {
	for _, b := range dsl.OfType(c.edition.Blocks, "checks", "correction", "live") {
		c.rule(b, nil)
		c.requirePositive(b, "price_move", "level_move", "interval")
	}
	b := c.edition.Block("live")
	var times []time.Time
	for _, a := range []*dsl.Attribute{b.Get("from"), b.Get("to")} {
		if t, err := time.Parse("15:04", a.Text); err == nil {
			times = append(times, t)
		} else {
			c.report(b, a.Range, "Invalid time", fmt.Sprintf("%q is not a time of day.", a.Text), `Write it like "16:00".`)
		}
	}
	if len(times) == 2 && !times[0].Before(times[1]) {
		c.report(b, b.Get("to").Range, "Invalid time", "The day's levels must end after they start.", "")
	}
	if zone := b.Attribute("time_zone"); zone != nil && !zone.Invalid {
		if _, err := time.LoadLocation(zone.Text); err != nil || zone.Text == "Local" {
			c.report(b, zone.Range, "Unknown time zone", fmt.Sprintf("There is no time zone called %q.", zone.Text), `Write it like "Europe/London".`)
		}
	}
}
