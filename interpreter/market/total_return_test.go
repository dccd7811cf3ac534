package market_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

const oneStock = `
index "one-stock" {
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "1999-11-01"
  base_level = 0.596878742448
}
weight { by = 1 }
calculation { round = { level = 12 } }
variant "TR" { returns = "gross" }
action "dividends" {
  types       = ["dividend"]
  proceeds    = "security"
  reinvest_at = "close"
}`

func TestTotalReturnFollowsTheVendorsAdjustedClose(t *testing.T) {
	const file = "alphavantage_AAPL.csv"
	download, err := os.ReadFile("../../../shared/real/vendor-files/" + file)
	if err != nil {
		t.Skip("the vendors' files are not here")
	}
	plan := must(rules.Compile("index.hcl", []byte(oneStock), rules.Options{}))
	levels := levelsOf(t, plan, market.WithRecipe(t, "Alpha Vantage", fstest.MapFS{file: {Data: download}}))
	rows := must(csv.NewReader(bytes.NewReader(download)).ReadAll())
	if len(levels) != 5402 || len(rows) != 1+5402 {
		t.Fatalf("%d levels for %d rows", len(levels), len(rows)-1)
	}
	adjusted := slices.Index(rows[0], "adjusted_close")
	for i, row := range rows[1:] {
		level, sameDay := strings.CutPrefix(levels[i], row[0]+" TR ")
		if !sameDay || num.Div(must(num.Parse(level)), must(num.Parse(row[adjusted]))).Sub(num.One).Abs().Shift(6).GreaterThan(num.One) {
			t.Fatalf("%s, but the vendor has %s on %s", levels[i], row[adjusted], row[0])
		}
	}
}
