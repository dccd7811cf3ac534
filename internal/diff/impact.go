package diff

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/internal/names"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/internal/stats"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Impact is what two specs make of one market, over the period in which both run.
type Impact struct {
	// Invented marks an impact on the sample market.
	Invented bool `json:"invented"`
	// ProForma marks one that was measured on plans from [ProForma].
	ProForma bool      `json:"pro_forma"`
	From     date.Date `json:"from"`
	To       date.Date `json:"to"`
	// FirstDifference is the first day with another level, member or target weight. It is zero if there is none.
	FirstDifference date.Date                  `json:"first_difference,omitzero"`
	Variants        []*LevelImpact             `json:"variants"`
	YearlyTurnover  Sides[decimal.NullDecimal] `json:"yearly_turnover"`
	// ReviewDays counts the days on which either spec has a review. Reviews has those that differ.
	ReviewDays     int             `json:"review_days"`
	Reviews        []*ReviewImpact `json:"reviews"`
	BetweenReviews []Move          `json:"between_reviews"`
	// Warnings are about the data.
	Warnings []string `json:"warnings"`
}

// Sides is something under the old rules and under the new.
type Sides[T any] struct {
	Old T `json:"old"`
	New T `json:"new"`
}

// ReviewImpact is how the members differ on the day of a review. A side that
// has no review that day has no name in Review, and the weights that it holds.
type ReviewImpact struct {
	Date     date.Date                  `json:"date"`
	Review   Sides[string]              `json:"review"`
	Members  Sides[int]                 `json:"members"`
	Turnover Sides[decimal.NullDecimal] `json:"turnover"`
	// Moved is the turnover that would take the old weights to the new.
	Moved decimal.Decimal `json:"weight_moved"`
	// In and Out are members under the new rules only, and the old only. Each list has the largest change first.
	In         []Member `json:"in"`
	Out        []Member `json:"out"`
	Reweighted []Member `json:"reweighted"`
}

// Security is an id, with its name if the data has one.
type Security struct {
	ID   market.ID `json:"id"`
	Name string    `json:"name,omitempty"`
}

// Cause is the rule responsible, if any is, and the whole reason in words.
type Cause struct {
	Rule   *funnel.Rule `json:"rule,omitempty"`
	Reason string       `json:"reason,omitempty"`
}

func causeOf(fate funnel.Fate) Cause { return Cause{fate.Rule, fate.Reason()} }

// Member is a security whose weight differs. Where one side leaves it out, Cause says why.
type Member struct {
	Security
	Weight Sides[decimal.Decimal] `json:"weight"`
	Cause
}

func (m Member) change() decimal.Decimal { return num.Sub(m.Weight.New, m.Weight.Old) }

// Move is a security that joins or leaves between reviews under one side's rules only.
type Move struct {
	Date date.Date `json:"date"`
	Security
	Joins bool `json:"joins"`
	// Under is "old" or "new".
	Under string `json:"under"`
	Cause
}

// ProForma returns a plan whose latest rules apply from the start, so that an
// amendment that is still to come can be tried on the past.
func ProForma(plan *rules.Plan) *rules.Plan {
	copied, latest := *plan, *plan.Editions[len(plan.Editions)-1]
	latest.From, latest.Amendment = 0, nil
	copied.Editions = []*rules.Edition{&latest}
	if plan.Parent != nil {
		copied.Parent = proFormaUnderlying(plan.Parent)
	}
	copied.Components = nil
	for _, u := range plan.Components {
		copied.Components = append(copied.Components, proFormaUnderlying(u))
	}
	return &copied
}

func proFormaUnderlying(u *rules.Underlying) *rules.Underlying {
	return &rules.Underlying{Rule: u.Rule, Plan: ProForma(u.Plan), Variant: u.Variant}
}

// Measure runs both specs on one market, day by day.
func Measure(ctx context.Context, before, after *rules.Plan, data *market.Market, findings *quality.Report, options interpreter.Options) (*Impact, error) {
	m := measurement{Impact: &Impact{Reviews: []*ReviewImpact{}, BetweenReviews: []Move{}, Warnings: append([]string{}, findings.Warnings()...)}, data: data}
	var err error
	if m.before, err = newTrial("old", before, data, findings, options); err != nil {
		return nil, err
	}
	if m.after, err = newTrial("new", after, data, findings, options); err != nil {
		return nil, err
	}
	m.From = max(m.before.next(), m.after.next())
	for today := m.next(); today != date.Max; today = m.next() {
		if err := cmp.Or(m.day(today), ctx.Err()); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(m.before.blame(m.before.spoiled()), m.after.blame(m.after.spoiled())); err != nil {
		return nil, err
	}
	m.YearlyTurnover = Sides[decimal.NullDecimal]{m.before.history.YearlyTurnover(), m.after.history.YearlyTurnover()}
	return m.Impact, m.compareLevels()
}

type measurement struct {
	*Impact
	before, after *trial
	data          *market.Market
}

func (m *measurement) next() date.Date { return min(m.before.next(), m.after.next()) }

func (m *measurement) differsOn(day date.Date) {
	if m.FirstDifference.IsZero() || day < m.FirstDifference {
		m.FirstDifference = day
	}
}

func (m *measurement) security(id market.ID, day date.Date) Security {
	return Security{id, names.Of(m.data, id, day)}
}

func (m *measurement) day(today date.Date) error {
	if today >= m.From && m.before.next() != m.after.next() { // Only one has a level today.
		m.differsOn(today)
	}
	if err := cmp.Or(m.before.advance(today), m.after.advance(today)); err != nil || today < m.From {
		return err
	}
	m.To = today
	m.noteMoves(today, m.before, m.after)
	m.noteMoves(today, m.after, m.before)
	if m.before.review == nil && m.after.review == nil {
		return nil
	}
	m.ReviewDays++
	return m.compareReview(today)
}

// noteMoves keeps the moves that set a side apart from the other.
func (m *measurement) noteMoves(today date.Date, side, other *trial) {
	for _, id := range slices.Sorted(maps.Keys(side.moves)) {
		if move := side.moves[id]; move.joins != other.holds[id] {
			m.BetweenReviews = append(m.BetweenReviews, Move{today, m.security(id, today), move.joins, side.which, causeOf(move.why)})
			m.differsOn(today)
		}
	}
}

func (m *measurement) compareReview(today date.Date) error {
	was, err := m.before.weights()
	if err != nil {
		return err
	}
	is, err := m.after.weights()
	if err != nil {
		return err
	}
	r := &ReviewImpact{Date: today, Review: Sides[string]{nameOfReview(m.before.review), nameOfReview(m.after.review)}, Members: Sides[int]{len(was), len(is)},
		Turnover: Sides[decimal.NullDecimal]{m.before.history.TurnoverOn(today), m.after.history.TurnoverOn(today)},
		Moved:    stats.Turnover(was, is), In: []Member{}, Out: []Member{}, Reweighted: []Member{}}
	either := maps.Clone(was)
	maps.Copy(either, is)
	for _, id := range slices.Sorted(maps.Keys(either)) {
		member := Member{Security: m.security(id, today), Weight: Sides[decimal.Decimal]{was[id].Round(output.WeightPlaces), is[id].Round(output.WeightPlaces)}}
		if _, wasIn := was[id]; !wasIn {
			member.Cause = causeOf(m.before.whyOut(id, today))
			r.In = append(r.In, member)
		} else if _, isIn := is[id]; !isIn {
			member.Cause = causeOf(m.after.whyOut(id, today))
			r.Out = append(r.Out, member)
		} else if !member.change().IsZero() {
			r.Reweighted = append(r.Reweighted, member)
		}
	}
	for _, members := range [][]Member{r.In, r.Out, r.Reweighted} {
		slices.SortStableFunc(members, func(a, b Member) int { return b.change().Abs().Cmp(a.change().Abs()) })
	}
	if len(r.In)+len(r.Out)+len(r.Reweighted) > 0 {
		m.Reviews = append(m.Reviews, r)
		m.differsOn(today)
	}
	return nil
}

func nameOfReview(r *interpreter.Review) string {
	if r == nil {
		return ""
	}
	return r.Name
}
