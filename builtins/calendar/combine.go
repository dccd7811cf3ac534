package calendar

import (
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
)

// OpenOnAll returns the calendar of the days on which every one of cals is
// open, over the range that they share. It closes early when any of them does.
func OpenOnAll(name string, cals ...*Calendar) (*Calendar, error) {
	return combine(name, cals, func(having, of int) bool { return having == of }, slices.Min)
}

// OpenOnAny returns the calendar of the days on which at least one of cals is
// open, over the range that they share. It closes early when all that open do.
func OpenOnAny(name string, cals ...*Calendar) (*Calendar, error) {
	return combine(name, cals, func(having, _ int) bool { return having > 0 }, slices.Max)
}

// usualClose stands for the end of a full day, later than any early close.
const usualClose TimeOfDay = 24 * 60

func combine(name string, cals []*Calendar, enough func(having, of int) bool, pick func([]TimeOfDay) TimeOfDay) (*Calendar, error) {
	first, last, err := overlap(name, cals)
	if err != nil {
		return nil, err
	}
	open, earlyCloses := make([]bool, last-first+1), map[date.Date]TimeOfDay{}
	var closes []TimeOfDay
	for d := first; d <= last; d++ {
		closes = closes[:0]
		for _, c := range cals {
			if at, early := c.earlyCloses[d]; early {
				closes = append(closes, at)
			} else if c.isOpen(d) {
				closes = append(closes, usualClose)
			}
		}
		open[d-first] = enough(len(closes), len(cals))
		if open[d-first] && pick(closes) != usualClose {
			earlyCloses[d] = pick(closes)
		}
	}
	combined := index(name, first, open)
	combined.earlyCloses = earlyCloses
	return combined, nil
}

func overlap(name string, cals []*Calendar) (first, last date.Date, err error) {
	if len(cals) == 0 || slices.Contains(cals, nil) {
		return 0, 0, fmt.Errorf("the %s calendar needs one or more calendars to combine", name)
	}
	last = date.Max
	for _, c := range cals {
		first, last = max(first, c.first), min(last, c.last)
	}
	if first > last {
		return 0, 0, fmt.Errorf("the calendars that make up %s share no day: one ends on %s and another starts on %s", name, last, first)
	}
	return first, last, nil
}
