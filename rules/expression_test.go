package rules_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

const expressionFields = `fields {
	score = number
	absent = optional(number)
	unsure = optional(boolean)
	sector = text
	count_of_shares = share_count
	revenue = money
	lines = list({ kind = text, amount = number })
}
`

const expressionMarket = `
	-- securities --
	id,sector,currency,revenue,score
	A,x,,,4
	B,x,,,2
	C,y,JPY,300,9
	D,y,GBp,,1
	E,y
	-- fundamentals --
	date,id,score,count_of_shares
	2024-01-02,A,3,100
	2024-01-04,A,4
	2024-01-08,A,1000
	-- lines --
	date,id,kind,amount
	2023-01-02,A,old,7
	2024-01-02,A,p,10
	2024-01-02,A,p,10
	2024-01-02,A,q,5
	-- fx --
	date,from,to,rate
	2024-01-02,USD,JPY,150
	2024-01-02,GBP,USD,1.25
	-- actions --
	date,id,type,amount,new,old
	2022-03-01,A,dividend,0.82
	2022-09-01,A,split,,4,1
	2023-03-01,A,dividend,0.205
	2023-04-03,A,special_dividend,9
	2024-01-04,A,dividend,10
	2024-01-05,A,split,,2,1
	2024-01-05,B,split,,2,1
	-- prices --
	date,id,close,volume
	2024-01-02,A,100,10
	2024-01-03,A,110,20
	2024-01-04,A,90,30
	2024-01-05,A,49.5,40
	2024-01-08,A,1,1
	2024-01-02,B,100
	2024-01-03,B,105
	2024-01-04,B,99.75
	2024-01-05,C,1000,100000
	2024-01-05,D,4082
	2024-01-05,E,1
`

// evaluate returns what an expression comes to for a security on 2024-01-05.
func evaluate(t *testing.T, id market.ID, expression string) string {
	t.Helper()
	// The condition keeps a constant from being worked out before it can be traced.
	plan := spectest.Plan(t, expressionFields+fmt.Sprintf(`screen "s" { keep = "known(known(id) ? (%s) : (%[1]s)) or true" }`, expression))
	var reading *rules.Reading
	listen := func(e interpreter.Event) {
		if e.Rule != nil && e.Rule.Name == "s" && e.ID == id {
			reading = e.Verdict.Evidence[0].Parts[0].Parts[0]
		}
	}
	options := interpreter.Options{Listen: listen, Explain: []market.ID{id}}
	if _, err := interpreter.Compose(plan, spectest.Market(t, plan, expressionMarket), date.MustParse("2024-01-05"), options); err != nil {
		t.Fatal(err)
	}
	return strings.TrimSuffix(reading.Value+": "+reading.Note, ": ")
}

func TestExpressionsAgreeWithArithmeticByHand(t *testing.T) {
	for _, c := range []struct{ id, expression, want string }{
		{"A", "score * 0.1 + 0.2 == 0.6", "true"},
		{"A", "score / 4e9 / 3e9", "0.000000000000000000333333333333333333333333"},
		{"A", "-score in [-4.00]", "true"},
		{"A", "score ^ 0.5 + score ^ -1", "2.25"},
		{"A", "score / (score - 4)", "missing: division by zero"},

		{"A", "absent + 1", "missing: no absent"},
		{"A", "score * absent ?? 2", "8"},
		{"A", "not unsure", "missing: no unsure"},
		{"A", "unsure and score > 9", "false"},
		{"A", "unsure or score > 0", "true"},
		{"A", "unsure or score > 9", "missing: no unsure"},
		{"A", "{y: 1}[sector]", `missing: no entry for "x"`},

		{"A", "count_of_shares", "200"},
		{"A", "earlier(count_of_shares * score, days(2))", "300"},
		{"B", "close", "49.875"},
		{"B", "traded_close", "missing: no close"},
		{"B", "last_when(not disrupted, close)", "99.75"},
		{"C", "round(close * volume) < 1e6 and round(revenue, 9) == 2", "true"},
		{"D", "[close / 1.25, local_close]", "[40.82, 4082]"},
		{"A", "sum(filter(lines, .kind == 'p'), .amount)", "20"},
		{"B", "len(lines)", "missing: no lines"},

		// 0.82 before a 4 for 1 split is 0.205 after it, and both halve at the 2 for 1.
		{"A", "yearly_dividends(3)", "[0, 0.1025, 0.1025]"},
		{"A", "dividends(months(1))", "5"},
		// 49.5/100 · 110/(110 − 10) · 2
		{"A", "total_return(days(3))", "0.089"},
		{"A", "price_return(days(3))", "-0.01"},
		{"A", "total_return(days(4))", "missing: no close on or before 2024-01-01"},
		{"A", "history(volume, days(2))", "[30, 40]"},
		{"A", "days_listed > 8000", "true"},
		// The daily returns are 10%, −10% and 10%: a sample variance of 0.04/3.
		{"A", "round(volatility(days(3)) ^ 2, 12)", "3.36"},
		// B's are 5%, −5% and 0: a covariance of 0.01 over a variance of 0.005.
		{"A", "beta(days(3), 'B')", "2"},
		{"A", "today - business_days(4) + months(2)", "2024-02-29"},

		// The scores are 4, 2, 9 and 1, and E has none.
		{"A", "[rank(score), rank(score, sector), sum(across(score)), median(across(score))]", "[2, 1, 16, 3]"},
		{"A", "[round(percentile(score), 4), coverage(score), zscore(score), zscore(score, sector)]", "[0.6667, 0.5625, 0, 1]"},
		{"C", "winsorize(score, 0.25, 0.75)", "5.25"},
		{"E", "rank(score)", "missing: no score"},
		{"A", "among(score < 5, sum(across(score)))", "7"},
	} {
		if got := evaluate(t, market.ID(c.id), c.expression); got != c.want {
			t.Errorf("%s for %s: got %s, want %s", c.expression, c.id, got, c.want)
		}
	}
}

// Every built-in's example must compile where it belongs, run, and give its stated result.
func TestBuiltinExamples(t *testing.T) {
	for _, b := range rules.Builtins() {
		if b.Result != "" {
			if got, _, _ := strings.Cut(evaluate(t, "A", b.Example), ": "); got != b.Result {
				t.Errorf("%s gives %s, and the manual says %s", b.Example, got, b.Result)
			}
			continue
		}
		test := fmt.Sprintf("known(%s) or true", b.Example)
		spec := fmt.Sprintf("select \"s\" {\nrank_by = [{ highest = 1 }]\ntier \"t\" { when = %q }\n}", test)
		switch {
		case b.Topic == "Actions":
			spec = fmt.Sprintf("action \"a\" {\ntypes = [\"split\"]\nwhen = %q\n}", test)
		case b.Topic == "Derived variants":
			spec = fmt.Sprintf("variant \"TR\" { returns = \"gross\" }\nvariant \"D\" {\nof = \"TR\"\nlevel = \"(%s) ? 1 : 2\"\n}", test)
		case b.Topic == "Bonds":
			spec += "\n" + `calculation { formula = "shares" }`
		case b.Name == "parent_weight":
			spec += "\n" + `parent { spec = "examples/equal-weight.hcl" }`
		}
		plan := spectest.Plan(t, spec)
		data := spectest.Market(t, plan, expressionMarket+`
			-- more --
			date,id,country,coupon
			2024-01-02,A,US,5
			-- withholding --
			country,rate
			US,0.3
			-- rates --
			date,name,rate
			2024-01-02,SOFR,0.05`)
		if _, err := interpreter.Run(plan, data, interpreter.Options{Start: date.MustParse("2024-01-03")}); err != nil {
			t.Errorf("%s: %v", b.Example, err)
		}
	}
}

func TestNestedWindowsRunIntoTheLimitOnWork(t *testing.T) {
	plan := spectest.Plan(t, `screen "s" { keep = "len(history(len(history(len(history(1, years(5))), years(5))), years(5))) > 0" }`)
	_, err := interpreter.Run(plan, spectest.Market(t, plan, expressionMarket), interpreter.Options{})
	if err == nil || !strings.Contains(err.Error(), "too costly") {
		t.Errorf("got %v", err)
	}
}
