package diff

import (
	"fmt"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/internal/stats"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// trial is one of the two specs, running.
type trial struct {
	// which is "old" or "new".
	which    string
	plan     *rules.Plan
	index    *interpreter.Index
	history  *history.History
	recorder funnel.Recorder
	daysLeft []date.Date
	// spoiled says whether a member's data makes the levels meaningless.
	spoiled func() error

	holds map[market.ID]bool
	// review is today's, if any, and moves are today's entries and exits that are no part of it.
	review *interpreter.Review
	moves  map[market.ID]move
	// selection is the latest to take effect, and left has the exits since.
	selection *funnel.Funnel
	left      map[market.ID]move
}

// move is a security entering or leaving between reviews.
type move struct {
	joins bool
	day   date.Date
	why   funnel.Fate
}

func newTrial(which string, plan *rules.Plan, data *market.Market, findings *quality.Report, options interpreter.Options) (t *trial, err error) {
	t = &trial{which: which, plan: plan, history: history.New(plan), holds: map[market.ID]bool{}, moves: map[market.ID]move{}, left: map[market.ID]move{}}
	options.Listen, options.Verdicts = t.hear, true
	t.spoiled = findings.Watch(&options)
	if t.index, err = interpreter.New(plan, data, options); err == nil {
		t.daysLeft, err = t.index.DaysLeft()
	}
	return t, t.blame(err)
}

func (t *trial) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the impact is unknown, because the %s rules cannot be run on this data.\n\n%w", t.which, err)
}

func (t *trial) hear(e interpreter.Event) {
	t.recorder.Event(e)
	if e.Quantity != interpreter.Shares || e.Variant != t.plan.Variants[0].Name || e.Before.IsZero() == e.After.IsZero() {
		return
	}
	joins := e.Before.IsZero()
	if t.holds[e.ID] = joins; e.Kind == interpreter.Rebalanced {
		return
	}
	m := move{joins, e.Date, funnel.Fate{ID: e.ID, Rule: funnel.Cite(e.Rule), Note: e.Note}}
	if e.Rule == nil && e.Note == "" {
		m.why.Note = string(e.Kind)
	} else if e.Kind == interpreter.Reweighted && joins {
		m.why.Note = "fills a vacancy"
	}
	if _, undone := t.moves[e.ID]; undone {
		delete(t.moves, e.ID)
	} else {
		t.moves[e.ID] = m
	}
	if !joins {
		t.left[e.ID] = m
	}
}

// next returns the next day to calculate, or [date.Max].
func (t *trial) next() date.Date {
	if len(t.daysLeft) == 0 {
		return date.Max
	}
	return t.daysLeft[0]
}

// advance calculates a day, if it is one of this spec's business days.
func (t *trial) advance(today date.Date) error {
	clear(t.moves)
	if t.review = nil; t.next() != today {
		return nil
	}
	t.daysLeft = t.daysLeft[1:]
	day, err := t.history.Step(t.index, today, len(t.daysLeft) == 0)
	if err != nil {
		return t.blame(err)
	}
	if f := t.recorder.Conclude(day.Review); f != nil {
		t.selection = f
		clear(t.left)
	}
	t.review = day.Review
	return nil
}

// weights returns the targets of today's review, or else what is held.
func (t *trial) weights() (stats.Weights, error) {
	if t.review != nil {
		return history.Targets(t.review), nil
	}
	held, err := history.Held(t.index)
	return held, t.blame(err)
}

// whyOut says why a security is no member today.
func (t *trial) whyOut(id market.ID, today date.Date) funnel.Fate {
	fate, _ := t.selection.Fate(id)
	if m, hasLeft := t.left[id]; hasLeft {
		return funnel.Fate{Rule: m.why.Rule, Note: "left on " + m.day.String()}
	} else if t.review == nil {
		return funnel.Fate{Note: fmt.Sprintf("the %s rules have no review on %s", t.which, today)}
	} else if fate.In {
		return funnel.Fate{Note: "selected on " + t.selection.Selection.String() + ", and since dropped or given no weight"}
	}
	return fate
}
