package golden

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/rules"
)

// deciding are the types of rule that a run may or may not give something to decide.
var deciding = []string{"screen", "select", "tier", "limit", "weight", "stage", "cap", "floor", "fix", "review", "phase_in", "monitor", "leavers", "action"}

// Rule names a block of a spec. With only a Name, it is the universe or the committee.
type Rule struct {
	Type   string `json:"type,omitempty"`
	Name   string `json:"name"`
	Clause string `json:"clause,omitempty"`
	Place
}

func ruleOf(r *rules.Rule) Rule {
	rule := Rule{Type: r.Type, Name: r.Name, Clause: r.Clause}
	if !r.Implicit {
		rule.Place = placeOf(r.Block.Header)
	}
	return rule
}

// coverage says of each written rule whether it decided anything.
type coverage map[*rules.Rule]bool

func (c coverage) addRules(plan *rules.Plan) {
	for _, edition := range plan.Editions {
		for _, rule := range edition.Rules {
			if !rule.Implicit && slices.Contains(deciding, rule.Type) {
				c[rule] = false
			}
		}
	}
}

// hear marks an event's rule and those around it. To let a name pass is no
// decision, except for a tier or a limit, which is only named when it is the reason.
func (c coverage) hear(e *interpreter.Event) {
	switch outcome := rules.Outcome(e.Kind); {
	case e.Rule == nil, outcome == rules.Doubtful, outcome == rules.Lacking && !turnsAway(e), outcome == rules.Passed && e.Rule.Parent == nil:
		return
	case e.Kind == interpreter.Rebalanced && e.Stage == interpreter.AtOpen:
		for rule := range c {
			c[rule] = c[rule] || rule.Parent == e.Rule
		}
	}
	for rule := e.Rule; rule != nil; rule = rule.Parent {
		if _, counts := c[rule]; counts {
			c[rule] = true
		}
	}
}

// named returns the first rule of a name, or else only the name.
func (c coverage) named(name string) Rule {
	var found []Rule
	for rule := range c {
		if rule.Name == name {
			found = append(found, ruleOf(rule))
		}
	}
	if len(found) == 0 {
		return Rule{Name: name}
	}
	return slices.MinFunc(found, Rule.compare)
}

func (r Rule) compare(other Rule) int {
	return cmp.Or(cmp.Compare(r.File, other.File), cmp.Compare(r.Line, other.Line), cmp.Compare(r.Type, other.Type), cmp.Compare(r.Name, other.Name))
}

// Cover says how many of the specs' rules decided something in some case.
type Cover struct {
	Rules int    `json:"rules"`
	Idle  []Rule `json:"idle"`
}

// coverOf joins the cases' coverage. A block is one rule, however many specs and editions have it.
func coverOf(results []*Result) *Cover {
	decided := map[Rule]bool{}
	for _, result := range results {
		for rule, did := range result.coverage {
			named := ruleOf(rule)
			decided[named] = decided[named] || did
		}
	}
	cover := &Cover{Rules: len(decided), Idle: []Rule{}}
	for _, rule := range slices.SortedFunc(maps.Keys(decided), Rule.compare) {
		if !decided[rule] {
			cover.Idle = append(cover.Idle, rule)
		}
	}
	return cover
}
