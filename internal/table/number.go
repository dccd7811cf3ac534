package table

import (
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

// Form is what is known about how a column is written.
type Form struct{}

// Keep says in what unit a column's numbers are kept.
type Keep uint8

// The units in which numbers are kept.
const (
	AsDecimal Keep = iota
	InPercent
)

// Numbers reads a column as numbers.
type Numbers struct{ Column *Column }

// Numbers returns a reader of the column's numbers.
func (c *Column) Numbers(Keep) (Numbers, error) { return Numbers{c}, nil }

// At reads row i.
func (n Numbers) At(i int) (num.Scaled, bool, error) {
	text := n.Column.Text(i)
	if IsMissing(text) {
		return num.Scaled{}, false, nil
	}
	d, err := num.Parse(text)
	if err != nil {
		return num.Scaled{}, false, n.Column.Errorf(i, "%v", err)
	}
	return num.ScaledFrom(d), true, nil
}

// Dates reads a column as dates.
type Dates struct{ Column *Column }

// Dates returns a reader of the column's dates.
func (c *Column) Dates() (Dates, error) { return Dates{c}, nil }

// At reads row i.
func (d Dates) At(i int) (date.Date, error) {
	text := d.Column.Text(i)
	if IsMissing(text) {
		return 0, nil
	}
	day, err := date.Parse(text)
	if err != nil {
		return 0, d.Column.Errorf(i, "%v", err)
	}
	return day, nil
}
