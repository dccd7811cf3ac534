package golden

import (
	"bytes"
	"encoding/xml"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/internal/proptest"
)

// The index holds 0.6 of A and 0.4 of B at 100. A's dividend of 4 makes that 0.625 on the second day.
const (
	spec = `index "small" {
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2024-01-02"
  base_level = 100
}
fields { score = number }
param "least" { default = 40 }
screen "good" { keep = "score >= least" }
screen "finite" { keep = "score < 1000" }
weight { by = "score" }
variant "TR" { returns = "gross" }
variant "PR" { returns = "price" }
action "payouts" { types = ["dividend"] }
`
	heading = `spec = "small.hcl"
tables {
  securities = <<-CSV
    id, score
    A,  60
    B,  40
    C,  10
  CSV
  prices = <<-CSV
    date,                   id, close
    2024-01-02..2024-01-08, A,  96
    2024-01-02,             A,  100
    2024-01-02..2024-01-08, B,  100
    2024-01-02..2024-01-08, C,  100
  CSV
  actions = <<-CSV
    date,       id, type,     amount
    2024-01-03, A,  dividend, 4
  CSV
}
`
	allGoldens = `golden = ["exclusions", "events", "reviews", "levels", "holdings"]`
	levelsFile = "small.golden/one/levels.csv"
)

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// inFolder moves to a new folder with the spec, and a test file with one case.
func inFolder(t *testing.T, body string) {
	t.Chdir(t.TempDir())
	write(t, "small.hcl", spec)
	write(t, "small.test.hcl", heading+"case \"one\" {\n"+body+"\n}\n")
}

func run(t *testing.T, options Options) *Report {
	t.Helper()
	report, err := Test(t.Context(), []string{"."}, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// expect requires the one case to fail with all the words, or with none to pass.
func expect(t *testing.T, options Options, words ...string) {
	t.Helper()
	result := run(t, options).Cases[0]
	if result.Passed {
		if len(words) > 0 {
			t.Errorf("it passes, want %q", words)
		}
		return
	}
	got := result.Explanation()
	if len(words) == 0 || slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(got, word) }) {
		t.Errorf("want %q, got:\n%s", words, got)
	}
}

func TestEachKindOfFactCanHoldAndCanFail(t *testing.T) {
	const payouts, good = `Rule: action "payouts"`, `Rule: screen "good"`
	for _, c := range []struct {
		right, wrong string
		words        []string
	}{
		{"level = 100.00", "level = 100.004", []string{"level of TR is 100.00", payouts}},
		{`variant "PR" { level = 97.6 }`, `variant "PR" { level = 100 }`, []string{"level of PR is 97.60"}},
		{`variant "TR" { cash = 0 }`, `variant "NR" { cash = 0 }`, []string{`no variant "NR"`}},
		{"cash = 0", "cash = 1", []string{"cash of TR is 0"}},
		{"cash = 0", "divisor = 1", []string{"no divisor"}},
		{`status = "official"`, `status = "disrupted"`, []string{"is official"}},
		{`members = ["B", "A"]`, `members = ["A", "B", "C"]`, []string{"C is not a member", good}},
		{`members = ["A", "B"]`, `members = ["A"]`, []string{"B is a member"}},
		{"shares = { A = 0.625 }", "shares = { A = 0.6 }", []string{"share count of A is 0.625", payouts}},
		{"decimals = 1\nshares = { A = 0.6 }", "decimals = 1\nshares = { A = 0.62 }", []string{"is 0.63"}},
		{"weights = { B = 0.4 }", "weights = { B = 0.4000001 }", []string{"weight of B is 0.4", "Rule: weight"}},
		{"weights = { A = 0.6 }", "weights = { TYPO = 0 }", []string{"TYPO is not a member"}},
		{`out = { C = "good" }`, `out = { C = "finite" }`, []string{"C is out by good", good}},
		{`out = { C = "good" }`, `out = { A = "good" }`, []string{"no rule has put A out"}},
		{"cash = 0", "targets = { A = 0.6 }", []string{"no review takes effect"}},
		{`events = [{ id = "A", event = "dividend", rule = "payouts", quantity = "price", before = 100, after = 96 }]`,
			`events = [{ id = "A", quantity = "price", after = 95 }]`, []string{"there is no event", "price 100 to 96"}},
		{`variant "TR" { events = [{ quantity = "shares" }] }`, `variant "PR" { events = [{ quantity = "shares" }] }`, []string{"there is no event"}},
	} {
		t.Run(c.wrong, func(t *testing.T) {
			inFolder(t, "on \"2024-01-03\" {\n"+c.right+"\n}")
			expect(t, Options{})
			inFolder(t, "on \"2024-01-03\" {\n"+c.wrong+"\n}")
			expect(t, Options{}, c.words...)
		})
	}
}

func TestACaseFailsWhereItCouldOtherwisePassUnchecked(t *testing.T) {
	const fact = "\non \"2024-01-02\" { level = 100 }"
	inline := func(rows string) string { return "tables {\n more = \"" + rows + "\"\n}" + fact }
	for body, words := range map[string]string{
		``:                                  "Case expects nothing",
		`golden = []`:                       "Case expects nothing",
		`error = " "`:                       "Case expects nothing",
		`on "2024-01-02" { decimals = 2 }`:  "Case expects nothing",
		`on "2024-01-02" { shares = {} }`:   "Case expects nothing",
		`on "2024-01-02" { events = [{}] }`: "Case expects nothing",
		`on "2024-01-02" { levl = 100 }`:    `Did you mean "level"`,
		`on "2024-01-02" { events = [{ rul = "x" }] }`:      `Did you mean "rule"`,
		`on "2024-01-02" { events = [{ after = "x" }] }`:    "takes a number",
		`on "2024-01-02" { weights = { A = "x" } }`:         "Wrong kind of value",
		`on "2024-02-30" { level = 100 }`:                   "Invalid date",
		`on "2024-01-06" { level = 100 }`:                   "nothing was calculated",
		`on "2023-12-29" { level = 100 }`:                   "nothing was calculated",
		`on "2024-01-09" { level = 100 }`:                   "never reached 2024-01-09",
		`on "2024-01-02" { targets = { A = 0.5 } }`:         "target weight of A is 0.6",
		`on "2024-01-02" { targets = { C = 0 } }`:           "leaves C out",
		`golden = ["level"]`:                                `Did you mean "levels"`,
		`error = "Selection is empty"`:                      "the run gave none",
		"error = \"cap\"\nset = { least = 99 }":             "the run gave another",
		"error = \"cap\"\ngolden = [\"levels\"]":            "writes no files",
		"set = { least = 99 }" + fact:                       "Selection is empty",
		"set = { lest = 1 }" + fact:                         "Unknown param",
		"sample = true" + fact:                              "Data is unclear",
		"base_level = 0" + fact:                             "above zero",
		`spec = "gone.hcl"` + fact:                          "There is no file gone.hcl",
		fact + "\n}\ncase \"ONE\" {" + fact:                 "but for capitals",
		fact + "\n}\ncase \"../up\" {" + fact:               "Invalid name",
		inline(`id, x\nA`):                                  "wrong number of fields",
		inline(`id, x\nB1..B3, 1..2`):                       "must be as long",
		inline(`id, x\nB1..B999999999, 1`):                  "grows past",
		inline(`date, id\n2024-01-06..2024-01-07, A`):       "has no business day",
		inline(`date, id\n2024-01-02..2024-12-31, 1..9999`): "grows past",
	} {
		t.Run(body, func(t *testing.T) {
			inFolder(t, body)
			expect(t, Options{}, words)
		})
	}
}

func TestAnExpectedErrorPasses(t *testing.T) {
	inFolder(t, "error = \"Selection is empty\"\nset = { least = 99 }")
	expect(t, Options{})
}

func TestDataCanBeAFolder(t *testing.T) {
	inFolder(t, "")
	write(t, "securities.csv", "id,score\nA,50\n")
	write(t, "prices.csv", "date,id,close\n2024-01-02,A,10\n2024-01-03,A,11\n")
	write(t, "small.test.hcl", "spec = \"small.hcl\"\ndata = \".\"\ncase \"one\" {\non \"2024-01-03\" { level = 110 }\n}\n")
	expect(t, Options{})
}

func TestGoldensSurviveWindowsLineEndsAndNewColumns(t *testing.T) {
	inFolder(t, allGoldens+"\non \"2024-01-03\" { level = 100 }")
	expect(t, Options{Update: true})
	write(t, levelsFile, "\ufeff"+strings.NewReplacer(",status", "", ",official", "").Replace(read(t, levelsFile)))
	for _, name := range []string{levelsFile, "small.golden/one/events.csv", "small.hcl", "small.test.hcl"} {
		write(t, name, strings.ReplaceAll(read(t, name), "\n", "\r\n"))
	}
	expect(t, Options{})
	if updated := run(t, Options{Update: true}).Cases[0].Updated; len(updated) > 0 {
		t.Errorf("it rewrote %v", updated)
	}
}

func TestAGoldenDifferenceNamesTheRuleBehindIt(t *testing.T) {
	for _, c := range []struct{ golden, old, changed, words string }{
		{"exclusions", "default = 40", "default = 41", `screen "good"`},
		{"exclusions", "default = 40", "default = 10", `screen "good"`},
		{"reviews", "score < 1000", "score < 60", `screen "finite"`},
		{"reviews", `by = "score"`, "by = 1", "Rule: weight"},
		{"levels", `["dividend"] }`, "[\"dividend\"] }\naction \"first\" {\ntypes = [\"dividend\"]\nignore = true\nbefore = \"payouts\"\n}", `action "first"`},
		{"events", `{ types = ["dividend"] }`, "{\ntypes = [\"dividend\"]\namount = \"amount / 2\"\n}", `action "payouts"`},
		{"holdings", `{ types = ["dividend"] }`, "{\ntypes = [\"dividend\"]\namount = \"amount / 2\"\n}", `action "payouts"`},
	} {
		t.Run(c.golden+" "+c.changed, func(t *testing.T) {
			inFolder(t, `golden = ["`+c.golden+`"]`)
			expect(t, Options{Update: true})
			write(t, "small.hcl", strings.Replace(spec, c.old, c.changed, 1))
			expect(t, Options{}, "The "+c.golden+" differ", c.words)
		})
	}
}

func TestAnUpdateKeepsTheGoldensOfACaseWhoseFactsFail(t *testing.T) {
	inFolder(t, allGoldens+"\non \"2024-01-02\" { level = 100 }")
	expect(t, Options{Update: true})
	before := read(t, levelsFile)
	write(t, "small.hcl", strings.Replace(spec, "base_level = 100", "base_level = 200", 1))
	if expect(t, Options{Update: true}, "the case states 100"); read(t, levelsFile) != before {
		t.Error("the golden file was rewritten")
	}
}

func TestAnyChangeToAGoldenFilesRowsIsADifference(t *testing.T) {
	inFolder(t, allGoldens)
	expect(t, Options{Update: true})
	written := read(t, levelsFile)
	proptest.Check(t, func(r *rapid.T) {
		rows := slices.Collect(strings.Lines(written))
		i, k := rapid.IntRange(1, len(rows)-1).Draw(r, "row"), rapid.IntRange(1, len(rows)-1).Draw(r, "other")
		switch rapid.IntRange(0, 4).Draw(r, "change") {
		case 0:
			rows = rows[:i]
		case 1:
			rows = slices.Delete(rows, i, i+1)
		case 2:
			rows = slices.Insert(rows, i+1, rows[k])
		case 3:
			rows[i], rows[k] = rows[k], rows[i]
		default:
			rows[i] = rapid.StringMatching(`[z",]{1,3}`).Draw(r, "damage") + rows[i]
		}
		changed := strings.Join(rows, "")
		write(t, levelsFile, changed)
		if failure := newWatcher(nil).compare("levels", levelsFile, []byte(written)); (failure == nil) != (changed == written) {
			r.Fatalf("got %+v for:\n%s", failure, changed)
		}
	})
}

func TestCoverListsARuleUntilSomeCaseMakesItDecide(t *testing.T) {
	const fact = "on \"2024-01-02\" { level = 100 }\n"
	idle := func(body string) (names []string) {
		inFolder(t, body)
		for _, rule := range run(t, Options{Cover: true}).Cover.Idle {
			names = append(names, rule.Name)
		}
		return names
	}
	first := fact + "to = \"2024-01-02\"\nset = { least = 0 }\n"
	if got := idle(first); !slices.Equal(got, []string{"good", "finite", "payouts"}) {
		t.Errorf("with one case: %v", got)
	}
	if got := idle(first + "}\ncase \"two\" {\n" + fact); !slices.Equal(got, []string{"finite"}) {
		t.Errorf("with two: %v", got)
	}
}

func TestRangesStepTogetherOnEachBusinessDay(t *testing.T) {
	days, err := calendar.Named("NYSE")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := unfoldRow([]string{"2024-01-12..2024-01-16", "B09..B10", "10..9", "a1..b2"}, days, maxRows)
	friday, tuesday := "2024-01-12", "2024-01-16"
	want := [][]string{{friday, "B09", "10", "a1..b2"}, {friday, "B10", "9", "a1..b2"}, {tuesday, "B09", "10", "a1..b2"}, {tuesday, "B10", "9", "a1..b2"}}
	if err != nil || !slices.EqualFunc(rows, want, slices.Equal) {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestTextFromTheDataStaysTextInEveryReport(t *testing.T) {
	const message = "<b>]]> 5% \x1b[2J\n::add-mask::x"
	report := &Report{Failed: 1, Cases: []*Result{{Name: "one", Place: Place{"a,b:c", 1}, Failures: []Failure{{Place: Place{"a,b:c", 2}, Message: message}}}}}
	var junit, github bytes.Buffer
	var parsed junitSuites
	if err := report.WriteJUnit(&junit); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal(junit.Bytes(), &parsed); err != nil || !strings.Contains(parsed.Suites[0].Cases[0].Failure.Text, "<b>]]> 5%") {
		t.Errorf("%v in:\n%s", err, &junit)
	}
	if err := report.WriteGitHub(&github); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(github.String()), "\n")
	if want := "::error file=a%2Cb%3Ac,line=2,title=a%2Cb%3Ac%3A one::a,b:c:2%0A<b>]]> 5%25 \ufffd[2J%0A::add-mask::x"; lines[0] != want {
		t.Errorf("got %q", lines[0])
	}
	if token, stopped := strings.CutPrefix(lines[1], "::stop-commands::"); !stopped || lines[len(lines)-1] != "::"+token+"::" {
		t.Errorf("commands are not stopped around the report:\n%s", &github)
	}
}
