package golden

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// watcher follows a run. It checks each fact when its day is done, and
// remembers which rules did what, to say who is behind a difference.
type watcher struct {
	// facts are those still to come.
	facts    []fact
	failures []Failure
	coverage coverage

	first, last date.Date
	today       []interpreter.Event
	// out has what put each name out, unless it has got in again since.
	out map[market.ID]interpreter.Event
	// deeds is everything that moved a quantity or settled a name's place, in order.
	deeds      []interpreter.Event
	exclusions bytes.Buffer
	excluded   *output.CSV
}

func newWatcher(facts []fact) *watcher {
	w := &watcher{facts: facts, out: map[market.ID]interpreter.Event{}, coverage: coverage{}}
	w.excluded = output.NewCSV(&w.exclusions, "date", "id", "rule")
	return w
}

// Event takes in one event of the run.
func (w *watcher) Event(e interpreter.Event) {
	w.coverage.hear(&e)
	if len(w.facts) > 0 && w.facts[0].day == e.Date {
		w.today = append(w.today, e)
	}
	_, wasOut := w.out[e.ID]
	switch sold := e.Quantity == interpreter.Shares && e.After.IsZero(); {
	// A review sells what its selection has put out already.
	case turnsAway(&e), sold && (!wasOut || e.Kind != interpreter.Rebalanced):
		w.out[e.ID] = e
	case rules.Outcome(e.Kind) == rules.Passed, e.Kind == interpreter.Succeeded, e.Quantity == interpreter.Shares && e.Before.IsZero():
		delete(w.out, e.ID)
	}
	if turnsAway(&e) && e.Rule != nil {
		w.excluded.Date(e.Date).Text(string(e.ID)).Text(e.Rule.Name).EndRow()
	}
	if e.Kind != interpreter.Warning && (e.Rule != nil || e.Verdict == nil || turnsAway(&e)) {
		w.deeds = append(w.deeds, e)
	}
}

// turnsAway reports whether an event keeps a name from a new composition.
func turnsAway(e *interpreter.Event) bool {
	if e.Kind == interpreter.Lacking && e.Rule != nil {
		return slices.Contains([]string{"screen", "select", "weight", "stage", "cap", "floor", "fix"}, e.Rule.Type)
	}
	return rules.Outcome(e.Kind) == rules.Excluded || e.Kind == interpreter.Dropped
}

// Day checks the facts of a day that is done.
func (w *watcher) Day(index *interpreter.Index, day interpreter.Day) error {
	if w.last = day.Date; w.first.IsZero() {
		w.first = day.Date
	}
	if len(w.facts) == 0 || w.facts[0].day > day.Date {
		return nil
	}
	portfolios, err := index.Portfolios()
	for ; err == nil && len(w.facts) > 0 && w.facts[0].day <= day.Date; w.facts = w.facts[1:] {
		(&check{w, w.facts[0], day, portfolios}).run()
	}
	w.today = nil
	return err
}

// Write adds the one golden table that is no file of an ordinary run.
func (w *watcher) Write(folder *output.Folder, _ *backtest.Summary) error {
	if err := w.excluded.Flush(); err != nil {
		return err
	}
	return folder.WriteFile(exclusionsName+".csv", w.exclusions.Bytes())
}

func (w *watcher) extent() string {
	if w.first.IsZero() {
		return "it calculated no day"
	}
	return fmt.Sprintf("it calculated the business days from %s to %s", w.first, w.last)
}
