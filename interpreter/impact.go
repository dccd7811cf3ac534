package interpreter

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Impact is what an open did to one variant's level by way of one security.
type Impact struct {
	Variant string
	ID      market.ID
	// Kind and Rule are empty for a bond that only accrued interest.
	Kind EventKind
	Rule *rules.Rule
	// Points is the change in the level. Over an open they add up to it, but for rounding.
	Points decimal.Decimal
}

// OpenItemised is [Index.Open], and also says how far each action moved the
// level. Events alone cannot, since a day's proceeds are reinvested in one sum.
func (x *Index) OpenItemised() ([]Impact, error) {
	watcher, listen := &itemiser{formula: x.formula}, x.options.Listen
	x.formula, x.options.Listen = watcher, func(e Event) {
		if watcher.hear != nil {
			watcher.hear(&e)
		}
		if listen != nil {
			listen(e)
		}
	}
	err := x.Open()
	if x.formula, x.options.Listen = watcher.formula, listen; err != nil {
		return nil, err
	}
	impacts := make([]Impact, len(watcher.items))
	for i, item := range watcher.items {
		// The divisor formula books a gain ahead of its change of divisor, and a loss after it.
		item.Points = num.Sub(num.Div(item.gain, item.divisor), num.Div(item.lost, x.formula.divisor(item.book)))
		impacts[i] = item.Impact
	}
	return impacts, nil
}

// itemiser is a formula that keeps an account of the actions that it applies.
type itemiser struct {
	formula
	items []*item
	hear  func(*Event)
}

type item struct {
	Impact
	book                *book
	divisor, gain, lost decimal.Decimal
}

func (w *itemiser) newItem(b *book, id market.ID) *item {
	w.items = append(w.items, &item{Impact: Impact{Variant: b.Variant, ID: id}, book: b, divisor: w.divisor(b)})
	return w.items[len(w.items)-1]
}

func (w *itemiser) applyActions(x *Index, o *opening) {
	defer func() { w.hear = nil }()
	if x.plan.Formula == rules.BondFormula {
		w.itemiseBonds(x, o)
		return
	}
	all := o.actions
	for i, a := range all {
		if o.actions = all[i : i+1]; o.book.bySecurity[a.Security] == nil {
			continue
		}
		it := w.newItem(o.book, x.market.ID(a.Security))
		it.Kind, w.hear = EventKind(a.Kind.String()), func(e *Event) {
			if e.Kind == it.Kind {
				it.Rule = e.Rule
			}
		}
		gain, lost := o.gain, num.Sub(o.lost, x.dividendsDue(o.book))
		w.formula.applyActions(x, o)
		it.gain, it.lost = num.Sub(o.gain, gain), o.lost.Sub(x.dividendsDue(o.book)).Sub(lost)
	}
	o.actions = all
}

// itemiseBonds gives each bond what it is worth after the open and what it paid, less what it was worth before.
func (w *itemiser) itemiseBonds(x *Index, o *opening) {
	b, items := o.book, map[market.ID]*item{}
	itemOf := func(id market.ID) *item {
		if items[id] == nil {
			items[id] = w.newItem(b, id)
		}
		return items[id]
	}
	for _, p := range b.Positions {
		itemOf(p.ID).gain = x.worthOf(b, p).Neg()
	}
	var proceeds, lost, exchanged decimal.Decimal
	w.hear = func(e *Event) {
		if e.Variant == "" {
			return
		}
		// A bond's proceeds are booked just ahead of the events that retire it.
		it, newlyLost := itemOf(e.ID), num.Sub(o.lost, lost)
		it.gain, it.lost = it.gain.Add(o.proceeds).Sub(proceeds).Add(newlyLost), it.lost.Add(newlyLost)
		proceeds, lost, it.Kind, it.Rule = o.proceeds, o.lost, e.Kind, e.Rule
		switch isExchange := e.Kind == EventKind(action.Exchange.String()) && e.Quantity == Shares; {
		case e.Quantity == Cash:
			it.gain = it.gain.Add(e.After).Sub(e.Before)
		case isExchange && e.After.LessThan(e.Before):
			exchanged = e.Before.Sub(e.After).Mul(x.unitValue(b, b.bySecurity[x.lookup(e.ID)]))
			it.gain = it.gain.Add(exchanged)
		case isExchange:
			it.gain = it.gain.Sub(exchanged)
		}
	}
	w.formula.applyActions(x, o)
	for _, p := range b.Positions {
		it := itemOf(p.ID)
		it.gain = it.gain.Add(x.worthOf(b, p))
	}
}
