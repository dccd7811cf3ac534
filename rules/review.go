package rules

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
)

// reviewDays are a review's days, in the order in which they must fall.
var reviewDays = [...]string{"selection", "weighting", "fixing", "effective"}

const effectiveDay = len(reviewDays) - 1

// Review is a review block.
type Review struct {
	*Rule
	// Selects is false for a review that reweights what the index holds.
	Selects                   bool
	Successors, ShareSpinOffs bool
	When, Drop                Test
	// PhaseDays is 0 for a review that takes effect at once; Hold stops a name in one that does not.
	PhaseDays int
	Hold      Test

	phrases [len(reviewDays)]*dsl.Phrase
}

// Occurrence is one review with its days.
type Occurrence struct {
	Review                                  *Review
	Selection, Weighting, Fixing, Effective date.Date
}

func (c *editionCompiler) test(rule *Rule, attribute string) Test {
	return Test{rule, c.expression(rule, attribute, inRule, booleanType)}
}

func (c *editionCompiler) review(b *dsl.Block) *Review {
	rule := c.rule(b, nil)
	r := &Review{Rule: rule, Selects: b.Get("members").Text == "selected", Successors: b.Get("successors").Boolean,
		ShareSpinOffs: b.Get("spin_offs").Text == "share", When: c.test(rule, "when"), Drop: c.test(rule, "drop")}
	if !r.Selects {
		c.forbid(b, "when the members stay", "successors", "spin_offs")
	}
	if r.Successors && len(dsl.OfType(c.edition.Blocks, "select")) == 0 {
		c.forbid(b, "without a select block to rank the names", "successors")
	}
	for _, phase := range b.Blocks {
		c.requirePositive(phase, "days")
		c.forbid(b, "in a phased review", "fixing", "successors", "spin_offs")
		r.PhaseDays, r.Hold = phase.Get("days").Int(), c.test(c.rule(phase, rule), "hold")
	}
	if from, to, ok := c.checkedSpan(); c.reviewPhrases(r) && ok {
		var problem *dsl.Diagnostic
		if _, err := r.occurrences(c.plan.Calendar, from, to); errors.As(err, &problem) {
			c.problems = append(c.problems, problem)
		}
	}
	return r
}

// reviewPhrases fills in the days that are left out, and reports whether each leads back to a date.
func (c *editionCompiler) reviewPhrases(r *Review) bool {
	b, sound := r.Block, true
	for i, name := range reviewDays {
		a := b.Attribute(name)
		r.phrases[i] = b.Get(name).Phrase
		sound = sound && (a == nil || !a.Invalid) && c.checkAnchor(b, r.phrases[i], append(reviewDays[:], "")...)
	}
	if b.Attribute("selection") == nil {
		r.phrases[0] = &dsl.Phrase{Anchor: reviewDays[1+max(0, slices.IndexFunc(reviewDays[1:], func(name string) bool { return b.Attribute(name) != nil }))]}
	}
	if !sound || r.phrases[effectiveDay] == nil {
		return false
	}
	for i := range reviewDays {
		if r.rootOf(i) < 0 {
			c.report(b, r.phrases[i].Range, "Circular dates", "The review's days are all counted from each other.", `Give one of them a date, as "last business day of march".`)
			return false
		}
	}
	return true
}

func (r *Review) anchorOf(day int) int { return slices.Index(reviewDays[:], r.phrases[day].Anchor) }

// rootOf returns the day with a date of its own that a day is counted from, or -1.
func (r *Review) rootOf(day int) int {
	for range reviewDays {
		if r.anchorOf(day) < 0 {
			return day
		}
		day = r.anchorOf(day)
	}
	return -1
}

// occurrences returns those that take effect from one day to another. There is
// one for each date that the effective day is counted from; another day with
// dates of its own takes the nearest on the side where it belongs.
func (r *Review) occurrences(cal *calendar.Calendar, from, to date.Date) ([]Occurrence, error) {
	const yearAndMore = 400
	root, reach := r.rootOf(effectiveDay), 0
	for _, phrase := range r.phrases {
		reach += reachOf(phrase)
	}
	var series [len(reviewDays)][]date.Date
	for i, phrase := range r.phrases {
		if margin := reach + yearAndMore; i != root && r.anchorOf(i) < 0 {
			series[i] = daysOf(cal, phrase, from.AddDays(-margin), to.AddDays(margin))
		}
	}
	var found []Occurrence
	for _, start := range daysOf(cal, r.phrases[root], from.AddDays(-reach), to.AddDays(reach)) {
		var dayOf func(i int) (date.Date, error)
		dayOf = func(i int) (date.Date, error) {
			if anchor := r.anchorOf(i); anchor >= 0 {
				day, err := dayOf(anchor)
				if err != nil {
					return 0, err
				}
				return follow(cal, r.phrases[i], day)
			} else if i == root {
				return start, nil
			}
			return r.nearest(i, series[i], start, i < root)
		}
		if effective, err := dayOf(effectiveDay); err != nil || effective < from || effective > to {
			continue
		}
		o, err := r.occurrence(cal, dayOf)
		if err != nil {
			return nil, err
		}
		found = append(found, o)
	}
	return slices.CompactFunc(found, func(a, b Occurrence) bool { return a.Effective == b.Effective }), nil
}

func (r *Review) nearest(i int, series []date.Date, day date.Date, before bool) (date.Date, error) {
	at, exact := slices.BinarySearch(series, day)
	if before && !exact {
		at--
	}
	if at < 0 || at >= len(series) {
		return 0, fmt.Errorf("it gives no %s day within a year of %s", reviewDays[i], day)
	}
	const nearlyAYear = 330
	if gap := day.DaysSince(series[at]); max(gap, -gap) > nearlyAYear {
		return 0, fmt.Errorf("its nearest %s day on the right side of %s is %s, nearly a year away", reviewDays[i], day, series[at])
	}
	return series[at], nil
}

func (r *Review) occurrence(cal *calendar.Calendar, dayOf func(int) (date.Date, error)) (Occurrence, error) {
	var days [len(reviewDays)]date.Date
	for i, phrase := range r.phrases {
		day, err := dayOf(i)
		if err != nil {
			return Occurrence{}, r.Block.Problem(phrase.Range, "Day cannot be found", err.Error()+".", "Start the index later, or change the phrase.")
		}
		// A day that merely repeats another is reported there.
		if problem := closedDayProblem(cal, r.Block, phrase, day); problem != nil && (phrase.Anchor == "" || len(phrase.Moves) > 0) {
			return Occurrence{}, problem
		}
		if days[i] = day; i > 0 && day < days[i-1] {
			return Occurrence{}, r.Block.Problem(cmp.Or(phrase.Range, r.phrases[i-1].Range), "Days out of order",
				fmt.Sprintf("The %s day (%s) falls before the %s day (%s).", reviewDays[i], day, reviewDays[i-1], days[i-1]),
				"The order is selection, weighting, fixing, effective.")
		}
	}
	if r.PhaseDays > 0 && days[1] == days[effectiveDay] {
		return Occurrence{}, r.Block.Problem(r.phrases[effectiveDay].Range, "Days out of order",
			"A phased review starts at the effective day's open, before that day's data can set its weights.", "Select and weigh on an earlier day.")
	}
	return Occurrence{r, days[0], days[1], days[2], days[3]}, nil
}

// Schedule returns the reviews that take effect from one day to another, in
// order. Each is scheduled by the edition in force on its selection day.
func (p *Plan) Schedule(from, to date.Date) ([]Occurrence, error) {
	var all []Occurrence
	for _, e := range p.Editions {
		for _, r := range e.Reviews {
			found, err := r.occurrences(p.Calendar, max(from, e.From), to)
			if err != nil {
				return nil, err
			}
			all = append(all, slices.DeleteFunc(found, func(o Occurrence) bool { return p.On(o.Selection) != e })...)
		}
	}
	slices.SortStableFunc(all, func(a, b Occurrence) int { return cmp.Compare(a.Effective, b.Effective) })
	return all, nil
}
