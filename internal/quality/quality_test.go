package quality_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter/market"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	nyse = must(calendar.Named("NYSE"))
	// days starts on Monday 2024-03-04.
	days  = must(nyse.Days(date.MustParse("2024-03-04"), date.MustParse("2029-01-01")))
	needs = market.Needs{Optional: []market.Field{{Name: "exchange", Kind: market.Text}}, Compared: map[string][]string{"exchange": {"NYSE Arca"}}}
)

// load makes a market in which A has the given closes ("_" for none), and B moves quietly beside it.
func load(closes, actions string, more ...string) *market.Market {
	prices := "date,id,close\n"
	for i, price := range strings.Fields(closes) {
		prices += fmt.Sprintf("%s,A,%s\n%[1]s,B,%[3]d\n", days[i], strings.Trim(price, "_"), 50+i%2)
	}
	texts := map[string]string{"prices.csv": prices, "actions.csv": "date,id,type,amount,new,old\n" + actions + "\n"}
	for i := 0; i < len(more); i += 2 {
		texts[more[i]] += more[i+1]
	}
	files := fstest.MapFS{}
	for name, text := range texts {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return must(market.LoadFS(files, needs))
}

func summary(m *market.Market, to date.Date) string {
	var all []string
	for _, f := range quality.Check(m, needs, nyse, quality.Options{To: to, Currency: "USD"}).Findings {
		all = append(all, fmt.Sprintf("%s %s %d: %s", f.Severity, f.Code, f.Count, f.Examples[0]))
	}
	return strings.Join(all, "\n")
}

func TestFindings(t *testing.T) {
	const split = "2024-03-05,A,split,,2,1"
	for _, test := range []struct {
		market *market.Market
		want   string
	}{
		{load("100 101.5 80 99.125", ""), ""},
		{load("100 51", split), ""},
		{load("100 _ 26", split+"\n2024-03-06,A,stock_dividend,,1,1", "disruptions.csv", "date,id\n2024-03-05,A\n"), ""},
		{load("100 100.5", "2024-03-05,A,stock_dividend,,1,20"), ""},
		{load("100 60", "2024-03-05,A,special_dividend,40,,"), ""},
		{load("100 101", split), "error split_without_jump 1: 2024-03-05 A: 2 for 1, but the close goes from 100 to 101 [actions.csv, row 2]"},
		{load("100 101 50", split+"\n2024-03-06,A,split,,2,1"), "warning split_without_jump 1: 2024-03-05 A: 2 for 1, but the close goes from 100 to 101 [actions.csv, row 2]"},
		{load("100 101", split, "data.hcl", `table "prices" { adjusted = "splits" }`), ""},
		{load("100 50", "2024-03-05,A,split,,1,2"), "warning split_mismatch 1: 2024-03-05 A: 1 for 2, but the close goes from 100 to 50 [actions.csv, row 2]"},
		{load("100 25.5", ""), "warning unrecorded_split 1: 2024-03-05 A: from 100 to 25.5, like 4 for 1"},
		{load("1.0000000000000000000001 10", ""), "warning unrecorded_split 1: 2024-03-05 A: from 1.0000000000000000000001 to 10, like 1 for 10"},
		{load("40.82 4100", ""), "warning unit_change 1: 2024-03-05 A: from 40.82 to 4100"},
		{load("100 40", ""), "warning large_jump 1: 2024-03-05 A: from 100 to 40"},
		{load("100 0 -1 100", ""), "warning close_not_positive 2: 2024-03-05 A: the close is 0"},
		{load("10 10.1", "2024-03-05,A,dividend,25,,"), "warning dividend_too_large 1: 2024-03-05 A: 25 after a close of 10 [actions.csv, row 2]"},
		{load("10 11 12", "2024-03-05,A,dividend,0.1,,\n2024-03-06,A,dividend,0.10,,"), "warning dividend_twice 1: 2024-03-06 A: 0.1, as on 2024-03-05 [actions.csv, row 3]"},
		{load("10 11", "2024-03-05,a,dividend,1,,"), "warning action_for_unknown_id 1: 2024-03-05 a: not in securities or prices, which have A [actions.csv, row 2]"},
		{load("10 11", "2024-03-03,A,dividend,1,,"), "warning action_on_holiday 1: 2024-03-03 A: dividend on a Sunday [actions.csv, row 2]"},
		{load("10 _ _ 11", ""), "warning missing_close 2: 2024-03-05 A: its last close is of 2024-03-04"},
		{load("10 11", "", "prices.csv", "2024-03-07,A,12\n"), "warning day_without_closes 1: 2024-03-06: a Wednesday, on the calendar NYSE"},
		{load("10 11", "", "prices.csv", "2024-03-03,A,12\n"), "warning close_on_holiday 1: 2024-03-03: a Sunday, on the calendar NYSE"},
		{load(strings.Repeat("10 10.0 ", 9), ""), "warning stale_close 1: 2024-03-22 A: 10 for 15 closes in a row"},
		{load("10"+strings.Repeat(" _", 11), ""), "warning closes_stop 1: 2024-03-04 A: its last close"},
		{load("10"+strings.Repeat(" _", 11), "2024-03-05,A,acquisition,,,"), ""},
		{load("10 11 12", "2024-03-05,A,delisting,,,"), "warning close_after_ending 1: 2024-03-05 A: delisting, but closes run to 2024-03-06 [actions.csv, row 2]"},
		{load(strings.Repeat("10 11 ", 6), "", "securities.csv", "id,currency\nA,GBp\n", "fx.csv", "date,from,to,rate\n2024-03-04,USD,GBP,0.8\n"),
			"warning stale_exchange_rate 1: 2024-03-12: the last rate for GBP in USD is of 2024-03-04"},
		{load("10", "", "securities.csv", "id,exchange\nA,NYSE  ARCA\nB,NYSE Arca\n"),
			`warning spelling 1: A: exchange is "NYSE  ARCA", and the spec tests for "NYSE Arca" [securities.csv, row 2]`},
		{load("10", "", "securities.csv", "id,exchange\nA,NYSE Arca.\nB,ＮＹＳＥ Arca\n"),
			`warning spelling 2: A: exchange is "NYSE Arca.", and the spec tests for "NYSE Arca" [securities.csv, row 2]`},
		{load("10", "", "more.csv", "date,id,exchange\n2024-03-01,Z\x1b,x\n"), "warning row_for_unknown_id 1: 2024-03-01 Z: not in securities or prices [more.csv, row 2]"},
	} {
		if got := summary(test.market, 0); got != test.want {
			t.Errorf("\n got %s\nwant %s", got, test.want)
		}
	}
}

func TestCouponsAsFractions(t *testing.T) {
	bonds := market.Needs{Bonds: true, Fields: []market.Field{{Name: "coupon", Kind: market.Number}}}
	for coupon, doubted := range map[string]bool{"0.0425": true, "4.25": false, "4.25%": false, "0": false} {
		m := must(market.LoadFS(fstest.MapFS{"securities.csv": {Data: []byte("id,coupon\nZ,0\nA," + coupon)}}, bonds))
		if got := fmt.Sprint(quality.Check(m, bonds, nyse, quality.Options{}).Warnings()); strings.Contains(got, "look like fractions") != doubted {
			t.Errorf("%s: %s", coupon, got)
		}
	}
}

func TestLaterRowsChangeNothing(t *testing.T) {
	const actions = "2024-03-06,A,split,,2,1\n"
	early := summary(load("100 0 _", actions), days[2])
	late := summary(load("100 0 _ 100 1 0", actions+"2024-03-07,A,dividend,500,,\n2024-03-07,Z,dividend,1,,\n2024-03-07,A,delisting,,,"), days[2])
	if early != late || early == "" {
		t.Errorf("without the later rows:\n%s\nwith them:\n%s", early, late)
	}
}

func TestText(t *testing.T) {
	report := quality.Check(load("100 101 _ 99", "2024-03-05,A,split,,2,1", "securities.csv", "Ticker;exchange\nA;NYSE\n", "old.csv", "x\n"), needs, nyse, quality.Options{})
	const stop = `A recorded split has no jump in the closes (1 case)
  2024-03-05 A: 2 for 1, but the close goes from 100 to 101 [actions.csv, row 2]
  If the closes are already adjusted, set adjusted = "splits" under table "prices" in data.hcl. Otherwise correct the split's date.`
	const want = `Files
  actions.csv: 1 row of actions
  old.csv: not needed
  prices.csv: 8 rows of prices
  securities.csv: 1 row of securities
    cells are separated by semicolons
    id is the column "Ticker"

Prices
  7 closes of 2 securities, 2024-03-04 to 2024-03-07

Fields on the last day
  exchange  text  1 of 2, from securities.csv; none for B

Error: ` + stop + `

Warning: A security has no close on a business day (1 case)
  2024-03-06 A: its last close is of 2024-03-05
  Its last close stands in. Add the prices if it traded.
`
	var got strings.Builder
	if must(0, report.WriteText(&got)); got.String() != want {
		t.Errorf("got\n%s", &got)
	}
	if got := report.Err(false).Error(); got != stop {
		t.Errorf("Err = %s", got)
	}
	if got := report.Err(true).Error(); !strings.Contains(got, "has no close") {
		t.Errorf("strict Err = %s", got)
	}
	if got := fmt.Sprint(report.Warnings()); got != "[A security has no close on a business day (1 case; first: 2024-03-06 A: its last close is of 2024-03-05)]" {
		t.Errorf("Warnings = %s", got)
	}
}

// wide makes a market of many securities, with a gap in one close of a thousand.
func wide(securities, length int) *market.Market {
	var text strings.Builder
	text.WriteString("date,id,close\n")
	for i := range securities * length {
		if d, s := i/securities, i%securities; (d*31+s)%997 != 0 {
			fmt.Fprintf(&text, "%s,S%04d,%d.%02d\n", days[d], s, 50+s, (d*7+s)%100)
		}
	}
	return must(market.LoadFS(fstest.MapFS{"prices.csv": {Data: []byte(text.String())}}, needs))
}

func TestTheReportIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	m := wide(400, 60)
	var reports []string
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		reports = append(reports, string(must(json.Marshal(quality.Check(m, needs, nyse, quality.Options{})))))
	}
	if reports[0] != reports[1] || !strings.Contains(reports[0], `"code":"missing_close"`) {
		t.Errorf("on one core:\n%s\non five:\n%s", reports[0], reports[1])
	}
}

func TestSoundDataIsNotStopped(t *testing.T) {
	folders := must(filepath.Glob("../../../shared/*/*/data"))
	if len(folders) == 0 {
		t.Skip("the reference data is not here")
	}
	for _, dir := range folders {
		if err := quality.Check(must(market.LoadFS(os.DirFS(dir), needs)), needs, nyse, quality.Options{}).Err(false); err != nil {
			t.Errorf("%s: %v", dir, err)
		}
	}
}

func BenchmarkCheckAMillionPrices(b *testing.B) {
	m := wide(1000, 1000)
	for b.Loop() {
		quality.Check(m, needs, nyse, quality.Options{})
	}
}
