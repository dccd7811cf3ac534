package explain

import (
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// SecurityAnswer explains one security once a day is done. Holdings are the first variant's.
type SecurityAnswer struct {
	Subject
	ID     market.ID       `json:"id"`
	Member bool            `json:"member"`
	Weight decimal.Decimal `json:"weight"`
	// LastChange is when it last joined or left, or nil if it has never been a member.
	LastChange *Change `json:"last_change,omitempty"`
	// Review is the last selection to have taken effect.
	Review  *Passage   `json:"review"`
	Pending []*Passage `json:"pending,omitempty"`
	// Weighting is how a member's weight came about, ending with the day's.
	Weighting []WeightStep `json:"weighting,omitempty"`
	// Events are what has happened to it since that review's selection day.
	Events []Happening `json:"events"`
}

// follower gathers a security's answer from a run.
type follower struct {
	*SecurityAnswer
	trail
	// traded is set on a day on which its weight was set anew.
	traded bool
}

// Security runs the index up to a day, and explains why a security is in or out.
func Security(ctx context.Context, q Question, id market.ID) (*SecurityAnswer, error) {
	if err := q.checkID(id); err != nil {
		return nil, err
	}
	f := &follower{SecurityAnswer: &SecurityAnswer{ID: id, Events: []Happening{}}, trail: trail{id: id}}
	h, err := q.newHistory(f.hear, id)
	if err != nil {
		return nil, err
	}
	f.Subject = q.subject(h.lastDay())
	for range h.days {
		day, err := h.step(ctx)
		if err == nil {
			err = f.endDay(h, day)
		}
		if err != nil {
			return nil, err
		}
	}
	return f.SecurityAnswer, f.conclude(h)
}

func (f *follower) hear(e *interpreter.Event) {
	if f.trail.hear(e) || e.ID != f.id || e.Variant != "" && e.Variant != f.plan.Variants[0].Name {
		return
	}
	change, changed := changeIn(f.plan, e)
	if changed {
		f.LastChange, f.traded = &change, true
		if e.Kind != interpreter.Rebalanced {
			f.Weighting = nil
		}
	}
	if e.Quantity == interpreter.Shares && (e.Kind == interpreter.Reweighted || e.Kind == interpreter.Joined) {
		if last := len(f.weighings) - 1; last >= 0 && f.weighings[last][0].Date == e.Date {
			f.Weighting, f.weighings, f.traded = f.weighings[last], f.weighings[:last], true
		}
	}
	f.traded = f.traded || e.Kind == interpreter.Rebalanced
	f.log(e)
}

// log adds an event to the happening that it is part of, or starts one.
func (f *follower) log(e *interpreter.Event) {
	next := happeningOf(e)
	for i := len(f.Events) - 1; i >= 0; i-- {
		h := &f.Events[i]
		switch alike := h.Kind == next.Kind && h.Rule == next.Rule; {
		case alike && h.Date == next.Date && h.Stage == next.Stage && i == len(f.Events)-1 && e.Kind != interpreter.Warning:
			if h.Effects = append(h.Effects, next.Effects...); h.Note == "" {
				h.Note = next.Note
			}
			return
		case alike && h.Note == next.Note && (e.Kind == interpreter.Warning || e.Kind == interpreter.Lacking):
			h.Until, h.Times = next.Date, max(h.Times, 1)+1
			return
		}
	}
	f.Events = append(f.Events, next)
}

func (f *follower) endDay(h *history, day interpreter.Day) error {
	if day.Review != nil {
		f.Events = slices.DeleteFunc(f.Events, func(e Happening) bool {
			return max(e.Date, e.Until) < h.inForce.Selection
		})
		f.Weighting = nil
		if at := slices.IndexFunc(day.Review.Members, func(m interpreter.Member) bool { return m.ID == f.id }); at >= 0 {
			f.Weighting, f.traded = f.weighingFor(day.Review, day.Review.Members[at].Weight), true
		}
	}
	if !f.traded {
		return nil
	}
	f.traded = false
	holding, err := f.holding(h.index)
	f.Weighting = slices.DeleteFunc(f.Weighting, func(s WeightStep) bool { return s.Step == Bought })
	if holding != nil {
		f.Weighting = append(f.Weighting, WeightStep{Step: Bought, Date: day.Date, Weight: holding.Weight, Detail: f.boughtDetail(day.Date)})
	}
	return err
}

func (f *follower) boughtDetail(today date.Date) string {
	for _, e := range slices.Backward(f.Events) {
		if e.Date == today && e.Kind == interpreter.Rebalanced && e.Note != "" {
			return "at the close of " + e.Note + " of the phase-in"
		}
	}
	return "at that day's closes"
}

func (f *follower) holding(index *interpreter.Index) (*interpreter.Holding, error) {
	portfolios, err := index.Portfolios()
	if err != nil {
		return nil, err
	}
	return holdingOf(&portfolios[0], f.id), nil
}

func (f *follower) conclude(h *history) error {
	f.Review = f.passage(h.inForce)
	f.Events = gatherSpreads(f.Events)
	f.addPending(h)
	holding, err := f.holding(h.index)
	if holding == nil {
		f.Weighting = nil
		return err
	}
	f.Member, f.Weight = true, holding.Weight
	if last := len(f.Weighting) - 1; last < 0 || f.Weighting[last].Date < f.Date {
		f.Weighting = append(f.Weighting, WeightStep{Step: Drifted, Date: f.Date, Weight: f.Weight, Detail: "with prices and the events below"})
	}
	return nil
}

func (f *follower) addPending(h *history) {
	for _, pending := range h.recorder.Pending(f.Date) {
		f.Pending = append(f.Pending, f.passage(pending))
	}
	// If the coming weights cannot be worked out yet, that is no fault of today's.
	reviews, _ := h.index.Pending()
	for _, review := range reviews {
		for _, p := range f.Pending {
			if p.Review == review.Name && p.Effective == review.Effective {
				p.Lapsed = p.Fate.In && !slices.ContainsFunc(review.Members, func(m interpreter.Member) bool { return m.ID == f.id })
			}
		}
	}
}

// gatherSpreads joins the small top-ups from others' proceeds that follow one another.
func gatherSpreads(events []Happening) []Happening {
	gathered := []Happening{}
	for _, e := range events {
		if last := len(gathered) - 1; last >= 0 && e.Kind == interpreter.Spread && gathered[last].Kind == e.Kind && gathered[last].Rule == e.Rule {
			run := &gathered[last]
			run.Until, run.Times = e.Date, max(run.Times, 1)+1
			run.Effects = []Effect{{interpreter.Shares, run.Effects[0].Before, e.Effects[len(e.Effects)-1].After}}
		} else {
			gathered = append(gathered, e)
		}
	}
	return gathered
}
