package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules/internal/bounds"
)

// factorPlaces rounds away the noise of dividing, so that an uncapped name's factor is exactly 1.
const factorPlaces = 16

// Target is a name's place in a new composition.
type Target struct {
	Security market.Security
	Weight   decimal.Decimal
	// Shares are set where the spec gives shares, and include the capping Factor.
	Shares, Factor decimal.Decimal
}

// weighing is one attempt to weigh some names. If a name turns out to lack a
// value, the attempt is given up and the next leaves the name out.
type weighing struct {
	*Weighting
	view     *View
	names    []market.Security
	sizes    []decimal.Decimal
	weights  []decimal.Decimal
	spare    decimal.Decimal
	verdicts []Verdict
	lacking  map[market.Security]Verdict
	// met has the bounds of the stages so far, to warn of any that a later stage undoes.
	met []appliedBound
}

// Weigh returns the weights of the names, which total 1, in order of id. A name
// that lacks a value, or gets no weight, is left out.
func (v *View) Weigh(names []market.Security) ([]Target, error) {
	for v.err == nil {
		w := &weighing{Weighting: v.edition.Weighting, view: v, names: names, lacking: map[market.Security]Verdict{}}
		targets := w.run()
		if len(w.lacking) == 0 {
			for _, verdict := range w.verdicts {
				v.tell(verdict)
			}
			return targets, v.err
		}
		if len(w.lacking) == len(names) {
			first := w.lacking[names[0]]
			v.refuse(first.Rule, dsl.Range{}, "Selection is empty", fmt.Sprintf("Each of the %d selected names lacks a value for this rule. For %s: %s.",
				len(names), v.market.ID(names[0]), first.Note), "Supply the data, or give a fallback with ??.")
		}
		names = slices.DeleteFunc(slices.Clone(names), func(s market.Security) bool {
			verdict, lacks := w.lacking[s]
			if lacks {
				v.tell(verdict)
			}
			return lacks
		})
	}
	return nil, v.err
}

// GivenShares returns the shares that the weight block gives a security, and false if it lacks a value.
func (v *View) GivenShares(s market.Security, among []market.Security) (decimal.Decimal, bool) {
	w := v.edition.Weighting
	f := v.frame(w.Rule, &crowd{members: among}).turnTo(s)
	shares := w.size.eval(f)
	if shares.missing {
		v.tell(f.lacking(w.Rule, shares))
	}
	return shares.number, !shares.missing && shares.number.IsPositive()
}

func (w *weighing) stopped() bool { return len(w.lacking) > 0 || w.view.err != nil }

// has reports whether a value is there, and notes the frame's security if not.
func (w *weighing) has(f *frame, v value) bool {
	if v.missing {
		w.lacking[f.security] = f.lacking(w.view.rule, v)
	}
	return !v.missing
}

func (w *weighing) run() []Target {
	raw := w.rawWeights()
	for _, st := range w.stages {
		w.runStage(st)
	}
	if w.stopped() {
		return nil
	}
	w.warnOfUndoneBounds()
	targets := make([]Target, len(w.names))
	for i, s := range w.names {
		targets[i] = Target{Security: s, Weight: w.weights[i]}
	}
	if w.ByShares {
		w.setShares(targets, raw)
	}
	return slices.DeleteFunc(w.withRemainder(targets), func(t Target) bool { return !t.Weight.IsPositive() })
}

func (w *weighing) rawWeights() []decimal.Decimal {
	f := w.view.frame(w.Rule, &crowd{members: w.names})
	w.sizes, w.weights = make([]decimal.Decimal, len(w.names)), make([]decimal.Decimal, len(w.names))
	evidence := make([][]*Reading, len(w.names))
	for i, s := range w.names {
		size, unit := w.size.eval(f.turnTo(s)), intValue(1)
		if w.ByShares || w.view.plan.Formula == BondFormula {
			unit = f.unitValue()
		}
		if !w.has(f, size) || !w.has(f, unit) {
			continue
		}
		if size.number.IsNegative() {
			w.view.refuse(w.Rule, w.size.syntax.Range, "Weight below zero", fmt.Sprintf("For %s it comes to %s.", w.view.market.ID(s), size.number),
				"Screen such names out, or write max(…, 0).")
		}
		if w.sizes[i], w.weights[i], evidence[i] = size.number, size.number, f.evidence(); w.ByShares {
			w.weights[i] = size.number.Mul(unit.number)
		}
	}
	whole := num.Total(w.weights)
	if !w.stopped() && !whole.IsPositive() {
		w.view.refuse(w.Rule, w.size.syntax.Range, "Selection is empty", "No selected name has a value above zero for this, so none can be held.", "Check that the data has its fields.")
	}
	for i := 0; i < len(w.names) && !w.stopped(); i++ {
		if w.weights[i] = num.Div(w.weights[i], whole); w.view.wants(w.names[i]) {
			w.verdicts = append(w.verdicts, Verdict{Rule: w.Rule, Security: w.names[i], Outcome: Weighed, After: decimal.NewNullDecimal(w.weights[i]), Evidence: evidence[i]})
		}
	}
	return w.weights
}

// setShares turns bounds into capping factors, the largest of which is 1.
func (w *weighing) setShares(targets []Target, raw []decimal.Decimal) {
	largest := decimal.Zero
	for i := range targets {
		if raw[i].IsPositive() {
			targets[i].Factor = num.Div(targets[i].Weight, raw[i])
			largest = decimal.Max(largest, targets[i].Factor)
		} else if targets[i].Weight.IsPositive() {
			w.view.refuse(w.Rule, w.size.syntax.Range, "Limits cannot all hold",
				fmt.Sprintf("%s has no shares, so no factor can lift it to its floor.", w.view.market.ID(targets[i].Security)), "Screen such names out.")
			return
		}
	}
	for i := range targets {
		targets[i].Factor = num.Div(targets[i].Factor, largest).Round(factorPlaces)
		targets[i].Shares = num.Mul(w.sizes[i], targets[i].Factor)
	}
}

func (w *weighing) withRemainder(targets []Target) []Target {
	if !bounds.Exceeds(w.spare, decimal.Zero) {
		return targets
	}
	id := w.view.required(w.view.frame(w.Rule, nil).turnTo(w.names[0]), w.remainder).text
	fund, ok := w.view.market.Lookup(market.ID(id))
	if !ok || w.view.Ending(fund, w.view.day) != "" {
		w.view.refuse(w.Rule, w.remainder.syntax.Range, "Remainder cannot be held",
			fmt.Sprintf("The caps leave %s over, and %q is not in the data or has ended.", percent(w.spare), id), "Supply its prices, or name another security.")
		return nil
	}
	at, selected := slices.BinarySearchFunc(targets, fund, func(t Target, s market.Security) int { return cmp.Compare(t.Security, s) })
	if !selected {
		targets = slices.Insert(targets, at, Target{Security: fund})
	}
	targets[at].Weight = num.Keep(num.Add(targets[at].Weight, w.spare))
	w.verdicts = append(w.verdicts, Verdict{Rule: w.Rule, Security: fund, Outcome: Weighed, Note: "takes what the caps leave over", After: decimal.NewNullDecimal(targets[at].Weight)})
	return targets
}
