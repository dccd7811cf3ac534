package rules

import (
	"cmp"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Handling is a rule's treatment of one action in one variant, with every default settled.
type Handling struct {
	*Treatment
	Received Received
	Proceeds Proceeds
	// Due is the day at whose open it is applied; Release, if not zero, the
	// day at whose open what was kept goes across the index.
	Due, Release date.Date
	// Amount is the part of a dividend that is reinvested.
	Amount decimal.Decimal
	// Portion is the part of a bond position that goes.
	Portion decimal.Decimal
}

// TakesAll reports whether the action takes a whole bond position.
func (h *Handling) TakesAll() bool { return num.Cmp(h.Portion, num.One) >= 0 }

// Handle returns the handling by the first rule that matches. The view is that of an open.
func (v *View) Handle(a *market.Action, variant *Variant) (Handling, error) {
	f := v.frame(nil, nil)
	f.security, f.action, v.steps = a.Security, a, 0
	// A rule sees the fields of the ex-date, unless the action has been put off since.
	if a.Date > v.priceDay {
		f.day = a.Date
	}
	for _, t := range v.edition.treatments {
		if v.rule = t.Rule; t.covers(a.Kind, variant) && (t.when == nil || v.required(f, t.when).isTrue()) {
			return v.handling(t, f, variant), v.err
		}
	}
	return Handling{}, cmp.Or(v.err, fmt.Errorf("no rule covers an action of type %s", a.Kind))
}

// handlingWhenDated is the first variant's handling at the open of the action's own day.
func (v *View) handlingWhenDated(a *market.Action) Handling {
	handling, err := v.AtOpen(a.Date, a.Date.AddDays(-1), v.holdings).Handle(a, v.plan.Variants[0])
	if err != nil {
		v.fail(err)
	}
	return handling
}

func (v *View) handling(t *Treatment, f *frame, variant *Variant) Handling {
	a := f.action
	h := Handling{Treatment: t, Received: cmp.Or(t.received, Sell), Proceeds: t.proceeds, Due: a.Date, Amount: a.Amount, Portion: a.Portion()}
	if t.received == "" && a.Kind.ChangesShareCount() {
		h.Received = Keep
	}
	switch {
	case a.Kind == action.Dividend && variant.Returns == PriceReturns && !t.forPriceOnly:
		h.Proceeds = Nowhere
	case h.Proceeds != "":
	case v.plan.Formula == BondFormula:
		h.Proceeds = IntoCash
	case v.plan.Formula == SharesFormula && a.Kind.AdjustsPrice() && (h.Received == Sell || a.Kind.IsDividend()):
		h.Proceeds = IntoSecurity
	default:
		h.Proceeds = AcrossIndex
	}
	if t.Ignore {
		return h
	}
	if t.amount != nil {
		h.Amount = v.within(f, t.amount, a.Amount)
	} else if variant.Returns == NetReturns && a.Kind.IsDividend() {
		h.Amount = a.Amount.Mul(num.One.Sub(v.withholding(a.Security, f.day)))
	}
	if t.portion != nil {
		h.Portion = v.within(f, t.portion, num.One)
	}
	if t.defers() {
		h.Due = max(a.Date, v.actionDay(t.on, a))
	}
	if t.release != nil {
		h.Release = v.actionDay(t.release, a)
	}
	return h
}

func (v *View) within(f *frame, n *node, most decimal.Decimal) decimal.Decimal {
	result := v.required(f, n).number
	if result.IsNegative() || result.GreaterThan(most) {
		v.refuse(v.rule, n.syntax.Range, "Value out of range", fmt.Sprintf("For the action at %s it is %s, and must be from 0 to %s.", f.action.Place, result, most), "")
	}
	return result
}

func (v *View) actionDay(phrase *dsl.Phrase, a *market.Action) date.Date {
	start := a.Date
	if phrase.Anchor == "until" {
		if start = a.Until; start.IsZero() {
			v.refuse(v.rule, phrase.Range, "Value is missing", fmt.Sprintf("The %s of %s at %s has no until.", a.Kind, v.market.ID(a.Security), a.Place), "Give it one.")
			return a.Date
		}
	}
	// Data from outside the calendar's range is no error, and such a day is never calculated.
	if first, last := v.plan.Calendar.Range(); start < first || start > last {
		return start
	}
	day, err := follow(v.plan.Calendar, phrase, start)
	if err != nil {
		v.fail(err)
	}
	return day
}
