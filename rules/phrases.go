package rules

import (
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
)

// move returns the day so many units later, or earlier if count is negative.
func move(cal *calendar.Calendar, day date.Date, count int, unit dsl.Unit) (date.Date, error) {
	const week = 7
	if weekday, ok := unit.Weekday(); ok {
		if count < 0 {
			return day.AddDays(-int(day.Weekday()-weekday+week-1)%week - 1 + (count+1)*week), nil
		}
		return day.AddDays(int(weekday-day.Weekday()+week-1)%week + 1 + (count-1)*week), nil
	}
	switch unit {
	case dsl.BusinessDay:
		return cal.Add(day, count)
	case dsl.Week:
		return day.AddDays(count * week), nil
	case dsl.Month:
		return day.AddMonths(count), nil
	default:
		return day.AddDays(count), nil
	}
}

// follow makes a phrase's moves from the day on which it starts.
func follow(cal *calendar.Calendar, phrase *dsl.Phrase, day date.Date) (_ date.Date, err error) {
	for _, m := range phrase.Moves {
		if _, month, ofMonth := day.Parts(); m.IfDay != 0 && (month != m.IfMonth || ofMonth != m.IfDay) {
			continue
		}
		if m.IfClosed {
			if open, err := cal.IsBusinessDay(day); err != nil {
				return 0, err
			} else if open {
				continue
			}
		}
		if day, err = move(cal, day, m.Count, m.Unit); err != nil {
			return 0, err
		}
	}
	return day, nil
}

// reachOf bounds how many days a phrase's moves can cover.
func reachOf(phrase *dsl.Phrase) int {
	const longestClosure = 14
	days := 0
	for _, m := range phrase.Moves {
		size, ok := map[dsl.Unit]int{dsl.CalendarDay: 1, dsl.BusinessDay: 2, dsl.Month: 31}[m.Unit]
		if !ok {
			size = 7
		}
		days += max(m.Count, -m.Count)*size + longestClosure
	}
	return days
}

// daysOf returns the days from one to another that a phrase with no anchor
// names, as far as the calendar covers them.
func daysOf(cal *calendar.Calendar, phrase *dsl.Phrase, from, to date.Date) []date.Date {
	starts := phrase.Dates
	if phrase.Recurring != nil {
		first, last := cal.Range()
		starts = recurrences(cal, phrase.Recurring, max(first, from.AddDays(-reachOf(phrase))), min(last, to.AddDays(reachOf(phrase))))
	}
	var days []date.Date
	for _, start := range starts {
		if day, err := follow(cal, phrase, start); err == nil && day >= from && day <= to {
			days = append(days, day)
		}
	}
	slices.Sort(days)
	return slices.Compact(days)
}

func recurrences(cal *calendar.Calendar, r *dsl.Recurring, from, to date.Date) []date.Date {
	var days []date.Date
	if r.Nth == 0 {
		weekday, isWeekday := r.Unit.Weekday()
		for day := from; day <= to; day++ {
			if open, _ := cal.IsBusinessDay(day); r.Unit == dsl.CalendarDay || r.Unit == dsl.BusinessDay && open || isWeekday && day.Weekday() == weekday {
				days = append(days, day)
			}
		}
		return days
	}
	for end := from.MonthEnd(); end <= to.MonthEnd(); end = end.AddDays(1).MonthEnd() {
		year, month, _ := end.Parts()
		if !slices.Contains(r.Months, month) {
			continue
		}
		first, outside := date.New(year, month, 1), end.AddDays(1)
		if r.Nth > 0 {
			outside = first.AddDays(-1)
		}
		if day, err := nthDay(cal, r, outside); err == nil {
			days = append(days, max(first, min(day, end)))
		}
	}
	return days
}

// nthDay counts into a month from the day just outside it, which the calendar need not cover.
func nthDay(cal *calendar.Calendar, r *dsl.Recurring, outside date.Date) (date.Date, error) {
	if r.Unit != dsl.BusinessDay {
		return move(cal, outside, r.Nth, r.Unit)
	}
	inward, nearest := 1, cal.Following
	if r.Nth < 0 {
		inward, nearest = -1, cal.Preceding
	}
	day, err := nearest(outside.AddDays(inward))
	if err != nil {
		return 0, err
	}
	return cal.Add(day, r.Nth-inward)
}

// closedDayProblem reports a phrase that names a day on which the index is not calculated, or returns nil.
func closedDayProblem(cal *calendar.Calendar, b *dsl.Block, phrase *dsl.Phrase, day date.Date) *dsl.Diagnostic {
	first, last := cal.Range()
	if open, _ := cal.IsBusinessDay(day); open || day < first || day > last {
		return nil
	}
	return b.Problem(phrase.Range, "Not a business day", fmt.Sprintf("This gives %s, when %s is closed.", day, cal.Name()),
		`Add ", or the next business day" or ", or the previous business day".`)
}

// checkedYears covers every way in which weekdays and leap years can fall.
const checkedYears = 28

// checkedSpan is the days over which an edition's phrases are tried before any run.
func (c *editionCompiler) checkedSpan() (from, to date.Date, ok bool) {
	if c.plan.Calendar == nil || c.plan.BaseDate.IsZero() {
		return 0, 0, false
	}
	first, last := c.plan.Calendar.Range()
	from = max(c.plan.BaseDate, c.edition.From, first)
	return from, min(last, from.AddMonths(12*checkedYears)), from <= last
}

// checkAnchor reports a phrase that starts from a day which its block does not have.
func (c *compiler) checkAnchor(b *dsl.Block, phrase *dsl.Phrase, allowed ...string) bool {
	if phrase == nil || slices.Contains(allowed, phrase.Anchor) {
		return true
	}
	remedy := "Name days of the year, as in \"last business day of every month\"."
	if allowed = slices.DeleteFunc(allowed, func(name string) bool { return name == "" }); len(allowed) > 0 {
		remedy = "Count from " + joinNames(allowed, "or") + "."
	}
	c.report(b, phrase.Range, "Invalid date phrase", "The phrase starts from a day that cannot be used here.", remedy)
	return false
}
