package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
)

// calendars compares the business days themselves, so it sees through holiday files and combinations.
func (c *comparison) calendars() {
	before, after := c.before.Calendar, c.after.Calendar
	oldFirst, oldLast := before.Range()
	newFirst, newLast := after.Range()
	var closed, opened []date.Date
	for day := max(oldFirst, newFirst); day <= min(oldLast, newLast); day++ {
		was, _ := before.IsBusinessDay(day) // Both cover the day.
		if is, _ := after.IsBusinessDay(day); was && !is {
			closed = append(closed, day)
		} else if is && !was {
			opened = append(opened, day)
		}
	}
	var values []Value
	if len(closed) > 0 {
		values = append(values, Value{Attribute: c.someDays(closed), Old: "open", New: "closed"})
	}
	if len(opened) > 0 {
		values = append(values, Value{Attribute: c.someDays(opened), Old: "closed", New: "open"})
	}
	if oldFirst != newFirst || oldLast != newLast {
		values = append(values, Value{Attribute: "days covered", Old: fmt.Sprintf("%s to %s", oldFirst, oldLast), New: fmt.Sprintf("%s to %s", newFirst, newLast)})
	}
	if len(values) == 0 {
		return
	}
	rule := ruleOf(c.after.Editions[0].Block("index"), nil)
	if before.Name() != after.Name() {
		values = slices.Insert(values, 0, Value{Attribute: "calendar", Old: before.Name(), New: after.Name()})
	} else {
		for _, b := range dsl.OfType(c.after.Spec.Blocks, "calendar") {
			if b.Label == after.Name() {
				rule = ruleOf(b, nil)
			}
		}
	}
	c.Changes = append(c.Changes, Change{Kind: Changed, Rule: rule, Values: values})
	c.warnOfDays(c.sinceBase(slices.Sorted(slices.Values(slices.Concat(closed, opened)))))
}

func (c *comparison) sinceBase(days []date.Date) []date.Date {
	i, _ := slices.BinarySearch(days, c.after.BaseDate)
	return days[i:]
}

// someDays lists a few of the days, preferring those on which the index runs.
func (c *comparison) someDays(days []date.Date) string {
	const most = 4
	shown := c.sinceBase(days)
	if len(days) <= most || len(shown) == 0 {
		shown = days
	}
	var texts []string
	for _, day := range shown[:min(most, len(shown))] {
		texts = append(texts, day.String())
	}
	if len(texts) < len(days) {
		return fmt.Sprintf("%s and %d more", strings.Join(texts, ", "), len(days)-len(texts))
	}
	return strings.Join(texts, ", ")
}
