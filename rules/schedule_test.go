package rules_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/rules"
)

func schedule(t *testing.T, plan *rules.Plan, from, to string) string {
	t.Helper()
	occurrences, err := plan.Schedule(date.MustParse(from), date.MustParse(to))
	if err != nil {
		t.Fatal(err)
	}
	var days []string
	for _, o := range occurrences {
		if o.Selection == o.Effective {
			days = append(days, o.Effective.String())
		} else {
			days = append(days, fmt.Sprintf("%s>%s", o.Selection, o.Effective))
		}
	}
	return strings.Join(days, " ")
}

func TestPhrasesGiveTheDaysOnAWallCalendar(t *testing.T) {
	for phrase, want := range map[string]string{
		// Juneteenth is Friday the 19th in 2026, and is observed on Friday the 18th in 2027.
		"third friday of june, or the previous business day":                "2026-06-18 2027-06-17",
		"third friday of june, or the next business day":                    "2026-06-22 2027-06-21",
		"january 1, or the next business day":                               "2026-01-02 2027-01-04",
		"last business day of may":                                          "2026-05-29 2027-05-28",
		"second last business day of december":                              "2026-12-30 2027-12-30",
		"second business day of july":                                       "2026-07-02 2027-07-02",
		"last wednesday of september":                                       "2026-09-30 2027-09-29",
		"wednesday before second friday of march":                           "2026-03-11 2027-03-10",
		"friday after first friday of march":                                "2026-03-13 2027-03-12",
		"2 weeks before first tuesday of may":                               "2026-04-21 2027-04-20",
		"31st day of february, or the previous business day":                "2026-02-27 2027-02-26",
		"1 month after last business day of june, or the next business day": "2026-07-30 2027-07-30",
		"2025-03-03, 2026-03-03":                                            "2026-03-03",
	} {
		plan := spectest.Plan(t, fmt.Sprintf(`review "r" { effective = %q }`, phrase))
		if got := schedule(t, plan, "2026-01-01", "2027-12-31"); got != want {
			t.Errorf("%s: got %s, want %s", phrase, got, want)
		}
	}
}

func TestAnExceptionMovesOnlyTheDayThatItNames(t *testing.T) {
	plan := spectest.Plan(t, "review \"r\" {\neffective = \"last business day of december\"\n"+
		"selection = \"4 business days before effective, or 1 business day earlier if that is december 24\"\n}")
	if got := schedule(t, plan, "2023-12-01", "2024-12-31"); got != "2023-12-22>2023-12-29 2024-12-23>2024-12-31" {
		t.Error(got)
	}
}

func TestASelectionPairsWithTheNextEffectiveDayAcrossTheYearEnd(t *testing.T) {
	plan := spectest.Plan(t, "review \"r\" {\nselection = \"last business day of december\"\neffective = \"fifth business day of january\"\n}")
	if got := schedule(t, plan, "2035-01-01", "2035-12-31"); got != "2034-12-29>2035-01-08" {
		t.Error(got)
	}
}

func TestAnAmendedScheduleLeavesEarlierReviewsAlone(t *testing.T) {
	plan := spectest.Plan(t, `review "r" { effective = "last business day of june" }
		amendment "2025-01-02" {
			review "r" { effective = "last business day of april, october" }
		}`)
	if got := schedule(t, plan, "2024-01-01", "2025-12-31"); got != "2024-06-28 2025-04-30 2025-10-31" {
		t.Error(got)
	}
}

func TestOwnCalendars(t *testing.T) {
	files := fstest.MapFS{"closed.csv": {Data: []byte("Date,Name\n2024-05-02,Ours\n")}}
	for definition, want := range map[string]string{
		// London is closed on 6 May, and both are on the 27th.
		`open_on_all = ["NYSE", "London"]`: "2024-05-07",
		`open_on_any = ["NYSE", "London"]`: "2024-05-06",
		`closed = ["2024-05-01"]`:          "2024-05-07",
		`holidays = "closed.csv"`:          "2024-05-07",
	} {
		spec := strings.Replace(spectest.Complete(`review "r" { effective = "fourth business day of may" }`), `calendar = "NYSE"`, `calendar = "own"`, 1)
		plan, err := rules.Compile("test.hcl", []byte(spec+`calendar "own" { `+definition+" }\n"), rules.Options{Read: files.ReadFile})
		if err != nil {
			t.Fatal(err)
		}
		if got := schedule(t, plan, "2024-01-01", "2024-12-31"); got != want {
			t.Errorf("%s: got %s, want %s", definition, got, want)
		}
	}
}
