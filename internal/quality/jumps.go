package quality

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// maxAligned leaves room to multiply by ten.
const maxAligned = 9e17

// align returns two numbers in the same unit, or zeros if they do not fit.
func align(a int64, aExponent int32, b int64, bExponent int32) (int64, int64) {
	for ; aExponent > bExponent && a > 0 && a <= maxAligned; aExponent-- {
		a *= 10
	}
	for ; bExponent > aExponent && b > 0 && b <= maxAligned; bExponent-- {
		b *= 10
	}
	if aExponent != bExponent || max(a, b) > maxAligned {
		return 0, 0
	}
	return a, b
}

func alignScaled(a, b num.Scaled) (int64, int64) {
	aUnits, aExponent, _ := a.Parts()
	bUnits, bExponent, _ := b.Parts()
	return align(aUnits, aExponent, bUnits, bExponent)
}

// isCalm reports whether two positive numbers lie within a factor of 1.4, which
// is less than any split that the checks look for.
func isCalm(a, b int64) bool { return a > 0 && b > 0 && 5*a < 7*b && 5*b < 7*a }

var (
	splitFactors = []int{2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50}
	unitFactors  = []int{100, 1000}
	threeForTwo  = decimal.New(15, -1)
	two          = decimal.New(2, 0)
	// A close below pennies is as likely a collapse as a change of unit.
	pennies = decimal.New(1, -1)
)

// factorBetween returns how many times the larger of two positive numbers holds the smaller.
func factorBetween(a, b decimal.Decimal) decimal.Decimal {
	return num.Div(decimal.Max(a, b), decimal.Min(a, b))
}

// isNear reports whether two positive numbers differ by at most some percent.
func isNear(a, b decimal.Decimal, percent int64) bool {
	return factorBetween(a, b).LessThanOrEqual(decimal.New(100+percent, -2))
}

func nearest(factor decimal.Decimal, candidates []int, percent int64) int {
	for _, candidate := range candidates {
		if isNear(factor, num.Int(candidate), percent) {
			return candidate
		}
	}
	return 0
}

// checkJump judges a large move between two closes. Where an action lies
// between them, it either explains the move or is judged by checkActions.
func (w *share) checkJump(s market.Security, at Example, since date.Date, before, after decimal.Decimal) {
	paid := decimal.Zero
	for _, a := range w.actionsIn(s, since, at.Date) {
		if !a.Kind.IsDividend() {
			return
		}
		paid = paid.Add(a.Amount)
	}
	if paid.GreaterThanOrEqual(before) {
		return
	}
	factor, fell := factorBetween(before.Sub(paid), after), after.LessThan(before)
	move := func() string { return fmt.Sprintf("from %s to %s", before, after) }
	like := func(get, held int) func() string {
		if !fell {
			get, held = held, get
		}
		return func() string { return fmt.Sprintf("%s, like %d for %d", move(), get, held) }
	}
	switch split := nearest(factor, splitFactors, 6); {
	case nearest(factor, unitFactors, 15) != 0:
		w.found.add(unitChange, at, move)
		if decimal.Min(before, after).GreaterThanOrEqual(pennies) {
			w.spoils(unitChange, s, since, at.Date, at, move)
		}
	case split != 0 && !w.needs.Bonds:
		w.found.add(unrecordedSplit, at, like(split, 1))
	case fell && isNear(factor, threeForTwo, 2) && !w.needs.Bonds:
		w.found.add(unrecordedSplit, at, like(3, 2))
	case factor.GreaterThan(two):
		w.found.add(largeJump, at, move)
	}
}

// checkSplit compares the closes on either side of a change in the share count.
func (w *share) checkSplit(split *market.Action) {
	s := split.Security
	before, since, ok := w.market.LastClose(s, split.Date-1)
	after, until := num.Scaled{}, split.Date-1
	for found := false; ok && !found; after, found = w.market.Day(until).Close(s) {
		until++
		ok = until <= min(w.To, split.Date.AddDays(graceDays))
	}
	if !ok || before.Sign() <= 0 || after.Sign() <= 0 || split.Date.DaysSince(since) > graceDays {
		return
	}
	// Several changes between two closes are judged together, under the first.
	expected, isFirst := before.Decimal(), false
	for _, a := range w.actionsIn(s, since, until) {
		switch {
		case a.Kind.IsDividend():
			expected = expected.Sub(a.Amount)
		case !a.Kind.ChangesShareCount(), !isFirst && a != split:
			return
		default:
			expected, isFirst = num.MulDiv(expected, a.Old, sharesAfter(a)), true
		}
	}
	if !expected.IsPositive() || isNear(expected, before.Decimal(), 40) {
		return
	}
	w.splits++
	fault := splitMismatch
	if isNear(after.Decimal(), before.Decimal(), 10) {
		fault = splitWithoutJump
	} else if isNear(after.Decimal(), expected, 35) {
		return
	}
	detail := func() string {
		return fmt.Sprintf("%s for %s, but the close goes from %s to %s", sharesAfter(split), split.Old, before, after)
	}
	w.found.add(fault, w.example(split), detail)
	if inverted := num.MulDiv(before.Decimal(), before.Decimal(), expected); isNear(after.Decimal(), inverted, 15) {
		w.spoils(fault, s, since, until, w.example(split), detail)
	}
}
