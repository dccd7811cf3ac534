package sample_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func load(path string) *rules.Plan { return must(rules.Load(path, rules.Options{})) }

func specWith(blocks string) (*rules.Plan, error) {
	return rules.Compile("spec.hcl", []byte(`
index "test" {
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 100
}
variant "TR" { returns = "gross" }
`+blocks), rules.Options{})
}

func column(tables []market.Table, table, name string) (cells []string) {
	for _, t := range tables {
		if i := slices.Index(t.Columns, name); t.Name == table {
			for _, row := range t.Rows {
				cells = append(cells, row[i])
			}
		}
	}
	return cells
}

// quietScreens test for rare things, which fourteen months need not bring at a review.
var quietScreens = strings.Fields(`
	inspire-corporate-bond/first_call_a_year_away inspire-corporate-bond/not_flat
	motif-national-defense/no_disrupted_entrants motif-national-defense/trading_history
	low-volatility/liquid named-basket/named`)

// The specs in testdata have no hints, and stand for those that users will write.
func TestEverySpecGetsASensibleMarket(t *testing.T) {
	for _, pattern := range []string{"../../specs/*.hcl", "../../specs/examples/*.hcl", "testdata/*.hcl"} {
		for _, path := range must(filepath.Glob(pattern)) {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				plan := load(path)
				data := must(market.Build(plan.Needs, must(sample.Tables(sample.Options{To: plan.BaseDate.AddMonths(14)}, plan))...))
				if found := quality.Check(data, plan.Needs, plan.Calendar, quality.Options{Currency: plan.Currency}); len(found.Findings) > 0 {
					t.Errorf("check finds %v", found.Warnings())
				}
				checkRun(t, plan, data)
			})
		}
	}
}

func checkRun(t *testing.T, plan *rules.Plan, data *market.Market) {
	t.Helper()
	bit, changes := map[string]bool{}, 0
	days, err := interpreter.Run(plan, data, interpreter.Options{Verdicts: true, Listen: func(e interpreter.Event) {
		if e.Rule != nil && e.Rule.Type == "screen" {
			bit[e.Rule.Name] = bit[e.Rule.Name] || e.Kind != interpreter.EventKind(rules.Passed)
		} else if e.Rule != nil && e.Rule.Type == "monitor" {
			changes++
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	for _, screen := range slices.Sorted(maps.Keys(bit)) {
		if !bit[screen] && !slices.Contains(quietScreens, plan.ID+"/"+screen) {
			t.Errorf("screen %s leaves nobody out", screen)
		}
	}
	within := func(a, b decimal.Decimal, percent int64) bool {
		return a.Sub(b).Abs().LessThan(b.Mul(decimal.New(percent, -2)))
	}
	ids := func(r *interpreter.Review) (ids []market.ID) {
		for _, m := range r.Members {
			ids = append(ids, m.ID)
		}
		return ids
	}
	first, levels := ids(days[0].Review), map[string]bool{}
	for i, day := range days[1:] {
		level := day.Levels[0].Value
		if levels[level.String()] = true; !within(level, days[i].Levels[0].Value, 8) || !within(level, plan.BaseLevel, 50) {
			t.Fatalf("on %s the level goes from %s to %s", day.Date, days[i].Levels[0].Value, level)
		}
		if day.Review != nil && !slices.Equal(ids(day.Review), first) {
			changes++
		}
	}
	if len(levels) < 150 {
		t.Errorf("only %d different levels in %d days", len(levels), len(days))
	}
	if isFixedList := len(plan.Components) > 0 || plan.ID == "named-basket"; !isFixedList && (changes == 0 || len(first) < 20) {
		t.Errorf("%d members at first, and %d changes", len(first), changes)
	}
}

func TestTheUsualPeriodHasEveryKindOfEvent(t *testing.T) {
	for path, kinds := range map[string]string{
		"../../specs/examples/equal-weight.hcl": "split stock_dividend dividend special_dividend rights buyback spin_off " +
			"merger acquisition delisting bankruptcy takeover_bid tender_offer",
		"testdata/short-high-yield.hcl": "redemption flat default",
	} {
		plan := load(path)
		tables := must(sample.Tables(sample.Options{}, plan))
		if last := date.MustParse(slices.Max(column(tables, "prices", "date"))); last < plan.BaseDate.AddMonths(23) {
			t.Errorf("%s: prices end on %s", path, last)
		}
		for kind := range strings.FieldsSeq(kinds) {
			if !slices.Contains(column(tables, "actions", "type"), kind) {
				t.Errorf("%s: no %s", path, kind)
			}
		}
	}
}

func TestBondsAreIssuedAndMature(t *testing.T) {
	tables := must(sample.Tables(sample.Options{}, load("testdata/short-high-yield.hcl")))
	last := slices.Max(column(tables, "prices", "date"))
	if slices.Max(column(tables, "securities", "issue_date")) <= "2021-12-31" || slices.Min(column(tables, "securities", "maturity")) > last {
		t.Error("no bond is issued, or none matures, within the period")
	}
}

// Golden cases everywhere, users' too, rest on these bytes.
func TestTheBytesDoNotChange(t *testing.T) {
	for path, want := range map[string]string{
		"testdata/euro-small-cap.hcl":   "59d1c792457050b1",
		"testdata/short-high-yield.hcl": "643787969160038e",
	} {
		digest := sha256.New()
		fmt.Fprint(digest, must(sample.Tables(sample.Options{}, load(path))))
		if got := fmt.Sprintf("%x", digest.Sum(nil)[:8]); got != want {
			t.Errorf("%s: digest %s, want %s", path, got, want)
		}
	}
}

func TestOverridingAParamLeavesTheMarketAlone(t *testing.T) {
	const path = "../../specs/inspire-100.hcl"
	options := sample.Options{To: date.MustParse("2012-03-01")}
	changed := must(rules.Load(path, rules.Options{Set: map[string]string{"size": "500", "min_market_cap": "1e9"}}))
	if fmt.Sprint(must(sample.Tables(options, changed))) != fmt.Sprint(must(sample.Tables(options, load(path)))) {
		t.Error("the market changed")
	}
}

func TestOneMarketServesSeveralSpecsFromAnotherStart(t *testing.T) {
	plans := []*rules.Plan{load("../../specs/jbri.hcl"), load("../../specs/motif-national-defense.hcl"), load("testdata/dividend-streak.hcl")}
	options := sample.Options{Start: date.MustParse("1995-03-01"), To: date.MustParse("1995-04-28")}
	data := must(market.Build(plans[0].Needs.Merge(plans[1].Needs).Merge(plans[2].Needs), must(sample.Tables(options, plans...))...))
	for _, plan := range plans {
		if days, err := interpreter.Run(plan, data, interpreter.Options{Start: options.Start}); err != nil || len(days) != 42 {
			t.Errorf("%s: %d days, %v", plan.ID, len(days), err)
		}
	}
}

func TestHintsDecide(t *testing.T) {
	tables := must(sample.Tables(sample.Options{}, must(specWith(`
fields {
  style = text
  score = number
}
weight { by = "style == 'x' ? score : 1" }
sample {
  securities = 7
  years      = 1
  values     = { style = ["growth", "value"], score = { min = 3, max = 4 } }
}`))))
	dates := column(tables, "prices", "date")
	if first := slices.IndexFunc(dates, func(d string) bool { return d != dates[0] }); first != 7 || slices.Max(dates) != "2020-12-31" {
		t.Errorf("%d securities, up to %s", first, slices.Max(dates))
	}
	if styles := slices.Compact(slices.Sorted(slices.Values(column(tables, "securities", "style")))); !slices.Equal(styles, []string{"growth", "value"}) {
		t.Errorf("styles %v", styles)
	}
	if scores := column(tables, "fundamentals", "score"); slices.Min(scores) < "3" || slices.Max(scores) > "4" {
		t.Errorf("scores from %s to %s", slices.Min(scores), slices.Max(scores))
	}
}

func TestRefusals(t *testing.T) {
	plain := "fields { score = number }\nweight { by = 1 }\n"
	hinted := func(hint string) []*rules.Plan {
		return []*rules.Plan{must(specWith(plain + "sample { " + hint + " }"))}
	}
	for _, c := range []struct {
		want    string
		options sample.Options
		plans   []*rules.Plan
	}{
		{want: `Did you mean "score"?`, plans: hinted(`values = { scor = [1] }`)},
		{want: "not values for score", plans: hinted(`values = { score = ["high"] }`)},
		{want: "not values for score", plans: hinted(`values = { score = [] }`)},
		{want: "not values for score", plans: hinted(`values = { score = { min = 2, max = 1 } }`)},
		{want: "securities must be from 1 to 5000", plans: hinted("securities = 0")},
		{want: "too large", options: sample.Options{To: date.MustParse("2035-01-01")}, plans: hinted("securities = 5000")},
		{want: "1950-01-03", options: sample.Options{Start: date.MustParse("1950-01-03")}, plans: hinted("")},
		{want: "only one of them holds bonds", plans: append(hinted(""), load("testdata/long-treasuries.hcl"))},
	} {
		if _, err := sample.Tables(c.options, c.plans...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
