package golden

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// check holds one fact to the end of a day.
type check struct {
	*watcher
	fact       fact
	day        interpreter.Day
	portfolios []interpreter.Portfolio
}

func (c *check) fail(at dsl.Range, causes []Cause, format string, args ...any) {
	c.failures = append(c.failures, Failure{Place: placeOf(at), Date: c.fact.day, Causes: causes,
		Message: fmt.Sprintf("On %s ", c.fact.day) + fmt.Sprintf(format, args...)})
}

func (c *check) run() {
	f := c.fact
	name := cmp.Or(f.variant, c.day.Levels[0].Variant)
	level := slices.IndexFunc(c.day.Levels, func(l interpreter.Level) bool { return l.Variant == name })
	held := slices.IndexFunc(c.portfolios, func(p interpreter.Portfolio) bool { return p.Variant == name })
	switch {
	case f.day != c.day.Date:
		c.fail(f.NameRange, nil, "nothing was calculated; the next day of the run is %s.", c.day.Date)
	case level < 0:
		c.fail(f.NameRange, nil, "the spec has no variant %q.", name)
	case f.Name == "level" || f.Name == "divisor" || f.Name == "status":
		c.level(c.day.Levels[level])
	case f.Name == "targets":
		c.targets()
	case f.Name == "out":
		c.namesOut()
	case f.Name == "events":
		c.events()
	case held < 0:
		c.fail(f.NameRange, nil, "the variant %s is derived from another, so it holds nothing.", name)
	case f.Name == "members":
		c.members(c.portfolios[held])
	default:
		c.quantities(c.portfolios[held])
	}
}

// rounded returns a result at the fact's decimals, or at more if the stated number has more.
func (c *check) rounded(got, stated decimal.Decimal) decimal.Decimal {
	return got.Round(max(c.fact.decimals, -stated.Exponent()))
}

func (c *check) number(what string, got decimal.Decimal, stated *dsl.Value, causes func() []Cause) {
	if got = c.rounded(got, stated.Number); !got.Equal(stated.Number) {
		c.fail(stated.Range, causes(), "%s is %s; the case states %s.", what, got, stated.Range.Text())
	}
}

func (c *check) level(l interpreter.Level) {
	f := c.fact
	causes := func() []Cause { return c.behindLevel(l.Variant, f.day) }
	switch {
	case f.Name == "level" && !l.Value.Round(l.Places).Equal(f.Number):
		c.fail(f.Range, causes(), "the level of %s is %s; the case states %s.", l.Variant, l, f.Range.Text())
	case f.Name == "status" && output.Status(l) != f.Text:
		c.fail(f.Range, nil, "the level of %s is %s; the case states %s.", l.Variant, output.Status(l), f.Text)
	case f.Name == "divisor" && !l.Divisor.Valid:
		c.fail(f.Range, nil, "%s has no divisor; the case states %s.", l.Variant, f.Range.Text())
	case f.Name == "divisor":
		c.number("the divisor of "+l.Variant, l.Divisor.Decimal, &f.Value, causes)
	}
}

func (c *check) members(p interpreter.Portfolio) {
	held := map[market.ID]bool{}
	for _, h := range p.Holdings {
		held[h.ID] = true
	}
	stated := map[market.ID]bool{}
	for _, item := range c.fact.Items {
		for _, id := range idsOf(item.Text) {
			if stated[id] = true; !held[id] {
				c.fail(item.Range, c.behindPlace(id, c.day.Date), "%s is not a member; the case states that it is.", id)
			}
		}
	}
	for _, h := range p.Holdings {
		if !stated[h.ID] {
			c.fail(c.fact.Range, c.behindPlace(h.ID, c.day.Date), "%s is a member; the case states that it is not.", h.ID)
		}
	}
}

// eachID calls visit for each id of the fact's object, with its stated value.
func (c *check) eachID(visit func(market.ID, *dsl.Value)) {
	for i, key := range c.fact.Keys {
		for _, id := range idsOf(key.Text) {
			visit(id, &c.fact.Items[i])
		}
	}
}

func (c *check) quantities(p interpreter.Portfolio) {
	if c.fact.Name == "cash" {
		c.number("the cash of "+p.Variant, p.Cash, &c.fact.Value, func() []Cause {
			return c.latest(c.day.Date, func(e *interpreter.Event) bool { return e.Quantity == interpreter.Cash && e.Variant == p.Variant })
		})
	}
	c.eachID(func(id market.ID, stated *dsl.Value) {
		causes := func() []Cause { return c.behindShares(id, p.Variant, c.day.Date) }
		switch i := slices.IndexFunc(p.Holdings, func(h interpreter.Holding) bool { return h.ID == id }); {
		case i < 0:
			c.fail(stated.Range, c.behindPlace(id, c.day.Date), "%s is not a member; the case states its %s.", id, c.fact.Name)
		case c.fact.Name == "weights":
			c.number("the weight of "+string(id), p.Holdings[i].Weight, stated, causes)
		default:
			c.number("the share count of "+string(id), p.Holdings[i].Shares, stated, causes)
		}
	})
}

func (c *check) targets() {
	review := c.day.Review
	if review == nil {
		c.fail(c.fact.NameRange, nil, "no review takes effect; the case states its targets.")
		return
	}
	c.eachID(func(id market.ID, stated *dsl.Value) {
		if i := slices.IndexFunc(review.Members, func(m interpreter.Member) bool { return m.ID == id }); i < 0 {
			c.fail(stated.Range, c.behindPlace(id, c.day.Date), "the review leaves %s out; the case states its target.", id)
		} else {
			c.number("the target weight of "+string(id), review.Members[i].Weight, stated, func() []Cause { return c.behindTarget(id, c.day.Date) })
		}
	})
}

func (c *check) namesOut() {
	c.eachID(func(id market.ID, stated *dsl.Value) {
		if e, isOut := c.out[id]; !isOut {
			c.fail(stated.Range, c.behindPlace(id, c.day.Date), "no rule has put %s out; the case states %s.", id, stated.Text)
		} else if ruleName(&e) != stated.Text {
			c.fail(stated.Range, []Cause{causeOf(&e)}, "%s is out by %s; the case states %s.", id, ruleName(&e), stated.Text)
		}
	})
}

func (c *check) events() {
	for _, stated := range c.fact.Items {
		var nearest *interpreter.Event
		best := 0
		for i := range c.today {
			e := &c.today[i]
			if c.fact.variant != "" && e.Variant != "" && e.Variant != c.fact.variant {
				continue
			}
			if n := c.agreements(e, &stated); n > best {
				nearest, best = e, n
			}
		}
		if nearest == nil {
			c.fail(stated.Range, nil, "there is no event %s.", oneLine(stated.Range.Text()))
		} else if best < len(stated.Keys) {
			c.fail(stated.Range, []Cause{causeOf(nearest)}, "there is no event %s.", oneLine(stated.Range.Text()))
		}
	}
}

// agreements counts the keys of a stated event that are true of an event.
func (c *check) agreements(e *interpreter.Event, stated *dsl.Value) int {
	count := 0
	for i, key := range stated.Keys {
		var agrees bool
		switch v := stated.Items[i]; key.Text {
		case "event":
			agrees = string(e.Kind) == v.Text
		case "id":
			agrees = string(e.ID) == v.Text
		case "rule":
			agrees = ruleName(e) == v.Text
		case "quantity":
			agrees = string(e.Quantity) == v.Text
		case "note":
			agrees = strings.Contains(e.Note, v.Text)
		case "before":
			agrees = e.Quantity != "" && c.rounded(e.Before, v.Number).Equal(v.Number)
		case "after":
			agrees = e.Quantity != "" && c.rounded(e.After, v.Number).Equal(v.Number)
		}
		if agrees {
			count++
		}
	}
	return count
}

// idsOf returns the ids of a range such as B01..B20, or else the one id.
func idsOf(text string) []market.ID {
	rows, err := unfoldCounts([]string{text}, maxRows)
	if err != nil {
		return []market.ID{market.ID(text)}
	}
	ids := make([]market.ID, len(rows))
	for i, row := range rows {
		ids[i] = market.ID(row[0])
	}
	return ids
}
