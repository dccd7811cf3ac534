package interpreter

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// replace runs the selection on today's data to fill the index up. What it finds
// joins the entrants, or succeeds a leaver. It reports whether all are to be weighed anew.
func (x *Index) replace(view *rules.View, entrants []change) ([]change, bool) {
	var unfilled []*leaver
	for i, l := range x.day.leavers {
		if x.state.Barred = append(x.state.Barred, x.market.ID(l.security)); l.successor == nil {
			unfilled = append(unfilled, &x.day.leavers[i])
		}
	}
	opened, leavers := len(unfilled)+x.day.vacated, x.edition.Leavers
	if opened == 0 {
		return entrants, false
	}
	why := cause{Joined, leavers.Rule, "the best-ranked replacement"}
	found := x.bestRanked(view, entrants, opened)
	for i, s := range found {
		if leavers.Weights == rules.Inherit && i < len(unfilled) {
			unfilled[i].successor, unfilled[i].succession = &found[i], why
			continue
		} else if leavers.Weights == rules.WeighAll {
			x.note(x.market.ID(s), why)
		}
		entrants = append(entrants, change{rules.Target{Security: s}, why})
	}
	if len(entrants)+len(found) == 0 {
		x.emit(Event{Kind: Warning, Rule: leavers.Rule, Note: fmt.Sprintf("no replacement: %d left, and the selection gave no name", opened)})
	}
	return entrants, leavers.Weights == rules.WeighAll
}

func (x *Index) bestRanked(view *rules.View, entrants []change, opened int) []market.Security {
	barred := x.securities(x.state.Barred)
	for _, d := range x.selectionDecisions(x.today) {
		if d.Kind == market.Exclude {
			barred = append(barred, d.security)
		}
	}
	found, err := view.Refill(rules.Overrides{Exclude: barred},
		rules.Vacancies{Staying: x.staying(entrants, (*position).isTemporary), Opened: opened, OnePer: x.edition.Leavers.OnePer})
	x.fail(err)
	return found
}

// reweight moves to new targets, and leaves alone the positions that are set aside.
func (x *Index) reweight(d *dealing, view *rules.View, targets []target) {
	b := d.book
	d.why = cause{kind: Reweighted, rule: x.edition.Leavers.Rule}
	x.takeCash(b, d.why, cash.isFree)
	budget := b.worth.Sub(x.valueOf(b, (*position).isSetAside)).Sub(b.totalCash())
	x.recompose(d, view, targets, (*position).isSetAside, func(p *position, t *target) decimal.Decimal {
		if x.edition.Weighting.ByShares {
			return t.Shares
		}
		return x.sharesWeighing(b, p, t.Weight, budget)
	})
}
