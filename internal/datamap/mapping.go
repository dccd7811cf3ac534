package datamap

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rulebook/rulebook/internal/table"
)

// Adjustment says what a vendor has already worked into its closes.
type Adjustment uint8

// The adjustments.
const (
	AsTraded Adjustment = iota
	ForSplits
	ForSplitsAndDividends
)

var adjustmentNames = []string{"no", "splits", "splits_and_dividends"}

// mapping is a table block of data.hcl. The zero mapping changes nothing.
type mapping struct {
	table string
	where string // the block's place, for errors
	files []string

	options table.Options
	// keep and drop hold, by header, the cells that choose a row.
	keep, drop map[string][]string
	ignore     []string
	// columns, constants and units are by our name for the column.
	columns, constants map[string]string
	units              map[string]table.Unit
	// Under wide, the headers become the column wideNames and the cells wideValues.
	wideNames, wideValues string
	// actions holds, by type of action, the header of its column.
	actions  map[string]string
	adjusted Adjustment
	// beyondNames is set if the block does more than choose files and name columns.
	beyondNames bool
}

func (m *mapping) onlyRenames() bool { return !m.beyondNames }

// reshapes reports whether the table's columns may differ from the file's.
func (m *mapping) reshapes() bool { return m.beyondNames || len(m.columns) > 0 }

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

// apply gives a file the table's shape.
func (m *mapping) apply(t *table.Table, captured map[string]string) (*table.Table, error) {
	t, err := m.filter(t)
	if err == nil {
		err = m.nameColumns(t)
	}
	switch {
	case err != nil:
	case m.wideNames != "":
		t, err = m.lengthen(t)
	case len(m.actions) > 0:
		t, err = m.gatherActions(t)
	}
	if err != nil {
		return nil, err
	}
	for _, name := range sortedKeys(captured) {
		t.AddConstant(name, captured[name]).Form = m.options.Form
		t.Notef("%s is taken from the file's name", name)
	}
	for _, name := range sortedKeys(m.constants) {
		t.AddConstant(name, m.constants[name]).Form.Decimal = '.'
		t.Notef("%s is %s in every row", name, table.Quote(m.constants[name]))
	}
	for _, name := range sortedKeys(m.units) {
		c, err := m.column(t, name)
		if err != nil {
			return nil, err
		}
		c.Form.Unit = m.units[name]
	}
	return t, nil
}

// column returns a column that data.hcl names.
func (m *mapping) column(t *table.Table, name string) (*table.Column, error) {
	c, err := t.Find(name)
	if c != nil || err != nil {
		return c, err
	}
	advice := "correct the name"
	if near := t.Nearest(name); near != "" {
		advice = fmt.Sprintf("did you mean %s?", table.Quote(near))
	}
	return nil, fmt.Errorf("%s: %s has no column %s; it has %s; %s", m.where, t.File, table.Quote(name), t.Headers(), advice)
}

func (m *mapping) filter(t *table.Table) (*table.Table, error) {
	if len(m.keep)+len(m.drop) == 0 {
		return t, nil
	}
	rows := make([]int, t.Len())
	for i := range rows {
		rows[i] = i
	}
	for _, rule := range []struct {
		cells map[string][]string
		keeps bool
	}{{m.keep, true}, {m.drop, false}} {
		for _, header := range sortedKeys(rule.cells) {
			c, err := m.column(t, header)
			if err != nil {
				return nil, err
			}
			listed := map[string]bool{}
			for _, cell := range rule.cells[header] {
				listed[cell] = true
			}
			rows = slices.DeleteFunc(rows, func(i int) bool { return listed[c.Text(i)] != rule.keeps })
		}
	}
	if t.Notef("keep and drop leave %d of %d rows", len(rows), t.Len()); len(rows) == 0 && t.Len() > 0 {
		t.Warnf("keep and drop leave no row; they compare cells exactly, case included")
	}
	return t.Pick(rows, t.Columns), nil
}

// nameColumns applies ignore and columns. A mapped name hides the file's own column of that name.
func (m *mapping) nameColumns(t *table.Table) error {
	for _, header := range m.ignore {
		if !t.Has(header) {
			_, err := m.column(t, header)
			return err
		}
		t.Drop(header)
	}
	names := map[*table.Column][]string{}
	hidden := map[string]bool{}
	for _, name := range sortedKeys(m.columns) {
		c, err := m.column(t, m.columns[name])
		if err != nil {
			return err
		}
		names[c], hidden[table.Key(name)] = append(names[c], name), true
	}
	var columns []*table.Column
	for _, c := range t.Columns {
		if len(names[c]) == 0 && !hidden[table.Key(c.Name)] {
			columns = append(columns, c)
		}
		for _, name := range names[c] {
			named := *c
			named.Name = name
			columns = append(columns, &named)
		}
	}
	t.Columns = columns
	return nil
}
