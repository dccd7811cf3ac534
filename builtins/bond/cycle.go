package bond

import (
	"time"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
)

// A cycle is the endless run of real and notional coupon dates through an
// anchor, which is date 0. Period k runs from date k to date k+1.
type cycle struct {
	anchorMonth int // counted from January of year 0
	dayOfMonth  int // 31 stays on month ends
	months      int // in a period
}

func newCycle(anchor date.Date, frequency int) cycle {
	_, _, day := anchor.Parts()
	if anchor == anchor.MonthEnd() {
		day = 31
	}
	return cycle{anchorMonth: monthOf(anchor), dayOfMonth: day, months: 12 / frequency}
}

func monthOf(d date.Date) int {
	year, month, _ := d.Parts()
	return year*12 + int(month) - 1
}

// date counts from the anchor, never from a neighbour, so that passing through
// February does not shorten the dates beyond it.
func (c cycle) date(k int) date.Date {
	months := c.anchorMonth + k*c.months
	year, month := months/12, time.Month(months%12+1)
	return date.New(year, month, min(c.dayOfMonth, date.DaysIn(year, month)))
}

// periodOf returns the period that holds a day.
func (c cycle) periodOf(day date.Date) int {
	k := (monthOf(day) - c.anchorMonth) / c.months
	if c.date(k) > day {
		return k - 1
	}
	return k
}

func (c cycle) length(k int) int64 { return int64(c.date(k+1) - c.date(k)) }

// ticksFor returns the least number of ticks to a period that makes every day
// of periods first to last a whole number of them. Periods have at most four
// lengths, so it stays small.
func (c cycle) ticksFor(first, last int) int64 {
	ticks := int64(1)
	for k := first; k <= last; k++ {
		length := c.length(k)
		divisor := ticks
		for rest := length; rest != 0; {
			divisor, rest = rest, divisor%rest
		}
		ticks *= length / divisor
	}
	return ticks
}

// icma returns the ACT/ACT ICMA fraction, with ticks from ticksFor.
func (c cycle) icma(start, end date.Date, ticks int64) daycount.Fraction {
	position := func(day date.Date) int64 {
		k := c.periodOf(day)
		from, to := c.date(k), c.date(k+1)
		return int64(k)*ticks + int64(day-from)*ticks/int64(to-from)
	}
	return daycount.Fraction{Num: position(end) - position(start), Den: ticks * int64(12/c.months)}
}
