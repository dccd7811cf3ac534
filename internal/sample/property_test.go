package sample_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

func TestALaterEndOnlyAddsRows(t *testing.T) {
	for _, path := range []string{"../../specs/motif-national-defense.hcl", "testdata/euro-small-cap.hcl", "testdata/short-high-yield.hcl"} {
		plan := load(path)
		long := must(sample.Tables(sample.Options{To: plan.BaseDate.AddMonths(40)}, plan))
		for _, days := range []int{0, 45, 400} {
			to := plan.BaseDate.AddDays(days)
			for i, short := range must(sample.Tables(sample.Options{To: to}, plan)) {
				n := len(short.Rows)
				if !slices.EqualFunc(short.Rows, long[i].Rows[:n], slices.Equal) {
					t.Errorf("%s to %s: earlier rows of %s change", path, to, short.Name)
				} else if short.Columns[0] == "date" && n < len(long[i].Rows) && long[i].Rows[n][0] <= to.String() {
					t.Errorf("%s to %s: %s lacks %v", path, to, short.Name, long[i].Rows[n])
				}
			}
		}
	}
}

const everyKindOfField = `
fields {
  shares  = share_count
  revenue = money
  debt    = money
  score   = number
  sector  = text
  flagged = boolean
  grade   = rating
  founded = date
}
weight { by = 1 }
`

// Each family tests its own thing, so that no two screens can contradict each other.
var screenFamilies = [][]string{
	{"shares * close >= %de8", "close * shares < %de9", "earlier(shares * close, months(1)) / 1e6 > %d"},
	{"mean(history(close * volume, days(10))) >= %de6", "sum(history(volume, days(20))) > %de4"},
	{"close > %d", "not (close >= %d)"},
	{"revenue >= %de7", "revenue / (shares * close) < %de-2"},
	{"debt <= revenue * %de-2", "%de-3 > debt / (shares * close)"},
	{"score >= %d", "score < %de-3", "score > -%d", "score >= %[1]d and score <= 2 * %[1]d"},
	{"sector == 's%d'", "sector not in ['s%d', 'Energy']", "mentions(sector, ['k%d'])"},
	{"flagged and %d > 0", "not (flagged or %d < 0)"},
	{"grade >= 'AA' and %d > 0", "grade < 'BB' and %d > 0"},
	{"founded <= today - days(%d)", "today - founded > %d"},
	{"dividends(years(1)) / close >= %de-4"},
}

func TestAnyMixOfScreensLeavesSomeNamesAndNotAll(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		spec := everyKindOfField
		for _, i := range rapid.SliceOfNDistinct(rapid.IntRange(0, len(screenFamilies)-1), 1, 6, rapid.ID).Draw(t, "families") {
			test := fmt.Sprintf(rapid.SampledFrom(screenFamilies[i]).Draw(t, "test"), rapid.IntRange(1, 999).Draw(t, "number"))
			spec += fmt.Sprintf("screen \"s%d\" { keep = %q }\n", i, test)
		}
		plan := must(specWith(spec))
		data := must(market.Build(plan.Needs, must(sample.Tables(sample.Options{To: plan.BaseDate}, plan))...))
		review, err := interpreter.Compose(plan, data, plan.BaseDate, interpreter.Options{})
		if err != nil {
			t.Fatalf("%v\n%s", err, spec)
		}
		if n := len(review.Members); n < 25 || n == data.Len() {
			t.Fatalf("%d of %d pass\n%s", n, data.Len(), spec)
		}
	})
}

func TestEveryBuiltinCanBeRead(t *testing.T) {
	read := 0
	for _, builtin := range rules.Builtins() {
		for _, form := range []string{"known(%s)", "(%s) > 0", "1 >= (%s)", "(%s) == score", "(%s) < founded"} {
			test := fmt.Sprintf(form, builtin.Example)
			plan, err := specWith(fmt.Sprintf("%sscreen \"s\" { keep = %q }\nsample { securities = 3 }", everyKindOfField, test))
			if err != nil {
				continue // The form does not suit its type.
			}
			tables, err := sample.Tables(sample.Options{To: plan.BaseDate}, plan)
			if read++; err == nil {
				var data *market.Market
				if data, err = market.Build(plan.Needs, tables...); err == nil {
					err = data.Supplies(plan.Needs)
				}
			}
			if err != nil {
				t.Errorf("%s: %s", test, strings.TrimSpace(err.Error()))
			}
		}
	}
	if read < len(rules.Builtins()) {
		t.Errorf("only %d expressions compiled", read)
	}
}
