package rules

import (
	"cmp"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
)

// Monitor is a monitor block.
type Monitor struct {
	*Rule
	Remove, Add, UpdateShares Test

	on *dsl.Phrase
}

// RunsOn reports whether the monitor runs after a day's close.
func (m *Monitor) RunsOn(cal *calendar.Calendar, day date.Date) bool {
	return len(daysOf(cal, m.on, day, day)) > 0
}

func (c *editionCompiler) monitor(b *dsl.Block) *Monitor {
	rule := c.rule(b, nil)
	m := &Monitor{rule, c.test(rule, "remove"), c.test(rule, "add"), c.test(rule, "update_shares"), b.Get("on").Phrase}
	c.requireOne(b, `remove = "score < 0"`, "remove", "add", "update_shares")
	if !c.edition.Weighting.ByShares {
		c.forbid(b, "unless the weight block gives shares", "update_shares")
	}
	if from, to, ok := c.checkedSpan(); c.checkAnchor(b, m.on, "") && ok {
		for _, day := range daysOf(c.plan.Calendar, m.on, from, to) {
			if problem := closedDayProblem(c.plan.Calendar, b, m.on, day); problem != nil {
				c.problems = append(c.problems, problem)
				break
			}
		}
	}
	return m
}

// Leavers is what follows when a member leaves after a close.
type Leavers struct {
	*Rule
	// Proceeds is AcrossIndex, IntoCash or ToReplacement.
	Proceeds Proceeds
	OnePer   Test
	Weights  Reweighting
}

// Reweighting says whose weights a replacement sets.
type Reweighting string

// The choices.
const (
	WeighAll     Reweighting = "all"
	WeighEntrant Reweighting = "entrant"
	Inherit      Reweighting = "inherited"
)

func (c *editionCompiler) leavers() {
	b, usual := c.edition.Block("leavers"), AcrossIndex
	if c.plan.Formula == BondFormula {
		usual = IntoCash
	}
	rule := c.rule(b, nil)
	l := Leavers{rule, cmp.Or(Proceeds(b.Get("proceeds").Text), usual), Test{rule, c.expression(rule, "one_per", inRule, anyType)},
		Reweighting(b.Get("weights").Text)}
	if l.Proceeds != ToReplacement {
		c.forbid(b, "without a replacement", "one_per", "weights")
	} else if len(dsl.OfType(c.edition.Blocks, "select")) == 0 {
		c.report(b, b.Get("proceeds").Range, "Block is missing", "A replacement comes from a ranking, and the spec has no select block.", "Add one.")
	}
	c.edition.Leavers = l
}
