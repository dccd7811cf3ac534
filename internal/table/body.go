package table

import (
	"fmt"
	"slices"
	"strings"
)

// body gathers a table's rows, and tells them from the notes below it.
type body struct {
	table   *Table
	options Options
	header  []string
	columns []cellsBuilder
	// room is how many more bytes the table may take, out of limit.
	room, limit int64

	reserved bool

	lastRow int
	// notes are rows that are a footer, unless a row of data follows them.
	notes             []record
	short, firstShort int
}

// setHeader gives the table its columns, and returns nil if its rows are not wanted.
func (t *Table) setHeader(header []string, options Options, limit int64) *body {
	for i, name := range header {
		if name == "" {
			name = fmt.Sprintf("column %d", i+1)
		}
		name = strings.Clone(name)
		t.Columns = append(t.Columns, &Column{Name: name, Header: name, Form: options.Form, table: t})
	}
	if options.Wanted != nil && !options.Wanted(t) {
		return nil
	}
	return &body{table: t, options: options, header: header, columns: make([]cellsBuilder, len(header)), room: limit, limit: limit}
}

// readRecords finds the header and reads the rows below it.
func (t *Table) readRecords(next nextRecord, options Options, limit int64) error {
	records, cutShort := sample(next, options)
	if len(records) == 0 {
		if cutShort != nil {
			return cutShort
		}
		return fmt.Errorf("%s %w; export it again, or delete it", t.File, ErrEmpty)
	}
	index, score := findHeader(records, options)
	header := records[index]
	if _, err := t.checkRow(header.row, header.cells); err != nil {
		return err
	}
	names := header.cells
	for names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	if score == 0 {
		t.Notef("there is no header, so the columns are called column 1, column 2 and so on")
		names = make([]string, len(header.cells))
	} else if records = records[index+1:]; index > 0 {
		t.Notef("the header is row %d", header.row)
	}
	b := t.setHeader(names, options, limit)
	if b == nil {
		return nil
	}
	b.lastRow = header.row
	for {
		r, err := record{}, cutShort
		if len(records) > 0 {
			r, records, err = records[0], records[1:], nil
		} else if err == nil {
			r, err = next()
		}
		if options.LastRow > 0 && (r.row > options.LastRow || b.lastRow >= options.LastRow) || r.row == 0 && err == nil {
			b.finish()
			return nil
		}
		if err == nil {
			err = b.take(r)
		}
		if err != nil {
			return err
		}
	}
}

func (b *body) take(r record) error {
	count, first := r.filled()
	if count == 0 || r.row < b.options.FirstRow {
		return nil
	}
	if err := b.charge(r); err != nil {
		return err
	}
	afterGap := r.row > b.lastRow+1
	b.lastRow = r.row
	if len(r.cells) >= len(b.header) && slices.Equal(r.cells[:len(b.header)], b.header) {
		b.table.Notef("the header is repeated, as in files that were joined")
		return nil
	}
	if b.options.LastRow == 0 && b.isNote(r, count, first, afterGap) {
		r.cells = slices.Clone(r.cells)
		b.notes = append(b.notes, r)
		return nil
	}
	for _, note := range b.notes {
		if err := b.add(note); err != nil {
			return err
		}
	}
	b.notes = nil
	return b.add(r)
}

// isNote reports whether a row could belong to a footer: a sentence on its own,
// a total, or after a gap a remark that does not fit the columns.
func (b *body) isNote(r record, count int, first string, afterGap bool) bool {
	switch first {
	case "```":
		return count == 1
	case "Total", "TOTAL", "total", "Totals", "Total:", "Sum", "Grand Total", "Grand total", "Subtotal":
		return len(b.header) > 1 && !slices.ContainsFunc(r.cells, func(cell string) bool { return cell != first && isWords(cell) })
	}
	inFooter := len(b.notes) > 0
	misfit := b.table.separator != 0 && len(r.cells) != len(b.header)
	if len(b.header) == 1 || count > 1 && (!misfit || !afterGap && !inFooter) || !isWords(first) {
		return false
	}
	return inFooter && count == 1 || strings.ContainsAny(first, " :#©*")
}

// charge counts a row against the limits, whether or not it turns out to be data.
func (b *body) charge(r record) error {
	size, err := b.table.checkRow(r.row, r.cells)
	if b.room -= size + cellCost*int64(max(len(b.header), len(r.cells))); err == nil && b.room < 0 {
		return fmt.Errorf("%s, row %d: the table takes more than %s, the limit for a file of its size; save it as CSV with every cell written out, or split it",
			b.table.File, r.row, mebibytes(b.limit))
	}
	return err
}

// add appends a row of data.
func (b *body) add(r record) error {
	t, width := b.table, len(b.header)
	if t.separator != 0 && len(r.cells) != width {
		if err := b.checkWidth(r); err != nil {
			return err
		}
	}
	t.rows = append(t.rows, int32(r.row))
	for i := range b.columns {
		if i < len(r.cells) {
			b.columns[i].add(r.cells[i])
		} else {
			b.columns[i].add("")
		}
	}
	if t.size > 0 && !b.reserved && b.limit-b.room > bytesToEstimate {
		b.reserve()
	}
	return nil
}

const bytesToEstimate = 256 << 10

// reserve makes room for a whole text file at once, going by its first rows.
func (b *body) reserve() {
	t, read := b.table, b.table.Len()*len(b.columns)
	for i := range b.columns {
		read += b.columns[i].text.Len()
	}
	b.reserved = true
	times := t.size / read * 9 / 8
	t.rows = slices.Grow(t.rows, times*t.Len())
	for i := range b.columns {
		b.columns[i].ends = slices.Grow(b.columns[i].ends, times*t.Len())
		b.columns[i].text.Grow(times * b.columns[i].text.Len())
	}
}

// checkWidth judges a line of text that has more or fewer cells than the header.
func (b *body) checkWidth(r record) error {
	t, width := b.table, len(b.header)
	if len(r.cells) > width {
		if count, first := (record{cells: r.cells[width:]}).filled(); count > 0 {
			return fmt.Errorf("%s, row %d: the row has more cells than the header's %d, starting with %s; put quotation marks around any cell that holds %q",
				t.File, r.row, width, Quote(first), t.separator)
		}
		return nil
	}
	if r.unfinished && b.short == 0 && t.Len() > 0 {
		return fmt.Errorf("%s, row %d: the file ends after %d of the row's %d cells, as if cut off; export it again, or complete the row",
			t.File, r.row, len(r.cells), width)
	}
	if b.short++; b.short == 1 {
		b.firstShort = r.row
	}
	return nil
}

func (b *body) finish() {
	for i, c := range b.table.Columns {
		c.cells = b.columns[i].done()
	}
	if len(b.notes) > 0 {
		_, first := b.notes[0].filled()
		b.table.Notef("the table ends above row %d, %s", b.notes[0].row, Quote(first))
	}
	if b.short > 0 {
		b.table.Warnf("row %d has fewer cells than the header (%d such in all); the last columns were taken to be empty", b.firstShort, b.short)
	}
}
