package operate_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/live"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

const root = "../.."

var methodologies = []string{"inspire-100", "inspire-corporate-bond", "jbri", "large-cap-bri-factor", "motif-national-defense"}

func shipped(t *testing.T, name string) *rules.Plan {
	return must(rules.Load(root+"/specs/"+name+".hcl", rules.Options{}))(t)
}

func TestReferenceCases(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("they would take minutes, and the invented markets run the same code")
	}
	for _, name := range methodologies {
		t.Run(name, func(t *testing.T) {
			dir := filepath.Join(root, "..", "shared", "cases", name, "data")
			if _, err := os.Stat(dir); err != nil {
				t.Skip("the reference cases are not here")
			}
			t.Parallel()
			plan := shipped(t, name)
			operateAsRun(t, plan, must(market.Load(dir, plan.Needs))(t), 0)
		})
	}
}

func TestInventedMarkets(t *testing.T) {
	for _, name := range []string{"jbri", "motif-national-defense", "inspire-corporate-bond", "examples/fixed-mix", "examples/risk-control"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			plan := shipped(t, name)
			to := plan.BaseDate.AddDays(100)
			operateAsRun(t, plan, must(market.Build(plan.Needs, must(sample.Tables(sample.Options{To: to}, plan))(t)...))(t), to)
		})
	}
}

// operateAsRun closes in steps of random sizes, and of one day through each
// review. Each close sees the prices up to its day, and live levels come before it.
func operateAsRun(t *testing.T, plan *rules.Plan, data *market.Market, to date.Date) {
	days := must(interpreter.Run(plan, data, interpreter.Options{To: to}))(t)
	l, random := newLedger(t), rand.New(rand.NewPCG(1, 2))
	jobOn := func(data *market.Market) *operate.Job {
		return &operate.Job{Plan: plan, Data: operate.NewData(data), Ledger: l}
	}
	for i, closed := 0, -1; i < len(days); i++ {
		inReview := slices.ContainsFunc(days[max(i-2, 0):min(i+2, len(days))], func(d interpreter.Day) bool { return d.Review != nil })
		if !inReview && i < len(days)-1 && random.IntN(40) > 0 {
			continue
		}
		known := data
		if data.Day(days[i].Date).HasCloses() {
			known = data.Before(days[i].Date + 1)
		}
		must(jobOn(known).Close(t.Context(), operate.CloseOptions{To: days[i].Date, Accept: "a test"}))(t)
		if i+1 < len(days) && (closed < i-1 || days[i].Review != nil || days[i+1].Review != nil) {
			expectLiveToEndOn(t, jobOn(data), days[i+1])
		}
		closed = i
	}
	var got, want bytes.Buffer
	levels := output.NewLevels(&want)
	for _, day := range days {
		levels.Add(day.Date, day.Levels)
	}
	expect(t, levels.Flush(), nil)
	expect(t, must(operate.ReadHistory(l, operate.Selection{Index: plan.ID}))(t).WriteCSV(&got), nil)
	if got.String() != want.String() {
		t.Error("the closed levels are not the run's")
	}
	verified := must(jobOn(data).Verify(t.Context()))(t)
	expect(t, *verified, operate.Verified{Index: plan.ID, From: days[0].Date, To: days[len(days)-1].Date, Days: len(days)})
	for _, e := range must(l.Entries(must(l.Head(plan.ID))(t)))(t) {
		expect(t, e.Kind, ledger.Close)
	}
}

func expectLiveToEndOn(t *testing.T, job *operate.Job, day interpreter.Day) {
	t.Helper()
	var ticks, levels strings.Builder
	at := job.Plan.On(day.Date).Block("live").Get("to").Text
	fmt.Fprintln(&ticks, at)
	for s := range market.Security(job.Data.Len()) {
		if price, traded := job.Data.Day(day.Date).Close(s); traded {
			fmt.Fprintf(&ticks, "%s,%s,%s\n", at, job.Data.ID(s), price)
		}
	}
	for e := range job.Data.Excerpts(market.Needs{}, func(table string, dated date.Date) bool { return table == "fx" && dated == day.Date }) {
		for row := range strings.Lines(string(e.Rows)) {
			fmt.Fprintf(&ticks, "%s,%s", at, strings.Replace(row, "\t", ",", 1))
		}
	}
	must(live.Run(job.Plan, must(job.Morning(t.Context(), 0))(t), strings.NewReader(ticks.String()), &levels, live.Options{}))(t)
	for _, l := range day.Levels {
		if !strings.Contains(levels.String(), fmt.Sprintf(",%s,%s,", l.Variant, l)) {
			t.Errorf("on %s the level of %s is %s, and live gives:\n%s", day.Date, l.Variant, l, &levels)
		}
	}
}
