package funnel_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

const spec = `
index "test" {
  currency   = "USD"
  calendar   = "weekdays"
  base_date  = "2024-01-02"
  base_level = 100
}
fields {
  score  = number
  sector = text
  size   = number
}
screen "scored" {
  clause = "2.1"
  keep   = "score > 0"
}
select "best" {
  clause  = "2.2"
  rank_by = [{ highest = "score" }]
  count   = 3
  limit "spread" {
    per = "sector"
    max = 2
  }
}
weight { by = "size" }
review "monthly" {
  selection  = "2 business days before effective"
  effective  = "second friday of every month"
  successors = true
}
variant "PR" { returns = "price" }
`

// run follows eight names: G has no score, H no price and F no size, and B ends while a review is pending.
func run(t *testing.T) (funnels []*funnel.Funnel, pendingDays []string) {
	t.Helper()
	plan, err := rules.Compile("test.hcl", []byte(spec), rules.Options{})
	if err != nil {
		t.Fatal(err)
	}
	prices := "date,id,close\n"
	for _, day := range []string{"2024-01-02", "2024-01-12"} {
		for _, id := range "ABCDEFG" {
			prices += fmt.Sprintf("%s,%c,10\n", day, id)
		}
	}
	data, err := market.LoadFS(fstest.MapFS{
		"securities.csv": {Data: []byte("id,score,sector,size\nA,9,x,1\nB,8,x,1\nC,7,x,1\nD,5,y,1\nE,-1,y,1\nF,6,y,\nG,,y,1\nH,9,y,1\n")},
		"prices.csv":     {Data: []byte(prices)},
		"actions.csv":    {Data: []byte("date,id,type\n2024-01-11,B,delisting\n")},
	}, plan.Needs)
	if err != nil {
		t.Fatal(err)
	}
	var recorder funnel.Recorder
	index, err := interpreter.New(plan, data, interpreter.Options{Listen: recorder.Event, Verdicts: true})
	if err != nil {
		t.Fatal(err)
	}
	days, _ := index.DaysLeft()
	for range days {
		day, err := index.Step()
		if err != nil {
			t.Fatal(err)
		}
		if f := recorder.Conclude(day.Review); f != nil {
			if funnels = append(funnels, f); f.Remaining() != len(day.Review.Members) {
				t.Errorf("on %s the funnel leaves %d names of %d members", day.Date, f.Remaining(), len(day.Review.Members))
			}
		}
		if len(recorder.Pending(day.Date)) > 0 {
			pendingDays = append(pendingDays, day.Date.String())
		}
	}
	return funnels, pendingDays
}

func describe(f *funnel.Funnel) string {
	var b strings.Builder
	fmt.Fprintln(&b, f.Review, f.Selection, f.Effective, f.Securities)
	for _, step := range f.Steps {
		fmt.Fprintf(&b, "%s|-%d +%d = %d|%s\n", step.Title(), step.LeftOut, step.Added, step.Remaining, step.Detail())
	}
	for _, fate := range f.Fates {
		fmt.Fprintln(&b, fate.ID, fate.In, fate.Reason())
	}
	return b.String()
}

func TestEveryNameIsAccountedFor(t *testing.T) {
	funnels, pendingDays := run(t)
	if got := strings.Join(pendingDays, " "); got != "2024-01-10 2024-01-11" || len(funnels) != 2 {
		t.Fatalf("%d funnels, and one pending on %s", len(funnels), got)
	}
	const want = `monthly 2024-01-10 2024-01-12 8
the universe|-1 +0 = 7|no close that day or in the 10 business days before (1)
screen "scored"|-2 +0 = 5|no score (1)
select "best"|-2 +0 = 3|limit "spread" (1)
dropped after selection|-1 +0 = 2|ended by delisting (1)
given no weight|-1 +0 = 1|no size (1)
added after selection|-0 +1 = 2|next in the ranking (1)
A true select "best" (clause 2.2): rank 1 of 5, for 3 places
B false review "monthly": ended by delisting of 2024-01-11
C true review "monthly": next in the ranking of 2024-01-10
D false select "best" (clause 2.2): rank 5 of 5, for 3 places
E false screen "scored" (clause 2.1)
F false weight: no size
G false screen "scored" (clause 2.1): no score
H false no close that day or in the 10 business days before
`
	if got := describe(funnels[1]); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if fate, _ := funnels[0].Fate("C"); fate.In || fate.Rule.Name != "spread" || fate.Standing() != "rank 3 of 5, for 3 places; x already had 2" {
		t.Errorf("on the base date C is %s", fate.Reason())
	}
	if _, known := funnels[0].Fate("Z"); known {
		t.Error("Z is not in the data")
	}
}
