package market

import (
	"sort"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/rating"
)

// Value is a field's value. Only the member for the field's [Kind] is set.
type Value struct {
	Number  decimal.Decimal
	Text    string
	Date    date.Date
	Rating  rating.Rating
	Boolean bool
}

// Column is one field's values over time.
type Column struct {
	values  valueStore
	changes [][]change // by security, then date
	files   []string
}

// change is a value from a date on; the zero date is the securities table's.
// A zero value clears the field.
type change struct {
	value     packed
	date      date.Date
	security  Security
	part, row int32
}

// Column returns a field's values, or nil if the market does not supply it.
func (m *Market) Column(f Field) *Column { return m.columns[f] }

// At returns a security's value on a day and the date of the row that gave it,
// which is zero for the securities table. It returns false if there is no value
// yet, or if the latest row cleared it.
func (c *Column) At(s Security, day date.Date) (v Value, dated date.Date, ok bool) {
	if c == nil {
		return Value{}, 0, false
	}
	changes := c.changes[s]
	n := datedBy(changes, day)
	if n == 0 || changes[n-1].value == 0 {
		return Value{}, 0, false
	}
	return c.values.value(changes[n-1].value), changes[n-1].date, true
}

// datedBy counts the changes up to a day. Most fields change at a steady pace,
// so it first guesses, which spares a search its many reads from memory.
func datedBy(changes []change, day date.Date) int {
	last := len(changes) - 1
	if last < 0 || day >= changes[last].date {
		return last + 1
	}
	if first := changes[0].date; day >= first {
		guess := int(int64(day-first) * int64(last) / int64(changes[last].date-first))
		for i := max(guess-1, 0); i <= guess+1 && i < last; i++ {
			if changes[i].date <= day && day < changes[i+1].date {
				return i + 1
			}
		}
	}
	return sort.Search(last, func(i int) bool { return changes[i].date > day })
}

// Changes calls visit with each value that a security has up to a day, oldest
// first, with its date and row.
func (c *Column) Changes(s Security, upTo date.Date, visit func(v Value, dated date.Date, place Place)) {
	if c == nil {
		return
	}
	for _, change := range c.changes[s] {
		if change.date <= upTo && change.value != 0 {
			visit(c.values.value(change.value), change.date, c.place(change))
		}
	}
}

// Files returns the files that have the field.
func (c *Column) Files() []string {
	if c == nil {
		return nil
	}
	return union(c.files, nil)
}

func (c *Column) place(of change) Place { return Place{c.files[of.part], int(of.row)} }

// Cell is a value in a list's row. Known is false for an empty one.
type Cell struct {
	Value
	Known bool
}

// Rows is a list's rows over time.
type Rows struct {
	editions [][]edition // by security, then date
}

// edition is all the rows of one security and date.
type edition struct {
	date date.Date
	rows [][]Cell
}

// List returns a list's rows, or nil if the market does not supply it.
func (m *Market) List(l List) *Rows { return m.lists[l.key()] }

// At returns all of a security's rows of the latest date on or before a day,
// sorted by their values. Cells are in the order of [List.Columns]. Callers
// must not change them.
func (r *Rows) At(s Security, day date.Date) (rows [][]Cell, ok bool) {
	if r == nil {
		return nil, false
	}
	editions := r.editions[s]
	n := sort.Search(len(editions), func(i int) bool { return editions[i].date > day })
	if n == 0 {
		return nil, false
	}
	return editions[n-1].rows, true
}
