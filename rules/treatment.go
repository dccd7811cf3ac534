package rules

import (
	"embed"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/dsl"
)

// usual holds the default action rules, written as any spec's are.
//
//go:embed usual
var usual embed.FS

// Proceeds says where money goes.
type Proceeds string

// The places for proceeds.
const (
	IntoSecurity  Proceeds = "security"
	AcrossIndex   Proceeds = "index"
	IntoCash      Proceeds = "cash"
	Nowhere       Proceeds = "none"
	ToReplacement Proceeds = "replacement"
)

// Received says what the index does with the shares or rights that an action hands out.
type Received string

// The choices. Keep holds a traded right where there is one; TakeUp always subscribes.
const (
	Sell   Received = "sell"
	Keep   Received = "keep"
	TakeUp Received = "take_up"
)

// Sequel is what becomes of a member after an action.
type Sequel string

// The sequels.
const (
	Leave  Sequel = "leave"
	Freeze Sequel = "freeze"
)

// Treatment is an action block.
type Treatment struct {
	*Rule
	Ignore, ReinvestAtClose bool
	Then                    Sequel
	PriceWithoutClose       decimal.NullDecimal

	kinds                 []action.Kind
	variants              []string
	received              Received
	proceeds              Proceeds
	when, amount, portion *node
	on, release           *dsl.Phrase
	// forPriceOnly marks a rule that can only mean a price variant to reinvest its ordinary dividends.
	forPriceOnly bool
}

func (c *editionCompiler) actionRules() {
	for _, b := range dsl.OfType(c.edition.Blocks, "action") {
		c.edition.treatments = append(c.edition.treatments, c.treatment(b))
	}
	defaults, problems := dsl.Load(fmt.Sprintf("usual/%s.hcl", c.plan.Formula), usual.ReadFile)
	if c.problems = append(c.problems, problems...); defaults == nil {
		return
	}
	for _, b := range defaults.Blocks {
		t := c.treatment(b)
		t.Implicit, c.edition.treatments = true, append(c.edition.treatments, t)
	}
}

func (c *editionCompiler) treatment(b *dsl.Block) *Treatment {
	rule := c.rule(b, nil)
	t := &Treatment{
		Rule: rule, Ignore: b.Get("ignore").Boolean, ReinvestAtClose: b.Get("reinvest_at").Text == "close", Then: Sequel(b.Get("then").Text),
		received: Received(b.Get("received").Text), proceeds: Proceeds(b.Get("proceeds").Text), on: b.Get("on").Phrase, release: b.Get("release").Phrase,
		when: c.expression(rule, "when", inAction, booleanType), amount: c.expression(rule, "amount", inAction, numberType),
		portion: c.expression(rule, "portion", inAction, numberType),
	}
	if price := b.Get("price_without_close"); price.Kind != 0 {
		if t.PriceWithoutClose = decimal.NewNullDecimal(price.Number); price.Number.IsNegative() {
			c.report(b, price.Range, "Value out of range", "A price cannot be below zero.", "")
		}
	}
	for _, name := range b.Get("types").Items {
		kind, _ := action.ParseKind(name.Text)
		t.kinds = append(t.kinds, kind)
		c.checkSuits(t, kind, name.Range)
	}
	for _, name := range b.Get("variants").Items {
		t.variants = append(t.variants, name.Text)
		c.variantNamed(b, name)
	}
	t.forPriceOnly = t.proceeds != "" && len(t.variants) > 0 && !slices.ContainsFunc(c.plan.Variants, func(v *Variant) bool {
		return v.Returns != PriceReturns && slices.Contains(t.variants, v.Name)
	})
	c.checkAnchor(b, t.on, "date", "until")
	c.checkAnchor(b, t.release, "date", "until")
	if len(t.variants) > 0 {
		c.forbid(b, "in a rule for some variants only", "on")
	}
	if t.on != nil && t.on.Anchor == "date" && slices.ContainsFunc(t.on.Moves, func(m dsl.Move) bool { return m.Count < 0 && !m.IfClosed }) {
		c.report(b, t.on.Range, "Invalid date phrase", "An action cannot be applied before its date.", "Count on from date, or back from until.")
	}
	if t.Ignore {
		c.forbid(b, "in a rule that ignores the action", "on", "amount", "received", "proceeds", "reinvest_at", "release", "portion", "then")
	}
	if t.Then != Freeze {
		c.forbid(b, `without then = "freeze"`, "price_without_close")
	}
	if t.received != Keep && t.proceeds != IntoCash {
		c.forbid(b, "unless shares or cash are kept", "release")
	}
	return t
}

// checkSuits reports a treatment that makes no sense for one of its rule's types.
func (c *editionCompiler) checkSuits(t *Treatment, kind action.Kind, at dsl.Range) {
	why := fmt.Sprintf("on an action of type %s", kind)
	if !kind.IsDividend() {
		c.forbid(t.Block, why, "amount", "reinvest_at")
	}
	if kind.ChangesShareCount() {
		c.forbid(t.Block, why, "on")
	}
	if kind != action.Redemption && kind != action.Exchange {
		c.forbid(t.Block, why, "portion")
	}
	isBondIndex := c.plan.Formula == BondFormula
	switch {
	case t.Ignore || t.Then != "":
	case t.received == TakeUp && !kind.OffersRights() && kind != action.Buyback:
		c.report(t.Block, at, "Treatment does not fit", fmt.Sprintf("An action of type %s offers nothing to take up.", kind),
			`Give that type a rule of its own, with received = "keep" or "sell".`)
	case t.proceeds == IntoSecurity && !kind.AdjustsPrice():
		c.report(t.Block, at, "Treatment does not fit", fmt.Sprintf("After an action of type %s there is no security to put the proceeds into.", kind),
			`Give that type a rule of its own, with proceeds = "index" or "cash".`)
	case kind.IsForBonds() && !isBondIndex, isBondIndex && (kind.AdjustsPrice() || kind == action.Merger):
		c.report(t.Block, at, "Treatment does not fit", fmt.Sprintf("The %s formula can only ignore an action of type %s.", c.plan.Formula, kind), "")
	}
	if t.ReinvestAtClose && t.proceeds != "" && t.proceeds != IntoSecurity && t.proceeds != AcrossIndex {
		c.forbid(t.Block, "unless the dividend is reinvested", "reinvest_at")
	}
}

func (t *Treatment) covers(kind action.Kind, variant *Variant) bool {
	return slices.Contains(t.kinds, kind) && (len(t.variants) == 0 || slices.Contains(t.variants, variant.Name))
}

// Defers reports whether some rule applies this kind of action later than its date.
func (e *Edition) Defers(kind action.Kind) bool {
	return slices.ContainsFunc(e.treatments, func(t *Treatment) bool { return t.defers() && slices.Contains(t.kinds, kind) })
}

func (t *Treatment) defers() bool { return t.on.Anchor != "date" || len(t.on.Moves) > 0 }
