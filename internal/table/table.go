// Package table reads a table from a file as people and vendors save it: CSV or
// TSV in any common encoding, gzip, xlsx or Parquet. Start with [ReadFile], or
// [Read] for bytes.
//
// Reading has two steps. The first finds the header and the rows and keeps every
// cell as text. The second is the caller's: [Column.Numbers] and [Column.Dates]
// decide one form for a whole column, and refuse to guess where the column
// leaves it open. A column that nobody asks for is never parsed.
package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// Table is a header and its rows.
type Table struct {
	// File names the table in errors.
	File    string
	Columns []*Column
	rows    []int32 // each row's number in the file
	// Settings is [Options.Settings].
	Settings string
	// These are zero unless the file is text.
	separator byte
	size      int

	mutex           sync.Mutex
	notes, warnings []string
}

// Column is a column's cells as text, trimmed. A nil Column reads as empty cells.
type Column struct {
	// Name is what the column is found by. Header is what the file calls it.
	Name, Header string
	Form         Form
	// Origin, if set, holds for each row the header of the column that its cell came from.
	Origin *Column

	table *Table
	cells cells
	// isConstant says that cells.text is the cell of every row.
	isConstant bool
}

// cells are texts laid end to end, which the garbage collector need not visit.
type cells struct {
	text string
	ends []uint32
}

func (c *cells) at(i int) string {
	start := uint32(0)
	if i > 0 {
		start = c.ends[i-1]
	}
	return c.text[start:c.ends[i]]
}

type cellsBuilder struct {
	text strings.Builder
	ends []uint32
}

func (b *cellsBuilder) add(text string) {
	b.text.WriteString(text)
	b.ends = append(b.ends, uint32(b.text.Len()))
}

func (b *cellsBuilder) done() cells { return cells{b.text.String(), b.ends} }

// New makes a table from cells in memory, counting the header as row 1.
func New(name string, header []string, rows [][]string) (*Table, error) {
	t := &Table{File: name, rows: make([]int32, len(rows))}
	for i, row := range rows {
		if t.rows[i] = int32(i + 2); len(row) != len(header) {
			return nil, fmt.Errorf("%s, row %d: the row has %d cells, but the table has %d columns", name, i+2, len(row), len(header))
		}
	}
	for c, title := range header {
		t.Add(title, func(i int) string { return Tidy(rows[i][c]) })
	}
	return t, nil
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// Row returns the number that an editor or spreadsheet shows for row i.
func (t *Table) Row(i int) int { return int(t.rows[i]) }

// Notef records something about how the file was understood.
func (t *Table) Notef(format string, args ...any) { t.record(&t.notes, fmt.Sprintf(format, args...)) }

// Warnf records something that was assumed about the file and may be wrong.
func (t *Table) Warnf(format string, args ...any) {
	t.record(&t.warnings, fmt.Sprintf(format, args...))
}

// Notes returns how the file was understood, in alphabetical order.
func (t *Table) Notes() []string { return t.recorded(&t.notes) }

// Warnings returns what was assumed about the file, in alphabetical order.
func (t *Table) Warnings() []string { return t.recorded(&t.warnings) }

func (t *Table) record(list *[]string, text string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if i, found := slices.BinarySearch(*list, text); !found {
		*list = slices.Insert(*list, i, text)
	}
}

func (t *Table) recorded(list *[]string) []string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return slices.Clone(*list)
}

// Errorf returns an error about row i of a column that the table may lack.
func (t *Table) Errorf(i int, column, format string, args ...any) error {
	return fmt.Errorf("%s, row %d, column %s: %s", t.File, t.Row(i), Quote(column), fmt.Sprintf(format, args...))
}

// Text returns the cell in row i.
func (c *Column) Text(i int) string {
	if c == nil {
		return ""
	}
	if c.isConstant {
		return c.cells.text
	}
	return c.cells.at(i)
}

// Errorf returns an error that names the file, row i and the column.
func (c *Column) Errorf(i int, format string, args ...any) error {
	if c.Origin != nil {
		return c.table.Errorf(i, c.Origin.Text(i), format, args...)
	}
	return c.table.Errorf(i, c.Header, format, args...)
}

// Quote quotes a cell for a message, cutting a long one short.
func Quote(text string) string {
	const longest = 60
	if len(text) <= longest {
		return strconv.Quote(text)
	}
	end := longest
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(text[:end] + "…")
}

// Some joins the first few items for a message, and counts the rest.
func Some(items []string) string {
	const shown = 12
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}
