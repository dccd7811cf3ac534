package operate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/ledger"
)

// Ask stands for a policy where the spec leaves the choice to the operator, and none is made.
const Ask ledger.Kind = "ask"

func (c *corrector) age(day date.Date) int {
	// An input from before the index's first day cannot have been an error for longer than that.
	days, _ := c.Plan.Calendar.Count(max(day, c.record.days[0].Date), c.Discovered)
	return days
}

// ruleFor returns the first rule that covers an error, if it is the same for all its kinds of input.
func (c *corrector) ruleFor(d *difference, day date.Date) *dsl.Block {
	rules, age := dsl.OfType(c.Plan.On(c.Discovered).Blocks, "correction"), c.age(day)
	var matches []int
	for kind := range d.kinds {
		matches = append(matches, slices.IndexFunc(rules, func(b *dsl.Block) bool {
			inputs, within := b.Get("inputs"), b.Get("within_days")
			return (within.Kind == 0 || age <= within.Int()) &&
				(len(inputs.Items) == 0 || slices.ContainsFunc(inputs.Items, func(item dsl.Value) bool { return item.Text == string(kind) }))
		}))
	}
	if len(matches) == 0 || matches[0] < 0 || slices.Min(matches) != slices.Max(matches) {
		return nil
	}
	return rules[matches[0]]
}

// groups joins the differences that come under one rule, oldest first.
func (c *corrector) groups() []*difference {
	switch {
	case c.whole == nil:
		return nil
	// A spec that needs other fields cannot be parted from them.
	case c.altered.IsZero() || needsKey(c.recorded.plan.Needs) != needsKey(c.Plan.Needs):
		return []*difference{c.whole}
	}
	var rules []*dsl.Block
	byRule := map[*dsl.Block][]*difference{}
	for _, d := range c.parts {
		rule := c.ruleFor(d, d.dated)
		if byRule[rule] = append(byRule[rule], d); len(byRule[rule]) == 1 {
			rules = append(rules, rule)
		}
	}
	groups := make([]*difference, len(rules))
	for i, rule := range rules {
		groups[i] = merged(byRule[rule]...)
	}
	// On one day prices go first, since an action may need a new company's.
	slices.SortStableFunc(groups, func(a, b *difference) int {
		return cmp.Or(cmp.Compare(a.since, b.since), cmp.Compare(min(len(b.repriced), 1), min(len(a.repriced), 1)))
	})
	return groups
}

// choose goes by the first day that is altered, which may be long after a field's date.
func (c *corrector) choose(d *difference, correction *Correction) {
	correction.Policy, correction.Age = Ask, c.age(correction.First)
	if rule := c.ruleFor(d, correction.First); rule != nil {
		correction.Policy, correction.Rule, correction.Clause = ledger.Kind(rule.Get("then").Text), rule.Label, rule.Get("clause").Text
	}
	if correction.Policy == Ask && c.Choice != Ask {
		correction.Policy, correction.Chosen = c.Choice, true
	}
}

// checkChoice refuses to record an error with no policy, and to pass over a choice in silence.
func (c *corrector) checkChoice(corrections []Correction) error {
	unused := c.Choice != Ask && !slices.ContainsFunc(corrections, func(other Correction) bool { return other.Chosen })
	for _, correction := range corrections {
		switch {
		case correction.Policy == Ask && c.Reason != "":
			return fmt.Errorf("the spec leaves the error of %s to you; add --policy with restate, restate_levels, fix_forward or leave", correction.First)
		case unused && correction.Policy != ledger.Note && correction.Policy != c.Choice:
			return fmt.Errorf("the spec's correction %q says %s for the error of %s, and --policy cannot overrule it; leave the flag out, or change that rule",
				correction.Rule, correction.Policy, correction.First)
		}
	}
	return nil
}
