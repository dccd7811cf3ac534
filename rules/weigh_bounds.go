package rules

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules/internal/bounds"
)

const maxRepeats = 200

// appliedBound is a bound on one name or group, with the block that made it.
type appliedBound struct {
	bounds.Bound
	from *bound
}

func (w *weighing) runStage(st *stage) {
	for round := 0; !w.stopped() && (round == 0 || st.repeat); round++ {
		among := &crowd{members: w.names, weights: make(map[market.Security]decimal.Decimal, len(w.names))}
		for i, s := range w.names {
			among.weights[s] = w.weights[i]
		}
		if !w.triggers(st, among) {
			return
		}
		if round == maxRepeats {
			w.view.refuse(st.Rule, st.when.syntax.Range, "Limits cannot all hold", fmt.Sprintf("This is still true after %d runs of the stage.", maxRepeats),
				"Make the stage's bounds tighter than its condition.")
		}
		var applied []appliedBound
		for i, b := range st.bounds {
			applied = w.appendBounds(applied, b, bounds.Rule(i), among)
		}
		if !w.stopped() {
			w.solve(st, applied)
		}
	}
}

func (w *weighing) triggers(st *stage, among *crowd) bool {
	if st.when == nil {
		return true
	}
	f := w.view.frame(st.Rule, among)
	return slices.ContainsFunc(w.names, func(s market.Security) bool {
		result := st.when.eval(f.turnTo(s))
		return w.has(f, result) && result.isTrue()
	})
}

func (w *weighing) appendBounds(applied []appliedBound, b *bound, number bounds.Rule, among *crowd) []appliedBound {
	f := w.view.frame(b.Rule, among)
	groups, places := make([]bounds.Bound, 0, len(w.names)), map[string]int{}
	each := make([]int, len(w.names)) // Most bounds are on one name, and share this room.
	for i, s := range w.names {
		if applies := b.where.eval(f.turnTo(s)); !w.has(f, applies) || !applies.isTrue() {
			continue
		}
		group := f.groupOf(b.per)
		if !w.has(f, group) {
			continue
		}
		at := f.forGroup(b.at, group.text)
		if !w.has(f, at) {
			continue
		}
		place, joins := places[group.text]
		if !joins {
			if b.per != nil || b.together {
				places[group.text] = len(groups)
			}
			each[i] = i
			groups = append(groups, bounds.Bound{Rule: number, Names: each[i : i+1 : i+1], At: at.number})
			continue
		}
		if groups[place].Names = append(groups[place].Names, i); num.Cmp(groups[place].At, at.number) != 0 {
			w.view.refuse(b.Rule, b.at.syntax.Range, "Bound differs within a group", fmt.Sprintf("It is %s for %s and %s for %s.",
				groups[place].At, w.view.market.ID(w.names[groups[place].Names[0]]), at.number, w.view.market.ID(s)), "Give each group one figure.")
		}
	}
	applied = slices.Grow(applied, len(groups))
	for _, g := range groups {
		if b.isCap() {
			applied = append(applied, appliedBound{g, b})
		}
		if g.IsFloor = true; b.isFloor() {
			applied = append(applied, appliedBound{g, b})
		}
	}
	return applied
}

func (w *weighing) solve(st *stage, applied []appliedBound) {
	plain := make([]bounds.Bound, len(applied))
	for i, a := range applied {
		plain[i] = a.Bound
	}
	whole := num.One.Sub(w.spare)
	solution, conflict := bounds.Solve(w.weights, whole, plain)
	if conflict == nil && solution.Spare.IsPositive() && w.remainder == nil {
		conflict = &bounds.Conflict{Rules: solution.Caps, Least: decimal.NewNullDecimal(whole), Most: decimal.NewNullDecimal(whole.Sub(solution.Spare))}
	}
	if conflict != nil {
		w.refuseBounds(st, conflict)
		return
	}
	before := w.weights
	w.weights, w.spare = solution.Weights, w.spare.Add(solution.Spare)
	w.recordMoves(st, applied, before)
	if st != w.stages[len(w.stages)-1] && !st.repeat {
		w.met = append(w.met, applied...)
	}
}

func (w *weighing) refuseBounds(st *stage, conflict *bounds.Conflict) {
	culprit := st.bounds[0]
	var names []string
	for _, number := range conflict.Rules {
		culprit, names = st.bounds[number], append(names, st.bounds[number].String())
	}
	summary, remedy := "Limits cannot all hold", "Loosen one of them, or select more names."
	detail := fmt.Sprintf("No weights for the %d selected names meet %s together.", len(w.names), joinNames(names, "and"))
	if conflict.Least.Valid {
		detail = fmt.Sprintf("With the %d selected names and %s, at least %s must go where at most %s may.",
			len(w.names), joinNames(names, "and"), percent(conflict.Least.Decimal), percent(conflict.Most.Decimal))
	}
	if len(names) == 1 && culprit.Type == "cap" && conflict.Least.Valid {
		summary = "Weight cap cannot be met"
		detail = fmt.Sprintf("Selection left %d names. Under this cap they reach only %s, so the weights cannot total 100%%.", len(w.names), percent(conflict.Most.Decimal))
		if remedy = "Raise the cap, select more names, or name a remainder."; culprit.per == nil && !culprit.together {
			remedy = capRemedy(num.Int(len(w.names)))
		}
	}
	w.view.refuse(culprit.Rule, culprit.at.syntax.Range, summary, detail, remedy)
}

func (w *weighing) totalOf(names []int) decimal.Decimal {
	var sum num.Sum
	for _, i := range names {
		sum.Add(w.weights[i])
	}
	return sum.Total()
}

// recordMoves says, of each name that moved, whether a bound holds it or it made up for others.
func (w *weighing) recordMoves(st *stage, applied []appliedBound, before []decimal.Decimal) {
	if !slices.ContainsFunc(w.names, w.view.wants) {
		return
	}
	heldBy := make([]*appliedBound, len(w.names))
	for k, a := range applied {
		if bounds.Exceeds(w.totalOf(a.Names).Sub(a.At).Abs(), decimal.Zero) {
			continue
		}
		for _, i := range a.Names {
			if heldBy[i] == nil || len(a.Names) < len(heldBy[i].Names) {
				heldBy[i] = &applied[k]
			}
		}
	}
	for i, s := range w.names {
		verdict := Verdict{Rule: st.Rule, Security: s, Outcome: Scaled, Before: decimal.NewNullDecimal(before[i]), After: decimal.NewNullDecimal(w.weights[i])}
		if a := heldBy[i]; a != nil {
			if verdict.Rule, verdict.Outcome = a.from.Rule, Bounded; len(a.Names) > 1 {
				verdict.Note = fmt.Sprintf("its group of %d names totals %s", len(a.Names), percent(a.At))
			}
		}
		if bounds.Exceeds(before[i].Sub(w.weights[i]).Abs(), decimal.Zero) {
			w.verdicts = append(w.verdicts, verdict)
		}
	}
}

func (w *weighing) warnOfUndoneBounds() {
	for _, a := range w.met {
		if now := w.totalOf(a.Names); a.IsFloor && bounds.Exceeds(a.At, now) || !a.IsFloor && bounds.Exceeds(now, a.At) {
			w.verdicts = append(w.verdicts, Verdict{Rule: a.from.Rule, Security: w.names[a.Names[0]], Outcome: Doubtful,
				Note: fmt.Sprintf("a later stage undid a bound: %s against %s", percent(now), percent(a.At))})
		}
	}
}
