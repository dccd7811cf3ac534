package golden

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

const maxCauses = 4

// Cause is a rule behind a difference, with what it did in this run.
type Cause struct {
	Rule Rule   `json:"rule"`
	Did  string `json:"did"`
}

// ruleName is what a fact calls the author of an event.
func ruleName(e *interpreter.Event) string {
	switch {
	case e.Rule != nil:
		return e.Rule.Name
	case e.Verdict != nil && !strings.Contains(e.Note, "committee"):
		return "universe"
	}
	return "committee"
}

func causeOf(e *interpreter.Event) Cause {
	cause := Cause{Rule: Rule{Name: ruleName(e)}, Did: fmt.Sprintf("%s: %s", e.Date, describe(e))}
	if e.Rule != nil {
		cause.Rule = ruleOf(e.Rule)
	}
	return cause
}

// describe words an event, as "ABC dividend, price 100 to 98".
func describe(e *interpreter.Event) string {
	parts := []string{strings.TrimSpace(string(e.ID) + " " + string(e.Kind))}
	if e.Quantity != "" {
		before, after := document.Apart(e.Before, e.After)
		parts = append(parts, fmt.Sprintf("%s %s to %s", e.Quantity, before, after))
	}
	if e.Verdict != nil && e.Verdict.Rank > 0 {
		parts = append(parts, fmt.Sprintf("rank %d of %d", e.Verdict.Rank, e.Verdict.Ranked))
	}
	if e.Note != "" {
		parts = append(parts, e.Note)
	}
	return strings.Join(parts, ", ")
}

// latest returns the last deed by a day that is wanted, as the only cause.
func (w *watcher) latest(day date.Date, wanted func(*interpreter.Event) bool) []Cause {
	for i := len(w.deeds) - 1; i >= 0; i-- {
		if e := &w.deeds[i]; e.Date <= day && wanted(e) {
			return []Cause{causeOf(e)}
		}
	}
	return nil
}

// behindPlace returns what last let a name in or put it out.
func (w *watcher) behindPlace(id market.ID, day date.Date) []Cause {
	return w.latest(day, func(e *interpreter.Event) bool {
		trades := e.Quantity == interpreter.Shares && (e.Before.IsZero() || e.After.IsZero()) && e.Kind != interpreter.Rebalanced && e.Kind != interpreter.Reweighted
		return e.ID == id && (trades || turnsAway(e) || rules.Outcome(e.Kind) == rules.Passed || e.Kind == interpreter.Joined || e.Kind == interpreter.Succeeded)
	})
}

// behindTarget returns what last set a name's target weight.
func (w *watcher) behindTarget(id market.ID, day date.Date) []Cause {
	return w.latest(day, func(e *interpreter.Event) bool {
		return e.ID == id && (e.Quantity == interpreter.Weight || turnsAway(e))
	})
}

// behindShares returns what last changed a name's shares and, after a review, what set its weight.
func (w *watcher) behindShares(id market.ID, variant string, day date.Date) []Cause {
	reviewed := true
	causes := w.latest(day, func(e *interpreter.Event) bool {
		concerns := e.ID == id && (e.Variant == "" || e.Variant == variant) && (e.Verdict == nil || turnsAway(e))
		reviewed = e.Kind == interpreter.Rebalanced || e.Kind == interpreter.Reweighted
		return concerns
	})
	if reviewed {
		causes = append(causes, w.behindTarget(id, day)...)
	}
	return causes
}

// behindLevel returns the rules that last acted on a variant ahead of a day's level, each once.
func (w *watcher) behindLevel(variant string, day date.Date) []Cause {
	var causes []Cause
	var since date.Date
	var reviewed bool
	for i := len(w.deeds) - 1; i >= 0; i-- {
		e := &w.deeds[i]
		tooLate := e.Date > day || e.Date == day && e.Stage == interpreter.AfterClose
		if tooLate || e.Verdict != nil || e.Variant != variant && e.Kind != interpreter.Decided {
			continue
		}
		if since = cmp.Or(since, e.Date); e.Date < since {
			break
		}
		cause := causeOf(e)
		causes = append(slices.DeleteFunc(causes, func(c Cause) bool { return c.Rule == cause.Rule }), cause)
		reviewed = reviewed || e.Kind == interpreter.Rebalanced
	}
	if slices.Reverse(causes); reviewed {
		causes = append(causes, w.behindBounds(since)...)
	}
	return causes[:min(len(causes), maxCauses)]
}

// behindBounds returns a cap or floor that held a name in the last weighting by a day.
func (w *watcher) behindBounds(day date.Date) []Cause {
	var weighed date.Date
	return w.latest(day, func(e *interpreter.Event) bool {
		if e.Quantity == interpreter.Weight {
			weighed = cmp.Or(weighed, e.Date)
		}
		return e.Date == weighed && rules.Outcome(e.Kind) == rules.Bounded
	})
}
