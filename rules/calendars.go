package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
)

// calendar returns the calendar that a block names: the spec's own, or a built-in one.
func (c *compiler) calendar(user *dsl.Block, name dsl.Value, defining []string) *calendar.Calendar {
	const maxDepth = 3
	known := calendar.Names()
	for _, b := range dsl.OfType(c.plan.Spec.Blocks, "calendar") {
		if known = append(known, b.Label); b.Label != name.Text {
			continue
		}
		if slices.Contains(defining, b.Label) || len(defining) > maxDepth {
			c.report(user, name.Range, "Circular calendar", fmt.Sprintf("%q is made of itself, or more than %d calendars deep.", b.Label, maxDepth), "Give your calendar a name of its own.")
			return nil
		}
		return c.ownCalendar(b, append(defining, b.Label))
	}
	named, err := calendar.Named(name.Text)
	if err != nil {
		c.report(user, name.Range, "Unknown calendar", fmt.Sprintf("There is no calendar called %q.", name.Text), dsl.Suggest(name.Text, known))
	}
	return named
}

func (c *compiler) ownCalendar(b *dsl.Block, defining []string) *calendar.Calendar {
	const maxParts = 16
	combine, names := calendar.OpenOnAll, b.Get("open_on_all").Items
	if b.Attribute("open_on_any") != nil {
		c.forbid(b, "beside open_on_any", "open_on_all")
		combine, names = calendar.OpenOnAny, b.Get("open_on_any").Items
	}
	if len(names) > maxParts {
		c.report(b, b.Header, "Spec too large", fmt.Sprintf("A calendar may combine %d others.", maxParts), "")
		return nil
	}
	if len(names) == 0 {
		names = []dsl.Value{{Text: "weekdays"}}
	}
	var parts []*calendar.Calendar
	for _, name := range names {
		parts = append(parts, c.calendar(b, name, defining))
	}
	if slices.Contains(parts, nil) {
		return nil
	}
	combined, err := combine(b.Label, parts...)
	if err == nil {
		combined, err = c.withClosures(b, combined)
	}
	if err != nil {
		c.report(b, b.Header, "Invalid calendar", err.Error()+".", "")
		return nil
	}
	return combined
}

func (c *compiler) withClosures(b *dsl.Block, base *calendar.Calendar) (*calendar.Calendar, error) {
	first, last := base.Range()
	var closed []date.Date
	if file := b.Get("holidays"); file.Kind != 0 {
		var err error
		if closed, err = c.readHolidays(b.Range.Source.Resolve(file.Text)); err != nil {
			return nil, err
		}
		first, last = date.New(slices.Min(closed).Year(), 1, 1), date.New(slices.Max(closed).Year(), 12, 31)
	}
	for _, item := range b.Get("closed").Items {
		day, err := date.Parse(item.Text)
		if err != nil {
			return nil, err
		}
		closed = append(closed, day)
	}
	first, last = cmp.Or(b.Get("from").Date, first), cmp.Or(b.Get("to").Date, last)
	own, err := calendar.New(b.Label, first, last, slices.DeleteFunc(closed, func(d date.Date) bool { return d < first || d > last }))
	if err != nil {
		return nil, err
	}
	return calendar.OpenOnAll(b.Label, base, own)
}
