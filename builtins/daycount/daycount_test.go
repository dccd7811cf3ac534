package daycount_test

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/internal/vectors"
)

var day = date.MustParse

func TestThirtyDayMonths(t *testing.T) {
	for _, test := range []struct {
		start, end         string
		bond, us, european int
	}{
		{"2007-02-28", "2007-03-31", 33, 30, 32},
		{"2008-02-28", "2008-03-31", 33, 33, 32},
		{"2008-02-29", "2008-03-31", 32, 30, 31},
		{"2007-02-28", "2008-02-29", 361, 360, 361},
		{"2006-08-31", "2007-02-28", 178, 178, 178},
		{"2024-01-30", "2024-01-31", 0, 0, 0},
		{"2024-01-29", "2024-01-31", 2, 2, 1},
		{"2024-01-31", "2024-03-31", 60, 60, 60},
		{"2023-12-31", "2024-01-01", 1, 1, 1},
		{"2023-02-28", "2023-02-28", 0, 0, 0},
	} {
		for c, want := range map[daycount.Convention]int{daycount.Thirty360: test.bond, daycount.Thirty360US: test.us, daycount.ThirtyE360: test.european} {
			got, err := c.YearFraction(day(test.start), day(test.end))
			if err != nil || got != (daycount.Fraction{Num: int64(want), Den: 360}) || c.Days(day(test.end), day(test.start)) != -want {
				t.Errorf("%s from %s to %s = %v, %v; want %d/360", c, test.start, test.end, got, err, want)
			}
		}
	}
}

func TestActualDays(t *testing.T) {
	over := big.NewRat
	for _, test := range []struct {
		convention daycount.Convention
		start, end string
		want       *big.Rat
	}{
		{daycount.Act360, "2023-01-01", "2024-01-01", over(365, 360)},
		{daycount.Act365F, "2024-01-01", "2025-01-01", over(366, 365)},
		{daycount.ActActISDA, "2024-01-01", "2025-01-01", over(1, 1)},
		{daycount.ActActISDA, "2003-11-01", "2004-05-01", new(big.Rat).Add(over(61, 365), over(121, 366))},
		{daycount.ActActISDA, "2099-12-31", "2101-01-02", over(1+365+1, 365)},
	} {
		got, err := test.convention.YearFraction(day(test.start), day(test.end))
		if err != nil || over(got.Num, got.Den).Cmp(test.want) != 0 {
			t.Errorf("%s from %s to %s = %v, %v; want %s", test.convention, test.start, test.end, got, err, test.want)
		}
	}
}

func TestFractionsGrowAndAdd(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		c := daycount.Convention(rapid.IntRange(int(daycount.ActActISDA), int(daycount.ThirtyE360)).Draw(t, "convention"))
		start := day("1999-01-01").AddDays(rapid.IntRange(0, 3000).Draw(t, "start"))
		middle := start.AddDays(rapid.IntRange(0, 800).Draw(t, "middle"))
		end := middle.AddDays(rapid.IntRange(0, 800).Draw(t, "end"))
		first, _ := c.YearFraction(start, middle)
		second, _ := c.YearFraction(middle, end)
		whole, err := c.YearFraction(start, end)
		if err != nil || first.Num < 0 || whole.Num < first.Num || whole.Den != first.Den {
			t.Fatalf("%v grows to %v, %v", first, whole, err)
		}
		// In these two the end's day depends on the start's.
		if c != daycount.Thirty360 && c != daycount.Thirty360US && first.Num+second.Num != whole.Num {
			t.Fatalf("%v + %v is not %v", first, second, whole)
		}
	})
}

func TestYearFractionErrors(t *testing.T) {
	early, late := day("2024-01-01"), day("2024-02-01")
	for _, test := range []struct {
		convention daycount.Convention
		start, end date.Date
		want       string
	}{
		{daycount.ActActICMA, early, late, "package bond"},
		{daycount.Act360, late, early, "on or before its end"},
		{daycount.Act360, 0, early, "on or before its end"},
		{0, early, late, "not a day count"},
		{99, early, late, "not a day count"},
	} {
		if _, err := test.convention.YearFraction(test.start, test.end); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: %v", test, err)
		}
	}
}

func TestNames(t *testing.T) {
	names := map[string]string{
		"Act/Act": "ACT/ACT ICMA", "Act/360": "ACT/360", "Act/365": "ACT/365F", "ISMA 30/360": "30E/360", "30u/360": "30/360 US",
		"Actual/Actual (ISDA)": "ACT/ACT ISDA", "Actual/365 (Fixed)": "ACT/365F", " bond basis ": "30/360",
	}
	for _, name := range daycount.Names() {
		names[name] = name
	}
	for name, want := range names {
		if got, err := daycount.Parse(name); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %s, %v; want %s", name, got, err, want)
		}
	}
	const known = "ACT/ACT ICMA, ACT/ACT ISDA, ACT/360, ACT/365F, 30/360, 30/360 US, 30E/360"
	for _, name := range []string{"", "30E/360 ISDA", "30E+/360", "ACT/365L", "ACT/ACT AFB", "BUS/252"} {
		if _, err := daycount.Parse(name); err == nil || !strings.HasSuffix(err.Error(), known) {
			t.Errorf("Parse(%q): %v", name, err)
		}
	}
}

func convention(t *testing.T, name string) daycount.Convention {
	t.Helper()
	c, err := daycount.Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestReferenceYearFractions(t *testing.T) {
	for _, row := range vectors.Read(t, "daycounts.csv") {
		got, err := convention(t, row["convention"]).YearFraction(row.Date("start"), row.Date("end"))
		if err != nil || !row.Near("year_fraction", got.Decimal(), "1e-13") {
			t.Errorf("%v: got %v, %v", row, got, err)
		}
	}
}

// The bond package replays the examples that need a schedule.
func TestPublishedExamples(t *testing.T) {
	for _, row := range vectors.Read(t, "published-examples.csv") {
		c, start, end := convention(t, row["day_count"]), row.Date("start"), row.Date("end")
		switch {
		case row["maturity"] != "":
		case row["quantity"] == "days":
			if got := c.Days(start, end); strconv.Itoa(got) != row["expected"] {
				t.Errorf("%s: got %d, want %s", row["id"], got, row["expected"])
			}
		default:
			if got, err := c.YearFraction(start, end); err != nil || !row.Near("expected", got.Decimal(), row["tolerance"]) {
				t.Errorf("%s: got %v, %v; want %s", row["id"], got, err, row["expected"])
			}
		}
	}
}

func Example() {
	eurobond, _ := daycount.Parse("ISMA 30/360")
	years, _ := eurobond.YearFraction(date.MustParse("2007-02-28"), date.MustParse("2007-03-31"))
	fmt.Println(eurobond, years, years.Decimal().StringFixed(6))
	// Output: 30E/360 {32 360} 0.088889
}
