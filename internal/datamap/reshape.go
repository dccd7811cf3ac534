package datamap

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/table"
)

// keyColumns returns the columns that stay as they are when others turn into
// rows: the mapped ones, and the date and id unless the headers supply them.
func (m *mapping) keyColumns(t *table.Table) (keys []*table.Column, err error) {
	for _, names := range [][]string{table.DateNames, table.IDNames} {
		if names[0] == m.wideNames {
			continue
		}
		c, err := t.Find(names...)
		if err != nil {
			return nil, err
		}
		if c != nil {
			keys = append(keys, c)
		}
	}
	for _, c := range t.Columns {
		if _, mapped := m.columns[c.Name]; mapped && !slices.Contains(keys, c) {
			keys = append(keys, c)
		}
	}
	return keys, nil
}

// lengthen turns each cell of a wide table into a row.
func (m *mapping) lengthen(t *table.Table) (*table.Table, error) {
	keys, err := m.keyColumns(t)
	if err != nil {
		return nil, err
	}
	spread := slices.DeleteFunc(slices.Clone(t.Columns), func(c *table.Column) bool { return slices.Contains(keys, c) })
	var rows []int
	var from []*table.Column
	size := int64(0)
	for i := range t.Len() {
		keySize := 0
		for _, key := range keys {
			keySize += len(key.Text(i))
		}
		for _, c := range spread {
			if table.IsMissingText(c.Text(i)) {
				continue
			}
			if size += int64(keySize + len(c.Header) + len(c.Text(i))); size > table.MaxFile {
				return nil, fmt.Errorf("%s is too large once each cell is a row; split it into several files", t.File)
			}
			rows, from = append(rows, i), append(from, c)
		}
	}
	long := t.Pick(rows, keys)
	names := long.Add(m.wideNames, func(i int) string { return from[i].Header })
	values := long.Add(m.wideValues, func(i int) string { return from[i].Text(rows[i]) })
	if values.Origin = names; len(spread) > 0 {
		names.Form, values.Form = spread[0].Form, spread[0].Form
	}
	long.Notef("%s is the header of each of %d columns, and %s its cells", m.wideNames, len(spread), m.wideValues)
	return long, nil
}

// foundAction is an action in a column of its own, with its numbers in plain text.
type foundAction struct{ kind, amount, new, old string }

// gatherActions turns columns of dividends and splits into rows of the actions table.
func (m *mapping) gatherActions(t *table.Table) (*table.Table, error) {
	var rows []int
	var found []foundAction
	var hidden []*table.Column
	for _, name := range sortedKeys(m.actions) {
		c, err := m.column(t, m.actions[name])
		if err != nil {
			return nil, err
		}
		kind, _ := action.ParseKind(name)
		numbers, err := c.Numbers(table.AsDecimal)
		for i := 0; i < t.Len() && err == nil; i++ {
			var a foundAction
			if a, err = readAction(kind, numbers, i); a != (foundAction{}) {
				a.kind, rows = name, append(rows, i)
				found = append(found, a)
			}
		}
		if err != nil {
			return nil, err
		}
		hidden = append(hidden, c)
		t.Notef("%s holds each %s", table.Quote(c.Header), name)
	}
	keys, err := m.keyColumns(t)
	if err != nil {
		return nil, err
	}
	actions := t.Pick(rows, slices.DeleteFunc(keys, func(c *table.Column) bool { return slices.Contains(hidden, c) }))
	actions.Add("type", func(i int) string { return found[i].kind })
	actions.Add("amount", func(i int) string { return found[i].amount }).Form.Decimal = '.'
	actions.Add("new", func(i int) string { return found[i].new }).Form.Decimal = '.'
	actions.Add("old", func(i int) string { return found[i].old }).Form.Decimal = '.'
	return actions, nil
}

var splitRatio = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?::|/|-?for-?) ?(\d+(?:\.\d+)?)$`)

// readAction reads a dividend's amount, or a split's factor or ratio. Vendors
// write 0 on other days, or 1 for a factor.
func readAction(kind action.Kind, numbers table.Numbers, i int) (foundAction, error) {
	n, given, err := numbers.At(i)
	if err != nil && kind == action.Split {
		if ratio := splitRatio.FindStringSubmatch(numbers.Column.Text(i)); ratio != nil {
			return foundAction{new: ratio[1], old: ratio[2]}, nil
		}
	}
	switch {
	case !given || n.Sign() == 0:
	case kind.IsDividend():
		return foundAction{amount: n.String()}, nil
	case !n.Decimal().Equal(num.One):
		return foundAction{new: n.String(), old: "1"}, nil
	}
	return foundAction{}, err
}
