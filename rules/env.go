package rules

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Holdings is what rules can ask about the index itself.
type Holdings interface {
	Holds(market.Security) bool
	Weight(market.Security) decimal.Decimal
	TargetWeight(market.Security) decimal.Decimal
	UncappedShares(market.Security) decimal.Decimal
	// HeldSince is zero for a security that is not held.
	HeldSince(market.Security) date.Date
	// ParentWeights returns the parent's members after a day's close.
	ParentWeights(date.Date) (map[market.Security]decimal.Decimal, error)
	PhasingIn() bool
}

// Outcome is what a rule made of a security.
type Outcome string

// The outcomes.
const (
	// Passed and Excluded are for the steps of a selection.
	Passed   Outcome = "passed"
	Excluded Outcome = "excluded"
	// Lacking says that a value which the rule needs is missing.
	Lacking Outcome = "lacking"
	// Weighed gives the raw weight; Bounded, a weight that a floor or cap set;
	// Scaled, one that moved to make up for those.
	Weighed Outcome = "weighed"
	Bounded Outcome = "bounded"
	Scaled  Outcome = "scaled"
	// Matched says that a monitor's or review's condition is true.
	Matched Outcome = "matched"
	// Doubtful reports data that a run goes on with, such as a stale rate.
	Doubtful Outcome = "warning"
)

// Verdict is one rule's decision about one security.
type Verdict struct {
	// Rule is nil for the starting universe, the committee's choices, and doubts.
	Rule *Rule
	// Security is NoSecurity for a doubt about none.
	Security market.Security
	Outcome  Outcome
	Note     string
	// Rank is its place among Ranked names, of which Places are taken (0 for no fixed number).
	Rank, Ranked, Places int
	// Before and After are weights.
	Before, After decimal.NullDecimal
	// Evidence is the values that the rule saw, where the observer asks for them.
	Evidence []*Reading
}

// Observer receives verdicts. The zero Observer hears nothing.
type Observer struct {
	// Hear always gets the Lacking and Doubtful ones.
	Hear func(Verdict)
	// All asks for every verdict. Explain asks for those about some securities, with evidence.
	All     bool
	Explain func(market.Security) bool
}

// Env binds a plan to data for one run. It is not safe for concurrent use.
type Env struct {
	plan   *Plan
	market *market.Market
	// reference has the exchange and interest rates, where market holds only component indices.
	reference *market.Market
	observer  Observer

	columns  []*market.Column
	lists    []*market.Rows
	country  *market.Column
	recounts [][]*market.Action
	// statuses has the actions that end a security, revive it or make it trade flat.
	statuses [][]*market.Action
	// tranches has the funge actions by parent bond.
	tranches map[market.Security][]*market.Action
	bonds    []Bond
	coupons  *market.Column
}

// NewEnv binds a plan to the securities of one market, with exchange and
// interest rates from another, which is usually the same.
func NewEnv(plan *Plan, securities, reference *market.Market, observer Observer) (*Env, error) {
	e := &Env{plan: plan, market: securities, reference: reference, observer: observer, country: securities.Column(countryField)}
	e.columns, e.lists = make([]*market.Column, len(plan.fields)), make([]*market.Rows, len(plan.fields))
	for i, f := range plan.fields {
		if f.columns != nil {
			e.lists[i] = securities.List(market.List{Name: f.name, Columns: f.typ.item.columns})
		} else {
			e.columns[i] = securities.Column(market.Field{Name: f.name, Kind: f.stored.kind})
		}
	}
	e.indexActions()
	if plan.Needs.Bonds {
		return e, e.readBonds()
	}
	return e, nil
}

// With returns an Env of its own for another observer, on the same markets or on them with other closes and rates.
func (e *Env) With(securities, reference *market.Market, observer Observer) *Env {
	other := *e
	other.market, other.reference, other.observer = securities, reference, observer
	return &other
}

func (e *Env) indexActions() {
	e.recounts, e.statuses = make([][]*market.Action, e.market.Len()), make([][]*market.Action, e.market.Len())
	e.tranches = map[market.Security][]*market.Action{}
	for s := range market.Security(e.market.Len()) {
		for _, a := range e.market.Actions(s) {
			if a.Kind.ChangesShareCount() {
				e.recounts[s] = append(e.recounts[s], a)
			} else if !a.Kind.AdjustsPrice() {
				e.statuses[s] = append(e.statuses[s], a)
			}
			if a.Kind == action.Funge {
				e.tranches[a.Other] = append(e.tranches[a.Other], a)
			}
		}
	}
}

func (e *Env) explains(s market.Security) bool {
	return e.observer.Explain != nil && e.observer.Explain(s)
}

// wants reports whether anyone listens to ordinary verdicts about a security.
func (e *Env) wants(s market.Security) bool { return e.observer.All || e.explains(s) }

func (e *Env) tell(v Verdict) {
	if e.observer.Hear != nil && (v.Outcome == Lacking || v.Outcome == Doubtful || e.wants(v.Security)) {
		e.observer.Hear(v)
	}
}
