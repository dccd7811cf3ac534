package rules

import (
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// step is a screen or a ranked selection.
type step interface {
	// apply returns those of the names that go on, in order of id. Names that
	// are in whatever the rules say take up places, but are not among the names.
	apply(v *View, names, forced []market.Security) []market.Security
}

type screen struct{ Test }

func (c *editionCompiler) step(b *dsl.Block) step {
	rule := c.rule(b, nil)
	if b.Type == "select" {
		return c.ranking(rule)
	}
	return &screen{Test{rule, c.expression(rule, "keep", inScreen, booleanType)}}
}

func (s *screen) apply(v *View, names, _ []market.Security) []market.Security {
	passing := make([]market.Security, 0, len(names))
	f := v.frame(s.Rule, &crowd{members: names})
	for _, name := range names {
		result, outcome := s.node.eval(f.turnTo(name)), Excluded
		if result.missing {
			v.tell(f.lacking(s.Rule, result))
			continue
		} else if result.isTrue() {
			passing, outcome = append(passing, name), Passed
		}
		v.tell(Verdict{Rule: s.Rule, Security: name, Outcome: outcome, Note: result.text, Evidence: f.evidence()})
	}
	return passing
}

// Overrides are the names that are in, or out, of a selection whatever the rules say.
type Overrides struct{ Include, Exclude []market.Security }

// Select runs the screens and selections in order, and returns the names in order of id.
func (v *View) Select(overrides Overrides) ([]market.Security, error) {
	names := v.candidates(overrides)
	for _, st := range v.edition.steps {
		before := len(names)
		if names = st.apply(v, names, overrides.Include); len(names)+len(overrides.Include) == 0 && before > 0 {
			v.refuseEmpty(st, before)
		}
	}
	return slices.Sorted(slices.Values(append(names, overrides.Include...))), v.err
}

func (v *View) candidates(overrides Overrides) []market.Security {
	absence := v.absence(v.day, v.priceDay)
	var names []market.Security
	for s := range market.Security(v.market.Len()) {
		verdict := Verdict{Security: s, Outcome: Passed, Note: absence(s)}
		switch {
		case slices.Contains(overrides.Include, s):
			verdict.Note = "included by the committee"
		case verdict.Note != "":
			verdict.Outcome = Excluded
		case slices.Contains(overrides.Exclude, s):
			verdict.Outcome, verdict.Note = Excluded, "excluded by the committee"
		default:
			names = append(names, s)
		}
		v.tell(verdict)
	}
	if len(names)+len(overrides.Include) == 0 {
		first, last := v.market.PriceRange()
		v.fail(&dsl.Diagnostic{Summary: "Nothing to select from",
			Detail: fmt.Sprintf("No security is in the universe on %s. The prices run from %s to %s.", v.day, first, last),
			Remedy: "Supply prices for that day, or start on another with --start. A review that takes effect on the base date selects on its own, earlier day."})
	}
	return names
}

func (v *View) refuseEmpty(st step, before int) {
	var rule *Rule
	var at dsl.Range
	switch st := st.(type) {
	case *screen:
		rule, at = st.Rule, st.node.syntax.Range
	case *ranking:
		rule = st.Rule
	}
	v.refuse(rule, at, "Selection is empty", fmt.Sprintf("None of the %d names that reach this rule passes it, or they lack its values.", before),
		fmt.Sprintf("Loosen the rule, or check the data. To see what it saw of a security:\n    rulebook review %s --data DIR --date %s --id ID",
			v.plan.Spec.Sources[0].Path, v.day))
}

// Vacancies describes places to fill from a selection's ranking.
type Vacancies struct {
	// Staying names keep their places. Barred ones are passed over in the last ranking.
	Staying, Barred []market.Security
	// Opened is how many names have gone; it is the limit where the ranking has no single count.
	Opened int
	// OnePer, if set, is something that an entrant may not share with a member.
	OnePer Test
}

// Refill runs the selection again and returns the best names for the vacancies, in order of id.
func (v *View) Refill(overrides Overrides, vacancies Vacancies) ([]market.Security, error) {
	v = v.Quietly()
	steps := v.edition.steps
	last := len(steps) - 1
	for ; last >= 0; last-- {
		if _, ok := steps[last].(*ranking); ok {
			break
		}
	}
	if last < 0 {
		return nil, v.err
	}
	names := v.candidates(overrides)
	for _, st := range steps[:last] {
		names = st.apply(v, names, overrides.Include)
	}
	passing := names
	for _, st := range steps[last+1:] {
		passing = st.apply(v, passing, nil)
	}
	r, _ := steps[last].(*ranking)
	w := r.newWalk(v, names, vacancies.Staying)
	w.passOver = func(s market.Security) bool {
		_, passes := slices.BinarySearch(passing, s)
		return !passes || slices.Contains(vacancies.Barred, s)
	}
	if r.per != nil || r.count == nil {
		w.most = len(vacancies.Staying) + vacancies.Opened
	}
	if vacancies.OnePer.IsSet() {
		w.addLimit(&limit{Rule: vacancies.OnePer.Rule, per: vacancies.OnePer.node, max: constantNode(nil, numberType, intValue(1))})
	}
	return w.run(), v.err
}
