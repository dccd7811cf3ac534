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
	// Settings says where the reader of an error can settle an ambiguity.
	Settings string

	mutex sync.Mutex
	notes []string
}

// Column is a column's cells as text, trimmed. A nil Column reads as empty cells.
type Column struct {
	// Name is what the column is found by. Header is what the file calls it.
	Name, Header string
	Form         Form
	table        *Table
	cells        cells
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
		t.Add(title, func(i int) string { return strings.TrimSpace(rows[i][c]) })
	}
	return t, nil
}

// Add adds a column with the text that cell gives for each row.
func (t *Table) Add(name string, cell func(row int) string) *Column {
	var built cellsBuilder
	for i := range t.rows {
		built.add(cell(i))
	}
	c := &Column{Name: name, Header: name, table: t, cells: built.done()}
	t.Columns = append(t.Columns, c)
	return c
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// Row returns the number that an editor or spreadsheet shows for row i.
func (t *Table) Row(i int) int { return int(t.rows[i]) }

// Notef records something about how the file was understood.
func (t *Table) Notef(format string, args ...any) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if note := fmt.Sprintf(format, args...); !slices.Contains(t.notes, note) {
		t.notes = append(t.notes, note)
	}
}

// Notes returns how the file was understood, in alphabetical order.
func (t *Table) Notes() []string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return slices.Sorted(slices.Values(t.notes))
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
	return c.cells.at(i)
}

// Errorf returns an error that names the file, row i and the column.
func (c *Column) Errorf(i int, format string, args ...any) error {
	return c.table.Errorf(i, c.Header, format, args...)
}

// Where returns a copy of the column that is empty in the rows that keep rejects.
func (c *Column) Where(keep func(row int) bool) *Column {
	if c == nil {
		return nil
	}
	var built cellsBuilder
	for i := range c.cells.ends {
		if keep(i) {
			built.add(c.Text(i))
		} else {
			built.add("")
		}
	}
	kept := *c
	kept.cells = built.done()
	return &kept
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
