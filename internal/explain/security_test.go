package explain

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/interpreter/market"
)

// words writes a document as text on one line.
func words(t *testing.T, d *document.Document) string {
	t.Helper()
	var b strings.Builder
	if err := d.WriteMarkdown(&b); err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(`\`, "", "**", "").Replace(strings.Join(strings.Fields(b.String()), " "))
}

func requireWords(t *testing.T, d *document.Document, wanted ...string) {
	t.Helper()
	got := words(t, d)
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestEvidenceInWords(t *testing.T) {
	const fields = `fields {
		size = number
		empty = number
		flag = boolean
		clear = boolean
		sector = text
		due = date
		grade = rating
		no_grade = rating
		junk = rating
	}
	param "least" { default = 13e9 }
	define "double" { value = "size * 2" }
	define "flagged" { value = "clear or flag" }
	`
	const data = `-- securities --
		id,size,empty,flag,clear,sector,due,grade,no_grade,junk
		A,12400000000,,true,false,Oil,2024-03-01,BB+,
		`
	for keep, want := range map[string]string{
		"size >= least":                      "size 12.4bn, needs at least 13bn (600m short)",
		"13e9 <= size":                       "size 12.4bn, needs at least 13bn (600m short)",
		"size >= 12400000001":                "size 12.4bn, needs at least 12.400000001bn (1 short)",
		"size > 12.4e9":                      "size 12.4bn, needs above 12.4bn (exactly on the line)",
		"not (size > 1e9)":                   "size 12.4bn, needs at most 1bn (11.4bn over)",
		"double > 1e9":                       "double 24.8bn, needs above 1bn (23.8bn to spare). From size 12.4bn",
		"size + empty > 0":                   "empty is missing. From size 12.4bn",
		"size / (size - size) > 0":           "size / (size - size) > 0 cannot be worked out: division by zero. From size 12.4bn",
		"not flagged":                        "flag: yes, needs no",
		"clear or size < 1":                  "clear: no, needs yes; or size 12.4bn, needs below 1 (12.4bn over)",
		"flag and not clear":                 "flag: yes; clear: no",
		"sector in ['Gas', 'Coal']":          "sector Oil, needs one of [Gas, Coal]",
		"sector != 'Oil'":                    "sector Oil, needs other than Oil",
		"sector == 'Oil'":                    "sector Oil",
		"today + months(3) <= due":           "today + months(3) is 2024-04-02, needs on or before 2024-03-01 (32 days over)",
		"due >= today + months(3)":           "due 2024-03-01, needs on or after 2024-04-02 (32 days short)",
		"grade >= 'BBB-'":                    "grade BB+, needs at least BBB-",
		"best_rating(no_grade, junk) >= 'B'": "no_grade and junk are missing",
		"not ((empty > 0) ?? false)":         "empty is missing, which the rule allows for",
		"mentions(sector, ['gas', 'steel'])": "sector mentions none of the keywords",
	} {
		// With nothing else to select, a failure is also an error, and is explained all the same.
		answer, _ := Snapshot(question(t, fields+fmt.Sprintf("screen \"s\" { keep = %q }", keep), data, "2024-01-02"), "A")
		if got := answer.Security.Checks[1].Detail; got != want {
			t.Errorf("%s\ngot  %s\nwant %s", keep, got, want)
		}
	}
}

const rankedSpec = `fields { size = number }
screen "positive" {
	clause = "2.1"
	keep = "size > 0"
}
select "largest" {
	clause = "2.2"
	rank_by = [{ highest = "size" }]
	count = 3
}
weight {
	by = "size"
	stage "first" {
		floor "least" { at = 0.1 }
	}
	cap "most" {
		clause = "3"
		at = 0.5
	}
}
monitor "shrunk" {
	clause = "4"
	remove = "size < 1"
}
`

const rankedData = `-- closes --
date,A,B,C,D,E
2024-01-02,10,10,10,10,10
2024-01-03,6,10,10,10,10
2024-01-04,6,10,10,10,10
2024-01-05,6,10,10,10,10
2024-01-08,6,10,10,10,10
2024-01-09,6,10,10,10,10
2024-01-10,6,10,10,10,10
2024-01-11,6,10,10,10,10
-- fundamentals --
date,id,size
2024-01-01,A,75
2024-01-01,B,20
2024-01-01,C,5
2024-01-01,D,4
2024-01-04,B,0.5
-- actions --
date,id,type,new,old
2024-01-03,A,split,2,1
`

const monthly = `review "monthly" {
	selection = "2 business days before effective"
	effective = "second wednesday of every month"
`

func TestASecurityOnAnyDay(t *testing.T) {
	const atOnce, phased = monthly + "}", monthly + "phase_in { days = 2 }\n}"
	const replacing = `leavers { proceeds = "replacement" }`
	for _, c := range []struct {
		name, spec string
		id         market.ID
		day        string
		want       []string
	}{
		// The floor takes C to 10%, and A to 75·90/95. A then holds 600 of 1100.
		{"capped, split and drifted", "", "A", "2024-01-03", []string{"A is a member, with 54.5455% of the index.", "| raw | 75.0000% |", "| scaled | 71.0526% |",
			`| capped | 50.0000% | 3 | by cap "most" |`, "| drifted | 54.5455% |", "| split | default | price from 10.00 to 5.00; shares from 50 to 100 |"}},
		{"floored", "", "C", "2024-01-02", []string{"| raw | 5.0000% |", "| floored | 10.0000% |", "| scaled | 17.2727% |"}},
		{"outranked", "", "D", "2024-01-03", []string{"D is not a member.", "(clause 2.2): rank 4 of 4, for 3 places; 1 place behind C, the last name taken."}},
		{"lacking", "", "E", "2024-01-03", []string{`under screen "positive" (clause 2.1): size is missing.`, `| select "largest" | 2.2 | not reached |`}},
		{"left since, asked on a Sunday", "", "B", "2024-01-07", []string{"2024-01-07, a Sunday, is not a business day", "B is not a member.",
			`It left after the close of 2024-01-04, under monitor "shrunk" (clause 4): size 0.5, below 1.`}},
		{"joined since", replacing, "D", "2024-01-05", []string{"D is a member", "It joined after the close of 2024-01-04", "| 2024-01-04 | raw | 4.7619% |"}},
		{"pending", atOnce, "D", "2024-01-09", []string{"D is not a member.", `The coming review "monthly", of 2024-01-10, has chosen it.`, "takes effect after the close of 2024-01-10"}},
		{"on the review's day", atOnce, "D", "2024-01-10", []string{"D is a member", "It has been a member since 2024-01-10.", "| 2024-01-08 | raw | 4.7619% |", "| bought | 25.0000% |"}},
		{"half phased in", phased, "D", "2024-01-10", []string{"D is a member, with 12.5000%", "is taking effect over 2 business days", "day 1 of 2 of the phase-in"}},
		{"phased in", phased, "D", "2024-01-11", []string{"D is a member, with 25.0000%", "took effect over 2 business days"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			answer, err := Security(t.Context(), question(t, rankedSpec+c.spec, rankedData, c.day), c.id)
			if err != nil {
				t.Fatal(err)
			}
			requireWords(t, answer.Document(), c.want...)
		})
	}
}

func TestANameThatEndsWhileItsReviewIsPending(t *testing.T) {
	data := rankedData + "2024-01-09,D,delisting\n"
	for day, want := range map[string]string{
		"2024-01-09": "chose it, but it has since ended",
		"2024-01-10": "left it out: it was dropped after selection (ended by delisting of 2024-01-09)",
	} {
		answer, err := Security(t.Context(), question(t, rankedSpec+monthly+"}", data, day), "D")
		if err != nil {
			t.Fatal(err)
		}
		requireWords(t, answer.Document(), "D is not a member.", want)
	}
}

func TestTheDayAccountsForItsMembers(t *testing.T) {
	answer, err := Day(t.Context(), question(t, rankedSpec+monthly+"}", rankedData, "2024-01-09"))
	if err != nil {
		t.Fatal(err)
	}
	requireWords(t, answer.Document(false), "After the close the index has 2 members.", `| screen "positive" | 2.1 | 1 | 4 | no size (1) |`,
		`| select "largest" | 2.2 | 1 | 3 |`, `| 2024-01-04 | B | left | monitor "shrunk" | 4 |`, "The coming review")

	if answer, err = Day(t.Context(), question(t, rankedSpec+monthly+"}", rankedData, "2024-01-11")); err != nil {
		t.Fatal(err)
	}
	requireWords(t, answer.Document(false), `| D | joined | select "largest" (clause 2.2): rank 3 of 4, for 3 places |`)
	if len(answer.Turnover) != 1 || len(answer.Changes) != 0 {
		t.Errorf("the review changed %v, and since then %v", answer.Turnover, answer.Changes)
	}
}

func TestQuestionsWithNoAnswer(t *testing.T) {
	for _, c := range []struct {
		id        market.ID
		day, want string
	}{
		{"A", "2023-12-29", "The index starts on 2024-01-02"},
		{"A", "2024-01-12", "The prices end on 2024-01-11"},
		{"Z", "2024-01-03", `The data has no security "Z"`},
	} {
		if _, err := Security(t.Context(), question(t, rankedSpec, rankedData, c.day), c.id); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s on %s: got %v, want %s", c.id, c.day, err, c.want)
		}
	}
}
