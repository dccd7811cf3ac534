package market

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/table"
)

// The names under which a column is looked for, the proper one first.
var (
	idNames      = table.IDNames
	dateNames    = table.DateNames
	closeNames   = table.CloseNames
	volumeNames  = table.VolumeNames
	otherIDNames = []string{"other_id"}
)

// rowReader walks one file's rows. It keeps the first error and stops there,
// so that the code for a table reads as a list of its columns.
type rowReader struct {
	loader *loader
	table  string
	part   *table.Table
	row    int
	err    error
}

func (l *loader) rowsOf(name string, part *table.Table) *rowReader {
	return &rowReader{loader: l, table: name, part: part, row: -1}
}

// eachFile calls read for each file of a table, until one fails.
func (l *loader) eachFile(name string, read func(*rowReader)) error {
	parts, err := l.read(name)
	for _, part := range parts {
		r := l.rowsOf(name, part)
		if read(r); r.err != nil {
			return r.err
		}
	}
	return err
}

func (r *rowReader) next() bool {
	r.row++
	return r.err == nil && r.row < r.part.Len()
}

func (r *rowReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *rowReader) failf(c *table.Column, format string, args ...any) {
	r.fail(c.Errorf(r.row, format, args...))
}

func (r *rowReader) place() Place { return Place{r.part.File, r.part.Row(r.row)} }

// optional returns the column with the first of these names, or nil.
func (r *rowReader) optional(names []string) *table.Column {
	c, err := r.part.Find(names...)
	r.fail(err)
	return c
}

// column is optional for a column that must be there.
func (r *rowReader) column(names []string) *table.Column {
	c, err := r.part.Need(names...)
	r.fail(err)
	return c
}

func (r *rowReader) dates(c *table.Column) table.Dates {
	dates, err := c.Dates()
	r.fail(err)
	return dates
}

func (r *rowReader) numbers(c *table.Column, keep table.Keep) table.Numbers {
	numbers, err := c.Numbers(keep)
	r.fail(err)
	return numbers
}

// key returns a cell that may not be empty.
func (r *rowReader) key(c *table.Column) string {
	text := c.Text(r.row)
	if text == "" {
		r.failf(c, "the cell is empty; fill it in, or delete the row")
	}
	return text
}

// id returns the id in a cell, as data.hcl renames it on a date.
func (r *rowReader) id(c *table.Column, dated date.Date) string {
	return r.loader.folder.Rename(r.key(c), dated)
}

// otherID is id for a cell that is mostly empty. The marks of a missing value
// count here, though "NA" is still an id.
func (r *rowReader) otherID(c *table.Column, dated date.Date) string {
	if table.IsMissingText(c.Text(r.row)) {
		return ""
	}
	return r.id(c, dated)
}

func (r *rowReader) optionalDate(dates table.Dates) date.Date {
	d, err := dates.At(r.row)
	r.fail(err)
	return d
}

func (r *rowReader) date(dates table.Dates) date.Date {
	d := r.optionalDate(dates)
	if d.IsZero() {
		r.failf(dates.Column, "the row has no date; fill it in%s", dates.Column.RowHint(r.row))
	}
	return d
}

func (r *rowReader) number(numbers table.Numbers) decimal.NullDecimal {
	n, given, err := numbers.At(r.row)
	if r.fail(err); !given {
		return decimal.NullDecimal{}
	}
	return decimal.NewNullDecimal(n.Decimal())
}

func (r *rowReader) boolean(c *table.Column, otherwise bool) bool {
	yes, given, err := c.Boolean(r.row)
	r.fail(err)
	return yes || !given && otherwise
}

// security returns the row's security. A row for an unknown id is noted as a stray.
func (r *rowReader) security(ids *table.Column, dated date.Date) (Security, bool) {
	id := ID(r.id(ids, dated))
	s, known := r.loader.Lookup(id)
	if !known {
		r.loader.mutex.Lock()
		defer r.loader.mutex.Unlock()
		r.loader.strays = append(r.loader.strays, Stray{r.table, id, dated, r.place()})
	}
	return s, known
}

// disagreement is the error for two rows with one key.
func disagreement(first, second Place, about string, args ...any) error {
	return fmt.Errorf("%s and %s disagree about %s; correct or delete one of them", first, second, fmt.Sprintf(about, args...))
}
