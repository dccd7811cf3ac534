package dsl

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

// Phrase is a date phrase. It starts from an anchor, fixed dates or a
// recurring day, and then makes its moves in order.
type Phrase struct {
	Range Range
	// Anchor names another day, such as "effective".
	Anchor    string
	Dates     []date.Date
	Recurring *Recurring
	Moves     []Move
}

// Unit is what a phrase counts.
type Unit string

// The units. A weekday is a unit too: its name in lower case.
const (
	BusinessDay Unit = "business day"
	CalendarDay Unit = "day"
	Week        Unit = "week"
	Month       Unit = "month"
)

// Weekday returns the weekday that the unit names, if it names one.
func (u Unit) Weekday() (time.Weekday, bool) {
	i := slices.Index(weekdayNames, string(u))
	return time.Weekday(i), i >= 0
}

// Recurring is the Nth Unit of some months.
type Recurring struct {
	// Nth counts from 1, or back from -1 for the last. Zero means every one.
	Nth    int
	Unit   Unit
	Months []time.Month
}

// Move shifts a day by Count units: later if positive.
type Move struct {
	Count int
	Unit  Unit
	// IfClosed limits the move to days that are not business days.
	IfClosed bool
	// IfMonth and IfDay, where set, limit it to that day of the year.
	IfMonth time.Month
	IfDay   int
}

var (
	weekdayNames = strings.Fields("sunday monday tuesday wednesday thursday friday saturday")
	monthNames   = strings.Fields("january february march april may june july august september october november december")
	ordinalNames = strings.Fields("first second third fourth fifth sixth seventh eighth ninth tenth")
)

// String writes the phrase in one way, whatever its spelling.
func (p *Phrase) String() string {
	text := p.Anchor
	if p.Recurring != nil {
		text = p.Recurring.String()
	}
	for i, d := range p.Dates {
		if i > 0 {
			text += ", "
		}
		text += d.String()
	}
	for _, m := range p.Moves {
		text = m.around(text)
	}
	return text
}

func (m Move) around(day string) string {
	size, side, way, neighbour := m.Count, "after", "later", "next"
	if m.Count < 0 {
		size, side, way, neighbour = -m.Count, "before", "earlier", "previous"
	}
	amount := fmt.Sprintf("%d %s", size, m.Unit)
	if size != 1 {
		amount += "s"
	}
	switch {
	case m.IfClosed:
		return fmt.Sprintf("%s, or the %s business day", day, neighbour)
	case m.IfDay != 0:
		return fmt.Sprintf("%s, or %s %s if that is %s %d", day, amount, way, monthNames[m.IfMonth-1], m.IfDay)
	case strings.Contains(day, ", or "):
		day = "(" + day + ")"
	}
	return fmt.Sprintf("%s %s %s", amount, side, day)
}

func (r *Recurring) String() string {
	months := "every month"
	if len(r.Months) < len(monthNames) {
		names := make([]string, len(r.Months))
		for i, m := range r.Months {
			names[i] = monthNames[m-1]
		}
		months = strings.Join(names, ", ")
	}
	switch {
	case r.Nth == 0:
		return "every " + string(r.Unit)
	case r.Nth == -1:
		return fmt.Sprintf("last %s of %s", r.Unit, months)
	case r.Nth < 0:
		return fmt.Sprintf("%s last %s of %s", ordinal(-r.Nth), r.Unit, months)
	}
	return fmt.Sprintf("%s %s of %s", ordinal(r.Nth), r.Unit, months)
}

func ordinal(n int) string {
	if n <= len(ordinalNames) {
		return ordinalNames[n-1]
	}
	suffix := "th"
	if n > 20 && n%10 >= 1 && n%10 <= 3 {
		suffix = []string{"st", "nd", "rd"}[n%10-1]
	}
	return fmt.Sprint(n, suffix)
}
