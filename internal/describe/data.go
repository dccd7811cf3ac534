package describe

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Table is a table of the data folder.
type Table struct {
	Name     string   `json:"name"`
	Columns  []string `json:"columns"`
	Required bool     `json:"required"`
	Purpose  string   `json:"purpose"`
}

// Field is a column of the securities table, or of any table with a date and an id.
type Field struct {
	Name     string   `json:"name"`
	Type     string   `json:"type"`
	Required bool     `json:"required"`
	UsedBy   []string `json:"used_by,omitempty"`
}

func tablesOf(plan *rules.Plan) []Table {
	prices := Table{"prices", []string{"date", "id", "close"}, true, "closes as traded, never adjusted"}
	if plan.Needs.Bonds {
		prices.Purpose = "clean prices per 100 of face"
	}
	if plan.Needs.Volume {
		prices.Columns = append(prices.Columns, "volume")
	}
	tables := []Table{prices}
	for _, list := range plan.Needs.Lists {
		table := Table{list.Name, []string{"date", "id"}, true, "several rows a security, read as a list"}
		for _, column := range list.Columns {
			table.Columns = append(table.Columns, column.Name)
		}
		tables = append(tables, table)
	}
	if plan.Needs.Withholding {
		tables = append(tables, Table{"withholding", []string{"country", "rate"}, true, "tax on dividends"})
	}
	if plan.Needs.Rates {
		tables = append(tables, Table{"rates", []string{"date", "name", "rate"}, true, "interest rates"})
	}
	converts := slices.ContainsFunc(plan.Variants, func(v *rules.Variant) bool { return v.Of == nil && v.Currency != plan.Currency })
	return append(tables,
		Table{"fx", []string{"date", "from", "to", "rate"}, converts, "exchange rates, for anything not in " + string(plan.Currency)},
		Table{"actions", []string{"date", "id", "type"}, false, "corporate actions, with further columns for their terms"},
		Table{"disruptions", []string{"date", "id"}, false, "days on which a security or the market was disrupted"},
		Table{"decisions", []string{"date", "id", "decision", "value", "note"}, false, "the committee's decisions"})
}

// fields returns those that the spec declares, then those that the engine or an underlying index reads.
func (r reader) fields() []Field {
	needs, fields := r.plan.Needs, []Field{}
	add := func(name, declaredType string) {
		isNamed := func(f market.Field) bool { return f.Name == name }
		required := slices.ContainsFunc(needs.Fields, isNamed)
		if (required || slices.ContainsFunc(needs.Optional, isNamed)) && !slices.ContainsFunc(fields, func(f Field) bool { return f.Name == name }) {
			fields = append(fields, Field{name, declaredType, required, r.usersOf(name)})
		}
	}
	for _, b := range dsl.OfType(r.plan.Spec.Blocks, "fields") {
		for _, a := range b.Attributes {
			declared := a.Value
			if len(declared.Items) == 1 {
				declared = declared.Items[0]
			}
			add(a.Name, declared.Text)
		}
	}
	for _, f := range slices.Concat(needs.Fields, needs.Optional) {
		add(f.Name, f.Kind.String())
	}
	return fields
}

func (f *Field) typeWords() string {
	return cmp.Or(map[string]string{"boolean": "yes or no"}[f.Type], strings.ReplaceAll(f.Type, "_", " "))
}
