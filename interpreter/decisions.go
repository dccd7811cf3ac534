package interpreter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// decision is one of the committee's, for this index.
type decision struct {
	market.Decision
	security, successor market.Security
	used                bool
}

func (x *Index) readDecisions() error {
	var problems dsl.Diagnostics
	find := func(d market.Decision, id market.ID) market.Security {
		s, ok := x.market.Lookup(id)
		if !ok && (x.options.To.IsZero() || d.Date <= x.options.To) {
			problems = append(problems, &dsl.Diagnostic{Summary: "Decision names an unknown security",
				Detail: fmt.Sprintf("%s: the data has no security %q.", d.Place, id), Remedy: "Correct the id, or add the security's rows."})
		} else if !ok {
			return market.NoSecurity
		}
		return s
	}
	for _, d := range x.data.Decisions() {
		// The securities of an index of indices are its components, which a decision must name it for.
		if d.Index != x.plan.ID && (d.Index != "" || len(x.plan.Components) > 0) {
			continue
		}
		own := &decision{Decision: d, security: find(d, d.ID)}
		if d.Kind == market.Replace {
			own.successor = find(d, d.Successor)
		}
		if own.security != market.NoSecurity && own.successor != market.NoSecurity {
			x.decisions = append(x.decisions, own)
		}
	}
	if len(problems) == 0 {
		x.market = x.withDecidedPrices(x.market)
	}
	return problems.Err()
}

func (x *Index) withDecidedPrices(m *market.Market) *market.Market {
	var closes []market.Close
	for _, d := range x.decisions {
		if d.Kind == market.Price {
			closes = append(closes, market.Close{Date: d.Date, Security: d.security, Price: num.ScaledFrom(d.Price.Decimal)})
		}
	}
	if len(closes) == 0 {
		return m
	}
	return m.WithCloses(closes)
}

// takeDecisions finds the day's decisions. Those about a selection wait for it.
func (x *Index) takeDecisions() {
	after := max(x.day.previous, x.state.Start.AddDays(-1))
	for _, d := range x.decisions {
		if d.Date > after && d.Date <= x.today && d.Kind != market.Include && d.Kind != market.Exclude {
			x.day.decisions = append(x.day.decisions, d)
			x.announce(d)
		}
	}
}

func (x *Index) announce(d *decision) {
	what := d.Kind.String()
	switch {
	case d.Kind == market.Replace:
		what += " by " + string(d.Successor)
	case d.Price.Valid:
		what += " at " + d.Price.Decimal.String()
	}
	x.note(d.ID, cause{kind: Decided, note: strings.TrimSuffix(what+": "+d.Note, ": ")})
}

// decision returns the day's decision of a kind about a security, or nil.
func (x *Index) decision(kind market.DecisionKind, s market.Security) *decision {
	if i := slices.IndexFunc(x.day.decisions, func(d *decision) bool { return d.Kind == kind && d.security == s }); i >= 0 {
		return x.day.decisions[i]
	}
	return nil
}

// keeps reports whether the committee keeps a security that would go today
// for something dated today or, if it was put off, earlier.
func (x *Index) keeps(s market.Security, dated date.Date) bool {
	for _, d := range x.decisions {
		if d.Kind == market.Keep && d.security == s && (d.Date == dated || slices.Contains(x.day.decisions, d)) {
			d.used = true
			return true
		}
	}
	return false
}

func (x *Index) reportIdleDecisions() {
	for _, d := range x.day.decisions {
		awaitsAction := d.Kind == market.Keep && slices.ContainsFunc(x.state.Deferred, func(a deferredAction) bool { return a.ID == d.ID && a.Date == d.Date })
		pricesMember := d.Kind == market.Price && (x.holds(d.security) || x.day.reviewed || slices.ContainsFunc(x.day.leavers, func(l leaver) bool { return l.security == d.security }))
		if !d.used && !awaitsAction && !pricesMember {
			x.reportIdle(d)
		}
	}
}

func (x *Index) reportIdle(d *decision) {
	x.warn(d.ID, fmt.Sprintf("decision with no effect: %s of %s", d.Kind, d.Date))
}

// warnOfReturns reports the names that a review brings back after the committee has removed them.
func (x *Index) warnOfReturns(p *pendingReview) {
	for _, d := range x.decisions {
		if (d.Kind == market.Remove || d.Kind == market.Replace) && d.Date >= max(p.Selection, x.state.Start) && d.Date <= x.priceDay &&
			slices.ContainsFunc(p.Targets, func(t target) bool { return t.ID == d.ID }) {
			x.warn(d.ID, fmt.Sprintf("a review undid a decision: %s of %s, after the selection of %s", d.Kind, d.Date, p.Selection))
		}
	}
}

// selectionDecisions returns those that a selection on a day follows: the latest about each security.
func (x *Index) selectionDecisions(day date.Date) []*decision {
	var latest []*decision
	for _, d := range x.decisions {
		if d.Date > x.state.Selected && d.Date <= day && (d.Kind == market.Include || d.Kind == market.Exclude) {
			latest = append(slices.DeleteFunc(latest, func(earlier *decision) bool { return earlier.security == d.security }), d)
		}
	}
	return latest
}

// overrides announces the decisions for a selection, and warns of those that change nothing.
func (x *Index) overrides(view *rules.View, decisions []*decision) rules.Overrides {
	var overrides rules.Overrides
	if len(decisions) == 0 {
		return overrides
	}
	unforced, _ := view.Quietly().Select(overrides) // If this fails, it selects nobody.
	for _, d := range decisions {
		x.announce(d)
		_, err := view.Price(d.security)
		possible := err == nil && view.Ending(d.security, x.today) == ""
		if d.Kind == market.Exclude {
			overrides.Exclude = append(overrides.Exclude, d.security)
		} else if possible {
			overrides.Include = append(overrides.Include, d.security)
		}
		if !possible || slices.Contains(unforced, d.security) == (d.Kind == market.Include) {
			x.reportIdle(d)
		}
	}
	return overrides
}
