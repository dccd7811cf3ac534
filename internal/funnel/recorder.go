package funnel

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Recorder builds funnels from a run whose options ask for Verdicts. Give it
// every event, and each day's review once that day is done:
//
//	var recorder funnel.Recorder
//	options.Listen, options.Verdicts = recorder.Event, true
//	…
//	day, err := index.Step()
//	f := recorder.Conclude(day.Review)
//
// It keeps only the selections that are still to take effect.
type Recorder struct {
	open []*selection
}

// selection is a funnel whose review has not yet taken effect.
type selection struct {
	*Funnel
	// late has what happened to names after the selection day's rules. It counts only if the members bear it out.
	late map[market.ID]Fate
}

var dates = regexp.MustCompile(`\d{4}-\d\d-\d\d`)

// Event takes in one event.
func (r *Recorder) Event(e interpreter.Event) {
	switch {
	case e.Kind == interpreter.Selecting:
		r.begin(&e)
	case len(r.open) == 0:
	case Decides(&e):
		r.open[len(r.open)-1].hear(&e)
	default:
		r.noteLateChange(&e)
	}
}

// Decides reports whether an event is a selection's verdict on one name: the universe's, a screen's or a ranking's.
func Decides(e *interpreter.Event) bool {
	if e.Verdict == nil {
		return false
	} else if e.Verdict.Outcome == rules.Lacking {
		// A name that lacks a tier's value may still be taken in another.
		return e.Rule != nil && (e.Rule.Type == "screen" || e.Rule.Type == "select")
	}
	return e.Verdict.Outcome == rules.Passed || e.Verdict.Outcome == rules.Excluded
}

func (r *Recorder) begin(e *interpreter.Event) {
	f := &Funnel{Review: "base", Selection: e.Date, Steps: []Step{{Stage: Universe}}}
	if e.Rule != nil {
		f.Review = e.Rule.Name
	}
	f.Effective, _ = date.Parse(dates.FindString(e.Note)) // The note gives that day.
	// Reviews that should have taken effect by now gave way to others.
	r.open = slices.DeleteFunc(r.open, func(s *selection) bool { return s.Effective < e.Date })
	r.open = append(r.open, &selection{f, map[market.ID]Fate{}})
}

func (s *selection) hear(e *interpreter.Event) {
	v, top := e.Verdict, e.Rule
	if top == nil {
		s.Fates = append(s.Fates, Fate{ID: e.ID, In: true, Stage: Universe, Note: v.Note})
		s.Securities++
		s.Steps[0].Remaining++
	} else if top = cmp.Or(top.Parent, top); s.Steps[len(s.Steps)-1].Rule != Cite(top) {
		s.Steps = append(s.Steps, Step{Stage: Selecting, Rule: Cite(top), Remaining: s.Remaining()})
	}
	passed := v.Outcome == rules.Passed
	if passed && v.Rank == 0 {
		return
	}
	step := &s.Steps[len(s.Steps)-1]
	fate := Fate{ID: e.ID, In: passed, Lacking: v.Outcome == rules.Lacking, Stage: step.Stage, Rule: Cite(e.Rule), Note: v.Note,
		Rank: int32(v.Rank), Ranked: int32(v.Ranked), Places: int32(v.Places)}
	if s.Fates[v.Security] = fate; !passed {
		step.count(fate)
	}
}

func (step *Step) count(fate Fate) {
	if fate.In {
		step.Added++
		step.Remaining++
	} else {
		step.LeftOut++
		step.Remaining--
	}
	if fate.Lacking {
		step.Lacking++
	}
	if text := step.reasonFor(fate); text != "" {
		step.addReason(text)
	}
}

var datedNote = regexp.MustCompile(` (of|on) \d{4}-\d\d-\d\d$|^(spun off) by .*`)

// reasonFor leaves out of a fate what is particular to one name.
func (step *Step) reasonFor(fate Fate) string {
	switch {
	case fate.Lacking:
		return fate.Note
	case step.Stage != Selecting:
		if dates.MatchString(fate.Note) || step.Stage == Adding {
			return datedNote.ReplaceAllString(fate.Note, "$2")
		}
		return fate.Note
	case fate.Rule != step.Rule:
		return fate.Rule.Label()
	}
	return ""
}

func (step *Step) addReason(text string) {
	at := slices.IndexFunc(step.Reasons, func(r Reason) bool { return r.Text == text })
	if at < 0 {
		at, step.Reasons = len(step.Reasons), append(step.Reasons, Reason{Text: text})
	}
	for step.Reasons[at].Count++; at > 0 && step.Reasons[at].Count > step.Reasons[at-1].Count; at-- {
		step.Reasons[at], step.Reasons[at-1] = step.Reasons[at-1], step.Reasons[at]
	}
}

func (r *Recorder) noteLateChange(e *interpreter.Event) {
	change := Fate{ID: e.ID, Rule: Cite(e.Rule), Note: e.Note}
	switch weighs := e.Verdict != nil && weighs(e.Rule); {
	case e.Kind == interpreter.Dropped:
		change.Stage = Dropping
	case e.Kind == interpreter.Succeeded, e.Kind == interpreter.Joined && e.Rule != nil && e.Rule.Type == "review",
		weighs && e.Verdict.Outcome == rules.Weighed && e.Note != "":
		change.Stage, change.In = Adding, true
	case weighs && e.Kind == interpreter.Lacking:
		change.Stage, change.Lacking = Weighing, true
	case weighs && e.Quantity == interpreter.Weight && e.After.IsZero():
		change.Stage, change.Note = Weighing, noWeight
	default:
		return
	}
	for _, s := range r.open {
		s.late[e.ID] = change
	}
}

const noWeight = "its weight comes to zero"

func weighs(rule *rules.Rule) bool {
	return rule != nil && (rule.Type == "weight" || weighs(rule.Parent))
}

// Conclude returns the funnel of a review that has taken effect. It returns
// nil for nil, and for a review that only reweights the members.
func (r *Recorder) Conclude(review *interpreter.Review) *Funnel {
	if review == nil {
		return nil
	}
	at := slices.IndexFunc(r.open, func(s *selection) bool {
		return s.Review == review.Name && s.Selection == review.Selection && s.Effective == review.Effective
	})
	if at < 0 {
		return nil
	}
	s := r.open[at]
	r.open = slices.Delete(r.open, at, at+1)
	s.reconcile(review.Members)
	return s.Funnel
}

// Pending returns the selections that take effect after a day, as they stood on their selection days.
func (r *Recorder) Pending(day date.Date) []*Funnel {
	var pending []*Funnel
	for _, s := range r.open {
		if s.Effective > day {
			pending = append(pending, s.Funnel)
		}
	}
	return pending
}

// reconcile accounts for each name on which the selection and the members differ.
func (s *selection) reconcile(members []interpreter.Member) {
	changes := map[Stage][]Fate{}
	for i := range s.Fates {
		fate := &s.Fates[i]
		isMember := len(members) > 0 && members[0].ID == fate.ID
		if isMember {
			members = members[1:]
		}
		change, noted := s.late[fate.ID]
		switch noted = noted && change.In == isMember; {
		case isMember == fate.In:
			if noted && change.Stage == Dropping { // A successor that was dropped in its turn.
				*fate = change
			}
			continue
		case !noted && isMember:
			change = Fate{ID: fate.ID, In: true, Stage: Adding, Note: "added after the selection"}
		case !noted:
			change = Fate{ID: fate.ID, Stage: Weighing, Note: noWeight}
		}
		*fate, changes[change.Stage] = change, append(changes[change.Stage], change)
	}
	for _, stage := range []Stage{Dropping, Weighing, Adding} {
		for _, fate := range changes[stage] {
			s.lateStep(stage, fate.Rule).count(fate)
		}
	}
}

// lateStep returns the last step if it is the stage's, and else adds one.
func (s *selection) lateStep(stage Stage, rule *Rule) *Step {
	if last := &s.Steps[len(s.Steps)-1]; last.Stage == stage {
		if last.Rule != rule {
			last.Rule = nil
		}
		return last
	}
	s.Steps = append(s.Steps, Step{Stage: stage, Rule: rule, Remaining: s.Remaining()})
	return &s.Steps[len(s.Steps)-1]
}
