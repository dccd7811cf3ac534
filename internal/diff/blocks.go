package diff

import (
	"cmp"
	"slices"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// side is one spec's rules in a period.
type side struct {
	plan    *rules.Plan
	edition *rules.Edition
}

// period is a run of days on which neither spec's rules change.
type period struct {
	before, after    side
	changes, wording []Change
}

// pair is a block in both specs. One side is nil for a block that was added or removed.
type pair struct{ before, after *dsl.Block }

func (p *period) compare() {
	p.blocks(p.before.blocks(), p.after.blocks(), nil)
	p.fields()
	p.rivalReviews()
}

// blocks returns the edition's blocks, with those that are in force even if they are not written.
func (s side) blocks() []*dsl.Block {
	all := slices.DeleteFunc(slices.Clone(s.edition.Blocks), func(b *dsl.Block) bool { return b.Schema.Open })
	for _, blockType := range []string{"weight", "leavers", "calculation", "checks", "live", "sample"} {
		if b := s.edition.Block(blockType); b.Range.Source == nil {
			all = append(all, b)
		}
	}
	return all
}

func ruleOf(b *dsl.Block, parent *Rule) Rule {
	r := Rule{Type: b.Type, Name: cmp.Or(b.Label, b.Type), Clause: b.Get("clause").Text}
	if parent != nil {
		r.Within, r.Clause = parent.String(), cmp.Or(r.Clause, parent.Clause)
	}
	return r
}

func (p *period) blocks(before, after []*dsl.Block, parent *Rule) {
	pairs := p.paired(before, after)
	moved := movedBlocks(pairs, before)
	for _, both := range pairs {
		rule := ruleOf(cmp.Or(both.after, both.before), parent)
		switch {
		case both.before == nil:
			p.whole(Added, rule, differences(nil, p.after.stated(both.after)), placeValue("", placeOf(both.after, after)))
			p.blocks(nil, both.after.Blocks, &rule)
		case both.after == nil:
			p.whole(Removed, rule, differences(p.before.stated(both.before), nil), nil)
			p.blocks(both.before.Blocks, nil, &rule)
		default:
			rule.Clause = cmp.Or(rule.Clause, both.before.Get("clause").Text)
			p.edited(both, rule)
			if slices.Contains(moved, both) {
				p.add(Reordered, rule, placeValue(placeOf(both.before, before), placeOf(both.after, after)))
			}
			p.blocks(both.before.Blocks, both.after.Blocks, &rule)
		}
	}
}

func (p *period) whole(kind Kind, rule Rule, values, place []Value) {
	if rule.Type != "calendar" { // A calendar means only the business days that it gives.
		p.add(kind, rule, append(values, place...))
	}
}

func (p *period) edited(both pair, rule Rule) {
	if values := differences(p.before.meaningOf(both.before), p.after.meaningOf(both.after)); len(values) > 0 {
		p.add(Changed, rule, values)
	}
	values := differences(wordingOf(both.before), wordingOf(both.after))
	if !both.before.IsNamesake(both.after) {
		values = slices.Insert(values, 0, Value{Attribute: "name", Old: both.before.Label, New: both.after.Label})
	}
	if len(values) > 0 {
		p.wording = append(p.wording, Change{Kind: Changed, Rule: rule, Values: values})
	}
}

func (p *period) add(kind Kind, rule Rule, values []Value) {
	change := Change{Kind: kind, Rule: rule, Values: values}
	if rule.isName() {
		users := p.after.edition
		if kind == Removed {
			users = p.before.edition
		}
		for _, r := range users.Rules {
			if slices.Contains(r.Uses, rule.Name) {
				change.Reaches = append(change.Reaches, nameOf(r))
			}
		}
	}
	p.changes = append(p.changes, change)
}

// isName reports whether the rule does nothing but give other rules a name to use.
func (r Rule) isName() bool { return r.Type == "param" || r.Type == "define" || r.Type == "field" }

// paired returns the new blocks in order with their old selves, and then the old ones that are gone.
func (p *period) paired(before, after []*dsl.Block) []pair {
	pairs, left := make([]pair, len(after)), slices.Clone(before)
	for _, matches := range []func(pair) bool{func(both pair) bool { return both.before.IsNamesake(both.after) }, p.isRenamed} {
		for i, b := range after {
			if pairs[i].after = b; pairs[i].before != nil {
				continue
			}
			if k := slices.IndexFunc(left, func(old *dsl.Block) bool { return matches(pair{old, b}) }); k >= 0 {
				pairs[i].before = left[k]
				left = slices.Delete(left, k, k+1)
			}
		}
	}
	for _, b := range left {
		pairs = append(pairs, pair{before: b})
	}
	return pairs
}

// isRenamed reports a rule that says the same under another name, where no result carries that name.
func (p *period) isRenamed(both pair) bool {
	namesMatter := []string{"param", "define", "carry", "variant", "review", "component", "calendar"}
	return both.before.Type == both.after.Type && !slices.Contains(namesMatter, both.after.Type) &&
		len(differences(p.before.meaningOf(both.before), p.after.meaningOf(both.after))) == 0
}

func (p *period) fields() {
	before, after := p.before.edition.Block("fields"), p.after.edition.Block("fields")
	types := func(b *dsl.Block) (all []setting) {
		for _, a := range b.Attributes {
			all = append(all, setting{name: a.Name, text: a.String()})
		}
		return all
	}
	for _, v := range differences(types(before), types(after)) {
		kind, name := Changed, v.Attribute
		if v.Attribute = "type"; v.Old == "" {
			kind = Added
		} else if v.New == "" {
			kind = Removed
		}
		p.add(kind, Rule{Type: "field", Name: name}, []Value{v})
	}
}
