package explain

import (
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter/market"
)

// The figures were worked out apart from this program.
func TestSnapshotOfTheSP500(t *testing.T) {
	files := fstest.MapFS{"data.hcl": {Data: []byte(`
		table "securities" {
			file    = "constituents_2024-12-27.csv"
			columns = { sector = "GICS Sector" }
		}
		table "prices" {
			file      = "financials_2025-02-01.csv"
			constants = { date = "2025-01-31" }
			ignore    = ["Sector"]
		}`)}}
	for _, name := range []string{"constituents_2024-12-27.csv", "financials_2025-02-01.csv"} {
		text, err := os.ReadFile("../../../shared/real/vendor-files/" + name)
		if err != nil {
			t.Skip("the vendors' files are not beside the project")
		}
		files[name] = &fstest.MapFile{Data: text}
	}
	plan := spectest.Plan(t, `fields {
			sector     = text
			market_cap = money
		}
		screen "constituent" { keep = "known(sector)" }
		screen "valued" { keep = "market_cap > 0" }
		select "leaders" {
			per     = "sector"
			rank_by = [{ highest = "market_cap" }]
			count   = 3
		}
		weight {
			by = "market_cap"
			cap "single" { at = 0.1 }
		}`)
	data, err := market.LoadFS(files, plan.Needs)
	if err != nil {
		t.Fatal(err)
	}
	answer, err := Snapshot(Question{Plan: plan, Data: data, Date: date.MustParse("2025-01-31")}, "JPM")
	if err != nil {
		t.Fatal(err)
	}
	var capped []market.ID
	for _, m := range answer.Members {
		if m.Bound != nil {
			capped = append(capped, m.ID)
		}
	}
	if valued := answer.Funnel.Steps[2].Remaining; valued != 497 || len(answer.Members) != 33 || !slices.Equal(capped, []market.ID{"AAPL", "MSFT", "NVDA"}) {
		t.Errorf("%d names have a market cap, %d are members, and %v are capped", valued, len(answer.Members), capped)
	}
	requireWords(t, answer.Document(), "JPM is selected, with a weight of 2.8197%.")
}
