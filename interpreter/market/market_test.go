package market

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
)

func TestSecuritiesAndCloses(t *testing.T) {
	files := folder(`
-- securities.csv --
id,currency
VOD,GBp
Z,usd
-- Prices.CSV --
close,id,date
4082,VOD,2024-01-05
0,NA,2024-01-03
1.50,031162100,2024-01-02
1.5,031162100,2024-01-02
,VOD,2024-01-09
0.1234567890123456789012345,VOD,2024-01-02
-- actions.csv --
date,id,type,new,old,other_id
2024-01-03,NA,spin_off,1,2,CHILD
2024-01-03,GONE,nonsense,,,
-- notes.txt --
Anything "at all
`)
	m := mustLoad(t, files, Needs{})
	same(t, "031162100 2024-01-02=1.5; CHILD; NA 2024-01-03=0; VOD 2024-01-02=0.1234567890123456789012345 2024-01-05=4082; Z", allCloses(m))
	first, last := m.PriceRange()
	same(t, "2024-01-02 2024-01-05", first, last)
	major, unit := m.Currency(3).Major()
	price, _ := m.Day(last).Close(3)
	same(t, "40.82 GBP USD", price.Decimal().Mul(unit), major, m.Currency(4), m.Currency(0))
	same(t, "[{actions GONE 2024-01-03 actions.csv, row 3}]", m.Strays())
	same(t, fmt.Sprintf("4 {Prices.CSV %x}", sha256.Sum256(files["Prices.CSV"].Data)), len(m.Inputs()), m.Inputs()[0])
}

func TestAFolderNeedsNoPrices(t *testing.T) {
	m := mustLoad(t, folder("-- securities.csv --\nid\nA\n"), Needs{})
	_, hasClose := m.Day(day("2024-01-02")).Close(0)
	_, hasFirst := m.FirstClose(0)
	same(t, "A false false", allCloses(m), hasClose, hasFirst)
}

// Any series of changed copies matches a plain map, and leaves each earlier market as it was.
func TestWithCloses(t *testing.T) {
	var rows [][]string
	for i := range 150 {
		rows = append(rows, []string{day("2024-01-10").AddDays(i / 70).String(), fmt.Sprintf("S%03d", i), "1"})
	}
	base, err := Build(Needs{}, Table{"prices", []string{"date", "id", "close"}, rows})
	if err != nil {
		t.Fatal(err)
	}
	proptest.Check(t, func(t *rapid.T) {
		markets, closes := []*Market{base}, [][]Close{nil}
		for range 4 {
			parent := rapid.IntRange(0, len(markets)-1).Draw(t, "parent")
			more := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Close {
				return Close{day("2024-01-08").AddDays(rapid.IntRange(0, 6).Draw(t, "day")), Security(rapid.IntRange(0, 149).Draw(t, "security")),
					num.NewScaled(rapid.Int64().Draw(t, "units"), -2)}
			}), 0, 5).Draw(t, "closes")
			markets, closes = append(markets, markets[parent].WithCloses(more)), append(closes, append(append([]Close{}, closes[parent]...), more...))
		}
		for i, m := range markets {
			want := map[[2]int32]string{}
			for s := range rows {
				want[[2]int32{int32(day(rows[s][0])), int32(s)}] = "1"
			}
			for _, c := range closes[i] {
				want[[2]int32{int32(c.Date), int32(c.Security)}] = c.Price.String()
			}
			for s := range Security(m.Len()) {
				for price, d, ok := m.LastClose(s, date.Max); ok; price, d, ok = m.LastClose(s, d-1) {
					key := [2]int32{int32(d), int32(s)}
					if price.String() != want[key] {
						t.Fatalf("market %d has %s for %d on %s, not %q", i, price, s, d, want[key])
					}
					delete(want, key)
				}
			}
			if len(want) > 0 {
				t.Fatalf("market %d lacks %v", i, want)
			}
		}
	})
}

func TestActions(t *testing.T) {
	m := mustLoad(t, folder(twoStocks+`-- actions.csv --
Ex-Date,Ticker,Type,amount,new,old,fraction,mandatory,announced
2024-02-01,B,Special Dividend,2,,,,,
2024-02-01,B,dividend,$0.50,,,,,
2024-02-01,B,dividend,0.5,,,,,
2024-02-01,B,split,,2,1,,,2024-01-15
2024-02-01,A,redemption,,,,50%,no,
2024-01-10,B,dividend,1,,,,,
`), Needs{})
	same(t, "2024-01-10 B dividend 1 0:0; 2024-02-01 A redemption 0 0:0; 2024-02-01 B split 0 2:1; 2024-02-01 B dividend 0.5 0:0; 2024-02-01 B special_dividend 2 0:0", allActions(m))
	call := m.Actions(0)[0]
	same(t, "0.5 true -1 actions.csv, row 6 2024-01-15", call.Fraction, call.Optional, call.Other, call.Place, m.Actions(1)[1].Announced)
	same(t, "4 1 0 2", len(m.ActionsBetween(day("2024-01-10"), day("2024-02-01"))), len(m.ActionsBetween(0, day("2024-01-10"))),
		len(m.ActionsBetween(day("2024-03-01"), 0)), len(m.ActionsOf(action.Dividend)))
}

func TestFieldsOverTime(t *testing.T) {
	score, grade, region, listed, coupon := Field{"score", Number}, Field{"grade", Rating}, Field{"region", Text}, Field{"is_listed", Boolean}, Field{"coupon", Number}
	m := mustLoad(t, folder(`
-- securities.csv --
id,Score,grade,region,IsListed,coupon,unread
A,1,AA,NA,yes,4.25%,$
B,,,N/A,,,
-- prices.csv --
date,id,close,score
2024-05-01,A,10,5
-- one.csv --
date,id,score,grade,region
2024-03-01,A,none,NR,None
2024-02-01,A,2,,
2024-02-01,A,,Baa3,
2024-02-01,UNKNOWN,$,,
-- two.csv --
date,id,score,region
2024-04-01,A,4,none
2024-02-01,A,2.0,
-- broken.csv --
date,id,other
"
`), Needs{Fields: []Field{score, grade, region, listed, coupon}, Optional: []Field{{"absent", Text}}})
	for on, want := range map[string]string{
		"2024-01-31": "1 AA NA",
		"2024-02-01": "2@2024-02-01 BBB-@2024-02-01 NA",
		"2024-03-01": "- - None@2024-03-01",
		"2024-04-30": "4@2024-04-01 - -",
		"2024-05-01": "5@2024-05-01 - -",
	} {
		same(t, want, valueOf(m, score, "A", on), valueOf(m, grade, "A", on), valueOf(m, region, "A", on))
	}
	const on = "2024-06-01"
	same(t, "true 4.25 - - -", valueOf(m, listed, "A", on), valueOf(m, coupon, "A", on), valueOf(m, listed, "B", on), valueOf(m, region, "B", on), valueOf(m, Field{"absent", Text}, "A", on))
}

func TestLists(t *testing.T) {
	lines := List{"revenue_lines", []Field{{"kind", Text}, {"amount", Number}}}
	m, err := LoadFS(folder(twoStocks+`-- Revenue Lines.csv --
date,id,amount,kind
2024-01-01,A,9,other
2024-02-01,A,5,other
2024-02-01,A,,defense
2024-02-01,A,5,other
`), Needs{Lists: []List{lines}, Fields: []Field{{"kind", Text}}})
	if err != nil {
		t.Fatal(err)
	}
	early, _ := m.List(lines).At(0, day("2024-01-31"))
	late, _ := m.List(lines).At(0, day("2024-02-01"))
	_, tooEarly := m.List(lines).At(0, day("2023-12-31"))
	same(t, "1 9 3 defense false 5 5 false", len(early), early[0][1].Number, len(late), late[0][0].Text, late[0][1].Known, late[1][1].Number, late[2][1].Number, tooEarly)
	failsWith(t, m.Supplies(Needs{Fields: []Field{{"kind", Text}}}), "no table has a column for the field kind")
}

func TestExchangeRates(t *testing.T) {
	m := mustLoad(t, folder(`-- fx.csv --
date,from,to,rate
2024-01-02,EUR,USD,1.25
2024-01-02,EUR,JPY,150
2024-01-01,USD,JPY,100
2024-01-04,USD,JPY,130
2024-01-05,USD,EUR,0.5
2024-01-02,CHF,GBp,90
`), Needs{})
	fx := func(m *Market, from, to Currency, on string) string {
		rate, dated, ok := m.FX(from, to, day(on))
		return fmt.Sprint(rate, " ", dated, " ", ok)
	}
	same(t, "1.25 2024-01-02 true", fx(m, "EUR", "USD", "2024-01-03"))
	same(t, "0.8 2024-01-02 true", fx(m, "USD", "EUR", "2024-01-03"))
	same(t, "2 2024-01-05 true", fx(m, "EUR", "USD", "2024-01-05"))
	same(t, "100 2024-01-01 true", fx(m, "USD", "JPY", "2024-01-01"))
	same(t, "120 2024-01-02 true", fx(m, "USD", "JPY", "2024-01-03")) // 150/1.25 is fresher than the quote
	same(t, "260 2024-01-04 true", fx(m, "EUR", "JPY", "2024-01-05"))
	same(t, "0.9 2024-01-02 true", fx(m, "CHF", "GBP", "2024-01-05"))
	same(t, "0  false 0  false", fx(m, "EUR", "USD", "2024-01-01"), fx(m, "CHF", "USD", "2024-01-05"))

	live := m.WithRates([]ExchangeRate{{day("2024-01-02"), "USD", "EUR", decimal.New(25, -2)}})
	same(t, "4 2024-01-02 true 1.25 2024-01-02 true", fx(live, "EUR", "USD", "2024-01-03"), fx(m, "EUR", "USD", "2024-01-03"))
}

func TestTaxesRatesAndTheCommittee(t *testing.T) {
	m := mustLoad(t, folder(twoStocks+`-- withholding.csv --
country,rate,date
US,15%,2024-01-01
US,0.3,
NA,0.1,
-- rates.csv --
date,name,Rate (%)
2024-01-02,SOFR,5.4
-- disruptions.csv --
date,id
2024-01-03,A
2024-01-04,
-- decisions.csv --
date,id,decision,value,note,index
2024-01-05,B,Replace,"1,5",,
2024-01-05,B,price,19.5,,
2024-01-05,NEW,include,,why,main
2024-01-03,A,remove,0,,
2024-01-03,A,remove,0.0,,
`), Needs{Withholding: true, Rates: true})
	before, _ := m.Withholding("US", day("2023-12-31"))
	after, _ := m.Withholding("us", day("2024-01-01"))
	namibia, _ := m.Withholding("NA", day("2024-01-01"))
	_, taxed := m.Withholding("FR", day("2024-01-01"))
	rate, dated, _ := m.InterestRate("SOFR", day("2024-01-09"))
	same(t, "0.3 0.15 0.1 false 0.054 2024-01-02", before, after, namibia, taxed, rate, dated)
	same(t, "true false true false", m.Disrupted(0, day("2024-01-03")), m.Disrupted(1, day("2024-01-03")), m.Disrupted(1, day("2024-01-04")), m.MarketDisrupted(day("2024-01-03")))
	var got []string
	for _, d := range m.Decisions() {
		got = append(got, fmt.Sprintf("%s:%s:%v:%s:%s:%s", d.ID, d.Kind, d.Price.Valid, d.Price.Decimal, d.Successor, d.Index))
	}
	same(t, "[A:remove:true:0:: B:replace:false:0:1,5: B:price:true:19.5:: NEW:include:false:0::main]", got)
}

func TestFaultsThatStopEverySpec(t *testing.T) {
	const actions = "-- actions.csv --\ndate,id,type,amount,new,old,other_id,fraction\n"
	const decisions = "-- decisions.csv --\ndate,id,decision,value\n"
	for more, want := range map[string]string{
		"2024-01-03,A,$\n":      `prices.csv, row 4, column "close": "$" is not a number`,
		"2024-02-30,A,1\n":      `prices.csv, row 4, column "date": "2024-02-30" is not a date`,
		"2024-01-03,,1\n":       `row 4, column "id": the cell is empty`,
		",A,1\n":                `row 4, column "date": the row has no date`,
		"\n2024-01-02,B,21\n":   "prices.csv, row 3 and prices.csv, row 5 disagree about the close of B on 2024-01-02 (20 and 21)",
		"2024-01-02,A,$11\n":    "prices.csv, row 2 and prices.csv, row 4 disagree",
		"-- prices.tsv --\nx\n": "prices.csv, prices.tsv are all named after the table prices",
		"-- actions.xls --\n":   "actions.xls is in a form that cannot be read",
		"-- actions/a.csv --\n": `set file = "actions/*.csv"`,
		"-- actions.csv --\n":   "actions.csv has no header and no rows",

		actions + "2024-01-03,A,divvy,1,,,,\n":                                          `column "type": "divvy" is not a type of action`,
		actions + "2024-01-03,A,dividend,,,,,\n":                                        `actions.csv, row 2, column "amount": a dividend needs`,
		actions + "2024-01-03,A,split,,2,,,\n":                                          `column "old": an action of type split needs`,
		actions + "2024-01-03,A,merger,,1,1,A,\n":                                       "names its own security",
		actions + "2024-01-03,A,redemption,,,,,0\n":                                     "a fraction of 0",
		actions + "2024-01-03,A,dividend,1,,,,\n2024-01-03,A,dividend,2,,,,\n":          "actions.csv, row 2 and actions.csv, row 3 disagree about the dividend of A",
		decisions + "2024-01-03,A,ban,\n":                                               `"ban" is not a decision`,
		decisions + "2024-01-03,A,price,\n":                                             `column "value": the decision price needs a price`,
		decisions + "2024-01-03,A,replace,\n":                                           "needs the id of another security",
		decisions + "2024-01-03,A,include,\n2024-01-03,A,exclude,\n":                    "disagree about the decision for A",
		"-- fx.csv --\ndate,from,to,rate\n2024-01-02,EUR,USD,0\n":                       "0 is no exchange rate",
		"-- fx.csv --\ndate,from,to,rate\n2024-01-02,EUR,USD,1\n2024-01-02,EUR,USD,2\n": "disagree about the rate for EUR in USD on 2024-01-02 (1 and 2)",
		"-- fx.csv --\ndate,from,to,rate\n2024-01-02,EUR.,USD,1\n":                      `"EUR." is not a currency's code`,
		"-- securities.csv --\nname\nAcme\n":                                            `securities.csv has no column "id"`,
		"-- securities.csv --\nid,currency\nA,USD\nA,EUR\n":                             "disagree about the currency of A;",
		"-- data.hcl --\ntable \"prices\" { columns = { close = \"Closs\" } }\n":        `data.hcl:1:1: prices.csv has no column "Closs"; it has "date", "id", "close"; did you mean "close"?`,
		"-- data.hcl --\ntable \"actions\" { file = \"x*.csv\" }\n":                     `no file in the data folder matches "x*.csv"`,
		"-- data.hcl --\ntable \"actions\" {}\n":                                        "no file is named after the table actions",
	} {
		_, err := LoadFS(folder(twoStocks+more), Needs{})
		failsWith(t, err, want)
	}
	_, err := Load("no-such-folder", Needs{})
	failsWith(t, err, "does not exist")
	_, err = Build(Needs{}, Table{"prices", []string{"date", "id"}, [][]string{{"2024-01-02"}}})
	failsWith(t, err, "prices, row 2: the row has 1 cells")
}

func TestFaultsThatStopOnlySomeSpecs(t *testing.T) {
	const volumes = "-- prices.csv --\ndate,id,close,volume\n2024-01-02,A,1,5\n"
	score, sound := Needs{Fields: []Field{{"score", Number}}}, Needs{Optional: []Field{{"absent", Date}}}
	for _, test := range []struct {
		files string
		needs Needs
		want  string
	}{
		{twoStocks + "-- esg.csv --\ndate,id,scores\n", score, `no table has a column for the field score (looked in prices.csv, esg.csv); esg.csv has "scores"`},
		{twoStocks + "-- esg.csv --\nid,score\n", score, "esg.csv has it, but needs an id and a date column too"},
		{twoStocks + "-- esg.csv --\ndate,id,score\n2024-01-01,A,high\n", Needs{Optional: score.Fields}, `esg.csv, row 2, column "score": "high" is not a number`},
		{twoStocks + "-- esg.csv --\ndate,id,score\n2024-01-01,A,1,2\n", score, "esg.csv, row 2: the row has more cells"},
		{twoStocks + "-- a.csv --\ndate,id,score\n2024-01-01,A,1\n-- b.csv --\ndate,id,score\n2024-01-01,A,none\n", score, "a.csv, row 2 and b.csv, row 2 disagree about the score of A on 2024-01-01"},
		{twoStocks + "-- a.csv --\ndate,id,grade\n2024-01-01,A,Z9\n", Needs{Fields: []Field{{"grade", Rating}}}, `a.csv, row 2, column "grade"`},
		{twoStocks, Needs{Lists: []List{{"lines", score.Fields}}}, "add lines.csv with the columns date,id,score"},
		{twoStocks, Needs{Withholding: true}, "needs the table withholding"},
		{twoStocks, Needs{Rates: true}, "needs the table rates"},
		{twoStocks + "-- withholding.csv --\ncountry,rate\nUS,30\n", Needs{Withholding: true}, "30 is not a tax rate from 0 to 1"},
		{twoStocks, Needs{Volume: true}, `prices.csv has no column "volume"`},
		{volumes + "2024-01-03,A,1,lots\n", Needs{Volume: true}, `row 3, column "volume": "lots"`},
		{volumes + "2024-01-02,A,1,6\n", Needs{Volume: true}, "row 2 and prices.csv, row 3 disagree about the volume of A on 2024-01-02 (5 and 6)"},
	} {
		m, err := LoadFS(folder(test.files), test.needs.Merge(sound))
		if err != nil || m.Supplies(sound) != nil {
			t.Fatalf("%s: a sound spec is stopped: %v", test.want, err)
		}
		failsWith(t, m.Supplies(test.needs), test.want)
	}
	failsWith(t, mustLoad(t, folder(twoStocks), Needs{}).Supplies(score), "was not among the needs")
}

func TestTheLimitOnDatesTimesSecurities(t *testing.T) {
	prices := Table{Name: "prices", Columns: []string{"date", "id", "close"}}
	for i := range 50_000 {
		prices.Rows = append(prices.Rows, []string{day("1900-01-01").AddDays(i).String(), fmt.Sprint(i), "1"})
	}
	_, err := Build(Needs{}, prices)
	failsWith(t, err, "over the limit of 2000000000")
}
