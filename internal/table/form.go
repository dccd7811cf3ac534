package table

import (
	"fmt"
	"time"
)

// Form is what is known about how a column is written. The zero Form leaves it
// to the cells.
type Form struct {
	// Decimal is the decimal mark: '.' or ','.
	Decimal byte
	// Unit is what a number counts.
	Unit Unit
	// Order is the order of day, month and year.
	Order DateOrder
	// Zone is where the days begin and end, for times that are given in UTC.
	Zone *time.Location

	inWorkbook bool
	from1904   bool // serial numbers count from 1904, as in old Mac workbooks
}

// Unit is a name from [UnitNames].
type Unit string

// Percent is the unit of a column in which 15 means 15%.
const Percent Unit = "percent"

// UnitNames lists the units.
var UnitNames = []Unit{"basis_points", Percent, "hundredths", "ones", "thousands", "millions", "billions"}

var unitPowers = map[Unit]int32{"hundredths": -2, "thousands": 3, "millions": 6, "billions": 9, "basis_points": -2}

// choices is a set of the ways in which a cell can be read: decimal marks, or date orders.
type choices uint8

// judge returns the ways in which a cell can be read, none if it is not of the
// kind at all, and whether they give different values.
type judge func(text string) (possible choices, matters bool)

// verdict is what a column's cells say about its form.
type verdict struct {
	possible choices
	// doubtful is the first row whose value depends on the choice, or -1.
	doubtful int
	// narrowed is the last row that ruled something out. clashing is a row that
	// rules out all the rest, or -1.
	narrowed, clashing int
}

func (c *Column) survey(rows int, all choices, judge judge) verdict {
	v := verdict{possible: all, doubtful: -1, clashing: -1}
	previous := ""
	for i := range rows {
		text := c.Text(i)
		if text == previous {
			continue
		}
		previous = text
		possible, matters := judge(text)
		if matters && v.doubtful < 0 {
			v.doubtful = i
		}
		switch left := v.possible & possible; {
		case possible == 0 || left == v.possible:
		case left == 0:
			v.clashing = i
			return v
		default:
			v.possible, v.narrowed = left, i
		}
	}
	return v
}

// neighbours returns the ways that the first rows of the other columns leave open.
func (c *Column) neighbours(all choices, judge judge) choices {
	const rows = 1000
	possible := all
	for _, other := range c.table.Columns {
		if v := other.survey(min(rows, c.table.Len()), all, judge); v.clashing < 0 && !other.isConstant {
			possible &= v.possible
		}
	}
	return possible
}

func (c *Column) clash(v verdict, about string) error {
	return c.Errorf(v.clashing, "%s and %s in row %d differ in %s; write the whole column one way",
		Quote(c.Text(v.clashing)), Quote(c.Text(v.narrowed)), c.table.Row(v.narrowed), about)
}

func (c *Column) notef(format string, args ...any) {
	c.table.Notef("%s %s", Quote(c.Header), fmt.Sprintf(format, args...))
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
