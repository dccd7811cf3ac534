package describe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// bears reports whether the default of an attribute makes any difference to a block.
func (r reader) bears(b *dsl.Block, name string) bool {
	switch b.Type + "." + name {
	case "calculation.notional":
		return r.plan.Formula != rules.SharesFormula
	case "review.successors", "review.spin_offs":
		return b.Get("members").Text == "selected"
	case "leavers.weights":
		return b.Get("proceeds").Text == string(rules.ToReplacement)
	case "review.fixing":
		return len(b.Blocks) == 0
	case "stage.repeat":
		return b.Attribute("when") != nil
	case "limit.relax":
		return b.Attribute("max") != nil
	case "action.amount", "action.reinvest_at":
		return isApplied(b) && covers(b, action.Kind.IsDividend)
	case "action.portion":
		return isApplied(b) && covers(b, func(k action.Kind) bool { return k == action.Redemption || k == action.Exchange })
	case "action.received":
		return isApplied(b) && covers(b, func(k action.Kind) bool { return k == action.Merger || k.AdjustsPrice() && !k.IsDividend() })
	case "action.proceeds":
		return isApplied(b) && covers(b, func(k action.Kind) bool { return paysMoney(b, k) })
	}
	return true
}

// isApplied reports whether an action rule carries out the terms of any of its types.
func isApplied(b *dsl.Block) bool {
	return !b.Get("ignore").Boolean && (b.Get("then").Text == "" || covers(b, action.Kind.AdjustsPrice))
}

func paysMoney(b *dsl.Block, k action.Kind) bool {
	switch {
	case k.ChangesShareCount():
		return b.Get("received").Text == string(rules.Sell)
	case k == action.SpinOff || k == action.Distribution:
		return b.Get("received").Text != string(rules.Keep)
	case k.AdjustsPrice():
		return true
	}
	return b.Get("then").Text == "" && (k.EndsStock() || k == action.TenderOffer || k == action.Redemption || k == action.Default)
}

// covers reports whether something is true of any of an action rule's types.
func covers(b *dsl.Block, test func(action.Kind) bool) bool {
	return slices.ContainsFunc(b.Get("types").Items, func(name dsl.Value) bool {
		kind, _ := action.ParseKind(name.Text)
		return test(kind)
	})
}

// implied returns the default of an attribute for which the language has no single one.
func (r reader) implied(b *dsl.Block, schema *dsl.AttributeSchema) (Setting, bool) {
	value, sentence := "", sentences[b.Type+"."+schema.Name+"="]
	switch b.Type + "." + schema.Name {
	case "review.selection":
		days := []string{"weighting", "fixing", "effective"}
		value = days[slices.IndexFunc(days, func(day string) bool { return b.Attribute(day) != nil })]
		return spoken(b.Type, schema, value, plain(phraseWords(value))), true
	case "leavers.proceeds":
		value = string(r.edition.Leavers.Proceeds)
	case "action.amount":
		sentence = "A dividend is reinvested whole, or after tax in a net variant; a price variant leaves ordinary ones out."
	case "action.portion":
		sentence = "It takes the fraction of the position that the action gives."
	case "action.price_without_close":
		if b.Get("then").Text == string(rules.Freeze) {
			sentence = "On a day with no close its last price stands."
		}
	case "action.then":
		sentence = impliedSequel(b)
	case "action.release":
		if usual, _ := r.impliedProceeds(b); r.bears(b, "proceeds") && cmp.Or(b.Get("proceeds").Text, usual) == string(rules.IntoCash) {
			sentence = "Cash stays until the next review."
		}
	case "action.received":
		value, sentence = impliedReceived(b)
	case "action.proceeds":
		value, sentence = r.impliedProceeds(b)
	}
	if value != "" && sentence == "" {
		return spoken(b.Type, schema, value, nil), true
	}
	return newSetting(schema.Name, value, sentence, nil), sentence != ""
}

// impliedSequel says what an action rule's types do to a member of themselves.
func impliedSequel(b *dsl.Block) string {
	var sentences []string
	if isApplied(b) && covers(b, func(k action.Kind) bool { return k.EndsStock() || k == action.TenderOffer || k == action.Default }) {
		sentences = append(sentences, "A member that ends leaves at that open.")
	}
	if isApplied(b) && covers(b, func(k action.Kind) bool { return k == action.Flat }) {
		sentences = append(sentences, "A bond that trades flat earns no interest.")
	}
	return strings.Join(sentences, " ")
}

func impliedReceived(b *dsl.Block) (value, sentence string) {
	const recounted = "The holding follows the new share count."
	switch {
	case !covers(b, action.Kind.ChangesShareCount):
		return string(rules.Sell), ""
	case !covers(b, func(k action.Kind) bool { return !k.ChangesShareCount() }):
		return string(rules.Keep), recounted
	}
	return "", recounted + " Other shares or rights that are handed out are sold."
}

func (r reader) impliedProceeds(b *dsl.Block) (value, sentence string) {
	sells := b.Get("received").Text == "" || b.Get("received").Text == string(rules.Sell)
	staysIn := func(k action.Kind) bool { return k.AdjustsPrice() && (sells || k.IsDividend()) }
	switch {
	case r.plan.Formula == rules.BondFormula:
		return string(rules.IntoCash), ""
	case r.plan.Formula == rules.DivisorFormula || !covers(b, staysIn):
		return string(rules.AcrossIndex), ""
	case !covers(b, func(k action.Kind) bool { return paysMoney(b, k) && !staysIn(k) }):
		return string(rules.IntoSecurity), ""
	}
	return "", "A dividend, or what is sold, goes into the same security; other money goes across the index."
}

// usualActionRules returns the default ones, each with only the types that the rules before it let through.
func (r reader) usualActionRules() []Rule {
	var usual []Rule
	settled := map[string]bool{}
	for _, rule := range r.edition.Rules {
		if rule.Type != "action" {
			continue
		}
		b, types := *rule.Block, *rule.Block.Get("types")
		types.Items = slices.DeleteFunc(slices.Clone(types.Items), func(name dsl.Value) bool { return settled[name.Text] })
		for _, name := range types.Items {
			settled[name.Text] = b.Attribute("when") == nil && b.Attribute("variants") == nil
		}
		if rule.Implicit && len(types.Items) > 0 {
			b.Attributes = append([]*dsl.Attribute{&types}, b.Attributes...)
			usual = append(usual, r.defaultRule(&b))
		}
	}
	return usual
}

func coversEveryError(correction *dsl.Block) bool {
	return len(correction.Get("inputs").Items) == 0 && correction.Attribute("within_days") == nil
}

// otherErrors stands for what happens where no correction rule matches.
func otherErrors() Rule {
	setting := newSetting("then", "ask", sentences["correction.then=ask"], nil)
	setting.Default = true
	return Rule{Type: "correction", Name: "any other error", Default: true, Settings: []Setting{setting}}
}

// universe is where every selection starts.
func (r reader) universe() Rule {
	calculation := r.edition.Block("calculation")
	days := calculation.Get("recent_close").Int()
	what := "Every security in the data"
	if len(r.plan.Components) > 0 {
		what = "Every component below"
	}
	setting := newSetting("recent_close", fmt.Sprint(days),
		fmt.Sprintf("%s that has not ended, and has a close on the selection day or in the %d business days before.", what, days), nil)
	setting.Default = calculation.Attribute("recent_close") == nil
	return Rule{Type: "universe", Default: setting.Default, Settings: []Setting{setting}}
}
