package explain

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

func question(t *testing.T, spec, data, day string) Question {
	t.Helper()
	plan := spectest.Plan(t, spec)
	return Question{Plan: plan, Data: spectest.Market(t, plan, data), Date: date.MustParse(day)}
}

// parts writes a move's points to six decimals, and checks that they add up exactly.
func parts(t *testing.T, m *Move) string {
	t.Helper()
	var words []string
	total := m.Rounding
	for _, member := range m.Members {
		if total = total.Add(member.Points); !member.Points.IsZero() {
			words = append(words, fmt.Sprint(member.ID, " ", member.Points.Round(6)))
		}
	}
	for _, e := range m.Events {
		total, words = total.Add(e.Points), append(words, fmt.Sprint(e.ID, " ", e.Kind, " ", e.Points.Round(6)))
	}
	if !m.Previous.Add(total).Equal(m.Level) {
		t.Errorf("%s and %s of points do not make %s", m.Previous, total, m.Level)
	}
	if rounding := m.Rounding.Round(6); !rounding.IsZero() {
		words = append(words, "rounding "+rounding.String())
	}
	return m.Variant + ": " + strings.Join(words, ", ")
}

// A and B each hold 500 of the 1000 points: 5 and 10 shares.
const twoStocks = `-- closes --
date,A,B
2024-01-02,100,50
2024-01-03,99,52
2024-01-04,99,53
`

const threeVariants = `
variant "PR" { returns = "price" }
variant "TR" { returns = "gross" }
variant "NR" { returns = "net" }
`

const taxedDividend = twoStocks + `-- actions --
date,id,type,amount
2024-01-03,A,dividend,10
-- securities --
id,country
A,US
B,US
-- withholding --
country,rate
US,0.3
`

// Each bond is bought at 100, with 1.79 of interest accrued, and earns 0.01 a day.
const twoBonds = `-- closes --
date,A,B
2024-01-02,98.21,98.21
2024-01-03,98.21,98.71
-- securities --
id,coupon,frequency,day_count,issue_date,maturity
A,3.6,2,30/360,2020-01-03,2030-01-03
B,3.6,2,30/360,2020-01-03,2030-01-03
`

func TestMovesByHand(t *testing.T) {
	const divisor, bond = "calculation { formula = \"divisor\" }\n", "calculation { formula = \"bond\" }\n"
	for _, c := range []struct {
		name, spec, data, day string
		want                  []string
	}{
		{"dividend, shares formula", threeVariants, taxedDividend, "2024-01-03", []string{
			"PR: A 45, B 20, A dividend -50",
			"TR: A 50, B 20, A dividend 0",                   // 5·100/90 shares gain 9
			"NR: A 48.387097, B 20, A dividend -16.129032"}}, // 5·100/93 shares gain 9, and lose 3
		{"dividend, divisor formula", divisor + threeVariants, taxedDividend, "2024-01-03", []string{
			"PR: A 45, B 20, A dividend -50",
			"TR: A 47.368421, B 21.052632, A dividend 0",            // the divisor becomes 0.95
			"NR: A 46.632124, B 20.725389, A dividend -15.544041"}}, // and here 0.965, with 15 of tax
		{"dividend reinvested at the close", "action \"d\" {\ntypes = [\"dividend\"]\nreinvest_at = \"close\"\n}", taxedDividend, "2024-01-03",
			[]string{"TR: A 45, B 20, A dividend 0"}},
		{"split", "", twoStocks + "-- actions --\ndate,id,type,new,old\n2024-01-03,B,split,5,4", "2024-01-03",
			[]string{"TR: B 150, A -5, B split 0"}},
		{"acquisition at a premium", divisor, twoStocks + "-- actions --\ndate,id,type,price\n2024-01-03,A,acquisition,120", "2024-01-03",
			[]string{"TR: B 44, A acquisition 100"}}, // B is then all of 1100, and gains 4%
		{"removal at a decided price", "", twoStocks + "-- decisions --\ndate,id,decision,value,note\n2024-01-03,A,remove,79", "2024-01-04",
			[]string{"TR: B 17.596154, A leave -100"}}, // B is then all of 915, and gains 1/52
		{"the day after a review", "review \"r\" { effective = \"january 3, or the next business day\" }", twoStocks, "2024-01-04",
			[]string{"TR: B 9.759615"}}, // half of 1015 gains 1/52
		{"whole shares", "calculation { round = { shares = 0 } }", twoStocks + "-- actions --\ndate,id,type,amount\n2024-01-03,A,dividend,10", "2024-01-03",
			[]string{"TR: A 54, B 20, A dividend 0, rounding 40"}}, // 5.56 shares become 6
		{"fee and leverage", `variant "TR" { returns = "gross" }
			variant "Fee" {
				of = "TR"
				level = "previous_level * (1 + underlying_return - 0.365 * days / 365)"
			}
			variant "Double" {
				of = "Fee"
				level = "previous_level * (1 + 2 * underlying_return)"
			}`, twoStocks, "2024-01-03",
			[]string{"TR: B 20, A -5", "Fee: B 20, A -5,  formula -1", "Double: B 20, A -5,  formula -1,  formula 14"}},
		{"coupons", bond, twoBonds, "2024-01-03", []string{"TR: B 2.5, A coupon 0.05, B coupon 0.05"}},
		{"call into cash", bond, twoBonds + "-- actions --\ndate,id,type,price\n2024-01-03,A,redemption,101.21", "2024-01-03",
			[]string{"TR: B 2.5, A redemption 15.05, B coupon 0.05"}},
		{"call across the index", bond + "action \"c\" {\ntypes = [\"redemption\"]\nproceeds = \"index\"\n}",
			twoBonds + "-- actions --\ndate,id,type,price\n2024-01-03,A,redemption,101.21", "2024-01-03",
			[]string{"TR: B 4.985267, A redemption 15.05, B coupon 0.05"}}, // 2.5 · 1015.1/509.05
	} {
		t.Run(c.name, func(t *testing.T) {
			answer, err := Day(t.Context(), question(t, c.spec, c.data, c.day))
			if err != nil {
				t.Fatal(err)
			}
			var got []string
			for i := range answer.Moves {
				got = append(got, parts(t, &answer.Moves[i]))
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("got  %q\nwant %q", got, c.want)
			}
		})
	}
}

func TestExchangeRatesAreSetApart(t *testing.T) {
	answer, err := Day(t.Context(), question(t, "", twoStocks+`-- securities --
		id,currency
		A,USD
		B,EUR
		-- fx --
		date,from,to,rate
		2024-01-02,EUR,USD,1
		2024-01-03,EUR,USD,1.1`, "2024-01-03"))
	if err != nil {
		t.Fatal(err)
	}
	// Ten shares go from 50·1 to 52·1.1: 20 by price, and 52 by the rate.
	if b := answer.Moves[0].Members[0]; b.ID != "B" || b.Points.String() != "72" || b.Currency.String() != "52" {
		t.Errorf("got %+v", b)
	}
}

// requireNoRounding runs a plan with its rounding turned off, so that whatever
// a day's members and events leave over is a cause that has been missed.
func requireNoRounding(t *testing.T, plan *rules.Plan, data *market.Market) {
	t.Helper()
	for _, e := range plan.Editions {
		e.Calculation.Shares, e.Calculation.AdjustedPrice, e.Calculation.Divisor = rules.Unrounded, rules.Unrounded, rules.Unrounded
	}
	index, err := interpreter.New(plan, data, interpreter.Options{})
	if err != nil {
		t.Fatal(err)
	}
	days, err := index.DaysLeft()
	var account dayAccount
	for i := 0; i < len(days) && err == nil; i++ {
		var day interpreter.Day
		if err = account.watch(index); err == nil {
			day, err = index.Step()
		}
		if account.levels, account.lastClose = day.Levels, account.close; i > 0 && err == nil {
			for _, m := range account.moves(plan) {
				if m.Rounding.Abs().GreaterThan(decimal.New(1, -15)) {
					t.Fatalf("on %s, %s", day.Date, parts(t, &m))
				}
			}
		}
		account.previous = day
	}
	if err != nil || len(days) < 2 {
		t.Fatal(len(days), "days:", err)
	}
}

func TestEveryDayOfTheSamplesIsExplained(t *testing.T) {
	names, _ := fs.Glob(specs.Files, "*.hcl")
	for _, name := range append(names, "examples/float-adjusted.hcl", "examples/risk-control.hcl", "examples/fixed-mix.hcl") {
		t.Run(path.Base(name), func(t *testing.T) {
			t.Parallel()
			plan, err := rules.Load(name, rules.Options{Read: specs.Files.ReadFile})
			if err != nil {
				t.Fatal(err)
			}
			tables, err := sample.Tables(sample.Options{To: plan.BaseDate.AddMonths(4)}, plan)
			if err != nil {
				t.Fatal(err)
			}
			data, err := market.Build(plan.Needs, tables...)
			if err != nil {
				t.Fatal(err)
			}
			requireNoRounding(t, plan, data)
		})
	}
}

func TestEveryDayOfTheReferenceCasesIsExplained(t *testing.T) {
	folders, _ := filepath.Glob("../../../shared/cases/*")
	if len(folders) == 0 {
		t.Skip("the reference cases are not beside the project")
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			plan, err := rules.Load(filepath.Base(folder)+".hcl", rules.Options{Read: specs.Files.ReadFile})
			if err != nil {
				t.Skip("no spec has this case's name")
			}
			data, err := market.LoadFS(os.DirFS(filepath.Join(folder, "data")), plan.Needs)
			if err != nil {
				t.Fatal(err)
			}
			requireNoRounding(t, plan, data)
		})
	}
}
