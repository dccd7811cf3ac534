package interpreter

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Stage is a part of a business day.
type Stage string

// The stages, in order.
const (
	AtOpen     Stage = "open"
	AtClose    Stage = "close"
	AfterClose Stage = "after_close"
)

// EventKind says what happened: one of the constants, an action's type such as
// "dividend", or a [rules.Outcome].
type EventKind string

// The kinds of event that are neither actions nor outcomes.
const (
	// Selecting comes ahead of the verdicts of a review's selection.
	Selecting EventKind = "selection"
	// Dropped and Succeeded change a selection before it takes effect.
	Dropped   EventKind = "dropped"
	Succeeded EventKind = "successor"
	// Rebalanced is a review, or a day of one; Stopped, a name that a phased one no longer moves.
	Rebalanced EventKind = "rebalance"
	Stopped    EventKind = "stopped"
	// Left, Joined, Reweighted and Updated happen between reviews.
	Left       EventKind = "leave"
	Joined     EventKind = "join"
	Reweighted EventKind = "reweight"
	Updated    EventKind = "share_update"
	// Spread is proceeds going across the index; Released, the end of a time for which something was kept.
	Spread   EventKind = "spread"
	Released EventKind = "release"
	Coupon   EventKind = "coupon"
	Matured  EventKind = "maturity"
	Decided  EventKind = "decision"
	Amended  EventKind = "amendment"
	// Warning and Lacking are what a run's summary counts.
	Warning = EventKind(rules.Doubtful)
	Lacking = EventKind(rules.Lacking)
)

// Quantity is what an event changes.
type Quantity string

// The quantities. An event that changes none has "".
const (
	Shares  Quantity = "shares"
	Price   Quantity = "price"
	Cash    Quantity = "cash"
	Divisor Quantity = "divisor"
	Weight  Quantity = "weight"
)

// Event is one thing that a rule did.
type Event struct {
	// Date is the day being calculated; for a selection before the base date, that selection's day.
	Date  date.Date
	Stage Stage
	// Variant is empty for what holds in all of them; ID, for what is about no one security.
	Variant string
	ID      market.ID
	Kind    EventKind
	// Rule is nil for what the committee, the data or the starting universe decides.
	Rule          *rules.Rule
	Quantity      Quantity
	Before, After decimal.Decimal
	Note          string
	// Verdict has the rank and the values seen, where the event is an outcome.
	Verdict *rules.Verdict
}

// cause is why a book changes.
type cause struct {
	kind EventKind
	rule *rules.Rule
	note string
}

func (x *Index) emit(e Event) {
	if x.options.Listen == nil || x.err != nil {
		return
	}
	e.Date, e.Stage = x.today, x.stage
	if e.Kind == Warning {
		// Variants and rules meet the same doubt many times a day.
		if x.warned[doubt{e.ID, e.Note}] {
			return
		}
		x.warned[doubt{e.ID, e.Note}] = true
	}
	x.options.Listen(e)
}

type doubt struct {
	id   market.ID
	note string
}

func (x *Index) note(id market.ID, why cause) {
	x.emit(Event{ID: id, Kind: why.kind, Rule: why.rule, Note: why.note})
}

func (x *Index) warn(id market.ID, note string) { x.note(id, cause{kind: Warning, note: note}) }

func (x *Index) changed(b *book, id market.ID, why cause, quantity Quantity, before, after decimal.Decimal) {
	if x.options.Listen != nil && num.Cmp(before, after) != 0 {
		x.emit(Event{Variant: b.Variant, ID: id, Kind: why.kind, Rule: why.rule, Note: why.note, Quantity: quantity, Before: before, After: after})
	}
}

func (x *Index) observer() rules.Observer {
	if x.options.Listen == nil {
		return rules.Observer{}
	}
	observer := rules.Observer{All: x.options.Verdicts, Hear: func(v rules.Verdict) {
		e := Event{Kind: EventKind(v.Outcome), Rule: v.Rule, Note: v.Note, Before: v.Before.Decimal, After: v.After.Decimal, Verdict: &v}
		if v.Security != market.NoSecurity {
			e.ID = x.market.ID(v.Security)
		}
		if v.After.Valid {
			e.Quantity = Weight
		}
		x.emit(e)
	}}
	if len(x.options.Explain) > 0 {
		observer.Explain = func(s market.Security) bool { return slices.Contains(x.options.Explain, x.market.ID(s)) }
	}
	return observer
}
