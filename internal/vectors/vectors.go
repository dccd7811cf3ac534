// Package vectors reads, for tests, the reference tables in ../shared/vectors
// beside the module. They are not part of the repository.
package vectors

import (
	"encoding/csv"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
)

// Row is one row's cells by their column's name.
type Row map[string]string

// Date returns a cell as a date, which is zero for an empty cell.
func (r Row) Date(column string) date.Date {
	if r[column] == "" {
		return 0
	}
	return date.MustParse(r[column])
}

// Decimal returns a cell as a number, which is zero for an empty cell.
func (r Row) Decimal(column string) decimal.Decimal {
	if r[column] == "" {
		return decimal.Zero
	}
	return decimal.RequireFromString(r[column])
}

// Near reports whether a number is within a tolerance of a cell.
func (r Row) Near(column string, got decimal.Decimal, tolerance string) bool {
	return got.Sub(r.Decimal(column)).Abs().LessThanOrEqual(decimal.RequireFromString(tolerance))
}

// Read returns a table's rows to a test in a package under builtins. It skips
// the test if the folder is absent.
func Read(t *testing.T, name string) []Row {
	t.Helper()
	folder := filepath.FromSlash("../../../shared/vectors")
	if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
		t.Skip("the reference tables are absent")
	}
	file, err := os.Open(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has %d lines: %v", name, len(records), err)
	}
	rows := make([]Row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = Row{}
		for j, column := range records[0] {
			rows[i][column] = record[j]
		}
	}
	return rows
}
