package diff

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// setting is one value of a block. Two say the same if their texts are equal, or their senses.
type setting struct {
	name, text string
	// sense is the value once defaults that depend on other rules are settled.
	sense   string
	items   []string
	written bool
}

func (s setting) saysSameAs(other setting) bool {
	return s.text == other.text || s.sense != "" && s.sense == other.sense
}

func (s setting) shown() string { return cmp.Or(s.text, s.sense) }

// differences returns the settings that differ, in the new block's order and then the old one's.
func differences(before, after []setting) []Value {
	find := func(all []setting, name string) setting {
		if i := slices.IndexFunc(all, func(s setting) bool { return s.name == name }); i >= 0 {
			return all[i]
		}
		return setting{}
	}
	var values []Value
	seen := map[string]bool{}
	for _, s := range slices.Concat(after, before) {
		if was, is := find(before, s.name), find(after, s.name); !seen[s.name] && !was.saysSameAs(is) {
			v := Value{Attribute: s.name, Old: was.shown(), New: is.shown()}
			if len(was.items) > 0 && len(is.items) > 0 {
				v.Gained, v.Lost = without(is.items, was.items), without(was.items, is.items)
			}
			values = append(values, v)
		}
		seen[s.name] = true
	}
	return values
}

func without(items, others []string) (rest []string) {
	for _, item := range items {
		if !slices.Contains(others, item) {
			rest = append(rest, item)
		}
	}
	return rest
}

// flowed joins a note's lines, whose breaks are layout.
func flowed(text string) string { return strings.Join(strings.Fields(text), " ") }

func wordingOf(b *dsl.Block) (all []setting) {
	for _, schema := range b.Schema.Attributes {
		if a := b.Attribute(schema.Name); schema.Wording && a != nil {
			all = append(all, setting{name: a.Name, text: flowed(a.Meaning())})
		}
	}
	return all
}

// stated returns the settings that the block writes out.
func (s side) stated(b *dsl.Block) []setting {
	return slices.DeleteFunc(s.meaningOf(b), func(one setting) bool { return !one.written })
}

// meaningOf returns the settings that results depend on, defaults included.
func (s side) meaningOf(b *dsl.Block) (all []setting) {
	switch b.Type {
	case "calendar":
		return nil
	case "index":
		all = append(all, setting{name: "id", text: b.Label})
	case "parent", "component":
		for _, u := range builtOn(s.plan) {
			if u.Block == b {
				return []setting{{name: "index", text: u.Plan.ID, written: true}, {name: "variant", text: u.Variant.Name, written: true}}
			}
		}
	}
	for _, schema := range b.Schema.Attributes {
		// A rule's place and the business days are compared as they come out.
		if !schema.Wording && schema.Name != "before" && schema.Name != "calendar" {
			all = append(all, s.settingsOf(b, b.Get(schema.Name))...)
		}
	}
	return all
}

func (s side) settingsOf(b *dsl.Block, a *dsl.Attribute) []setting {
	one := setting{name: a.Name, written: b.Attribute(a.Name) != nil}
	if b.Type == "param" {
		one.name = "value"
	}
	if a.Kind == dsl.ObjectValue && len(a.Keys) > 0 || a.Name == "round" {
		return s.entriesOf(one, a)
	}
	switch {
	case b.Type == "param":
		one.text = a.String()
	case a.Kind != 0:
		one.text = a.Meaning()
	}
	if a.Kind == dsl.ListValue && a.Ranking == nil {
		for i := range a.Items {
			one.items = append(one.items, a.Items[i].String())
		}
	}
	if a.Expression != nil {
		one.sense = withSortedSets(a.Expression).String()
	} else {
		one.sense = s.settled(b, a)
	}
	return []setting{one}
}

// entriesOf gives each entry of an object a setting of its own.
func (s side) entriesOf(whole setting, a *dsl.Attribute) (all []setting) {
	for i, key := range a.Keys {
		all = append(all, setting{name: whole.name + " for " + key.Text, text: a.Items[i].String(), written: whole.written})
	}
	if a.Name == "round" && a.Field("level") == nil {
		all = append(all, setting{name: "round for level", text: strconv.Itoa(int(s.edition.Calculation.Level))})
	}
	return all
}

// withSortedSets returns the expression with the lists that "in" searches put in order.
func withSortedSets(e *dsl.Expression) *dsl.Expression {
	sorted := *e
	sorted.Operands = nil
	for _, operand := range e.Operands {
		sorted.Operands = append(sorted.Operands, withSortedSets(operand))
	}
	if e.Kind == dsl.Binary && (e.Text == "in" || e.Text == "not in") && e.Operands[1].Kind == dsl.ListLiteral {
		slices.SortFunc(sorted.Operands[1].Operands, func(a, b *dsl.Expression) int { return strings.Compare(a.String(), b.String()) })
	}
	return &sorted
}

// settled returns the value in force of an attribute whose default the schema cannot state, or "".
func (s side) settled(b *dsl.Block, a *dsl.Attribute) string {
	switch b.Type + " " + a.Name {
	case "variant currency":
		if b.Attribute("of") == nil {
			return cmp.Or(a.Text, string(s.plan.Currency))
		}
	case "leavers proceeds":
		return string(s.edition.Leavers.Proceeds)
	case "review selection", "review weighting", "review fixing":
		return reviewDay(b, a.Name)
	case "action variants":
		if len(a.Items) == 0 || !slices.ContainsFunc(s.plan.Variants, func(v *rules.Variant) bool {
			return !slices.ContainsFunc(a.Items, func(item dsl.Value) bool { return item.Text == v.Name })
		}) {
			return "all"
		}
	case "action received":
		return cmp.Or(a.Text, forEachType(b, usualReceived))
	case "action proceeds":
		return cmp.Or(a.Text, forEachType(b, func(kind action.Kind) rules.Proceeds { return s.usualProceeds(b, kind) }))
	}
	return ""
}

// reviewDay follows a day that is only another's name to the phrase that dates it.
func reviewDay(b *dsl.Block, name string) string {
	days := []string{"selection", "weighting", "fixing", "effective"}
	for range days {
		switch phrase := b.Get(name).Phrase; {
		case phrase == nil:
			name = days[1+slices.IndexFunc(days[1:], func(day string) bool { return b.Attribute(day) != nil })]
		case phrase.Anchor != "" && len(phrase.Moves) == 0:
			name = phrase.Anchor
		default:
			return phrase.String()
		}
	}
	return ""
}

// forEachType returns the default that all of an action rule's types share, or "".
func forEachType[T ~string](b *dsl.Block, usual func(action.Kind) T) string {
	var shared T
	for i, item := range b.Get("types").Items {
		kind, _ := action.ParseKind(item.Text)
		if i > 0 && usual(kind) != shared {
			return ""
		}
		shared = usual(kind)
	}
	return string(shared)
}

func usualReceived(kind action.Kind) rules.Received {
	if kind.ChangesShareCount() {
		return rules.Keep
	}
	return rules.Sell
}

func (s side) usualProceeds(b *dsl.Block, kind action.Kind) rules.Proceeds {
	received := cmp.Or(rules.Received(b.Get("received").Text), usualReceived(kind))
	switch {
	case s.plan.Formula == rules.BondFormula:
		return rules.IntoCash
	case s.plan.Formula == rules.SharesFormula && kind.AdjustsPrice() && (received == rules.Sell || kind.IsDividend()):
		return rules.IntoSecurity
	}
	return rules.AcrossIndex
}
