// Package calendar says which days a market is open. Start with [Named].
//
// A calendar covers a range of days, and a question about a day outside it is
// a [*RangeError], never a guess. Calendars do not change once made, so they
// are safe for concurrent use. Lookups take constant time.
//
// Date arithmetic that needs no holidays belongs to the date package.
package calendar

import (
	"fmt"
	"slices"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

// Calendar is the business days of a range of days.
type Calendar struct {
	name        string
	first, last date.Date
	days        []date.Date // the business days, in order
	before      []int32     // how many of them precede each day from first to last+1
	earlyCloses map[date.Date]TimeOfDay
}

// TimeOfDay is a time on the market's own clock, in minutes after midnight.
type TimeOfDay uint16

// String returns the time as 13:00.
func (t TimeOfDay) String() string { return fmt.Sprintf("%02d:%02d", t/60, t%60) }

// RangeError reports a day that a calendar does not cover. Where a search runs
// off one end, Day is the first day beyond that end.
type RangeError struct {
	Calendar         string
	Day, First, Last date.Date
}

func (e *RangeError) Error() string {
	day := e.Day.String()
	if e.Day <= 0 || e.Day > date.Max {
		day = "a missing or impossible date"
	}
	return fmt.Sprintf("the %s calendar covers %s to %s, and cannot answer for %s", e.Calendar, e.First, e.Last, day)
}

// New returns the calendar of the weekdays from first to last, less some
// holidays. Holidays may repeat, fall on weekends or lie outside the range.
func New(name string, first, last date.Date, holidays []date.Date) (*Calendar, error) {
	if first <= 0 || last > date.Max || first > last {
		return nil, fmt.Errorf("the %s calendar needs a first day on or before its last day, not %q and %q", name, first, last)
	}
	return weekdaysLess(name, first, last, holidays), nil
}

func weekdaysLess(name string, first, last date.Date, holidays []date.Date) *Calendar {
	open := make([]bool, last-first+1)
	for i := range min(len(open), 7) {
		open[i] = !isWeekend(first.AddDays(i))
	}
	for filled := 7; filled < len(open); filled *= 2 {
		copy(open[filled:], open[:filled])
	}
	for _, d := range holidays {
		if d >= first && d <= last {
			open[d-first] = false
		}
	}
	return index(name, first, open)
}

func isWeekend(d date.Date) bool { return d.Weekday() == time.Saturday || d.Weekday() == time.Sunday }

// index builds a calendar from a flag for each day from first on.
func index(name string, first date.Date, open []bool) *Calendar {
	days, before := make([]date.Date, 0, len(open)*5/7+5), make([]int32, len(open)+1)
	for i, isOpen := range open {
		if isOpen {
			days = append(days, first.AddDays(i))
		}
		before[i+1] = int32(len(days))
	}
	return &Calendar{name: name, first: first, last: first.AddDays(len(open) - 1), days: days, before: before}
}

// Name returns the calendar's name.
func (c *Calendar) Name() string { return c.name }

// Range returns the first and last days that the calendar covers.
func (c *Calendar) Range() (first, last date.Date) { return c.first, c.last }

// IsBusinessDay reports whether the market opens on d, if only for part of it.
func (c *Calendar) IsBusinessDay(d date.Date) (bool, error) {
	if err := c.covers(d); err != nil {
		return false, err
	}
	return c.isOpen(d), nil
}

// Add returns the nth business day after d, or before it if n is negative.
// d need not be a business day and is never counted; n = 0 returns it as it is.
func (c *Calendar) Add(d date.Date, n int) (date.Date, error) {
	if err := c.covers(d); err != nil {
		return 0, err
	}
	switch {
	case n > 0:
		return c.nth(c.countThrough(d) + min(n-1, len(c.days))) // min keeps the sum from overflowing
	case n < 0:
		return c.nth(c.countBefore(d) + n)
	}
	return d, nil
}

// Following returns d if it is a business day, and otherwise the next one.
func (c *Calendar) Following(d date.Date) (date.Date, error) {
	if err := c.covers(d); err != nil {
		return 0, err
	}
	return c.nth(c.countBefore(d))
}

// Preceding returns d if it is a business day, and otherwise the last one before it.
func (c *Calendar) Preceding(d date.Date) (date.Date, error) {
	if err := c.covers(d); err != nil {
		return 0, err
	}
	return c.nth(c.countThrough(d) - 1)
}

// Days returns a new slice of the business days from one day to another, both
// included. If from is after to there are none, whatever the range.
func (c *Calendar) Days(from, to date.Date) ([]date.Date, error) {
	if from > to {
		return nil, nil
	}
	if err := c.covers(from, to); err != nil {
		return nil, err
	}
	return slices.Clone(c.days[c.countBefore(from):c.countThrough(to)]), nil
}

// Count returns the number of business days after from, up to and including
// to. It is 0 if from is after to.
func (c *Calendar) Count(from, to date.Date) (int, error) {
	if err := c.covers(from, to); err != nil {
		return 0, err
	}
	return max(c.countThrough(to)-c.countThrough(from), 0), nil
}

// EarlyClose returns the time at which trading ends on a business day that is
// shorter than usual, by plan or not. Only the NYSE's early closes are recorded.
func (c *Calendar) EarlyClose(d date.Date) (closes TimeOfDay, ok bool, err error) {
	closes, ok = c.earlyCloses[d]
	return closes, ok, c.covers(d)
}

func (c *Calendar) covers(days ...date.Date) error {
	for _, d := range days {
		if d < c.first || d > c.last {
			return c.outside(d)
		}
	}
	return nil
}

func (c *Calendar) outside(d date.Date) error {
	return &RangeError{Calendar: c.name, Day: d, First: c.first, Last: c.last}
}

func (c *Calendar) countBefore(d date.Date) int  { return int(c.before[d-c.first]) }
func (c *Calendar) countThrough(d date.Date) int { return c.countBefore(d + 1) }
func (c *Calendar) isOpen(d date.Date) bool      { return c.countThrough(d) > c.countBefore(d) }

// nth returns a business day by its place, counted from 0.
func (c *Calendar) nth(place int) (date.Date, error) {
	switch {
	case place < 0:
		return 0, c.outside(c.first - 1)
	case place >= len(c.days):
		return 0, c.outside(c.last + 1)
	}
	return c.days[place], nil
}
