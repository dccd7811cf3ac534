package market

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/builtins/date"
)

// withRecipe adds to a folder the data.hcl that the manual gives under a heading.
func withRecipe(t *testing.T, heading string, files fstest.MapFS) fstest.MapFS {
	t.Helper()
	manual, err := os.ReadFile("../../docs/vendors.md")
	if err != nil {
		t.Fatal(err)
	}
	recipe := regexp.MustCompile("(?s)\n## " + heading + ".*?```hcl\n(.*?)```").FindSubmatch(manual)
	if recipe == nil {
		t.Fatalf("the manual has no recipe for %s", heading)
	}
	files["data.hcl"] = &fstest.MapFile{Data: recipe[1]}
	return files
}

var (
	marketCap = Field{"market_cap", Number}
	sector    = Field{"sector", Text}
	weight    = Field{"weight", Number}
	coupon    = Field{"coupon", Number}
	maturity  = Field{"maturity", Date}
)

func TestRecipesOnFilesOfOurOwn(t *testing.T) {
	const late = "2030-01-01"
	for _, test := range []struct {
		heading, files string
		fields         []Field
		show           func(*Market) string
		want           string
	}{
		{"Alpha Vantage", `-- alphavantage_BRK.B.csv --
timestamp,open,close,adjusted_close,volume,dividend_amount,split_coefficient
2024-01-03,1,50.5,9,7,0.0,2.0
2024-01-02,1,100,9,7,0.25,1.0
`, nil, allActions, "BRK.B 2024-01-02=100 2024-01-03=50.5 | 2024-01-02 BRK.B dividend 0.25 0:0; 2024-01-03 BRK.B split 0 2:1"},
		{"Yahoo Finance", `-- yahoo/A.csv --
Date,Open,Close,Adj Close,Volume
2024-01-04,1,11,9,5
2024-01-03,null,null,null,null
-- yahoo/B.csv --
Date,Close,Volume,Adj Close
2024-01-02,20,5,18
-- actions.csv --
date,id,type,new,old,amount
2024-01-04,A,split,2,1,
2024-01-04,A,dividend,,,1
`, nil, allActions, "A 2024-01-04=11; B 2024-01-02=20 | 2024-01-04 A dividend 1 0:0"},
		{"yfinance", `-- A.csv --
Date,Open,Close,Volume,Dividends,Stock Splits
2024-01-02 00:00:00-05:00,1,10,5,0.5,0.0
2024-01-03 00:00:00-05:00,1,11,5,0.0,4.0
`, nil, allActions, "A 2024-01-02=10 2024-01-03=11 | 2024-01-02 A dividend 0.5 0:0"},
		{"yfinance's download", `-- A.csv --
Price,Adj Close,Close,Volume
Ticker,A,A,A
Date,,,
2024-01-02,9,10.5,5
-- actions.csv --
Ex Date,Ticker,Action,Amount
2024-01-02,A,Cash Dividend,0.5
`, nil, allActions, "A 2024-01-02=10.5 | 2024-01-02 A dividend 0.5 0:0"},
		{"Stooq", "-- stooq_a_us_d.csv --\nDate,Open,Close,Volume\n2024-01-02,1,0.0992,5\n-- actions.csv --\ndate,id,type,amount\n2024-01-02,a,dividend,1\n",
			nil, allActions, "a 2024-01-02=0.0992 |"},
		{"European Central Bank", "-- ecb_eurofxref-hist.csv --\nDate,USD,JPY,CYP,\n2024-01-03,1.25,150,N/A,\n2024-01-02,1.2,N/A,N/A,\n", nil,
			func(m *Market) string { rate, _, _ := m.FX("USD", "JPY", day(late)); return rate.String() }, "| 120"},
		{"FRED", "-- fred_SOFR.csv --\nobservation_date,SOFR\n2024-01-02,5.4\n2024-01-03,.\n", nil,
			func(m *Market) string { rate, _, _ := m.InterestRate("SOFR", day(late)); return rate.String() }, "| 0.054"},
		{"iShares equity", "-- ishares_IVV_holdings.csv --\n\ufeffA Fund\n" + `Fund Holdings as of,"Apr 06, 2023"
Shares Outstanding,"743,100,000.00"

Ticker,Name,Sector,Asset Class,Weight (%),Price,Currency
"A","ACME","Energy","Equity","7.12","1,164.66","USD"
"USD","USD CASH","Cash","Cash","0.2","100.00","USD"

"Legal words,
and more of them."
`, []Field{weight}, func(m *Market) string { return valueOf(m, weight, "A", late) }, "A 2023-04-06=1164.66 | 0.0712@2023-04-06"},
		{"iShares bond", `-- ishares_LQD_holdings.csv --
Name,Asset Class,CUSIP,ISIN,Price,Maturity,Coupon (%),Accrual Date
ACME,Fixed Income,031162100,US0311621009,92.74,"Feb 01, 2046",4.9,"Feb 01, 2019"
USD CASH,Cash,-,-,100,-,0,-
`, []Field{coupon, maturity}, func(m *Market) string {
			return valueOf(m, coupon, "US0311621009", "2024-01-01") + valueOf(m, maturity, "US0311621009", "2024-01-01")
		}, "US0311621009 | 4.92046-02-01"},
		{"State Street", "-- spdr_SPY_holdings.xlsx --\nName,Ticker,Identifier,Weight\nACME,A,031162100,7.02\nUS DOLLAR,-,999USDZ92,0.1\n",
			[]Field{weight}, func(m *Market) string { return valueOf(m, weight, "A", late) }, "A | 0.0702"},
		{"Tradeweb", `-- Tradeweb_FTSE_ClosePrices_20231201.csv --
"Gilt Name","Close of Business Date","ISIN","Type","Coupon","Maturity","Clean Price","Dirty Price"
"UKTB 12/23","01/12/2023","GB1","Bills","N/A","04/12/2023","100.000000","N/A"
"UKT 4.25 06/32","01/12/2023","GB2","Conventional","4.250","07/06/2032","101.250000","103.3"
`, []Field{coupon, maturity}, func(m *Market) string { return valueOf(m, maturity, "GB2", late) }, "GB2 2023-12-01=101.25 | 2032-06-07@2023-12-01"},
		{"The S&P 500", `-- constituents_2024-12-27.csv --
Symbol,Security,GICS Sector
A,Acme,Industrials
-- financials_2025-02-01.csv --
Symbol,Sector,Price,Price/Earnings,Market Cap
A,Conglomerates,152.2,21.2,83294183424
`, []Field{sector, marketCap}, func(m *Market) string { return valueOf(m, sector, "A", late) + valueOf(m, marketCap, "A", late) },
			"A 2025-01-31=152.2 | Industrials83294183424@2025-01-31"},
		{"One column a security", "-- closes.csv --\nDate;A;7203;RIC\n31.01.2024;1,5;2.500;3\n01.02.2024;;2.510,5;4\n", nil, allActions,
			"7203 2024-01-31=2500 2024-02-01=2510.5; A 2024-01-31=1.5; RIC 2024-01-31=3 2024-02-01=4 |"},
		{"A ticker that changes", `-- prices.csv --
date,id,close
2022-06-08,FB,196
2022-06-09,META,184
2022-01-03,META,15
2025-07-01,FB,40
-- actions.csv --
date,id,type,amount
2022-06-08,FB,dividend,1
`, nil, allActions, "FB 2025-07-01=40; META 2022-06-08=196 2022-06-09=184; METV 2022-01-03=15 | 2022-06-08 META dividend 1 0:0"},
	} {
		t.Run(test.heading, func(t *testing.T) {
			m := mustLoad(t, withRecipe(t, test.heading, folder(test.files)), Needs{Fields: test.fields, Rates: test.heading == "FRED"})
			same(t, test.want, allCloses(m), "|", test.show(m))
		})
	}
}

func TestWarningsAboutMappings(t *testing.T) {
	m := mustLoad(t, folder(`-- data.hcl --
table "securities" { columns = { sector = "GICS Sector" } }
table "prices" { columns = { close = "Adj Close" } }
-- securities.csv --
id,GICS Sector
-- prices.csv --
date,id,Adj Close,Sector
-- scores.xls --
-- failed.csv --
-- undated.csv --
id,sector
-- dividends.csv --
date,id,amount
`), Needs{Fields: []Field{sector}})
	var warnings []string
	for _, reading := range m.Readings() {
		warnings = append(warnings, reading.Warnings...)
	}
	for _, want := range []string{"the file is empty", "lacks an id or a date", "if it holds actions", "save it as CSV", "looks adjusted", "supplies sector too"} {
		failsWith(t, errors.New(strings.Join(warnings, "\n")), want)
	}
}

func TestWarningsAboutUnreadColumns(t *testing.T) {
	const prices = "-- prices.csv --\ndate,id,close,Dividends,Stock Splits,Currency\n2024-01-02,A,1,0,0,EUR\n"
	warnings := func(more string) string {
		readings := mustLoad(t, folder(prices+more), Needs{}).Readings()
		return strings.Join(readings[slices.IndexFunc(readings, func(r Reading) bool { return r.Table == pricesTable })].Warnings, "\n")
	}
	for _, want := range []string{`actions = { dividend = "Dividends" }`, `actions = { split = "Stock Splits" }`, "give currency in securities"} {
		failsWith(t, errors.New(warnings("")), want)
	}
	same(t, "", warnings("-- actions.csv --\ndate,id,type\n-- securities.csv --\nid,currency\n"))
	same(t, "", warnings("-- data.hcl --\ntable \"prices\" {\nadjusted = \"splits_and_dividends\"\nignore = [\"Currency\"]\n}\n"))
}

func TestInterestRatesThatLookLikePercent(t *testing.T) {
	warnings := func(rate string) []string {
		return mustLoad(t, folder("-- rates.csv --\ndate,name,rate\n2024-01-02,SOFR,"+rate), Needs{Rates: true}).Readings()[0].Warnings
	}
	failsWith(t, errors.New(strings.Join(warnings("5.4"), "")), `set units = { rate = "percent" }`)
	same(t, "[] []", warnings("5.4%"), warnings("0.45"))
}

// TestRecipesOnRealDownloads needs the publishers' own files, which are not ours to keep.
func TestRecipesOnRealDownloads(t *testing.T) {
	const late = "2030-01-01"
	load := func(heading string, needs Needs, names ...string) *Market {
		files := fstest.MapFS{}
		for _, name := range names {
			from, to, renamed := strings.Cut(name, ">")
			data, err := os.ReadFile(filepath.Join("../../../shared/real/vendor-files", from))
			if errors.Is(err, fs.ErrNotExist) {
				t.Skip("the vendors' files are not here")
			}
			if !renamed {
				to = from
			}
			files[to] = &fstest.MapFile{Data: data}
		}
		return mustLoad(t, withRecipe(t, heading, files), needs)
	}
	count := func(m *Market, fields ...Field) (n int) {
		for s := range Security(m.Len()) {
			if !slices.ContainsFunc(fields, func(f Field) bool { return valueOf(m, f, m.ID(s), late) == "-" }) {
				n++
			}
		}
		return n
	}
	closes := func(m *Market) int { return strings.Count(allCloses(m), "=") }
	fields := func(all ...Field) Needs { return Needs{Fields: all} }

	m := load("The S&P 500", fields(sector, marketCap), "constituents_2024-12-27.csv", "financials_2025-02-01.csv")
	same(t, "503 497 Industrials", count(m, sector), count(m, sector, marketCap), valueOf(m, sector, "MMM", late))
	m = load("Yahoo Finance", Needs{Volume: true}, "yahoo_old_AAPL.csv>yahoo/AAPL.csv", "yahoo_NSEI_null_rows.csv>yahoo/NSEI.csv")
	price, _, _ := m.LastClose(0, date.Max)
	_, onNullRow := m.Day(day("2008-11-27")).Close(1)
	same(t, "111.120003 false", price, onNullRow)
	same(t, "10432", closes(load("Stooq", Needs{}, "stooq_aapl_us_d.csv")))
	rate, _, _ := load("European Central Bank", Needs{}, "ecb_eurofxref-hist.csv").FX("EUR", "ZAR", day("2023-05-11"))
	same(t, "20.7485", rate)
	rate, dated, _ := load("FRED", Needs{Rates: true}, "fred_DJIA.csv").InterestRate("DJIA", day("2017-01-02"))
	same(t, "197.626 2016-12-30", rate, dated)
	m = load("iShares equity", fields(weight), "ishares_IVV_holdings.csv")
	same(t, "503 0.0712@2023-04-06", closes(m), valueOf(m, weight, "AAPL", late))
	m = load("iShares bond", fields(coupon, maturity), "ishares_LQD_holdings.csv")
	same(t, "3002 4.9 2046-02-01", count(m, maturity), valueOf(m, coupon, "US03522AAJ97", late), valueOf(m, maturity, "US03522AAJ97", late))
	m = load("State Street", fields(weight, Field{"identifier", Text}), "spdr_SPY_holdings.xlsx")
	same(t, "503 0.07023025 037833100", m.Len(), valueOf(m, weight, "MSFT", late), valueOf(m, Field{"identifier", Text}, "AAPL", late))
	m = load("Tradeweb", fields(coupon, maturity), "Tradeweb_FTSE_ClosePrices_20231201.csv")
	first, _ := m.PriceRange()
	same(t, "2023-12-01 true", first, count(m, coupon) == m.Len())
}
