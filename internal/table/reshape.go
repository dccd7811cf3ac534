package table

import "slices"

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

// AddConstant adds a column with one text in every row, in place of any of that name.
func (t *Table) AddConstant(name, text string) *Column {
	t.Drop(name)
	c := &Column{Name: name, Header: name, table: t, cells: cells{text: text}, isConstant: true}
	t.Columns = append(t.Columns, c)
	return c
}

// Drop removes the columns of a name.
func (t *Table) Drop(name string) {
	t.Columns = slices.DeleteFunc(t.Columns, func(c *Column) bool { return Key(c.Name) == Key(name) })
}

// Pick returns a table of some rows and columns. A row may be picked more than once.
func (t *Table) Pick(rows []int, columns []*Column) *Table {
	picked := &Table{File: t.File, Settings: t.Settings, separator: t.separator, notes: t.Notes(), warnings: t.Warnings()}
	for _, i := range rows {
		picked.rows = append(picked.rows, t.rows[i])
	}
	for _, c := range columns {
		var added *Column
		if c.isConstant {
			added = picked.AddConstant(c.Name, c.cells.text)
		} else {
			added = picked.Add(c.Name, func(i int) string { return c.Text(rows[i]) })
		}
		added.Header, added.Form = c.Header, c.Form
	}
	return picked
}

// Where returns a copy of the column that is empty in the rows that keep rejects.
func (c *Column) Where(keep func(row int) bool) *Column {
	if c == nil {
		return nil
	}
	var built cellsBuilder
	for i := range c.table.rows {
		if keep(i) {
			built.add(c.Text(i))
		} else {
			built.add("")
		}
	}
	kept := *c
	kept.cells, kept.isConstant = built.done(), false
	return &kept
}
