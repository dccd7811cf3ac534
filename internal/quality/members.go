package quality

import (
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// spoiler is a case that makes a level meaningless if the index holds the
// security on the day of the close.
type spoiler struct {
	kind  kind
	close date.Date
	Example
}

// spoils notes such a case between two closes, unless the committee has set one
// of them, or the security may truly have moved so: a right, or one in distress.
func (w *share) spoils(k kind, s market.Security, since, until date.Date, at Example, detail func() string) {
	isSet := func(d market.Decision) bool {
		return d.Kind == market.Price && d.ID == at.ID && since <= d.Date && d.Date <= until
	}
	inDistress := func(a *market.Action) bool { return a.Kind.EndsStock() || a.Kind.IsForBonds() }
	if !w.isRight(s) && !slices.ContainsFunc(w.market.Decisions(), isSet) && !slices.ContainsFunc(w.actionsIn(s, 0, until), inDistress) {
		at.Detail = detail()
		w.spoilers = append(w.spoilers, spoiler{k, until, at})
	}
}

// Members records when a run held each security. The zero Members is ready to hear.
type Members struct {
	changes map[market.ID][]memberChange
}

// memberChange is a variant taking a security up (1) or dropping it (-1), from a day's close on.
type memberChange struct {
	from date.Date
	by   int
}

// Hear takes in one of the run's events.
func (m *Members) Hear(e *interpreter.Event) {
	if e.Quantity != interpreter.Shares || e.Before.IsZero() == e.After.IsZero() {
		return
	}
	change := memberChange{e.Date, 1}
	if e.Stage != interpreter.AtOpen {
		change.from++
	}
	if e.After.IsZero() {
		change.by = -1
	}
	if m.changes == nil {
		m.changes = map[market.ID][]memberChange{}
	}
	m.changes[e.ID] = append(m.changes[e.ID], change)
}

func (m *Members) held(id market.ID, day date.Date) bool {
	variants := 0
	for _, change := range m.changes[id] {
		if change.from <= day {
			variants += change.by
		}
	}
	return variants > 0
}

// Against returns the report with the cases that spoil the levels of these
// members added, as findings that stop the run.
func (r *Report) Against(members *Members) *Report {
	var found tally
	for _, s := range r.spoilers {
		if members.held(s.ID, s.close) {
			found.add(s.kind, s.Example, func() string { return s.Detail })
		}
	}
	stops := found.findings(false)
	for i := range stops {
		stops[i].Severity = Stop
		stops[i].Title += ", in a member of the index"
		stops[i].Advice += " If the close is right, record it as a price decision."
	}
	judged := *r
	judged.Findings = slices.Concat(stops, r.Findings)
	return &judged
}
