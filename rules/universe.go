package rules

import (
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Universe returns the securities that have a recent close, have not ended,
// and are in the parent index if there is one.
func (v *View) Universe() ([]market.Security, error) { return v.universeOn(v.day, v.priceDay), v.err }

func (v *View) universeOn(day, priceDay date.Date) []market.Security {
	why := v.absence(day, priceDay)
	universe := make([]market.Security, 0, v.market.Len())
	for s := range market.Security(v.market.Len()) {
		if why(s) == "" {
			universe = append(universe, s)
		}
	}
	return universe
}

// absence returns a function that says why a security is outside the universe, or "".
func (v *View) absence(day, priceDay date.Date) func(market.Security) string {
	recent := v.edition.Calculation.recentClose
	oldest, err := v.plan.Calendar.Add(priceDay, -recent)
	if err != nil { // Too near the calendar's start to count back.
		oldest, _ = v.plan.Calendar.Range()
	}
	_, lastPrice := v.market.PriceRange()
	inParent := func(market.Security) bool { return true }
	if v.plan.Parent != nil && v.plan.Parent.Block.Get("universe").Boolean {
		weights, err := v.holdings.ParentWeights(priceDay)
		if err != nil {
			v.fail(err)
		}
		inParent = func(s market.Security) bool { return weights[s].IsPositive() }
	}
	noRecentClose := fmt.Sprintf("no close that day or in the %d business days before", recent)
	return func(s market.Security) string {
		// A snapshot with no prices at all has nothing to test.
		if _, closed, ok := v.market.LastClose(s, priceDay); !lastPrice.IsZero() && (!ok || closed < oldest) {
			return noRecentClose
		}
		if how := v.Ending(s, day); how != "" {
			return how
		}
		if !inParent(s) {
			return "not in the parent index"
		}
		return ""
	}
}

// Ending says how a security has ended on or before a day, or "" if it has not.
func (v *View) Ending(s market.Security, day date.Date) string {
	if v.bonds != nil && !v.bonds[s].Maturity.IsZero() && v.bonds[s].Maturity <= day {
		return "matured on " + v.bonds[s].Maturity.String()
	}
	var bankruptcy *market.Action
	for _, a := range v.statuses[s] {
		switch {
		case a.Date > day:
		case a.Kind == action.Bankruptcy:
			bankruptcy = a
		case a.Kind == action.Emergence:
			if bankruptcy != nil && bankruptcy.Date < a.Date {
				bankruptcy = nil
			}
		case a.Kind.EndsStock() || a.Kind == action.Default || a.Kind == action.Funge || v.endsByRule(a, day):
			return fmt.Sprintf("ended by %s of %s", a.Kind, a.Date)
		}
	}
	if bankruptcy != nil {
		return fmt.Sprintf("ended by %s of %s", bankruptcy.Kind, bankruptcy.Date)
	}
	return ""
}

// endsByRule reports whether an offer, call or exchange has taken the whole
// security by a day. That depends on the spec's rule for it.
func (v *View) endsByRule(a *market.Action, day date.Date) bool {
	if a.Kind != action.TenderOffer && a.Kind != action.Redemption && a.Kind != action.Exchange {
		return false
	}
	handling := v.handlingWhenDated(a)
	return handling.Treatment != nil && !handling.Ignore && handling.Then == "" && handling.Due <= day && handling.TakesAll()
}

// IsFlat reports whether a bond trades flat on a day.
func (v *View) IsFlat(s market.Security, day date.Date) bool {
	for _, a := range v.statuses[s] {
		if a.Kind == action.Flat && a.Date <= day && (a.Until.IsZero() || day <= a.Until) {
			if handling := v.handlingWhenDated(a); handling.Treatment != nil && !handling.Ignore {
				return true
			}
		}
	}
	return false
}

// isEligible runs the screens alone, once for each day that is asked about.
func (v *View) isEligible(s market.Security, day date.Date) bool {
	passing, done := v.eligible[day]
	if !done {
		then := v.AtClose(day, max(day, v.effective), v.holdings)
		then.quiet, then.priceDay = true, min(day, v.priceDay)
		passing = then.universeOn(day, then.priceDay)
		for _, st := range then.edition.steps {
			if screen, ok := st.(*screen); ok {
				passing = screen.apply(then, passing, nil)
			}
		}
		if then.err != nil {
			v.fail(then.err)
		}
		if v.eligible == nil {
			v.eligible = map[date.Date][]market.Security{}
		}
		v.eligible[day] = passing
	}
	_, found := slices.BinarySearch(passing, s)
	return found
}
