package calendar

import (
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

// nthWeekday returns a day such as the third Monday of January.
func nthWeekday(n int, weekday time.Weekday, year int, month time.Month) date.Date {
	first := date.New(year, month, 1)
	return first.AddDays(int(weekday-first.Weekday()+7)%7 + 7*(n-1))
}

func lastMonday(year int, month time.Month) date.Date {
	last := date.New(year, month, 1).MonthEnd()
	return last.AddDays(-int(last.Weekday()-time.Monday+7) % 7)
}

// sundayToMonday moves a Sunday holiday on a day. One on a Saturday is lost.
func sundayToMonday(d date.Date) date.Date {
	if d.Weekday() == time.Sunday {
		return d + 1
	}
	return d
}

func nearestWeekday(d date.Date) date.Date {
	if d.Weekday() == time.Saturday {
		return d - 1
	}
	return sundayToMonday(d)
}

func weekdayOnOrAfter(d date.Date) date.Date {
	for isWeekend(d) {
		d++
	}
	return d
}

func goodFriday(year int) date.Date   { return easter(year) - 2 }
func easterMonday(year int) date.Date { return easter(year) + 1 }

// easter returns the Sunday after the Gregorian calendar's paschal full moon.
func easter(year int) date.Date {
	golden, century := year%19+1, year/100+1
	droppedLeapDays, moonDrift := 3*century/4-12, (8*century+5)/25-5
	epact := (11*golden + 20 + moonDrift - droppedLeapDays) % 30
	if epact == 24 || epact == 25 && golden > 11 {
		epact++
	}
	dayOfMarch := 44 - epact
	if dayOfMarch < 21 {
		dayOfMarch += 30
	}
	fullMoon := date.New(year, time.March, dayOfMarch)
	return fullMoon.AddDays(7 - int(fullMoon.Weekday()))
}
