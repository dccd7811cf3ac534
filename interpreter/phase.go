package interpreter

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// phaseIn takes today's step of a phased review, at the previous closes and ahead of today's actions.
func (x *Index) phaseIn() {
	if p := x.reviewDue(true); p != nil && len(p.Names) > 0 {
		x.beginPhase(p)
	}
	ph := x.state.Phase
	if ph == nil || x.err != nil {
		return
	}
	ph.Done++
	x.day.phasingIn = true
	today, prices := x.view(x.today, x.today), x.view(x.day.previous, x.today)
	hasEnded := func(t target) bool { return today.Ending(x.lookup(t.ID), x.today.AddDays(-1)) != "" }
	ph.Targets = rescaled(ph.Targets, hasEnded)
	x.stopNames(ph, today)
	for _, b := range x.held() {
		// A member that has left since is not bought back on its way out.
		ph.From[b.Variant] = rescaled(ph.From[b.Variant], func(t target) bool { return hasEnded(t) || b.bySecurity[x.lookup(t.ID)] == nil })
		x.stepPhase(b, ph, prices, hasEnded)
	}
	if x.fail(today.Err()); ph.Done >= ph.review.PhaseDays {
		x.state.Phase = nil
	}
}

func (x *Index) beginPhase(p *pendingReview) {
	x.state.Pending = slices.DeleteFunc(x.state.Pending, func(other *pendingReview) bool { return other == p })
	x.day.Review = p.record()
	x.warnOfReturns(p)
	ph := &phase{Review: p.Review, Selection: p.Selection, Targets: p.Targets, From: map[string][]target{}, review: p.review}
	prices := x.view(x.day.previous, x.today)
	unwanted := x.matching(prices, p.review.Drop, x.securities(p.Names))
	ph.Targets = rescaled(ph.Targets, func(t target) bool {
		return slices.Contains(unwanted, x.lookup(t.ID)) && !slices.Contains(p.Included, t.ID)
	})
	for _, b := range x.held() {
		// What is kept for a few days goes when its own rule says.
		total := x.valueOf(b, (*position).isLasting)
		for _, held := range b.Positions {
			if total.IsPositive() && held.isLasting() {
				ph.From[b.Variant] = append(ph.From[b.Variant], target{ID: held.ID, Weight: num.Div(x.worthOf(b, held), total)})
			}
			held.Frozen, held.PriceWithoutClose = false, decimal.NullDecimal{}
		}
	}
	if x.state.Phase = ph; p.review.Selects {
		x.state.Barred = nil
	}
}

// leavePhase keeps the steps that are left from buying a leaver back. A successor takes over its weights.
func (x *Index) leavePhase(l leaver) {
	ph, id := x.state.Phase, x.market.ID(l.security)
	if ph == nil {
		return
	}
	without := func(targets []target) []target {
		if l.successor == nil {
			return rescaled(targets, func(t target) bool { return t.ID == id })
		}
		targets = slices.Clone(targets)
		for i := range targets {
			if targets[i].ID == id {
				targets[i].ID = x.market.ID(*l.successor)
			}
		}
		return merged(targets)
	}
	ph.Targets = without(ph.Targets)
	for variant, from := range ph.From {
		ph.From[variant] = without(from)
	}
}

func (x *Index) stopNames(ph *phase, today *rules.View) {
	moving := x.members(nil)
	for _, t := range ph.Targets {
		moving = append(moving, x.lookup(t.ID))
	}
	slices.Sort(moving)
	moving = slices.DeleteFunc(slices.Compact(moving), func(s market.Security) bool { return slices.Contains(ph.Held, x.market.ID(s)) })
	for _, id := range x.ids(x.matching(today, ph.review.Hold, moving)) {
		ph.Held = append(ph.Held, id)
		x.note(id, cause{Stopped, ph.review.Hold.Rule, fmt.Sprintf("from day %d of %d", ph.Done, ph.review.PhaseDays)})
	}
}

// stepPhase moves each name to start + (target − start)·done/days. Stopped
// names keep their shares, and the rest share what is left in proportion.
func (x *Index) stepPhase(b *book, ph *phase, prices *rules.View, hasEnded func(target) bool) {
	// Weights times the number of days, which cancels out below.
	parts := map[market.ID]decimal.Decimal{}
	for _, t := range ph.From[b.Variant] {
		parts[t.ID] = t.Weight.Mul(num.Int(ph.review.PhaseDays - ph.Done))
	}
	final := map[market.ID]target{}
	for _, t := range ph.Targets {
		parts[t.ID], final[t.ID] = num.Add(parts[t.ID], t.Weight.Mul(num.Int(ph.Done))), t
	}
	stays := func(p *position) bool {
		awaitsExit := hasEnded(target{ID: p.ID}) && !p.Kept && (slices.ContainsFunc(x.state.Deferred, func(a deferredAction) bool { return a.ID == p.ID }) ||
			slices.ContainsFunc(x.market.ActionsBetween(x.day.previous, x.today), func(a *market.Action) bool { return a.Security == p.security && ends(a.Kind) }))
		return slices.Contains(ph.Held, p.ID) || awaitsExit || p.isSetAside() && parts[p.ID].IsZero()
	}
	var targets []target
	var moving num.Sum
	for id, part := range parts {
		if part.IsPositive() && !slices.Contains(ph.Held, id) {
			targets = append(targets, target{ID: id, Weight: final[id].Weight, Factor: final[id].Factor})
			moving.Add(part)
		}
	}
	if len(targets) == 0 {
		return
	}
	slices.SortFunc(targets, func(a, b target) int { return cmp.Compare(a.ID, b.ID) })
	d := &dealing{book: b, why: cause{Rebalanced, ph.review.Rule, fmt.Sprintf("day %d of %d", ph.Done, ph.review.PhaseDays)}}
	x.begin(d)
	budget := num.Add(x.valueOf(b, func(p *position) bool { return !stays(p) }), x.takeCash(b, d.why, cash.isFree))
	whole := moving.Total()
	x.recompose(d, prices, targets, stays, func(p *position, t *target) decimal.Decimal {
		p.Release = release{}
		return x.sharesWorth(b, p, num.MulDiv(budget, parts[t.ID], whole))
	})
}
