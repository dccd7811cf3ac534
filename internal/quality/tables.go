package quality

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"golang.org/x/text/width"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Coverage says how many securities have a field or a list on the last day. Of
// counts those with a close by then, or all if the data has no prices.
type Coverage struct {
	Name string `json:"name"`
	// Kind is the field's, or "list".
	Kind  string   `json:"kind"`
	Files []string `json:"files,omitempty"`
	Have  int      `json:"have"`
	Of    int      `json:"of"`
	// Lacking holds the first few ids without a value.
	Lacking []market.ID `json:"lacking,omitempty"`
}

func (c *checker) coverage() []Coverage {
	all := []Coverage{}
	count := func(coverage Coverage, has func(market.Security) bool) {
		for s := range market.Security(c.market.Len()) {
			if first, priced := c.market.FirstClose(s); len(c.days) > 0 && (!priced || first > c.To) {
				continue
			}
			if coverage.Of++; has(s) {
				coverage.Have++
			} else if len(coverage.Lacking) < maxExamples {
				coverage.Lacking = append(coverage.Lacking, c.market.ID(s))
			}
		}
		all = append(all, coverage)
	}
	needs := c.needs.Merge(market.Needs{})
	for i, field := range slices.Concat(needs.Fields, needs.Optional) {
		column := c.market.Column(field)
		if i < len(needs.Fields) || column != nil && !slices.Contains(needs.Fields, field) {
			count(Coverage{Name: field.Name, Kind: field.Kind.String(), Files: column.Files()}, func(s market.Security) bool {
				_, _, ok := column.At(s, c.To)
				return ok
			})
		}
	}
	for _, list := range needs.Lists {
		rows := c.market.List(list)
		count(Coverage{Name: list.Name, Kind: "list"}, func(s market.Security) bool {
			_, ok := rows.At(s, c.To)
			return ok
		})
	}
	return all
}

// checkForCloses names the files that may have been meant as prices.
func (c *checker) checkForCloses(found *tally) {
	if _, last := c.market.PriceRange(); !last.IsZero() {
		return
	}
	for _, reading := range c.market.Readings() {
		if !reading.Used {
			found.add(noCloses, Example{}, func() string { return reading.File + " is not named after a table, and was not read" })
		}
	}
	if found[noCloses].count == 0 {
		found.add(noCloses, Example{}, func() string { return "prices is missing or empty" })
	}
}

func (c *checker) checkFiles(found *tally) {
	for _, reading := range c.market.Readings() {
		for _, warning := range reading.Warnings {
			found.add(fileAssumption, Example{}, func() string { return reading.File + ": " + warning })
		}
	}
	for _, stray := range c.market.Strays() {
		fault := rowForUnknownID
		if stray.Table == "actions" {
			fault = actionForUnknownID
		}
		if stray.Date <= c.To {
			found.add(fault, Example{Date: stray.Date, ID: stray.ID, Place: stray.Place}, func() string { return c.whyUnknown(stray.ID) })
		}
	}
}

func (c *checker) whyUnknown(id market.ID) string {
	text := string(id)
	for _, like := range []string{strings.ToUpper(text), strings.ReplaceAll(text, "-", "."), strings.ReplaceAll(text, ".", "-"), "0" + text, "00" + text} {
		if _, known := c.market.Lookup(market.ID(like)); known {
			return "not in securities or prices, which have " + like
		}
	}
	return "not in securities or prices"
}

// staleAfter is in calendar days.
const staleAfter = 7

// checkExchangeRates reports each stretch in which a security trades and its
// currency has no fresh rate.
func (c *checker) checkExchangeRates(found *tally) {
	if c.Currency == "" {
		return
	}
	home, _ := c.Currency.Major()
	type stretch struct{ first, last date.Date }
	traded := map[market.Currency]stretch{}
	for s := range market.Security(c.market.Len()) {
		currency, _ := c.market.Currency(s).Major()
		if _, last, priced := c.market.LastClose(s, c.To); priced && currency != "" && currency != home {
			first, _ := c.market.FirstClose(s)
			if known, ok := traded[currency]; ok {
				first, last = min(first, known.first), max(last, known.last)
			}
			traded[currency] = stretch{first, last}
		}
	}
	for currency, days := range traded {
		reported := date.Date(-1)
		for d := days.first; d <= days.last; d++ {
			_, dated, ok := c.market.FX(currency, home, d)
			if ok && d.DaysSince(dated) <= staleAfter {
				d = dated.AddDays(staleAfter)
			} else if dated != reported {
				reported = dated
				found.add(staleRate, Example{Date: d}, func() string {
					if !ok {
						return fmt.Sprintf("no rate for %s in %s", currency, home)
					}
					return fmt.Sprintf("the last rate for %s in %s is of %s", currency, home, dated)
				})
			}
		}
	}
}

// checkSpellings looks for "nyse" where the spec tests for "NYSE".
func (c *checker) checkSpellings(found *tally) {
	const longest = 1000
	fold := func(text string) string {
		return strings.ToLower(strings.Join(strings.Fields(strings.TrimSuffix(width.Fold.String(text), ".")), ""))
	}
	for _, name := range slices.Sorted(maps.Keys(c.needs.Compared)) {
		literals, meant := c.needs.Compared[name], map[string]string{}
		for _, literal := range literals {
			meant[fold(literal)] = literal
		}
		column := c.market.Column(market.Field{Name: name, Kind: market.Text})
		for s := range market.Security(c.market.Len()) {
			column.Changes(s, c.To, func(v market.Value, dated date.Date, place market.Place) {
				if len(v.Text) > longest || slices.Contains(literals, v.Text) {
					return
				}
				if literal, alike := meant[fold(v.Text)]; alike {
					found.add(spelling, Example{Date: dated, ID: c.market.ID(s), Place: place}, func() string {
						return fmt.Sprintf("%s is %q, and the spec tests for %q", name, v.Text, literal)
					})
				}
			})
		}
	}
}

// checkCoupons doubts a market in which no bond pays as much as 0.2% a year.
func (c *checker) checkCoupons(found *tally) {
	if !c.needs.Bonds {
		return
	}
	coupons, highest := c.market.Column(market.Field{Name: "coupon", Kind: market.Number}), decimal.Zero
	for s := range market.Security(c.market.Len()) {
		if coupon, _, ok := coupons.At(s, c.To); ok {
			highest = decimal.Max(highest, coupon.Number)
		}
	}
	if highest.IsPositive() && highest.LessThan(decimal.New(2, -1)) {
		found.add(couponsAsFractions, Example{}, func() string { return fmt.Sprintf("the highest is %s%% a year", highest) })
	}
}
