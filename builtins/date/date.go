// Package date is a calendar day with no time of day and no zone.
//
// A [Date] is an integer, so dates compare with < and ==. Nothing here reads
// the clock. Business days belong to the calendar package.
package date

import (
	"fmt"
	"time"
)

// Date is a day in the Gregorian calendar. The zero Date means "no date" and
// sorts before every real one.
type Date int32

// Max is the last date that can be written with a four-digit year.
const Max Date = 3652059

// daysBeforeEpoch shifts a count from 1 March of year 0, where leap days fall
// at the end of the year, so that 0001-01-01 is Date 1.
const (
	daysBeforeEpoch = 305
	daysPerEra      = 146097
)

// New returns the date of a year, month and day. A day past the month's end
// carries into the next month; use [Valid] first on input.
func New(year int, month time.Month, day int) Date {
	m := int(month) - 3
	if m < 0 {
		year, m = year-1, m+12
	}
	return Date(year*365 + year/4 - year/100 + year/400 + (153*m+2)/5 + day - 1 - daysBeforeEpoch)
}

// Valid reports whether the year, month and day name a day from year 1 to 9999.
func Valid(year int, month time.Month, day int) bool {
	return year >= 1 && year <= 9999 && month >= time.January && month <= time.December &&
		day >= 1 && day <= DaysIn(year, month)
}

// Parse reads a date written as 2024-12-31.
func Parse(text string) (Date, error) {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil || t.Year() < 1 {
		return 0, fmt.Errorf("%q is not a date; write it as year-month-day, like 2024-12-31", text)
	}
	return New(t.Date()), nil
}

// MustParse is [Parse] for dates written in a program. It panics on a bad one.
func MustParse(text string) Date {
	d, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return d
}

// IsLeap reports whether the year has a 29 February.
func IsLeap(year int) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

// DaysIn returns the length of a month.
func DaysIn(year int, month time.Month) int {
	if month == time.February && IsLeap(year) {
		return 29
	}
	return [...]int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[month-1]
}

// IsZero reports whether d is "no date".
func (d Date) IsZero() bool { return d == 0 }

// Parts returns the year, month and day.
func (d Date) Parts() (year int, month time.Month, day int) {
	n := uint32(d + daysBeforeEpoch)
	era, ofEra := n/daysPerEra, n%daysPerEra
	years := (ofEra - ofEra/1460 + ofEra/36524 - ofEra/146096) / 365
	ofYear := ofEra - (365*years + years/4 - years/100)
	m := (5*ofYear + 2) / 153
	year, day = int(era*400+years), int(ofYear-(153*m+2)/5+1)
	if m >= 10 {
		return year + 1, time.Month(m - 9), day
	}
	return year, time.Month(m + 3), day
}

// Year returns the year.
func (d Date) Year() int {
	year, _, _ := d.Parts()
	return year
}

// Weekday returns the day of the week.
func (d Date) Weekday() time.Weekday { return time.Weekday(d % 7) }

// AddDays returns the date n calendar days later, or earlier if n is negative.
func (d Date) AddDays(n int) Date { return d + Date(n) }

// DaysSince returns the calendar days from start to d.
func (d Date) DaysSince(start Date) int { return int(d - start) }

// AddMonths returns the date n months later, clipped to the month's end:
// 2024-01-31 plus one month is 2024-02-29.
func (d Date) AddMonths(n int) Date {
	year, month, day := d.Parts()
	months := max(year*12+int(month)-1+n, 12)
	year, month = months/12, time.Month(months%12+1)
	return New(year, month, min(day, DaysIn(year, month)))
}

// MonthEnd returns the last day of d's month.
func (d Date) MonthEnd() Date {
	year, month, _ := d.Parts()
	return New(year, month, DaysIn(year, month))
}

// Append appends the date as 2024-12-31, and nothing for the zero Date.
func (d Date) Append(text []byte) []byte {
	if d.IsZero() {
		return text
	}
	year, month, day := d.Parts()
	digit := func(n int) byte { return byte('0' + n%10) }
	return append(text, digit(year/1000), digit(year/100), digit(year/10), digit(year), '-',
		digit(int(month)/10), digit(int(month)), '-', digit(day/10), digit(day))
}

// String returns the date as 2024-12-31, and "" for the zero Date.
func (d Date) String() string { return string(d.Append(make([]byte, 0, len(time.DateOnly)))) }

// MarshalText writes the date as [Date.String] does.
func (d Date) MarshalText() ([]byte, error) { return d.Append(nil), nil }

// UnmarshalText reads what [Date.MarshalText] wrote.
func (d *Date) UnmarshalText(text []byte) (err error) {
	*d = 0
	if len(text) > 0 {
		*d, err = Parse(string(text))
	}
	return err
}
