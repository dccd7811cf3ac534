package rules

import (
	"fmt"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
	"github.com/rulebook/rulebook/dsl"
)

func dateBuiltins() []*builtin {
	period := func(name, doc, example string, unit dsl.Unit, size, most int) *builtin {
		return &builtin{name: name, doc: doc, example: example, params: []param{{"n", numberType}}, result: periodType, pure: true,
			apply: func(_ *frame, args []value) value {
				n, ok := args[0].count(most)
				if !ok {
					return missing(fmt.Sprintf("%s takes a whole number from 0 to %d", name, most))
				}
				return value{whole: int32(n * size), text: string(unit)}
			}}
	}
	ofDate := func(name, doc, example, gives string, result valueType, fn func(date.Date) value) *builtin {
		return &builtin{name: name, doc: doc, example: example, gives: gives, params: []param{{"day", dateType}}, result: result, pure: true,
			apply: func(_ *frame, args []value) value { return fn(args[0].date()) }}
	}
	return []*builtin{
		{name: "today", doc: "The day whose data the rule sees.", example: "today >= '2020-01-01'", result: dateType,
			read: func(f *frame) value { return dateValue(f.day) }},
		{name: "effective_date", doc: "The day on which the review in hand takes effect; outside a review, today.", example: "effective_date + months(18)",
			result: dateType, where: onSecurity, read: func(f *frame) value { return dateValue(f.view.effective) }},
		period("days", "A period of calendar days. One date less another is a number of days.", "today - days(30)", dsl.CalendarDay, 1, 36600),
		period("business_days", "A period of the index's business days.", "today - business_days(5)", dsl.BusinessDay, 1, 26000),
		period("months", "A period of months. Adding it clips to the month's end.", "today + months(6)", dsl.Month, 1, 1200),
		period("years", "A period of years.", "today - years(1)", dsl.Month, 12, 100),
		ofDate("month_end", "The last day of the date's month.", "month_end('2024-02-10')", "2024-02-29", dateType,
			func(d date.Date) value { return dateValue(d.MonthEnd()) }),
		ofDate("year", "The date's year.", "year('2024-02-10')", "2024", numberType, func(d date.Date) value { return intValue(d.Year()) }),
		ofDate("month", "The date's month, from 1 to 12.", "month('2024-02-10')", "2", numberType, func(d date.Date) value {
			_, month, _ := d.Parts()
			return intValue(int(month))
		}),
		{name: "year_fraction", doc: "The years from one date to another under a day count; negative if the end comes first.",
			example: "year_fraction('2024-01-01', '2024-03-31', 'ACT/360')", gives: "0.25",
			params: []param{{"start", dateType}, {"end", dateType}, {"day_count", textType}}, result: numberType, pure: true, build: yearFraction},
	}
}

// shifted returns a day moved by a period, forwards if sign is 1 and back if -1.
func (f *frame) shifted(day date.Date, period value, sign int) value {
	moved, err := move(f.view.plan.Calendar, day, sign*int(period.whole), dsl.Unit(period.text))
	if err != nil {
		return f.failed(err)
	}
	if moved < 1 || moved > date.Max {
		return missing("a date out of range")
	}
	return dateValue(moved)
}

func yearFraction(c *checker, args []*node) func(*frame) value {
	if name := args[2]; name.constant {
		if v := yearsBetween(1, 1, name.fixed.text); v.missing {
			c.refuse(name.syntax, "Invalid day count", v.text+".", "")
			return nil
		}
	}
	return func(f *frame) value {
		name := args[2].eval(f)
		if name.missing {
			return name
		}
		return applyToBoth(f, args[0], args[1], func(_ *frame, start, end value) value { return yearsBetween(start.date(), end.date(), name.text) })
	}
}

func yearsBetween(start, end date.Date, dayCount string) value {
	convention, err := daycount.Parse(dayCount)
	if err != nil {
		return missing(err.Error())
	}
	fraction, err := convention.YearFraction(min(start, end), max(start, end))
	if err != nil {
		return missing(err.Error())
	}
	if end < start {
		fraction.Num = -fraction.Num
	}
	return numberValue(fraction.Decimal())
}
