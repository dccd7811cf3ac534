package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Passage is one security's way through one review's rules.
type Passage struct {
	Review    string      `json:"review"`
	Selection date.Date   `json:"selection"`
	Effective date.Date   `json:"effective"`
	Fate      funnel.Fate `json:"outcome"`
	Checks    []Check     `json:"rules"`
	// Lapsed marks a security that a pending review has chosen, and could not buy now.
	Lapsed bool `json:"lapsed,omitempty"`

	funnel *funnel.Funnel
}

// Result is what a rule made of a security.
type Result string

// The results. A security that is out reaches no later rule, and one that the committee includes reaches none.
const (
	Passed     Result = "passed"
	Failed     Result = "failed"
	Lacked     Result = "missing"
	NotReached Result = "not_reached"
)

// Check is one rule's look at a security.
type Check struct {
	Stage funnel.Stage `json:"stage"`
	// Rule is nil for the universe. For a ranking it may be the tier or limit that decided.
	Rule   *funnel.Rule `json:"rule,omitempty"`
	Result Result       `json:"result"`
	// Detail puts the values and the margin in words.
	Detail string `json:"detail,omitempty"`
	// Rank is its place among Ranked names, of which Places are taken.
	Rank     int              `json:"rank,omitempty"`
	Ranked   int              `json:"ranked,omitempty"`
	Places   int              `json:"places,omitempty"`
	Evidence []*rules.Reading `json:"evidence,omitempty"`

	// brief is Detail without the inputs.
	title, brief string
}

// WeightStep is a security's weight after one step of its making.
type WeightStep struct {
	Step   WeightStepKind  `json:"step"`
	Date   date.Date       `json:"date"`
	Rule   *funnel.Rule    `json:"rule,omitempty"`
	Weight decimal.Decimal `json:"weight"`
	Detail string          `json:"detail,omitempty"`
}

// WeightStepKind says what set a weight.
type WeightStepKind string

// The kinds of step.
const (
	Raw       WeightStepKind = "raw"
	Capped    WeightStepKind = "capped"
	Floored   WeightStepKind = "floored"
	Fixed     WeightStepKind = "fixed"
	Scaled    WeightStepKind = "scaled"
	Remainder WeightStepKind = "remainder"
	// Target differs from the step before where names were dropped or spun off after the weighting.
	Target  WeightStepKind = "target"
	Bought  WeightStepKind = "bought"
	Drifted WeightStepKind = "drifted"
)

var boundSteps = map[string]WeightStepKind{"cap": Capped, "floor": Floored, "fix": Fixed}

// trail follows one security through selections and weighings.
type trail struct {
	id         market.ID
	selections []*selectionSeen
	// weighings are in order, and each starts with a raw weight or a remainder.
	weighings [][]WeightStep
}

// selectionSeen is the verdicts of one selection on the security.
type selectionSeen struct {
	review   *rules.Rule
	date     date.Date
	verdicts []*rules.Verdict
	// lastTaken has the worst-ranked name that each ranking took from each group.
	lastTaken map[rankingGroup]ranked
}

type rankingGroup struct {
	ranking *rules.Rule
	note    string
}

type ranked struct {
	id   market.ID
	rank int
}

// topOf returns a ranking for its tiers and limits.
func topOf(rule *rules.Rule) *rules.Rule {
	if rule == nil {
		return nil
	}
	return cmp.Or(rule.Parent, rule)
}

// hear reports whether an event was part of a selection or a weighing.
func (t *trail) hear(e *interpreter.Event) bool {
	switch {
	case e.Kind == interpreter.Selecting:
		t.selections = append(t.selections, &selectionSeen{review: e.Rule, date: e.Date, lastTaken: map[rankingGroup]ranked{}})
	case funnel.Decides(e):
		s, v := t.selections[len(t.selections)-1], e.Verdict
		if e.ID == t.id {
			s.verdicts = append(s.verdicts, v)
		}
		if v.Rank > 0 && v.Outcome == rules.Passed {
			s.lastTaken[rankingGroup{topOf(v.Rule), v.Note}] = ranked{e.ID, v.Rank}
		}
	case e.Quantity != interpreter.Weight:
		return false
	case e.ID == t.id:
		t.hearWeight(e)
	}
	return true
}

func (t *trail) hearWeight(e *interpreter.Event) {
	v := e.Verdict
	step := WeightStep{Date: e.Date, Rule: funnel.Cite(e.Rule), Weight: e.After, Detail: v.Note}
	switch {
	case v.Outcome == rules.Weighed && v.Note != "":
		step.Step = Remainder
	case v.Outcome == rules.Weighed:
		step.Step, step.Detail = Raw, rawDetail(e.Rule, v.Evidence, e.After)
	case v.Outcome == rules.Bounded:
		step.Step = boundSteps[e.Rule.Type]
		if at := e.Rule.Block.Get("at"); at.Kind == dsl.TextValue {
			step.Detail = joined("; ", "the bound is "+strings.Join(strings.Fields(at.Text), " "), v.Note)
		}
	case e.After.GreaterThan(e.Before):
		step.Step, step.Detail = Scaled, "its share of what other names gave up"
	default:
		step.Step, step.Detail = Scaled, "its share of what other names were raised by"
	}
	last := len(t.weighings) - 1
	if step.Step == Raw || last < 0 || t.weighings[last][0].Date != e.Date {
		t.weighings = append(t.weighings, []WeightStep{step})
	} else {
		t.weighings[last] = append(t.weighings[last], step)
	}
}

func rawDetail(weight *rules.Rule, evidence []*rules.Reading, raw decimal.Decimal) string {
	words := newWording()
	seen := words.phrases(evidence)
	switch {
	case weight.Block.Attribute("shares") != nil:
		return words.withInputs(joined(": ", "in proportion to the value of its shares", seen), evidence)
	case seen == "":
		return "the same for every name"
	case raw.IsPositive():
		seen += ", out of " + document.Number(num.Div(evidence[0].Number.Decimal, raw)) + " for all names"
	}
	return words.withInputs(seen, evidence)
}

// passage returns the security's way through the review that a funnel is of.
func (t *trail) passage(f *funnel.Funnel) *Passage {
	var seen *selectionSeen
	for _, s := range t.selections {
		if s.date == f.Selection && (seen == nil || s.review != nil && s.review.Name == f.Review) {
			seen = s
		}
	}
	p := &Passage{Review: f.Review, Selection: f.Selection, Effective: f.Effective, funnel: f}
	p.Fate, _ = f.Fate(t.id)
	selected, words := true, newWording()
	for _, step := range f.Steps {
		if step.Stage != funnel.Universe && step.Stage != funnel.Selecting {
			break
		}
		check := Check{Stage: step.Stage, Rule: step.Rule, Result: NotReached, title: step.Title()}
		if at := slices.IndexFunc(seen.verdicts, func(v *rules.Verdict) bool { return funnel.Cite(topOf(v.Rule)) == step.Rule }); at >= 0 {
			seen.fill(&check, seen.verdicts[at], words)
			selected = check.Result == Passed
		}
		p.Checks = append(p.Checks, check)
	}
	if selected != p.Fate.In || p.Fate.Stage == funnel.Dropping {
		p.Checks = append(p.Checks, lateCheck(p.Fate, selected))
	}
	return p
}

func lateCheck(fate funnel.Fate, selected bool) Check {
	check := Check{Stage: fate.Stage, Rule: fate.Rule, Result: Failed, Detail: fate.Note, brief: fate.Note, title: (&funnel.Step{Stage: fate.Stage}).Title()}
	switch {
	case fate.In:
		check.Result = Passed
	case fate.Lacking:
		check.Result = Lacked
	case !selected:
		check.Detail = "it moved up as a successor, but: " + fate.Note
	}
	return check
}

func (s *selectionSeen) fill(check *Check, v *rules.Verdict, words *wording) {
	check.Rule, check.Evidence, check.Rank, check.Ranked, check.Places = funnel.Cite(v.Rule), v.Evidence, v.Rank, v.Ranked, v.Places
	check.Result = map[rules.Outcome]Result{rules.Passed: Passed, rules.Excluded: Failed, rules.Lacking: Lacked}[v.Outcome]
	words.demands = v.Rule != nil && v.Rule.Type == "screen"
	seen := words.phrases(v.Evidence)
	// What is missing may be out of the readings' sight, such as a limit's condition.
	if v.Rule == nil || v.Outcome == rules.Lacking && !slices.ContainsFunc(v.Evidence, isMissing) {
		seen = joined("; ", v.Note, seen)
	}
	if check.brief = seen; v.Rank > 0 {
		check.brief = s.standing(v)
		seen = joined(". With ", check.brief, seen)
	}
	check.Detail = words.withInputs(seen, v.Evidence)
}

func (s *selectionSeen) standing(v *rules.Verdict) string {
	text := funnel.Fate{Rank: int32(v.Rank), Ranked: int32(v.Ranked), Places: int32(v.Places), Note: v.Note}.Standing()
	last, anyTaken := s.lastTaken[rankingGroup{topOf(v.Rule), v.Note}]
	switch {
	case v.Rule.Parent != nil && v.Outcome == rules.Passed:
		return fmt.Sprintf("%s, taken under %s", text, v.Rule)
	case v.Rule.Parent != nil:
		return fmt.Sprintf("%s, the most that %s allows", text, v.Rule)
	case v.Outcome == rules.Passed || !anyTaken:
		return text
	case last.rank > v.Rank:
		return fmt.Sprintf("%s; the places went by tier or minimum, the last to %s at rank %d", text, last.id, last.rank)
	}
	return fmt.Sprintf("%s; %s behind %s, the last name taken", text, output.Count(v.Rank-last.rank, "place"), last.id)
}

// weighingFor returns how a review's target weight came about.
func (t *trail) weighingFor(review *interpreter.Review, target decimal.Decimal) []WeightStep {
	var found []WeightStep
	for _, steps := range t.weighings {
		ends := func(steps []WeightStep) bool { return len(steps) > 0 && steps[len(steps)-1].Weight.Equal(target) }
		if steps[0].Date >= review.Selection && (!ends(found) || ends(steps)) {
			found = steps
		}
	}
	if len(found) > 0 && found[len(found)-1].Weight.Equal(target) {
		return slices.Clone(found)
	}
	return append(slices.Clone(found), WeightStep{Step: Target, Date: review.Effective, Weight: target, Detail: "after names were dropped or companies spun off"})
}
