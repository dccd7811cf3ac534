package report

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/internal/browsertest"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

const spec = `fields { score = number }
screen "scored" {
	clause = "2.1"
	keep = "score > 0"
}
review "yearly" { effective = "january 4, or the next business day" }`

// A and B drift to 60:40 by the review, where <script> takes B's place and then triples.
const tables = `-- closes --
	date,A,B,<script>
	2024-01-02,10,10,10
	2024-01-03,11,7,10
	2024-01-04,12,8,10
	2024-01-05,12,8,30
	-- securities --
	id,name,sector
	A,Alpha,Energy
	B,Beta,Energy
	<script>,</script><img src=x>,<i>Toys</i>
	-- scores --
	date,id,score
	2024-01-02,A,1
	2024-01-02,B,1
	2024-01-04,B,0
	2024-01-04,<script>,2`

// open writes the report with some more events ahead of the run's own.
func open(t *testing.T, earlierEvents int) *browsertest.Page {
	t.Helper()
	plan := spectest.Plan(t, spec)
	data, err := market.Build(plan.Needs.Merge(Needs(nil)), spectest.Tables(t, tables)...)
	if err != nil {
		t.Fatal(err)
	}
	job := backtest.Job{Plan: plan, Data: data, Out: t.TempDir()}
	r, err := Attach(&job, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i := range earlierEvents {
		r.Logged(interpreter.Event{Date: plan.BaseDate, Kind: "filler", Note: fmt.Sprintf("number\t%d.", i)})
	}
	if _, err := backtest.Run(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	return browsertest.Open(t, filepath.Join(job.Out, backtest.ReportFile))
}

func TestReportInABrowser(t *testing.T) {
	page := open(t, 2*chunkSize)
	page.ExpectSelfContained()
	page.Expect(`document.scripts.length + " " + document.querySelectorAll("img, i").length`, "2 0")
	// The levels are 1000, 900, 1000 and 2000; Python gives their volatility as 9.26699.
	page.ExpectRows("#performance tbody tr", "TR|2,000.00|100.00%|n/a|926.70%|-10.00%|2024-01-02|2024-01-03|2024-01-04")
	page.ExpectRows(".pair > :first-child tbody tr", "<script> </script><img src=x>||75.00%\nA Alpha||25.00%")

	page.ExpectRows(".breakdown tbody tr", "<i>Toys</i>|1||75.00%\nEnergy|1||25.00%")
	page.Type("#field", "sc")
	page.ExpectRows(".breakdown tbody tr", "1|1||25.00%\n2|1||75.00%")

	page.ExpectRows("summary", "2024-01-04|yearly|2|1|1|50.00%\n2024-01-02|base|2|2|0|n/a")
	page.ExpectRows("details tbody tr", `securities in the data|||3|
the universe||0|3|
screen "scored"|2.1|1|2|
<script> (</script><img src=x>)|50.00%|passed every rule
B (Beta)|40.00%|screen "scored" (clause 2.1)`)

	const rows, found = `document.querySelectorAll("#log tr").length`, `document.getElementById("found").textContent`
	page.Expect(rows, "25")
	page.Click("#more")
	page.Expect(rows, "225")
	page.Type("#search", "REBALANCE <script>")
	page.ExpectRows("#log tr", "2024-01-04|TR|<script>|rebalance|yearly||shares|0|50|")
	page.Type("#search", strings.Repeat("\b", 18)+"number 12345.")
	page.ExpectRows("#log tr", "2024-01-02|||filler||||||number 12345.")
	page.Type("#search", "x")
	page.Expect(found+`.startsWith("Found 0 of 20,0")`, "true")
}

func TestTheLogKeepsItsLatestEventsAndSaysSo(t *testing.T) {
	var log eventLog
	for range (mostChunks + 2) * chunkSize {
		log.add(&interpreter.Event{})
	}
	if log.pack(); len(log.chunks) != mostChunks || log.dropped != 2*chunkSize {
		t.Errorf("%d chunks, with %d events dropped", len(log.chunks), log.dropped)
	}
}

func TestLongNumbersAreCutAndMarked(t *testing.T) {
	for number, want := range map[string]string{"12.5": "12.5", "0.000123456789": "0.00012345678…", "-1234567890.12": "-1234567890.1…", "1234567890": "1234567890"} {
		var log eventLog
		if log.addNumber(decimal.RequireFromString(number)); string(log.rows) != want {
			t.Errorf("%s is written %s, want %s", number, log.rows, want)
		}
	}
}

func TestManyNumbersGoIntoRangesThatKeepEqualsTogether(t *testing.T) {
	var values []market.Value
	for _, n := range []int{1, 2, 3, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13} {
		values = append(values, market.Value{Number: num.Int(n)})
	}
	want := strings.Repeat("1 to 3,", 5) + "4," + strings.Repeat("5 to 7,", 3) + strings.Repeat("8 to 10,", 3) + strings.Repeat("11 to 13,", 3)
	if got := strings.Join(labels(market.Number, values), ",") + ","; got != want {
		t.Errorf("got %s", got)
	}
}
