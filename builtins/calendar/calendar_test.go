package calendar_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/proptest"
)

var day = date.MustParse

func named(t *testing.T, name string) *calendar.Calendar {
	t.Helper()
	c, err := calendar.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// earlyClose returns the time of an early close, and "" on any other day.
func earlyClose(t *testing.T, c *calendar.Calendar, d date.Date) string {
	t.Helper()
	closes, ok, err := c.EarlyClose(d)
	if err != nil {
		t.Fatal(err)
	}
	if !ok {
		return ""
	}
	return closes.String()
}

func TestWhichMarketsOpen(t *testing.T) {
	for _, test := range []struct{ why, day, open string }{
		{"New Year's Day is a Saturday", "2021-12-31", "NYSE SIFMA TARGET London"},
		{"only London makes it up", "2022-01-03", "NYSE SIFMA TARGET"},
		{"Good Friday", "2024-03-29", ""},
		{"Good Friday with a payroll report", "2023-04-07", "SIFMA"},
		{"Easter Monday", "2011-04-25", "NYSE SIFMA"},
		{"mourning for Ford", "2007-01-02", "SIFMA TARGET London"},
		{"Hurricane Sandy", "2012-10-29", "SIFMA TARGET London"},
		{"mourning for Carter", "2025-01-09", "SIFMA TARGET London"},
		{"before Juneteenth was kept", "2021-06-18", "NYSE SIFMA TARGET London"},
		{"Juneteenth is a Sunday", "2022-06-20", "TARGET London"},
		{"Columbus Day", "2024-10-14", "NYSE TARGET London"},
		{"Veterans Day is a Saturday", "2023-11-10", "NYSE SIFMA TARGET London"},
		{"Christmas is a Saturday", "2021-12-24", "TARGET London"},
		{"Boxing Day is a Sunday", "2021-12-28", "NYSE SIFMA TARGET"},
		{"a bank holiday moved away", "2020-05-04", "NYSE SIFMA TARGET London"},
		{"to VE Day", "2020-05-08", "NYSE SIFMA TARGET"},
		{"the euro changeover", "2001-12-31", "NYSE SIFMA London"},
	} {
		var open []string
		for _, name := range calendar.Names() {
			if is, _ := named(t, name).IsBusinessDay(day(test.day)); is {
				open = append(open, name)
			}
		}
		if want := strings.Fields(test.open + " weekdays"); !slices.Equal(open, want) {
			t.Errorf("%s (%s): %v open, want %v", test.day, test.why, open, want)
		}
	}
}

func TestTradingDaysInAYear(t *testing.T) {
	// Weekdays less holidays.
	for year, want := range map[int]int{2001: 261 - 13, 2012: 261 - 11, 2023: 260 - 10, 2024: 262 - 10} {
		if got, err := named(t, "NYSE").Count(date.New(year-1, 12, 31), date.New(year, 12, 31)); got != want {
			t.Errorf("%d has %d, %v; want %d", year, got, err, want)
		}
	}
}

func TestAThirdFridayThatIsAHolidayRollsBack(t *testing.T) {
	for friday, want := range map[string]string{"2026-06-19": "2026-06-18", "2027-06-18": "2027-06-17"} {
		if got, err := named(t, "NYSE").Preceding(day(friday)); got != day(want) {
			t.Errorf("%s rolls to %s, %v; want %s", friday, got, err, want)
		}
	}
}

func TestEarlyCloses(t *testing.T) {
	for d, want := range map[string]string{
		"1992-12-24": "14:00", "1997-10-27": "15:30", "2002-07-03": "", "2002-07-05": "13:00",
		"2024-07-03": "13:00", "2024-11-29": "13:00", "2021-12-24": "", "2024-12-23": "",
	} {
		if got := earlyClose(t, named(t, "NYSE"), day(d)); got != want {
			t.Errorf("%s closes at %q, want %q", d, got, want)
		}
	}
}

func TestDaysOutsideTheRangeAreErrors(t *testing.T) {
	c := named(t, "NYSE")
	before, first, last, after := day("1989-12-31"), day("1990-01-01"), day("2035-12-31"), day("2036-01-01")
	errorOf := func(_ any, err error) error { return err }
	_, _, earlyCloseErr := c.EarlyClose(after)
	for outside, errs := range map[date.Date][]error{
		before: {
			errorOf(c.IsBusinessDay(before)), errorOf(c.Add(before, 0)), errorOf(c.Add(first+1, -1)), errorOf(c.Add(last, math.MinInt)),
			errorOf(c.Preceding(first)), errorOf(c.Following(before)), errorOf(c.Days(before, last)), errorOf(c.Count(before, last)),
		},
		after: {
			errorOf(c.IsBusinessDay(after)), errorOf(c.Add(last, 1)), errorOf(c.Add(last, math.MaxInt)),
			errorOf(c.Preceding(after)), errorOf(c.Days(first, after)), errorOf(c.Count(first, after)), earlyCloseErr,
		},
	} {
		want := calendar.RangeError{Calendar: "NYSE", Day: outside, First: first, Last: last}
		for i, err := range errs {
			if got, ok := errors.AsType[*calendar.RangeError](err); !ok || *got != want {
				t.Errorf("question %d about %s: %v", i, outside, err)
			}
		}
	}
}

func TestNames(t *testing.T) {
	if named(t, "lse") != named(t, "London") {
		t.Error("LSE is not London")
	}
	if _, err := calendar.Named("Tokyo"); err == nil || !strings.Contains(err.Error(), "NYSE, SIFMA, TARGET, London, weekdays") {
		t.Errorf("Tokyo: %v", err)
	}
}

func TestLookupsAgreeWithWalkingDayByDay(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		first := day("2024-01-01").AddDays(rapid.IntRange(0, 6).Draw(t, "first"))
		last := first.AddDays(rapid.IntRange(0, 40).Draw(t, "length"))
		inRange := rapid.Map(rapid.IntRange(0, last.DaysSince(first)), first.AddDays)
		holidays := append(rapid.SliceOf(inRange).Draw(t, "holidays"), first-1, last+1)
		c, err := calendar.New("test", first, last, holidays)
		if err != nil {
			t.Fatal(err)
		}
		between := func(from, to date.Date) (days []date.Date) {
			for d := from; d <= to; d++ {
				if d.Weekday()%6 != 0 && !slices.Contains(holidays, d) {
					days = append(days, d)
				}
			}
			return days
		}
		d, to, n := inRange.Draw(t, "d"), inRange.Draw(t, "to"), rapid.IntRange(1, 8).Draw(t, "n")
		expect := func(what string, days []date.Date, place int) func(date.Date, error) {
			return func(got date.Date, err error) {
				if exists := place >= 0 && place < len(days); exists != (err == nil) || exists && got != days[place] {
					t.Fatalf("%s = %s, %v; want place %d of %v", what, got, err, place, days)
				}
			}
		}
		expect("Add", between(d+1, last), n-1)(c.Add(d, n))
		expect("Add backwards", between(first, d-1), len(between(first, d-1))-n)(c.Add(d, -n))
		expect("Add nothing", []date.Date{d}, 0)(c.Add(d, 0))
		expect("Following", between(d, last), 0)(c.Following(d))
		expect("Preceding", between(first, d), len(between(first, d))-1)(c.Preceding(d))
		days, err := c.Days(d, to)
		if err != nil || !slices.Equal(days, between(d, to)) {
			t.Fatalf("Days = %v, %v", days, err)
		}
		clear(days)
		if again, _ := c.Days(d, to); !slices.Equal(again, between(d, to)) {
			t.Fatal("a caller changed the calendar")
		}
		if got, err := c.Count(d, to); err != nil || got != len(between(d+1, to)) {
			t.Fatalf("Count = %d, %v", got, err)
		}
	})
}

func TestCombinedCalendars(t *testing.T) {
	nyse, london := named(t, "NYSE"), named(t, "London")
	both, errBoth := calendar.OpenOnAll("both", nyse, london)
	either, errEither := calendar.OpenOnAny("either", nyse, london)
	if err := errors.Join(errBoth, errEither); err != nil {
		t.Fatal(err)
	}
	if first, last := both.Range(); first != day("2000-01-01") || last != day("2035-12-31") {
		t.Errorf("the range is %s to %s", first, last)
	}
	for d, last := both.Range(); d <= last; d++ {
		open := func(c *calendar.Calendar) bool { is, _ := c.IsBusinessDay(d); return is }
		if open(both) != (open(nyse) && open(london)) || open(either) != (open(nyse) || open(london)) {
			t.Fatalf("on %s both = %t and either = %t", d, open(both), open(either))
		}
	}
	if d := day("2024-11-29"); earlyClose(t, both, d) != "13:00" || earlyClose(t, either, d) != "" {
		t.Errorf("%s is short in New York alone", d)
	}
}

func TestCalendarsWithNoDaysAreRefused(t *testing.T) {
	old, _ := calendar.New("old", day("1980-01-01"), day("1980-12-31"), nil)
	errorOf := func(_ *calendar.Calendar, err error) error { return err }
	for i, err := range []error{
		errorOf(calendar.New("x", 0, day("2024-01-01"), nil)), errorOf(calendar.New("x", day("2024-01-02"), day("2024-01-01"), nil)),
		errorOf(calendar.OpenOnAll("x")), errorOf(calendar.OpenOnAny("x", nil)), errorOf(calendar.OpenOnAll("x", old, named(t, "NYSE"))),
	} {
		if err == nil {
			t.Errorf("calendar %d was accepted", i)
		}
	}
}

func Example() {
	nyse, _ := calendar.Named("NYSE")
	fmt.Println(nyse.Add(date.MustParse("2024-03-28"), 1)) // over Good Friday
	fmt.Println(nyse.EarlyClose(date.MustParse("2024-12-24")))
	_, err := nyse.IsBusinessDay(date.MustParse("2036-01-02"))
	fmt.Println(err)
	// Output:
	// 2024-04-01 <nil>
	// 13:00 true <nil>
	// the NYSE calendar covers 1990-01-01 to 2035-12-31, and cannot answer for 2036-01-02
}
