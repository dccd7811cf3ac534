package explain

import (
	"context"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// DayAnswer explains the whole index on a day.
type DayAnswer struct {
	Subject
	// Levels are as published, by variant.
	Levels []Level `json:"levels"`
	// Members is how many the first variant holds once the day is done.
	Members int `json:"members"`
	// Review is the last selection to have taken effect, and Reweighted the day of any later review that kept the members.
	Review     *funnel.Funnel `json:"review"`
	Reweighted date.Date      `json:"reweighted,omitzero"`
	// Turnover is the names that joined or left by that review, each with the rule that decided. Changes are the others since.
	Turnover []Change         `json:"turnover"`
	Changes  []Change         `json:"changes"`
	Pending  []*funnel.Funnel `json:"pending,omitempty"`
	// PreviousDate is zero, and Moves empty, on the base date.
	PreviousDate date.Date `json:"previous_date,omitzero"`
	Moves        []Move    `json:"moves"`
	// Notes are the day's events that concern more than one holding's shares, and its warnings.
	Notes []Happening `json:"notes"`
}

// Level is a published level.
type Level struct {
	Variant   string `json:"variant"`
	Level     string `json:"level"`
	Disrupted bool   `json:"disrupted,omitempty"`
}

// Change is a security's joining or leaving the first variant.
type Change struct {
	Date   date.Date             `json:"date"`
	Stage  interpreter.Stage     `json:"stage"`
	ID     market.ID             `json:"id"`
	Joined bool                  `json:"joined"`
	Kind   interpreter.EventKind `json:"event"`
	Rule   *funnel.Rule          `json:"rule,omitempty"`
	Note   string                `json:"note,omitempty"`
}

// changeIn returns the change of membership that an event is, if any.
func changeIn(plan *rules.Plan, e *interpreter.Event) (Change, bool) {
	if e.Quantity != interpreter.Shares || e.Variant != plan.Variants[0].Name || !e.Before.IsZero() && !e.After.IsZero() {
		return Change{}, false
	}
	return Change{e.Date, e.Stage, e.ID, e.Before.IsZero(), e.Kind, funnel.Cite(e.Rule), e.Note}, true
}

// Day runs the index up to a day, and explains its members and its move.
func Day(ctx context.Context, q Question) (*DayAnswer, error) {
	answer := &DayAnswer{Turnover: []Change{}, Changes: []Change{}, Moves: []Move{}, Notes: []Happening{}}
	account := dayAccount{priceUnit: num.One}
	if q.Plan.Formula == rules.BondFormula {
		account.priceUnit = num.One.Shift(-2)
	}
	h, err := q.newHistory(func(e *interpreter.Event) {
		answer.hear(e)
		if e.Date == answer.PreviousDate && e.Kind == interpreter.Left && e.Quantity == interpreter.Price {
			account.exits = append(account.exits, *e)
		}
	})
	if err != nil {
		return nil, err
	}
	answer.Subject, account.today = q.subject(h.lastDay()), h.lastDay()
	if len(h.days) > 1 {
		answer.PreviousDate = h.days[len(h.days)-2]
	}
	for _, today := range h.days {
		switch today {
		case answer.PreviousDate:
			account.lastClose, err = closeDay(h.index)
		case answer.Date:
			err = account.watch(h.index)
		}
		if err != nil {
			return nil, err
		}
		if err := answer.step(ctx, h, &account); err != nil {
			return nil, err
		}
	}
	return answer, answer.conclude(h, &account)
}

func closeDay(index *interpreter.Index) ([]interpreter.Portfolio, error) {
	if _, err := index.Close(); err != nil {
		return nil, err
	}
	return index.Portfolios()
}

// watch takes the day in question through its open and its close.
func (a *dayAccount) watch(index *interpreter.Index) (err error) {
	if index.Date().IsZero() {
		return nil
	}
	if a.impacts, err = index.OpenItemised(); err != nil {
		return err
	}
	if a.open, err = index.Portfolios(); err != nil {
		return err
	}
	a.close, err = closeDay(index)
	return err
}

func (a *DayAnswer) step(ctx context.Context, h *history, account *dayAccount) error {
	day, err := h.step(ctx)
	if err != nil {
		return err
	}
	if account.levels = day.Levels; day.Date < a.Date {
		account.previous = day
	}
	if a.Review != h.inForce {
		a.Turnover = slices.DeleteFunc(a.Turnover, func(c Change) bool { return c.Date < day.Date })
		// A phased review starts at the open, so the day's other changes come after it.
		a.Review, a.Changes = h.inForce, slices.DeleteFunc(a.Changes, func(c Change) bool { return c.Date < day.Date || a.phaseDays(h.inForce) == 0 })
	}
	return nil
}

func (a *DayAnswer) hear(e *interpreter.Event) {
	if change, ok := changeIn(a.plan, e); ok && e.Kind != interpreter.Rebalanced {
		a.Changes = append(a.Changes, change)
	} else if ok && e.Date > a.start {
		a.Turnover = append(a.Turnover, change)
	}
	if e.Date != a.Date || e.Verdict != nil && e.Kind != interpreter.Warning {
		return
	}
	switch e.Kind {
	case interpreter.Amended, interpreter.Decided, interpreter.Warning, interpreter.Stopped:
		a.Notes = append(a.Notes, happeningOf(e))
	case interpreter.Rebalanced, interpreter.Reweighted, interpreter.Updated, interpreter.Released:
		// These change many holdings, in every variant, and are told once.
		if !slices.ContainsFunc(a.Notes, func(n Happening) bool { return n.Kind == e.Kind && n.Rule == funnel.Cite(e.Rule) }) {
			a.Notes = append(a.Notes, Happening{Date: e.Date, Stage: e.Stage, Kind: e.Kind, Rule: funnel.Cite(e.Rule), Note: e.Note})
		}
	}
}

func (a *DayAnswer) conclude(h *history, account *dayAccount) error {
	for _, level := range account.levels {
		a.Levels = append(a.Levels, Level{level.Variant, level.String(), level.Disrupted})
	}
	if !a.PreviousDate.IsZero() {
		a.Moves = account.moves(a.plan)
	}
	for i, c := range a.Turnover {
		if fate, _ := a.Review.Fate(c.ID); fate.In == c.Joined {
			a.Turnover[i].Rule, a.Turnover[i].Note = fate.Rule, fate.Reason()
		}
	}
	if a.Pending = h.recorder.Pending(a.Date); h.reweighted != nil {
		a.Reweighted = h.reweighted.Effective
	}
	portfolios, err := h.index.Portfolios()
	if err == nil {
		a.Members = len(portfolios[0].Holdings)
	}
	return err
}
