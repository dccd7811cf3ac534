// Package daycount turns two dates into a fraction of a year, by the
// conventions of the bond and money markets. Start with [Parse].
//
// Results are exact fractions. Accrual includes the start and excludes the
// end, and no date is moved to a business day.
//
// Coupon schedules, which ACT/ACT ICMA needs, belong to the bond package.
package daycount

import (
	"errors"
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

// Convention is a day count. The zero Convention is not one.
type Convention uint8

const (
	// ActActICMA is the "ACT/ACT ICMA" day count, that of most government bonds.
	//
	// Each coupon period, real or notional, gives the days inside it over its
	// length times the frequency, so a whole one is exactly 1/frequency.
	// It needs a bond's schedule: see the bond package.
	//
	// With coupons in May and November, 2003-11-01 to 2004-05-01 gives 1/2,
	// whereas [ActActISDA] gives 61/365 + 121/366.
	//
	// Source: 2006 ISDA Definitions, section 4.16(c).
	ActActICMA Convention = iota + 1

	// ActActISDA is the "ACT/ACT ISDA" day count, that of swaps.
	//
	// A day in a leap year counts 1/366 and any other 1/365.
	//
	// 2023-12-31 to 2024-01-02 gives 1/365 + 1/366. A bond's "Act/Act" is
	// [ActActICMA].
	//
	// Source: 2006 ISDA Definitions, section 4.16(b).
	ActActISDA

	// Act360 is the "ACT/360" day count, that of dollar and euro deposits.
	//
	// Calendar days count over 360, so the year 2023 gives 365/360.
	//
	// Source: 2006 ISDA Definitions, section 4.16(e).
	Act360

	// Act365F is the "ACT/365F" day count, or Actual/365 Fixed.
	//
	// Calendar days count over 365, in leap years too: the year 2024 gives
	// 366/365, whereas [ActActISDA] gives 1.
	//
	// Source: 2006 ISDA Definitions, section 4.16(d).
	Act365F

	// Thirty360 is the "30/360" day count, or bond basis.
	//
	// Months count as 30 days and years as 360. A start on the 31st becomes
	// the 30th; so does an end on the 31st, if the start is then the 30th.
	//
	// 2007-02-28 to 2007-03-31 gives 33/360, whereas [Thirty360US] gives
	// 30/360 and [ThirtyE360] gives 32/360.
	//
	// Source: 2006 ISDA Definitions, section 4.16(f).
	Thirty360

	// Thirty360US is the "30/360 US" day count.
	//
	// A start on February's last day becomes the 30th, and so does the end if
	// both are such days. Then [Thirty360] applies. The February rule holds
	// whether or not a bond pays on month ends.
	//
	// 2007-02-28 to 2007-03-31 gives 30/360, but 2006-08-31 to 2007-02-28
	// gives 178/360.
	Thirty360US

	// ThirtyE360 is the "30E/360" day count: Eurobond basis, or ISMA 30/360.
	//
	// Months count as 30 days and years as 360. Any 31st becomes the 30th, and
	// February's last day stays as it is. "30E/360 ISDA", which moves that day,
	// is another convention and is not offered.
	//
	// 2007-02-28 to 2007-03-31 gives 32/360.
	//
	// Source: 2006 ISDA Definitions, section 4.16(g).
	ThirtyE360
)

// Fraction is an exact part of a year. Den is above zero, and the two are not
// reduced: a convention keeps its denominator, so that numerators add.
type Fraction struct{ Num, Den int64 }

// Decimal returns the fraction to [num.Digits] significant digits.
func (f Fraction) Decimal() decimal.Decimal { return f.Of(num.One) }

// Of returns that part of a yearly amount, rounded once.
func (f Fraction) Of(yearly decimal.Decimal) decimal.Decimal {
	return num.MulDiv(yearly, decimal.NewFromInt(f.Num), decimal.NewFromInt(f.Den))
}

var errNeedsSchedule = errors.New("ACT/ACT ICMA needs a bond's coupon dates: use a schedule from package bond, or ACT/ACT ISDA")

// YearFraction returns the years from start to end. Missing or reversed dates
// are an error, and so is [ActActICMA].
func (c Convention) YearFraction(start, end date.Date) (Fraction, error) {
	if start <= 0 || start > end || end > date.Max {
		return Fraction{}, fmt.Errorf("a year fraction needs a start on or before its end, not %q and %q", start, end)
	}
	switch c {
	case ActActICMA:
		return Fraction{}, errNeedsSchedule
	case ActActISDA:
		return Fraction{isdaTicks(end) - isdaTicks(start), isdaYear}, nil
	case Act365F:
		return Fraction{int64(c.Days(start, end)), 365}, nil
	case Act360, Thirty360, Thirty360US, ThirtyE360:
		return Fraction{int64(c.Days(start, end)), 360}, nil
	}
	return Fraction{}, unknown(c.String())
}

// IsThirty360 reports whether the convention counts every month as 30 days.
func (c Convention) IsThirty360() bool { return c == Thirty360 || c == Thirty360US || c == ThirtyE360 }

// Days returns the days from start to end as the convention counts them.
// Reversed dates give the negative of the count from end to start.
func (c Convention) Days(start, end date.Date) int {
	if !c.IsThirty360() {
		return end.DaysSince(start)
	}
	if start > end {
		return -c.Days(end, start)
	}
	year1, month1, day1 := start.Parts()
	year2, month2, day2 := end.Parts()
	if c == Thirty360US && endsFebruary(year1, month1, day1) {
		day1 = 30
		if endsFebruary(year2, month2, day2) {
			day2 = 30
		}
	}
	day1 = min(day1, 30)
	if day1 == 30 || c == ThirtyE360 {
		day2 = min(day2, 30)
	}
	return 360*(year2-year1) + 30*int(month2-month1) + day2 - day1
}

func endsFebruary(year int, month time.Month, day int) bool {
	return month == time.February && day == date.DaysIn(year, month)
}

// isdaYear divides a year into ticks, so that a day of either length is a whole number of them.
const isdaYear = 365 * 366

func isdaTicks(d date.Date) int64 {
	year, perDay := d.Year(), int64(366)
	if date.IsLeap(year) {
		perDay = 365
	}
	return int64(year)*isdaYear + int64(d.DaysSince(date.New(year, time.January, 1)))*perDay
}
