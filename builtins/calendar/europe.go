package calendar

import (
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

var target = market{
	name: "TARGET", firstYear: 2000, lastYear: 2035,
	holidays: func(year int) []date.Date {
		return []date.Date{
			date.New(year, time.January, 1), goodFriday(year), easterMonday(year), date.New(year, time.May, 1),
			date.New(year, time.December, 25), date.New(year, time.December, 26),
		}
	},
	closures: []string{"2001-12-31"}, // the change to euro notes and coins
}

var london = market{
	name: "London", aliases: []string{"LSE"}, firstYear: 2000, lastYear: 2035,
	holidays: londonHolidays,
	closures: []string{
		"2002-06-03", // Golden Jubilee
		"2011-04-29", // royal wedding
		"2012-06-05", // Diamond Jubilee
		"2022-06-03", // Platinum Jubilee
		"2022-09-19", // state funeral
		"2023-05-08", // coronation
	},
}

// movedBankHolidays made way for the jubilees and the 75th VE Day.
var movedBankHolidays = map[date.Date]date.Date{
	date.New(2002, time.May, 27): date.New(2002, time.June, 4),
	date.New(2012, time.May, 28): date.New(2012, time.June, 4),
	date.New(2020, time.May, 4):  date.New(2020, time.May, 8),
	date.New(2022, time.May, 30): date.New(2022, time.June, 2),
}

func londonHolidays(year int) []date.Date {
	christmas := weekdayOnOrAfter(date.New(year, time.December, 25))
	days := []date.Date{
		weekdayOnOrAfter(date.New(year, time.January, 1)), goodFriday(year), easterMonday(year),
		nthWeekday(1, time.Monday, year, time.May), lastMonday(year, time.May), lastMonday(year, time.August),
		christmas, weekdayOnOrAfter(christmas + 1),
	}
	for i, d := range days {
		if moved, ok := movedBankHolidays[d]; ok {
			days[i] = moved
		}
	}
	return days
}
