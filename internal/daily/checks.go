package daily

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Checks is what the range checks look at on one day.
type Checks struct {
	Plan *rules.Plan
	Data *market.Market
	Day  interpreter.Day
	// Previous has the unrounded levels of the day before, by variant.
	Previous        map[string]decimal.Decimal
	AtOpen, AtClose []interpreter.Portfolio
	// Carried are the members that the interpreter found without a close, though they should have one.
	Carried []market.ID

	findings []string
}

// IsCarried reports whether an event says that a member's last price stands in for its close.
func IsCarried(e *interpreter.Event) bool {
	return e.Kind == interpreter.Warning && strings.HasPrefix(e.Note, "stale price")
}

// Findings returns what lies outside the spec's thresholds, in words.
func (c *Checks) Findings() []string {
	limits := c.Plan.On(c.Day.Date).Block("checks")
	c.findings = nil
	c.missingCloses(limits.Get("missing_days").Int())
	c.missingRates(limits.Get("missing_days").Int())
	c.unchangedCloses(limits.Get("unchanged_days").Int())
	c.priceMoves(limits.Get("price_move").Number)
	for _, l := range c.Day.Levels {
		if before, limit := c.Previous[l.Variant], limits.Get("level_move").Number; movesBeyond(before, l.Value, limit) {
			c.addf("the level of %s moves %s, from %s to %s (level_move is %s)", l.Variant, move(before, l.Value), before.StringFixed(l.Places), l, limit)
		}
	}
	return c.findings
}

func (c *Checks) addf(format string, args ...any) {
	c.findings = append(c.findings, fmt.Sprintf(format, args...))
}

func movesBeyond(before, after, limit decimal.Decimal) bool {
	return before.IsPositive() && num.Cmp(num.Sub(after, before).Abs(), before.Mul(limit)) > 0
}

func move(before, after decimal.Decimal) string {
	return document.Signed(document.Percent(num.Div(after.Sub(before), before), 1))
}

// security finds a member in the data, where the components of an index of indices are not.
func (c *Checks) security(id market.ID) (market.Security, bool) {
	s, found := c.Data.Lookup(id)
	return s, found && len(c.Plan.Components) == 0
}

// daysSince counts business days. Any from before the calendar's start are too many.
func (c *Checks) daysSince(day date.Date) int {
	first, _ := c.Plan.Calendar.Range()
	days, _ := c.Plan.Calendar.Count(max(day, first), c.Day.Date)
	return days
}

func (c *Checks) isDecided(id market.ID) bool {
	return slices.ContainsFunc(c.Data.Decisions(), func(d market.Decision) bool {
		return d.Date == c.Day.Date && d.ID == id && d.Kind == market.Price && (d.Index == "" || d.Index == c.Plan.ID)
	})
}

// missingCloses covers the names that a review buys too. A disruption on record explains a gap.
func (c *Checks) missingCloses(allowed int) {
	ids := slices.Clone(c.Carried)
	if c.Day.Review != nil && len(c.Plan.Components) == 0 {
		held := heldIn(c.AtClose[0])
		ids = append(ids, slices.DeleteFunc(membersOf(*c.Day.Review), func(id market.ID) bool { return len(c.AtOpen) > 0 && slices.Contains(held, id) })...)
	}
	slices.Sort(ids)
	for _, id := range slices.Compact(ids) {
		s, inData := c.security(id)
		if !inData {
			if allowed == 0 {
				c.addf("%s has no level (missing_days is 0)", id)
			}
			continue
		}
		switch _, closed, ever := c.Data.LastClose(s, c.Day.Date); {
		case closed == c.Day.Date || c.Data.Disrupted(s, c.Day.Date) || c.isDecided(id):
		case !ever:
			c.addf("%s has never had a close", id)
		case c.daysSince(closed) > allowed:
			c.addf("%s has no close; its last is of %s (missing_days is %d)", id, closed, allowed)
		}
	}
}

func (c *Checks) missingRates(allowed int) {
	seen := map[[2]market.Currency]bool{}
	for _, p := range c.AtClose {
		for _, h := range p.Holdings {
			if h.Currency == p.Currency {
				continue
			}
			from, _ := h.Currency.Major()
			if pair := [2]market.Currency{from, p.Currency}; !seen[pair] {
				seen[pair] = true
				if _, dated, _ := c.Data.FX(from, p.Currency, c.Day.Date); c.daysSince(dated) > allowed {
					c.addf("%s/%s has no rate; its last is of %s (missing_days is %d)", from, p.Currency, dated, allowed)
				}
			}
		}
	}
}

func (c *Checks) unchangedCloses(allowed int) {
	var earlier []market.Day
	for day, err := c.Plan.Calendar.Add(c.Day.Date, -1); err == nil && len(earlier) <= allowed; day, err = c.Plan.Calendar.Add(day, -1) {
		earlier = append(earlier, c.Data.Day(day))
	}
	for _, h := range c.AtClose[0].Holdings {
		s, inData := c.security(h.ID)
		if !inData || len(earlier) <= allowed {
			continue
		}
		price, traded := c.Data.Day(c.Day.Date).Close(s)
		differs := func(day market.Day) bool {
			then, traded := day.Close(s)
			return !traded || then != price && num.Cmp(then.Decimal(), price.Decimal()) != 0
		}
		if traded && !slices.ContainsFunc(earlier, differs) && !c.isDecided(h.ID) {
			c.addf("%s has stayed at %s for more than %s (unchanged_days is %d)", h.ID, price, output.Count(allowed, "business day"), allowed)
		}
	}
}

func (c *Checks) priceMoves(limit decimal.Decimal) {
	if len(c.AtOpen) == 0 {
		return
	}
	// Nothing joins or leaves between the open and the close.
	for i, h := range c.AtClose[0].Holdings {
		if opened := c.AtOpen[0].Holdings[i].Price; movesBeyond(opened, h.Price, limit) && !c.isExplained(h.ID) {
			c.addf("%s moves %s, from %s to %s, and no action explains it (price_move is %s)", h.ID, move(opened, h.Price), document.Number(opened), h.Price, limit)
		}
	}
}

// isExplained looks for news such as a bid. An action that adjusts the price has had its say at the open.
func (c *Checks) isExplained(id market.ID) bool {
	s, inData := c.security(id)
	if !inData {
		return false
	}
	_, traded := c.Data.Day(c.Day.Date).Close(s)
	return !traded || c.isDecided(id) || slices.ContainsFunc(c.Data.Actions(s), func(a *market.Action) bool {
		return !a.Kind.AdjustsPrice() && a.Date <= c.Day.Date && c.daysSince(a.Date.AddDays(-1)) <= 1
	})
}
