package interpreter_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

const handedOut = "types = [\"rights\", \"split\", \"spin_off\", \"buyback\"]\nreceived = "

var tolerance = decimal.New(1, -15)

// drawSpec puts a spec together from parts that exercise every piece of state.
func drawSpec(t *rapid.T) string {
	pick := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	days := []string{`selection = "1 business day before effective"`, `effective = "every thursday, or the next business day"`}
	return "fields { score = number }\nvariant \"TR\" { returns = \"gross\" }" + block(`variant "EUR"`, `returns = "gross"`, `currency = "EUR"`) +
		block(`variant "D"`, `of = "TR"`, `level = "previous_level * (1 + (mean(underlying_returns(2, 1)) ?? 0))"`) +
		block(`select "s"`, `rank_by = [{ highest = "score" }]`, `count = 6`) + block("weight", `by = "close * score"`, `cap "c" { at = 0.6 }`) +
		pick("formula", "", withDivisor) +
		block(`review "r"`, append(days, pick("review", "", `fixing = "selection"`, "successors = true\nspin_offs = \"share\"", `members = "current"`, "phase_in { days = 3 }"))...) +
		block(`monitor "m"`, pick("monitor", `remove = "score == 1"`, `add = "score == 9"`)) +
		block("leavers", "proceeds = "+pick("leavers", `"index"`, `"cash"`, `"replacement"`)) +
		block(`action "d"`, `types = ["dividend"]`, pick("dividends", `proceeds = "security"`, `proceeds = "index"`, `proceeds = "cash"`, `reinvest_at = "close"`)) +
		block(`action "o"`, pick("received", "types = [\"rights\", \"buyback\"]\nreceived = \"take_up\"", handedOut+`"sell"`, handedOut+`"keep"`),
			"proceeds = "+pick("proceeds", `"security"`, `"index"`, `"cash"`)) +
		block(`action "e"`, `types = ["delisting", "merger"]`, pick("endings", "", `received = "keep"`, `then = "leave"`, `then = "freeze"`,
			"on = \"1 business day after date\"\nproceeds = \"cash\"\nrelease = \"3 business days after date\""))
}

var propertyDays = func() []date.Date {
	nyse, _ := calendar.Named("NYSE")
	days, _ := nyse.Days(date.MustParse("2024-01-02"), date.MustParse("2024-01-19"))
	return days
}()

// drawMarket invents twelve stocks. In a fair market, prices move only by what actions take out of them.
func drawMarket(t *rapid.T, fair bool) []market.Table {
	const stocks = 12
	prices, scores, actions, rates := []string{}, []string{}, []string{}, []string{}
	price, ended := slices.Repeat([]decimal.Decimal{num.Int(96)}, stocks), 0
	for d, day := range propertyDays {
		rates = append(rates, fmt.Sprintf("%s,EUR,USD,1.%d", day, map[bool]int{true: 1, false: d}[fair]))
		if s := rapid.IntRange(1, stocks-1).Draw(t, "stock"); d > 0 && price[s].IsPositive() {
			act := func(columns string, args ...any) {
				actions = append(actions, fmt.Sprintf("%s,S%02d,", day, s)+fmt.Sprintf(columns, args...))
			}
			quarter := price[s].Mul(decimal.New(25, -2))
			switch kind := rapid.IntRange(0, 6).Draw(t, "kind"); {
			case kind == 0:
				act("split,2,1")
				price[s] = quarter.Mul(num.Int(2))
			case kind == 1:
				act("dividend,,,,,%s", quarter)
				price[s] = price[s].Sub(quarter)
			case kind == 2:
				act("rights,1,1,,%s", quarter.Mul(num.Int(2)))
				price[s] = price[s].Sub(quarter)
			case kind == 3:
				act("buyback,1,2,,%s", price[s].Add(quarter))
				price[s] = price[s].Sub(quarter)
			case kind == 4:
				act("spin_off,1,1,N%d,%s", d, quarter)
				price[s] = price[s].Sub(quarter)
			case ended < 2 && kind == 5:
				act("delisting")
				price[s], ended = decimal.Zero, ended+1
			case ended < 2:
				act("merger,%s,%s,S00,,%s", price[s].Sub(quarter), price[0], quarter)
				price[s], ended = decimal.Zero, ended+1
			}
		}
		for s := range price {
			if !fair {
				price[s] = price[s].Mul(decimal.New(rapid.Int64Range(95, 105).Draw(t, "move"), -2)).Round(4)
			}
			if price[s].IsPositive() && (d == 0 || (d+s)%11 != 0) {
				prices = append(prices, fmt.Sprintf("%s,S%02d,%s", day, s, price[s]))
			}
			if d%4 == 0 {
				scores = append(scores, fmt.Sprintf("%s,S%02d,%d", day, s, rapid.IntRange(min(s+1, 2), 9).Draw(t, "score")))
			}
		}
	}
	return spectest.Tables(t, table("prices", "date,id,close", prices...)+table("scores", "date,id,score", scores...)+
		table("actions", "date,id,type,new,old,other_id,price,amount", actions...)+table("fx", "date,from,to,rate", rates...))
}

func must[T any](t *rapid.T) func(T, error) T {
	return func(v T, err error) T {
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// transcript runs to a day and returns all that the run wrote and its last
// state. After each day on which stop is true, it goes on from the saved bytes.
func transcript(t *rapid.T, plan *rules.Plan, tables []market.Table, to date.Date, stop func() bool) string {
	var text bytes.Buffer
	events, levels, reviews := output.NewEvents(&text), output.NewLevels(&text), output.NewReviews(&text)
	data := must[*market.Market](t)(market.Build(plan.Needs, tables...))
	options := interpreter.Options{To: to, Listen: func(e interpreter.Event) { events.Add(&e) }}
	index := must[*interpreter.Index](t)(interpreter.New(plan, data, options))
	var state interpreter.State
	for range must[[]date.Date](t)(index.DaysLeft()) {
		day := must[interpreter.Day](t)(index.Step())
		if levels.Add(day.Date, day.Levels); day.Review != nil {
			reviews.Add(day.Review)
		}
		if state = must[interpreter.State](t)(index.Save()); stop() {
			index = must[*interpreter.Index](t)(interpreter.Resume(plan, data, state, options))
		}
	}
	_, _, _ = events.Flush(), levels.Flush(), reviews.Flush()
	return text.String() + string(state)
}

func never() bool { return false }

func requireSame(t *rapid.T, want, got string) {
	wantLines, gotLines := strings.Split(want, "\n"), strings.Split(got, "\n")
	for i := range min(len(wantLines), len(gotLines)) {
		if wantLines[i] != gotLines[i] {
			t.Fatalf("line %d is\n%s\nand should be\n%s", i+1, gotLines[i], wantLines[i])
		}
	}
	if want != got {
		t.Fatalf("%d lines, want %d", len(gotLines), len(wantLines))
	}
}

func TestFairActionsAndReviewsNeverMoveTheLevelAndWeightsTotalOne(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		plan := spectest.Plan(t, drawSpec(t))
		data := must[*market.Market](t)(market.Build(plan.Needs, drawMarket(t, true)...))
		for _, day := range must[[]interpreter.Day](t)(interpreter.Run(plan, data, interpreter.Options{})) {
			for _, level := range day.Levels {
				if level.Value.Sub(plan.BaseLevel).Abs().GreaterThan(tolerance) {
					t.Fatalf("%s is %s on %s", level.Variant, level.Value, day.Date)
				}
			}
			if day.Review == nil {
				continue
			}
			total := decimal.Zero
			for _, m := range day.Review.Members {
				total = total.Add(m.Weight)
			}
			if total.Sub(num.One).Abs().GreaterThan(tolerance) {
				t.Fatalf("the weights of %s total %s", day.Date, total)
			}
		}
	})
}

func TestStoppingAndResumingGivesTheSameBytes(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		plan, tables := spectest.Plan(t, drawSpec(t)), drawMarket(t, false)
		requireSame(t, transcript(t, plan, tables, 0, never), transcript(t, plan, tables, 0, func() bool { return rapid.Bool().Draw(t, "stop") }))
	})
}

func TestRowOrderAndLaterRowsChangeNothing(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		plan, tables, to := spectest.Plan(t, drawSpec(t)), drawMarket(t, false), rapid.SampledFrom(propertyDays).Draw(t, "to")
		known := slices.Clone(tables)
		for i, table := range known {
			known[i].Rows = rapid.Permutation(slices.DeleteFunc(slices.Clone(table.Rows), func(row []string) bool { return row[0] > to.String() })).Draw(t, table.Name)
		}
		requireSame(t, transcript(t, plan, known, to, never), transcript(t, plan, tables, to, never))
	})
}

func TestCouponsExDatesAndReviewsNeverMoveABondLevel(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		// Under 30E/360, 3.6% earns 0.01 a day, and the clean price falls by as much. So the dirty
		// price, with any coupon owed or paid, stands still. A new period starts in mid-January.
		var terms, prices []string
		for b := range 4 {
			terms = append(terms, fmt.Sprintf("B%d,3.6,%d,30E/360,2030-01-%02d,%d", b, rapid.SampledFrom([]int{1, 2, 4, 12}).Draw(t, "frequency"),
				rapid.IntRange(3, 19).Draw(t, "coupon day"), rapid.IntRange(0, 9).Draw(t, "ex days")))
			for _, day := range propertyDays {
				prices = append(prices, fmt.Sprintf("%s,B%d,%s", day, b, decimal.New(int64(9000+300*b-day.DaysSince(propertyDays[0])), -2)))
			}
		}
		plan := spectest.Plan(t, "calculation { formula = \"bond\" }\n"+
			block(`screen "rotating"`, `keep = "id != (today < '2024-01-10' ? 'B0' : 'B1')"`)+
			block(`review "r"`, `effective = "every wednesday, or the next business day"`, `selection = "1 business day before effective"`, `fixing = "selection"`))
		data := spectest.Market(t, plan, table("securities", "id,coupon,frequency,day_count,maturity,ex_dividend_days", terms...)+table("prices", "date,id,close", prices...))
		for _, day := range must[[]interpreter.Day](t)(interpreter.Run(plan, data, interpreter.Options{})) {
			if level := day.Levels[0].Value; level.Sub(plan.BaseLevel).Abs().GreaterThan(tolerance) {
				t.Fatalf("the level is %s on %s", level, day.Date)
			}
		}
	})
}
