package interpreter_test

import (
	"slices"
	"strings"
	"testing"
)

// A rule that asks for the members, to no effect, turns looking ahead off.
func TestLookingAheadChangesNoEventOrLevel(t *testing.T) {
	spec := "fields { score = number }\n" + `screen "scored" { keep = "score > 0 and KEEP" }` +
		block("weight", `by = "close * score"`, `cap "c" { at = 0.6 }`) +
		block(`review "r"`, `selection = "2 business days before effective"`, `weighting = "1 business day before effective"`, `effective = "every business day"`)
	data := closes("A,B,C,D", "10,20,30,5", "11,19,33,5", "12,18,31,6", "13,,35,7", "12,,36,8", "11,,30,9", "15,,29,9") + "2023-12-28,10,20,30,5" +
		table("scores", "date,id,score", "2023-12-01,A,1", "2023-12-01,B,2", "2023-12-01,C,9", "2024-01-05,D,3") + table("actions", "date,id,type", "2024-01-05,B,delisting")
	var runs []*outcome
	for _, keep := range []string{"true", "(member or true)"} {
		o, err := attempt(t, strings.Replace(spec, "KEEP", keep, 1), data)
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, o)
	}
	dates := func(o *outcome) (all []string) {
		for _, e := range o.events {
			all = append(all, e.Date.String()+e.After.String())
		}
		return all
	}
	ahead, plain := runs[0], runs[1]
	if !strings.Contains(plain.notes(), "D lacking") || !strings.Contains(plain.notes(), "B dropped") {
		t.Fatalf("the case has no missing value or no dropped name:\n%s", plain.notes())
	}
	if ahead.levels() != plain.levels() || ahead.notes() != plain.notes() || !slices.Equal(dates(ahead), dates(plain)) {
		t.Errorf("ahead: %s\n%s\nplain: %s\n%s", ahead.levels(), ahead.notes(), plain.levels(), plain.notes())
	}
}
