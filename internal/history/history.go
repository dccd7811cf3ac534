// Package history keeps what statistics need of a run: its published levels,
// and its turnover at each review. It looks at holdings only on a review's day.
package history

import (
	"context"
	"errors"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/stats"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// History is a run so far.
type History struct {
	// Levels has a series for each of the plan's variants.
	Levels []stats.Series
	// Turnover has a point for each review after the base date.
	Turnover stats.Series
	// BeforeReview is what the latest review found held, and Last what the last day's close did.
	BeforeReview, Last stats.Weights

	plan *rules.Plan
	// due has the reviews that may take effect on each day before dueUntil.
	due      map[date.Date][]rules.Occurrence
	dueUntil date.Date
	// atOpen and atClose are today's weights ahead of a review that is phased in, and of one that is not.
	atOpen, atClose stats.Weights
}

// New starts the history of a plan's run.
func New(plan *rules.Plan) *History {
	return &History{Levels: make([]stats.Series, len(plan.Variants)), plan: plan}
}

// Run calculates a plan to the end.
func Run(ctx context.Context, plan *rules.Plan, data *market.Market, options interpreter.Options) (*History, error) {
	index, err := interpreter.New(plan, data, options)
	if err != nil {
		return nil, err
	}
	h := New(plan)
	days, err := index.DaysLeft()
	for i := 0; i < len(days) && err == nil; i++ {
		_, err = h.Step(index, days[i], i == len(days)-1)
		err = errors.Join(err, ctx.Err())
	}
	return h, err
}

// Step calculates and records the index's next day, which is today.
func (h *History) Step(index *interpreter.Index, today date.Date, isLast bool) (interpreter.Day, error) {
	if err := h.Before(index, today, isLast); err != nil {
		return interpreter.Day{}, err
	}
	day, err := index.Step()
	if err != nil {
		return day, err
	}
	return day, h.After(index, day)
}

// Before is called ahead of each day's open. It may take the index to that day's close.
func (h *History) Before(index *interpreter.Index, today date.Date, isLast bool) (err error) {
	var reviews []rules.Occurrence
	if !index.Date().IsZero() {
		reviews, err = h.reviewsOn(today)
	}
	var phased, atOnce bool
	for _, o := range reviews {
		phased, atOnce = phased || o.Review.PhaseDays > 0, atOnce || o.Review.PhaseDays == 0
	}
	if phased && err == nil {
		h.atOpen, err = Held(index)
	}
	if (atOnce || isLast) && err == nil {
		if _, err = index.Close(); err == nil {
			h.atClose, err = Held(index)
		}
	}
	if isLast {
		h.Last = h.atClose
	}
	return err
}

func (h *History) reviewsOn(day date.Date) ([]rules.Occurrence, error) {
	const monthsAhead = 24
	if day >= h.dueUntil {
		h.due, h.dueUntil = map[date.Date][]rules.Occurrence{}, day.AddMonths(monthsAhead)
		schedule, err := h.plan.Schedule(day, h.dueUntil)
		if err != nil {
			return nil, err
		}
		for _, o := range schedule {
			h.due[o.Effective] = append(h.due[o.Effective], o)
		}
	}
	return h.due[day], nil
}

// After is called with each whole day.
func (h *History) After(index *interpreter.Index, day interpreter.Day) (err error) {
	for i, level := range day.Levels {
		h.Levels[i] = append(h.Levels[i], stats.Point{Date: day.Date, Value: level.Value.Round(level.Places)})
	}
	if day.Review == nil {
		return nil
	}
	at := slices.IndexFunc(h.due[day.Date], func(o rules.Occurrence) bool { return o.Review.Name == day.Review.Name })
	if at < 0 { // The base date's review starts from nothing.
		return nil
	}
	var to stats.Weights
	switch o := h.due[day.Date][at]; {
	case o.Review.PhaseDays > 0: // It has only begun, so it is counted as far as its targets.
		h.BeforeReview, to = h.atOpen, Targets(day.Review)
	case o.Weighting == o.Effective && o.Fixing == o.Effective:
		h.BeforeReview, to = h.atClose, Targets(day.Review)
	default: // Prices have moved since the targets were set.
		h.BeforeReview = h.atClose
		to, err = Held(index)
	}
	h.Turnover = append(h.Turnover, stats.Point{Date: day.Date, Value: stats.Turnover(h.BeforeReview, to)})
	return err
}

// TurnoverOn returns the turnover of the review that took effect on a day, if one did after the base date.
func (h *History) TurnoverOn(day date.Date) decimal.NullDecimal {
	for _, p := range h.Turnover {
		if p.Date == day {
			return decimal.NewNullDecimal(p.Value)
		}
	}
	return decimal.NullDecimal{}
}

// YearlyTurnover is the turnover of all reviews, divided by the years that the run has lasted.
func (h *History) YearlyTurnover() decimal.NullDecimal {
	total := decimal.Zero
	for _, p := range h.Turnover {
		total = num.Add(total, p.Value)
	}
	return h.Levels[0].PerYear(total)
}

// Held returns the weights that the index's first variant has now.
func Held(index *interpreter.Index) (stats.Weights, error) {
	portfolios, err := index.Portfolios()
	if err != nil {
		return nil, err
	}
	weights := make(stats.Weights, len(portfolios[0].Holdings))
	for _, h := range portfolios[0].Holdings {
		weights[h.ID] = h.Weight
	}
	return weights, nil
}

// Targets returns the weights that a review aims at.
func Targets(review *interpreter.Review) stats.Weights {
	weights := make(stats.Weights, len(review.Members))
	for _, m := range review.Members {
		weights[m.ID] = m.Weight
	}
	return weights
}
