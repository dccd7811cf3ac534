package interpreter_test

import (
	"fmt"
	"log"

	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

func ExampleRun() {
	plan, err := rules.Compile("pair.hcl", []byte(`
		index "pair" {
		  currency   = "USD"
		  calendar   = "NYSE"
		  base_date  = "2024-01-02"
		  base_level = 100
		}
		weight { by = 1 }
		variant "PR" { returns = "price" }
	`), rules.Options{})
	if err != nil {
		log.Fatal(err)
	}
	data, err := market.Build(plan.Needs, market.Table{Name: "prices", Columns: []string{"date", "id", "close"}, Rows: [][]string{
		{"2024-01-02", "A", "50"}, {"2024-01-02", "B", "20"},
		{"2024-01-03", "A", "55"}, {"2024-01-03", "B", "19"},
	}})
	if err != nil {
		log.Fatal(err)
	}
	days, err := interpreter.Run(plan, data, interpreter.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, day := range days {
		fmt.Println(day.Date, day.Levels[0])
	}
	// Output:
	// 2024-01-02 100.00
	// 2024-01-03 102.50
}
