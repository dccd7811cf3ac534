package market

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/table"
)

// fieldSource is a file that may hold fields.
type fieldSource struct {
	table string
	// part has no rows if nothing is needed from the file, or if err is set.
	// It is nil if not even the header could be read.
	part *table.Table
	err  error
}

// readOtherTables reads the tables that hold a needed field or list.
func (l *loader) readOtherTables() (sources []fieldSource) {
	if len(l.fields) == 0 && len(l.needs.Lists) == 0 {
		return nil
	}
	for _, name := range l.folder.Names() {
		switch name {
		case securitiesTable, pricesTable, actionsTable, fxTable, withholdingTable, ratesTable, disruptionsTable, decisionsTable:
			continue
		}
		var wanted func(*table.Table) bool
		if !l.isList(name) {
			wanted = l.hasField
		}
		for _, file := range l.folder.ReadIf(name, wanted) {
			sources = append(sources, fieldSource{name, file.Table, file.Err})
		}
	}
	return sources
}

func (l *loader) isList(name string) bool {
	return slices.ContainsFunc(l.needs.Lists, func(list List) bool { return datamap.TableName(list.Name) == name })
}

func (l *loader) hasField(header *table.Table) bool {
	return slices.ContainsFunc(l.fields, func(f Field) bool { return header.Has(f.Name) })
}

func (l *loader) readFields(securities, prices []*table.Table, others []fieldSource) error {
	var sources []fieldSource
	for _, part := range securities {
		sources = append(sources, fieldSource{table: securitiesTable, part: part})
	}
	for _, part := range prices {
		sources = append(sources, fieldSource{table: pricesTable, part: part})
	}
	for _, source := range others {
		if !l.isList(source.table) {
			sources = append(sources, source)
		}
	}
	l.columns, l.shortfalls.fields = map[Field]*Column{}, map[Field]error{}
	for _, field := range l.fields {
		column, err := l.readField(field, sources)
		if column == nil && err == nil {
			err = absence(field, sources)
		}
		l.columns[field], l.shortfalls.fields[field] = column, err
	}
	l.lists, l.shortfalls.lists = map[string]*Rows{}, map[string]error{}
	for _, list := range l.needs.Lists {
		l.lists[list.key()], l.shortfalls.lists[list.key()] = l.readList(list, others)
	}
	return nil
}

// isKeyed reports whether the file's rows say whose they are, and from when.
func (s fieldSource) isKeyed() bool {
	return s.part.Has(idNames...) && (s.table == securitiesTable || s.part.Has(dateNames...))
}

// readField gathers a field from every file that has it, and returns nil if none does.
func (l *loader) readField(field Field, sources []fieldSource) (*Column, error) {
	column := &Column{values: valueStore{kind: field.Kind}}
	var changes []change
	for _, source := range sources {
		if source.part != nil && (!source.part.Has(field.Name) || !source.isKeyed()) {
			continue
		}
		if source.part == nil {
			return nil, fmt.Errorf("%w; if it holds no fields, move it out of the data folder", source.err)
		}
		if source.err != nil {
			return nil, source.err
		}
		r := l.rowsOf(source.table, source.part)
		if changes = column.appendChanges(changes, r, field.Name); r.err != nil {
			return nil, r.err
		}
	}
	if len(column.files) == 0 {
		return nil, nil
	}
	warnOfNamesakes(field, sources)
	column.changes = groupBy(changes, l.Len(), func(c *change) Security { return c.security })
	for s, changes := range column.changes {
		slices.SortStableFunc(changes, func(a, b change) int { return int(a.date - b.date) })
		distinct := changes[:0]
		for _, c := range changes {
			n := len(distinct)
			if n == 0 || distinct[n-1].date != c.date {
				distinct = append(distinct, c)
				continue
			}
			var same bool
			if distinct[n-1].value, same = column.values.agree(distinct[n-1].value, c.value); !same {
				return nil, disagreement(column.place(distinct[n-1]), column.place(c), "the %s of %s%s", field.Name, l.ids[s], on(c.date))
			}
		}
		column.changes[s] = distinct
	}
	return column, nil
}

// warnOfNamesakes is for a column with a field's name that may not do what the
// user expects. It may lack a key, and count for nothing. Or data.hcl maps "GICS
// Sector" to sector, and another file has a "Sector" of its own that overrules it.
func warnOfNamesakes(field Field, sources []fieldSource) {
	var mapped *table.Column
	var namesakes []*table.Table
	for _, source := range sources {
		switch c, _ := source.part.Find(field.Name); {
		case c == nil:
		case !source.isKeyed():
			source.part.Warnf("its column %s is not used, as the file lacks an id or a date column", table.Quote(c.Header))
		case table.Key(c.Header) != table.Key(field.Name):
			mapped = c
		case c.Name != field.Name:
			namesakes = append(namesakes, source.part)
		}
	}
	for _, part := range namesakes {
		if mapped != nil {
			part.Warnf("its own column supplies %s too, which data.hcl maps to %s elsewhere; map it here as well if that is meant, or list it under ignore",
				field.Name, table.Quote(mapped.Header))
		}
	}
}

func on(d date.Date) string {
	if d.IsZero() {
		return ""
	}
	return " on " + d.String()
}

func (c *Column) appendChanges(changes []change, r *rowReader, name string) []change {
	ids, dates := r.column(idNames), table.Dates{}
	if r.table != securitiesTable {
		dates = r.dates(r.column(dateNames))
	}
	read, err := c.values.reader(name, r.column([]string{name}))
	r.fail(err)
	part := int32(len(c.files))
	c.files = append(c.files, r.part.File)
	for changes = slices.Grow(changes, r.part.Len()); r.next(); {
		var dated date.Date
		if dates.Column != nil {
			dated = r.date(dates)
		}
		if s, known := r.security(ids, dated); known {
			value, given, err := read(r.row)
			if r.fail(err); given {
				changes = append(changes, change{value, dated, s, part, int32(r.part.Row(r.row))})
			}
		}
	}
	return changes
}

// absence says where a field was looked for, and what came close.
func absence(field Field, sources []fieldSource) error {
	var files, hints []string
	for _, source := range sources {
		file := source.part.File
		if source.part.Has(field.Name) {
			hints = append(hints, fmt.Sprintf("%s has it, but needs an id and a date column too", file))
		} else if near := source.part.Nearest(field.Name); near != "" {
			hints = append(hints, fmt.Sprintf("%s has %q", file, near))
		}
		files = append(files, file)
	}
	message := fmt.Sprintf("no table has a column for the field %s", field.Name)
	if len(files) > 0 {
		message += fmt.Sprintf(" (looked in %s)", table.Some(union(files, nil)))
	}
	if len(hints) > 0 {
		message += "; " + table.Some(hints)
	}
	return &absentError{message + "; add the column to securities or to a table with date and id, or map one to it in data.hcl"}
}

// listRow is a row of a list before it is grouped.
type listRow struct {
	security Security
	date     date.Date
	cells    []Cell
}

func (l *loader) readList(list List, sources []fieldSource) (*Rows, error) {
	var rows []listRow
	found := false
	for _, source := range sources {
		if source.table != datamap.TableName(list.Name) {
			continue
		}
		if found = true; source.err != nil {
			return nil, source.err
		}
		r := l.rowsOf(source.table, source.part)
		if rows = appendListRows(rows, r, list.Columns); r.err != nil {
			return nil, r.err
		}
	}
	if !found {
		names := []string{"date", "id"}
		for _, column := range list.Columns {
			names = append(names, column.Name)
		}
		return nil, missingTable(list.Name, strings.Join(names, ","))
	}
	slices.SortFunc(rows, func(a, b listRow) int {
		if a.date != b.date {
			return int(a.date - b.date)
		}
		if a.security != b.security {
			return int(a.security - b.security)
		}
		return slices.CompareFunc(a.cells, b.cells, compareCells)
	})
	all := make([][]edition, l.Len())
	for _, row := range rows {
		editions := all[row.security]
		if len(editions) == 0 || editions[len(editions)-1].date != row.date {
			editions = append(editions, edition{date: row.date})
		}
		latest := &editions[len(editions)-1]
		latest.rows, all[row.security] = append(latest.rows, row.cells), editions
	}
	return &Rows{all}, nil
}

func appendListRows(rows []listRow, r *rowReader, columns []Field) []listRow {
	dates, ids := r.dates(r.column(dateNames)), r.column(idNames)
	stores, readers := make([]valueStore, len(columns)), make([]cellReader, len(columns))
	for i, field := range columns {
		var err error
		stores[i].kind = field.Kind
		readers[i], err = stores[i].reader(field.Name, r.column([]string{field.Name}))
		r.fail(err)
	}
	for r.next() {
		dated := r.date(dates)
		s, known := r.security(ids, dated)
		if !known {
			continue
		}
		cells := make([]Cell, len(columns))
		for i, read := range readers {
			value, given, err := read(r.row)
			if r.fail(err); given && value != 0 {
				cells[i] = Cell{stores[i].value(value), true}
			}
		}
		rows = append(rows, listRow{s, dated, cells})
	}
	return rows
}

func missingTable(name, columns string) error {
	return errors.New("the spec needs the table " + name + ", which the data does not have; add " + name + ".csv with the columns " + columns)
}
