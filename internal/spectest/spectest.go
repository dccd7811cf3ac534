// Package spectest writes specs and markets for tests in a few lines.
package spectest

import (
	"encoding/csv"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

// T is what this package needs of a test, which may be a property test.
type T interface {
	Helper()
	Fatal(args ...any)
}

// Complete adds whichever of these a spec lacks: an index on the NYSE that
// starts at 1000 on 2024-01-02, equal weights, and a gross variant TR.
func Complete(spec string) string {
	for _, usual := range []struct{ start, block string }{
		{"index ", "index \"test\" {\ncurrency = \"USD\"\ncalendar = \"NYSE\"\nbase_date = \"2024-01-02\"\nbase_level = 1000\n}"},
		{"weight {", "weight { by = 1 }"},
		{"variant ", `variant "TR" { returns = "gross" }`},
	} {
		if !strings.Contains("\n"+strings.ReplaceAll(spec, "\t", ""), "\n"+usual.start) {
			spec += "\n" + usual.block + "\n"
		}
	}
	return spec
}

// Compile checks a completed spec, which can name the shipped ones.
func Compile(spec string) (*rules.Plan, error) {
	return rules.Compile("test.hcl", []byte(Complete(spec)), rules.Options{Read: specs.Files.ReadFile})
}

// Plan is [Compile] for a spec that must be right.
func Plan(t T, spec string) *rules.Plan {
	t.Helper()
	plan, err := Compile(spec)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// Tables reads CSV tables that each follow a line "-- name --". Rows may stop
// short. A table called closes has a column for each id, and becomes prices.
func Tables(t T, text string) []market.Table {
	t.Helper()
	var tables []market.Table
	for _, file := range txtar.Parse([]byte(strings.ReplaceAll(text, "\t", ""))).Files {
		reader := csv.NewReader(strings.NewReader(string(file.Data)))
		reader.FieldsPerRecord = -1
		rows, err := reader.ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		table := market.Table{Name: file.Name, Columns: rows[0]}
		for _, row := range rows[1:] {
			table.Rows = append(table.Rows, append(row, make([]string, max(len(rows[0])-len(row), 0))...))
		}
		if table.Name == "closes" {
			table = narrow(table)
		}
		tables = append(tables, table)
	}
	return tables
}

func narrow(wide market.Table) market.Table {
	prices := market.Table{Name: "prices", Columns: []string{"date", "id", "close"}}
	for _, row := range wide.Rows {
		for i, cell := range row[1:] {
			if cell != "" {
				prices.Rows = append(prices.Rows, []string{row[0], wide.Columns[i+1], cell})
			}
		}
	}
	return prices
}

// Market builds the market for a plan from the text that [Tables] reads.
func Market(t T, plan *rules.Plan, text string) *market.Market {
	t.Helper()
	data, err := market.Build(plan.Needs, Tables(t, text)...)
	if err != nil {
		t.Fatal(err)
	}
	return data
}
