package golden

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// maxRows bounds what one table's ranges may stand for.
const maxRows = 1_000_000

// inlineTable is a table written in a test file, with its ranges still folded.
type inlineTable struct {
	market.Table
	at dsl.Range
}

func (r *reader) tables(parent *dsl.Block) []inlineTable {
	var tables []inlineTable
	for _, b := range dsl.OfType(parent.Blocks, "tables") {
		for _, a := range b.Attributes {
			var lines []string
			for line := range strings.Lines(a.Text) {
				lines = append(lines, strings.TrimSpace(line))
			}
			rows := csv.NewReader(strings.NewReader(strings.Join(lines, "\n")))
			rows.Comment, rows.TrimLeadingSpace = '#', true
			switch cells, err := rows.ReadAll(); {
			case err != nil:
				r.report(a.NameRange, "Invalid table", fmt.Sprintf("%s: %v.", a.Name, err), "Give each row a cell for each column, and put quotes around a cell that has a comma.")
			case a.Kind != dsl.TextValue || len(cells) == 0:
				r.report(a.Range, "Invalid table", "A table is CSV text that starts with the names of its columns.", fmt.Sprintf("Write it between %s = <<-CSV and CSV.", a.Name))
			default:
				for _, row := range cells {
					for i := range row {
						row[i] = strings.TrimSpace(row[i])
					}
				}
				tables = append(tables, inlineTable{market.Table{Name: a.Name, Columns: cells[0], Rows: cells[1:]}, a.NameRange})
			}
		}
	}
	return tables
}

// unfold writes the tables' ranges out. In prices, the last row of a day and id stands.
func unfold(inline []inlineTable, days *calendar.Calendar) ([]market.Table, error) {
	tables := make([]market.Table, len(inline))
	for i, t := range inline {
		tables[i] = market.Table{Name: t.Name, Columns: t.Columns}
		for _, row := range t.Rows {
			rows, err := unfoldRow(row, days, maxRows-len(tables[i].Rows))
			if err != nil {
				return nil, &dsl.Diagnostic{Summary: "Invalid table", Range: t.at, Detail: fmt.Sprintf("In the row %q, %v.", strings.Join(row, ", "), err)}
			}
			tables[i].Rows = append(tables[i].Rows, rows...)
		}
	}
	seen := map[[2]string]bool{}
	for i := len(tables) - 1; i >= 0; i-- {
		t := &tables[i]
		day, id := slices.Index(t.Columns, "date"), slices.Index(t.Columns, "id")
		if t.Name != "prices" || day < 0 || id < 0 {
			continue
		}
		slices.Reverse(t.Rows)
		t.Rows = slices.DeleteFunc(t.Rows, func(row []string) bool {
			key := [2]string{row[day], row[id]}
			replaced := seen[key]
			seen[key] = true
			return replaced
		})
		slices.Reverse(t.Rows)
	}
	return tables, nil
}

var (
	dayRange   = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)\.\.(\d{4}-\d\d-\d\d)$`)
	countRange = regexp.MustCompile(`^(\D*)(\d{1,15})\.\.(\D*)(\d{1,15})$`)
)

// unfoldCounts returns the rows that one stands for by its ranges such as B01..B20, which step together.
func unfoldCounts(row []string, room int) ([][]string, error) {
	rows := [][]string{row}
	for column, cell := range row {
		parts := countRange.FindStringSubmatch(cell)
		if parts == nil || parts[1] != parts[3] {
			continue
		}
		first, _ := strconv.Atoi(parts[2])
		last, _ := strconv.Atoi(parts[4])
		count, step := last-first+1, 1
		if last < first {
			count, step = first-last+1, -1
		}
		switch {
		case count > room:
			return nil, errTooLarge
		case len(rows) == 1:
			rows = slices.Repeat(rows, count)
		case len(rows) != count:
			return nil, fmt.Errorf("%s counts %d and an earlier range %d; they step together, so they must be as long", cell, count, len(rows))
		}
		for i := range rows {
			rows[i] = withCell(rows[i], column, fmt.Sprintf("%s%0*d", parts[1], min(len(parts[2]), len(parts[4])), first+i*step))
		}
	}
	return rows, nil
}

// unfoldRow also repeats those rows for each business day of a range of days.
func unfoldRow(row []string, days *calendar.Calendar, room int) ([][]string, error) {
	rows, err := unfoldCounts(row, room)
	if err != nil {
		return nil, err
	}
	for column, cell := range row {
		span, err := businessDays(cell, days)
		if err != nil {
			return nil, err
		} else if len(span)*len(rows) > room {
			return nil, errTooLarge
		}
		var daily [][]string
		for _, day := range span {
			for _, row := range rows {
				daily = append(daily, withCell(row, column, day.String()))
			}
		}
		if daily != nil {
			rows = daily
		}
	}
	return rows, nil
}

var errTooLarge = fmt.Errorf("the table grows past %d rows; keep data of that size in a folder", maxRows)

// businessDays returns the days of a cell that is a range of days, and none for any other.
func businessDays(cell string, days *calendar.Calendar) ([]date.Date, error) {
	parts := dayRange.FindStringSubmatch(cell)
	if parts == nil {
		return nil, nil
	}
	first, err := date.Parse(parts[1])
	if err != nil {
		return nil, err
	}
	last, err := date.Parse(parts[2])
	if err != nil {
		return nil, err
	}
	span, err := days.Days(first, last)
	if err == nil && len(span) == 0 {
		err = fmt.Errorf("%s has no business day", cell)
	}
	return span, err
}

func withCell(row []string, column int, cell string) []string {
	row = slices.Clone(row)
	row[column] = cell
	return row
}
