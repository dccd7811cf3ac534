package table_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/internal/table"
)

// column reads cells, given with bars between them, as the column x of a file.
func column(cells string, options table.Options) (*table.Column, int) {
	text := "id\tx\n"
	for cell := range strings.SplitSeq(cells, "|") {
		text += "A\t" + cell + "\n"
	}
	options.Settings = "in data.hcl"
	read, err := table.Read("f.tsv", []byte(text), options)
	if err != nil {
		panic(err)
	}
	return read.Columns[1], read.Len()
}

// numbersIn returns a column's numbers with bars between them, or its error.
func numbersIn(c *table.Column, rows int, keep table.Keep) string {
	numbers, err := c.Numbers(keep)
	texts := make([]string, rows)
	for i := 0; i < rows && err == nil; i++ {
		n, given, fault := numbers.At(i)
		if err = fault; given {
			texts[i] = n.String()
		}
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(texts, "|")
}

func datesIn(c *table.Column, rows int) string {
	dates, err := c.Dates()
	texts := make([]string, rows)
	for i := 0; i < rows && err == nil; i++ {
		var d date.Date
		d, err = dates.At(i)
		texts[i] = d.String()
	}
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(texts, "|")
}

// expect compares exactly, or where want starts with "error: ", looks for the rest in an error.
func expect(t *testing.T, name, got, want string) {
	t.Helper()
	part, isError := strings.CutPrefix(want, "error: ")
	if got != want && (!isError || !strings.HasPrefix(got, "error: ") || !strings.Contains(got, part)) {
		t.Errorf("%s:\n got %s\nwant %s", name, got, want)
	}
}

func TestNumbers(t *testing.T) {
	for cells, want := range map[string]string{
		"1|-2.5|+3|.5|5.|007":                   "1|-2.5|3|0.5|5|7",
		"1,234.5|1,234|12,34,567":               "1234.5|1234|1234567",
		"1.234,5|1.234|0,5":                     "1234.5|1234|0.5",
		"1\u00a0234,5|1 234 567|1'234":          "1234.5|1234567|1234",
		"1.234|2.345":                           "1.234|2.345",
		"0,125|1,250":                           "0.125|1.25",
		"$12.50|-$3|$-3|€ 4|US$5|6 EUR|CHF 7":   "12.5|-3|-3|4|5|6|7",
		"(12.5)|($1,000.00)|12.5-|−4|１２":        "-12.5|-1000|-12.5|-4|12",
		"1.5e3|1E-2|1.234500E+03":               "1500|0.01|1234.5",
		"15%|(2.5%)|25 bps":                     "0.15|-0.025|0.0025",
		"1.5K|2M|3.25bn|$1.2T|4 million":        "1500|2000000|3250000000|1200000000000|4000000",
		"N/A|null|-|.|NA|NaN|#N/A|":             "|||||||",
		"0.1234567890123456789012345678901":     "0.1234567890123456789012345678901",
		"1|$":                                   `error: f.tsv, row 3, column "x": "$" is not a number`,
		"1,234|2,345":                           `error: set decimal = "." or ","`,
		"1.234|2,345":                           "error: could separate decimals or thousands",
		"1.5|2,5":                               `error: row 3, column "x": "2,5" and "1.5" in row 2 differ in their decimal mark`,
		"1,23,4.5":                              "error: not a number",
		"1e999":                                 "error: out of range",
		"1e99999999999":                         "error: out of range",
		"inf":                                   "error: not a number",
		"#DIV/0!":                               "error: not a number",
		"about 12":                              "error: not a number",
		"12 34":                                 "error: not a number",
		"(12":                                   "error: not a number",
		"--1":                                   "error: not a number",
		"4082p":                                 "error: not a number",
		"4082 GBp":                              "error: not a number",
		"99-16":                                 "error: not a number",
		"2024-01-02":                            "error: not a number",
		"1" + strings.Repeat("0", 300) + "|1.5": "error: not a number",
	} {
		c, rows := column(cells, table.Options{})
		expect(t, cells, numbersIn(c, rows, table.AsDecimal), want)
	}
}

func TestUnits(t *testing.T) {
	for _, test := range []struct {
		cells string
		form  table.Form
		keep  table.Keep
		want  string
	}{
		{"4.25%|4.25|50bp", table.Form{}, table.InPercent, "4.25|4.25|0.5"},
		{"15|15%", table.Form{Unit: table.Percent}, table.AsDecimal, "0.15|0.15"},
		{"4.25", table.Form{Unit: table.Percent}, table.InPercent, "4.25"},
		{"425", table.Form{Unit: "basis_points"}, table.InPercent, "4.25"},
		{"1.5|2bn", table.Form{Unit: "millions"}, table.AsDecimal, "1500000|2000000000"},
		{"1,234", table.Form{Decimal: ','}, table.AsDecimal, "1.234"},
		{"1,234", table.Form{Decimal: '.'}, table.AsDecimal, "1234"},
		{"1.5", table.Form{Decimal: ','}, table.AsDecimal, "error: with the decimal mark ','"},
	} {
		c, rows := column(test.cells, table.Options{Form: test.form})
		expect(t, test.cells, numbersIn(c, rows, test.keep), test.want)
	}
}

func TestOtherColumnsSettleAForm(t *testing.T) {
	for text, want := range map[string]string{
		"id;y;x\nA;12,5;1.500\n":      "1500",
		"id;y;x\nA;12.5;1.500\n":      "1.5",
		"id;y;x\nA;12;1.500\n":        "error: write the numbers with decimal points",
		"id,y,x\nA,12.5,\"1,500\"\n":  "1500",
		"id,y,x\nA,\"1,2\",1.500\n":   "error: could separate",
		"id,y,Weight (%)\nA,1,7.12\n": "0.0712",
	} {
		expect(t, text, numbersIn(mustRead(t, text).Columns[2], 1, table.AsDecimal), want)
	}
	expect(t, "dates", datesIn(mustRead(t, "date,maturity\n01/12/2023,18/12/2023\n").Columns[0], 1), "2023-12-01")
}

func TestDates(t *testing.T) {
	for _, spelling := range []string{
		"2024-01-31", "2024/1/31", "2024.01.31", "20240131", "31/01/2024", "1/31/2024", "31.1.2024", "31. 1. 2024", "1/31/24",
		"31 Jan 2024", "31-JAN-24", "31JAN2024", "Jan 31, 2024", "January 31st, 2024", "Wed, 31 Jan 2024", "2024-Jan-31", "2024年1月31日",
		"2024-01-31 16:00", "2024-01-31T23:59:59.999-05:00", "2024-01-31 00:00:00+09:00", "1/31/2024 4:00:00 PM", "2024-01-31T00:00:00Z",
		"45322", "45322.67", "45322.0", "1706659200", "1706659200000",
	} {
		expect(t, spelling, datesIn(column(spelling, table.Options{})), "2024-01-31")
	}
	for cells, want := range map[string]string{
		"01/02/2024|13/02/2024": "2024-02-01|2024-02-13",
		"01/02/2024|02/13/2024": "2024-01-02|2024-02-13",
		"01/01/2024|N/A|-":      "2024-01-01||",
		"15-Feb-46|15-Feb-96":   "2046-02-15|1996-02-15",
		"01/02/2024|03/04/2024": `error: row 2, column "x": "01/02/2024" could have its day or its month first, and no date in the file says which; write the dates like 2024-12-31, or set dates = "day_first" or "month_first" in data.hcl`,
		"13/02/2024|02/13/2024": "error: in row 2 differ in the order of day and month",
		"24-01-31":              "error: could have",
		"2023-02-29":            "error: not a date",
		"31/31/2024":            "error: not a date",
		"2024":                  "error: not a date",
		"202401":                "error: not a date",
		"Jan 2024":              "error: not a date",
		"2024013116":            "error: not a date",
		"202401311600":          "error: not a date",
		"2024-01-31 25:00":      "error: not a date",
		"2024-01-31 or so":      "error: not a date",
	} {
		expect(t, cells, datesIn(column(cells, table.Options{})), want)
	}
	for order, want := range map[table.DateOrder]string{table.DayFirst: "2003-02-01", table.MonthFirst: "2003-01-02", table.YearFirst: "2001-02-03"} {
		expect(t, "an order that is set", datesIn(column("01/02/03", table.Options{Form: table.Form{Order: order}})), want)
	}
	tokyo := table.Options{Form: table.Form{Zone: time.FixedZone("", 9*3600)}}
	expect(t, "a zone", datesIn(column("2024-01-30T15:00:00Z|1706626800|2024-01-30 15:00", tokyo)), "2024-01-31|2024-01-31|2024-01-30")
}

func TestBooleans(t *testing.T) {
	c, rows := column("TRUE|y|Yes|1|False|N|0.0|n/a||maybe", table.Options{})
	var got []string
	for i := range rows {
		yes, given, err := c.Boolean(i)
		got = append(got, fmt.Sprint(yes, given, err != nil))
	}
	want := strings.Repeat("true true false|", 4) + strings.Repeat("false true false|", 3) + strings.Repeat("false false false|", 2) + "false false true"
	expect(t, "booleans", strings.Join(got, "|"), want)
}

// However a column is written, it is read rightly or refused.
func TestAColumnIsNeverMisread(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		marks := rapid.SampledFrom([][2]string{{".", ""}, {".", ","}, {",", ""}, {",", "."}, {",", " "}, {".", "'"}}).Draw(t, "marks")
		layout := rapid.SampledFrom([]string{"02/01/2006", "1/2/2006", "2.1.2006", "Jan 2, 2006", "20060102", "02-Jan-06", "01/02/06 15:04"}).Draw(t, "layout")
		text, numbers, dates := "x;date\n", []string{}, []string{}
		for range rapid.IntRange(1, 5).Draw(t, "rows") {
			n := decimal.New(rapid.Int64Range(0, 1e9).Draw(t, "units"), -rapid.Int32Range(0, 4).Draw(t, "places"))
			whole, fraction, _ := strings.Cut(n.String(), ".")
			for i := len(whole) - 3; i > 0; i -= 3 {
				whole = whole[:i] + marks[1] + whole[i:]
			}
			day := time.Date(1990, 1, rapid.IntRange(1, 20000).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
			text += strings.TrimSuffix(whole+marks[0]+fraction, marks[0]) + ";" + day.Format(layout) + "\n"
			numbers, dates = append(numbers, n.String()), append(dates, day.Format(time.DateOnly))
		}
		read, err := table.Read("f.csv", []byte(text), table.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for got, want := range map[string][]string{
			numbersIn(read.Columns[0], read.Len(), table.AsDecimal): numbers, datesIn(read.Columns[1], read.Len()): dates,
		} {
			if got != strings.Join(want, "|") && !strings.Contains(got, "in the file says which") {
				t.Fatalf("%s\ngives %s, not %s", text, got, want)
			}
		}
	})
}
