package calendar

import (
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

var nyse = market{
	name: "NYSE", firstYear: 1990, lastYear: 2035,
	holidays: func(year int) []date.Date { return append(usHolidays(year), goodFriday(year)) },
	closures: []string{
		"1994-04-27",                                           // mourning for President Nixon
		"2001-09-11", "2001-09-12", "2001-09-13", "2001-09-14", // the September 11 attacks
		"2004-06-11",               // mourning for President Reagan
		"2007-01-02",               // mourning for President Ford
		"2012-10-29", "2012-10-30", // Hurricane Sandy
		"2018-12-05", // mourning for President Bush
		"2025-01-09", // mourning for President Carter
	},
	earlyCloses: nyseEarlyCloses,
}

var sifma = market{
	name: "SIFMA", firstYear: 2000, lastYear: 2035,
	holidays: sifmaHolidays,
	closures: []string{
		"2001-09-11", "2001-09-12", // the September 11 attacks
		"2004-06-11", // mourning for President Reagan
		"2012-10-30", // Hurricane Sandy
		"2018-12-05", // mourning for President Bush
	},
}

// usHolidays are those that the stock and bond markets share.
func usHolidays(year int) []date.Date {
	days := []date.Date{
		sundayToMonday(date.New(year, time.January, 1)), // the old year's last day stays open
		nthWeekday(3, time.Monday, year, time.February), // Washington's Birthday
		lastMonday(year, time.May),                      // Memorial Day
		nearestWeekday(date.New(year, time.July, 4)),
		nthWeekday(1, time.Monday, year, time.September), // Labor Day
		thanksgiving(year),
		nearestWeekday(date.New(year, time.December, 25)),
	}
	if year >= 1998 {
		days = append(days, nthWeekday(3, time.Monday, year, time.January)) // Martin Luther King Jr. Day
	}
	if year >= 2022 {
		days = append(days, nearestWeekday(date.New(year, time.June, 19))) // Juneteenth
	}
	return days
}

func thanksgiving(year int) date.Date { return nthWeekday(4, time.Thursday, year, time.November) }

func sifmaHolidays(year int) []date.Date {
	days := append(usHolidays(year),
		nthWeekday(2, time.Monday, year, time.October),    // Columbus Day
		sundayToMonday(date.New(year, time.November, 11)), // Veterans Day
	)
	// Bonds trade on a Good Friday that brings the monthly payroll report.
	if friday := goodFriday(year); friday != nthWeekday(1, time.Friday, year, time.April) {
		days = append(days, friday)
	}
	return days
}

func nyseEarlyCloses(c *Calendar) map[date.Date]TimeOfDay {
	closes := map[date.Date]TimeOfDay{
		date.New(1994, time.February, 11): 14*60 + 30, // snow
		date.New(1996, time.January, 8):   14 * 60,    // snow
		date.New(1997, time.October, 27):  15*60 + 30, // circuit breaker
		date.New(1997, time.December, 26): 13 * 60,
		date.New(1999, time.December, 31): 13 * 60,
		date.New(2003, time.December, 26): 13 * 60,
		date.New(2005, time.June, 1):      15*60 + 56, // systems fault
	}
	for year := c.first.Year(); year <= c.last.Year(); year++ {
		at := TimeOfDay(13 * 60)
		if year < 1993 {
			at = 14 * 60
		}
		for _, d := range nyseHalfDays(year) {
			if c.isOpen(d) {
				closes[d] = at
			}
		}
	}
	return closes
}

// nyseHalfDays are the days that close early if they open at all.
func nyseHalfDays(year int) []date.Date {
	days := []date.Date{date.New(year, time.December, 24)}
	if year >= 1992 {
		days = append(days, thanksgiving(year)+1)
	}
	switch fourth := date.New(year, time.July, 4); {
	case year < 1995:
	case year < 2013 && fourth.Weekday() == time.Thursday:
		days = append(days, fourth+1)
	default:
		days = append(days, fourth-1)
	}
	return days
}
