package market_test

import (
	"fmt"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
)

func Example() {
	score := market.Field{Name: "score", Kind: market.Number}
	needs := market.Needs{Fields: []market.Field{score}}
	m, err := market.Build(needs,
		market.Table{Name: "prices", Columns: []string{"date", "id", "close"}, Rows: [][]string{
			{"2024-01-02", "ACME", "101.5"},
			{"2024-01-05", "ACME", "99"},
		}},
		market.Table{Name: "scores", Columns: []string{"date", "id", "score"}, Rows: [][]string{
			{"2023-12-01", "ACME", "70"},
			{"2024-01-05", "ACME", "40"},
		}})
	if err == nil {
		err = m.Supplies(needs)
	}
	if err != nil {
		fmt.Println(err)
		return
	}

	acme, _ := m.Lookup("ACME")
	day := date.MustParse("2024-01-04")
	price, priced, _ := m.LastClose(acme, day)
	value, scored, _ := m.Column(score).At(acme, day)
	fmt.Println("close", price, "of", priced)
	fmt.Println("score", value.Number, "of", scored)
	// Output:
	// close 101.5 of 2024-01-02
	// score 70 of 2023-12-01
}
