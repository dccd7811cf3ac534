package table

import (
	"math/bits"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

// DateOrder is the order of the numbers in a date such as 01/02/2024.
type DateOrder uint8

// The orders. A date that starts with a four-digit year needs none.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
	YearFirst

	anyOrder choices = 1<<DayFirst | 1<<MonthFirst | 1<<YearFirst
)

// OrderNames names each [DateOrder].
var OrderNames = []string{DayFirst: "day_first", MonthFirst: "month_first", YearFirst: "year_first"}

// Dates reads a column as dates, on one goroutine. The zero Dates reads as missing values.
type Dates struct {
	Column *Column
	order  DateOrder
	// known holds the cells read so far, as a column repeats its dates.
	known map[string]date.Date
}

const maxKnownDates = 1 << 16

// Dates settles the order of the column's days and months, and returns its reader.
func (c *Column) Dates() (Dates, error) {
	if c == nil {
		return Dates{}, nil
	}
	d := Dates{c, c.Form.Order, map[string]date.Date{}}
	if d.order != 0 {
		return d, nil
	}
	v := c.survey(c.table.Len(), anyOrder, dateJudge())
	if v.clashing >= 0 {
		return d, c.clash(v, "the order of day and month")
	}
	isOpen := func(possible choices) bool { return bits.OnesCount8(uint8(possible)) != 1 }
	if isOpen(v.possible) && v.doubtful >= 0 {
		if v.possible &= c.neighbours(anyOrder, dateJudge()); isOpen(v.possible) {
			return d, c.Errorf(v.doubtful, "%s could have its day or its month first, and no date in the file says which; %s",
				Quote(c.Text(v.doubtful)), c.table.remedy(`dates = "day_first" or "month_first"`, "write the dates like 2024-12-31"))
		}
	}
	if d.order = DateOrder(bits.TrailingZeros8(uint8(v.possible))); !isOpen(v.possible) {
		c.notef("has dates that are %s", OrderNames[d.order])
	}
	return d, nil
}

func dateJudge() judge {
	seen := map[string]bool{}
	return func(text string) (possible choices, matters bool) {
		if _, iso := ISODate(text); iso || seen[text] {
			return 0, false
		}
		if len(seen) < maxKnownDates {
			seen[text] = true
		}
		written, previous := parseDate(text), date.Date(0)
		for order := DayFirst; order <= YearFirst; order++ {
			if d := written.under[order]; !d.IsZero() && (order != YearFirst || !written.yearFirstIfAsked) {
				possible, matters, previous = possible|1<<order, matters || !previous.IsZero() && d != previous, d
			}
		}
		return possible, matters
	}
}

// At reads row i, and returns the zero Date for a missing value.
func (d Dates) At(i int) (date.Date, error) {
	c := d.Column
	text := c.Text(i)
	if day, iso := ISODate(text); iso || text == "" {
		return day, nil
	}
	if day, ok := d.known[text]; ok || IsMissing(text) {
		return day, nil
	}
	written := parseDate(text)
	day := written.under[d.order]
	switch {
	case written.serial && c.Form.from1904:
		day = day.AddDays(1462)
	case !written.instant.IsZero() && c.Form.Zone != nil:
		day = date.New(written.instant.In(c.Form.Zone).Date())
	case !written.instant.IsZero() && !written.instant.Equal(written.instant.Truncate(24*time.Hour)):
		c.table.Warnf("%s holds times in UTC, whose dates were taken as they stand; if the market's date differs, %s",
			Quote(c.Header), c.table.remedy("time_zone", "write plain dates"))
	case written.shortYear:
		c.table.Warnf("%s has years of two digits, which were read as %d to %d; write four digits to be sure", Quote(c.Header), firstShortYear, firstShortYear+99)
	}
	if day.IsZero() {
		return 0, c.Errorf(i, "%s is not a date; write it like 2024-12-31%s", Quote(text), c.RowHint(i))
	}
	if len(d.known) < maxKnownDates {
		d.known[text] = day
	}
	return day, nil
}

// ISODate reads a date written exactly as 2024-12-31, without allocating.
func ISODate[T string | []byte](text T) (date.Date, bool) {
	if len(text) != len(time.DateOnly) || text[4] != '-' || text[7] != '-' {
		return 0, false
	}
	y0, y1, y2, y3, m0, m1, d0, d1 := text[0]-'0', text[1]-'0', text[2]-'0', text[3]-'0', text[5]-'0', text[6]-'0', text[8]-'0', text[9]-'0'
	if max(y0, y1, y2, y3, m0, m1, d0, d1) > 9 {
		return 0, false
	}
	d := dateOf(int(y0)*1000+int(y1)*100+int(y2)*10+int(y3), int(m0*10+m1), int(d0*10+d1))
	return d, !d.IsZero()
}

// dateOf returns the zero Date if there is no such day.
func dateOf(year, month, day int) date.Date {
	if !date.Valid(year, time.Month(month), day) {
		return 0
	}
	return date.New(year, time.Month(month), day)
}
