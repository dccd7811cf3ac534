// Package explain says why an index is as it is on a day: why a security is in
// or out, and where the day's move in the level came from. Start with [Day] and
// [Security], which run the index from its base date, or with [Snapshot], which does not.
//
// Each result has a JSON form and a Document for people to read.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Question is an index and the day to be explained.
type Question struct {
	Plan *rules.Plan
	Data *market.Market
	// Options gives the start and the base level.
	Options interpreter.Options
	Date    date.Date
}

// Subject heads every answer.
type Subject struct {
	Index string `json:"index"`
	Name  string `json:"name"`
	// Date is the day explained. Asked is set if another was asked about, on which the index was closed.
	Date  date.Date `json:"date"`
	Asked date.Date `json:"asked,omitzero"`

	plan  *rules.Plan
	start date.Date
}

func (s *Subject) document(title string) *document.Document {
	d := document.New(title)
	if !s.Asked.IsZero() {
		d.Paragraphf("%s, a %s, is not a business day. The index stood as it did after the close of %s.", s.Asked, s.Asked.Weekday(), s.Date)
	}
	return d
}

func (q *Question) subject(day date.Date) Subject {
	s := Subject{Index: q.Plan.ID, Name: cmp.Or(q.Plan.Name, q.Plan.ID), Date: day, plan: q.Plan, start: q.start()}
	if day != q.Date {
		s.Asked = q.Date
	}
	return s
}

func (q *Question) start() date.Date { return cmp.Or(q.Options.Start, q.Plan.BaseDate) }

// businessDay returns the last one up to the question's date, if the index can be calculated on it.
func (q *Question) businessDay() (date.Date, error) {
	start := q.start()
	const snapshot = "To apply the rules to that day's data alone, use rulebook review."
	if q.Date < start {
		return 0, &dsl.Diagnostic{Summary: "Day is before the index starts", Detail: fmt.Sprintf("The index starts on %s, which is after %s.", start, q.Date),
			Remedy: "Ask about a later day, or start earlier with --start. " + snapshot}
	}
	day, err := q.Plan.Calendar.Preceding(q.Date)
	if _, last := q.Data.PriceRange(); err == nil && last.IsZero() {
		err = &dsl.Diagnostic{Summary: "Nothing to calculate", Detail: "The data has no prices.", Remedy: snapshot}
	} else if err == nil && day > last {
		err = &dsl.Diagnostic{Summary: "Day is after the last price", Detail: fmt.Sprintf("The prices end on %s, which is before %s.", last, q.Date),
			Remedy: "Ask about an earlier day, or supply later prices."}
	}
	return day, err
}

// checkID refuses an id that the index could never hold, and suggests the nearest that it could.
func (q *Question) checkID(id market.ID) error {
	var known []string
	for _, c := range q.Plan.Components {
		known = append(known, c.Name)
	}
	where := "The index has no component"
	if len(known) == 0 {
		where = "The data has no security"
		for s := range market.Security(q.Data.Len()) {
			known = append(known, string(q.Data.ID(s)))
		}
	}
	if slices.Contains(known, string(id)) {
		return nil
	}
	remedy := cmp.Or(dsl.Suggest(string(id), known), "Write the id as the data's id column has it.")
	return &dsl.Diagnostic{Summary: "Unknown security", Detail: fmt.Sprintf("%s %q.", where, id), Remedy: remedy}
}

// history is a run up to the day in question.
type history struct {
	index    *interpreter.Index
	days     []date.Date
	recorder funnel.Recorder
	// inForce is the last selection to take effect; reweighted, a later review that kept the members.
	inForce    *funnel.Funnel
	reweighted *interpreter.Review
}

func (q *Question) newHistory(listen func(*interpreter.Event), ids ...market.ID) (*history, error) {
	day, err := q.businessDay()
	if err != nil {
		return nil, err
	}
	h, options := &history{}, q.Options
	options.To, options.Verdicts, options.Explain = day, true, ids
	options.Listen = func(e interpreter.Event) {
		h.recorder.Event(e)
		listen(&e)
	}
	if h.index, err = interpreter.New(q.Plan, q.Data, options); err != nil {
		return nil, err
	}
	h.days, err = h.index.DaysLeft()
	return h, err
}

func (h *history) lastDay() date.Date { return h.days[len(h.days)-1] }

func (h *history) step(ctx context.Context) (interpreter.Day, error) {
	if err := ctx.Err(); err != nil {
		return interpreter.Day{}, err
	}
	day, err := h.index.Step()
	if f := h.recorder.Conclude(day.Review); f != nil {
		h.inForce, h.reweighted = f, nil
	} else if day.Review != nil {
		h.reweighted = day.Review
	}
	return day, err
}

// reviewName is a review as a sentence names it.
func reviewName(name string) string {
	if name == "base" {
		return "first selection"
	}
	return fmt.Sprintf("review %q", name)
}

// phaseDays returns over how many days a review is phased in, or 0. The first members are bought at once.
func (s *Subject) phaseDays(f *funnel.Funnel) int {
	for _, r := range s.plan.On(f.Selection).Reviews {
		if r.Name == f.Review && f.Effective > s.start {
			return r.PhaseDays
		}
	}
	return 0
}

// timing says when a review chose its names, and when they take their places.
func (s *Subject) timing(f *funnel.Funnel) string {
	verb, when := "took", "after the close of "+f.Effective.String()
	if days := s.phaseDays(f); days > 0 {
		when = fmt.Sprintf("over %s from the open of %s", output.Count(days, "business day"), f.Effective)
		if last, err := s.plan.Calendar.Add(f.Effective, days-1); err == nil && s.Date < last {
			verb = "is taking"
		}
	}
	if s.Date < f.Effective {
		verb = "takes"
	}
	return fmt.Sprintf("The %s used the data of %s, and %s effect %s.", reviewName(f.Review), f.Selection, verb, when)
}
