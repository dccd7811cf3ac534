package rules_test

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

func ExampleLoad() {
	plan, err := rules.Load("jbri.hcl", rules.Options{Read: specs.Files.ReadFile, Set: map[string]string{"min_score": "60"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	reviews, _ := plan.Schedule(date.MustParse("2026-06-01"), date.MustParse("2026-06-30"))
	fmt.Println(plan.Formula, reviews[0].Selection, reviews[0].Fixing, reviews[0].Effective)
	// Output: divisor 2026-05-29 2026-06-12 2026-06-18
}

const someFields = "fields {\nscore = number\nsector = text\ngrade = rating\nlisted = date\nrows = list({ kind = text })\n}\n"

func TestMistakesAreFoundWithNoData(t *testing.T) {
	keep := func(expression string) string { return `screen "s" { keep = "` + expression + `" }` }
	selecting := "select \"top\" {\nrank_by = [{ highest = \"score\" }]\ncount = 18\n}\n"
	doubling := `define "d0" { value = "score" }`
	for i := 1; i <= 40; i++ {
		doubling += fmt.Sprintf("\ndefine \"d%d\" { value = \"d%d + d%[2]d\" }", i, i-1)
	}
	for _, c := range []struct{ spec, underlined, says string }{
		{keep("scroe > 1"), "scroe", `Did you mean "score"?`},
		{keep("abs(nosuchthing) > 1"), "nosuchthing", "declare it"},
		{keep("sqr(score) > 1"), "sqr(score)", `Did you mean "sqrt"?`},
		{keep("score"), "score", "needs a boolean"},
		{keep("score > 'high'"), "score > 'high'", "cannot take a number"},
		{keep("not score > 1"), "not score", "binds tighter"},
		{keep("score in ['a']"), "score in ['a']", "list of the same"},
		{keep("grade >= 'BBBB'"), "'BBBB'", "not a rating"},
		{keep("listed > '2024-02-30'"), "'2024-02-30'", "not a date"},
		{keep("listed > 2024-01-02"), "listed > 2024-01-02", "Quote a date"},
		{keep("score > 1/0"), "1/0", "division by zero"},
		{keep("earlier(score, days(-1)) > 0"), "days(-1)", "whole number from 0"},
		{keep("total_return(12) > 0"), "total_return(12)", "window: period"},
		{keep("any(rows, .knd == 'x')"), ".knd", `Did you mean "kind"?`},
		{keep("eligible"), "eligible", "other than screens"},
		{"action \"a\" {\ntypes = [\"spin_off\"]\nreceived = \"take_up\"\n}", `"spin_off"`, "nothing to take up"},
		{"define \"big\" { value = \"weight > 0.1\" }\n" + keep("earlier(big, days(5))"), "earlier(big, days(5))", "weight is known for today only"},
		{"action \"a\" {\ntypes = [\"merger\"]\non = \"2 days before date\"\n}", `"2 days before date"`, "before its date"},
		{"action \"a\" {\ntypes = [\"dividend\"]\nvariants = [\"TR\"]\non = \"2 days after date\"\n}", "on", "some variants only"},
		{keep("percentile(score) >= 80"), "80", "write 0.8"},
		{keep("sector >= 'BBB-'"), "sector >= 'BBB-'", "as a rating"},
		{keep("average([1]) > 0"), "average([1])", "Write mean"},
		{keep("score / sum(score) > 0"), "sum(score)", "sum(across(score))"},
		{keep("score > 10% and true"), "and", "0.1 for 10%"},
		{keep("sector in ('a', 'b')"), ",", "in brackets"},
		{keep("term > 1"), "", `formula = "bond"`},
		{`review "r" { effective = "third friday of every quarter" }`, `"third friday of every quarter"`, "name the months"},
		{"review \"r\" {\nselection = \"second friday of october\"\neffective = \"first friday of october\"\n}", `"second friday of october"`, "nearly a year away"},
		{keep("amount > 0"), "amount", "an action rule"},
		{keep("parent_weight > 0"), "parent_weight", "needs a parent"},
		{`define "unused" { value = "nosuchthing" }`, "nosuchthing", "Unknown name"},
		{"define \"a\" { value = \"b\" }\ndefine \"b\" { value = \"a\" }\n" + keep("a"), "a", "a uses b uses a"},
		{doubling + "\n" + keep("d40 > 0"), "d15 + d15", "too costly"},
		{`param "score" { default = 1 }`, `param "score"`, "already a field"},
		{selecting + "weight {\nby = 1\ncap \"c\" { at = 0.05 }\n}", "0.05", "0.0556 or more"},
		{"weight {\nby = 1\ncap \"c\" { at = 5 }\n}", "5", "0.05 for 5%"},
		{`weight { shares = 1 }`, "shares", "need a divisor"},
		{`review "r" { effective = "october 1" }`, `"october 1"`, "or the next business day"},
		{`review "r" { effective = "2 business days after selection" }`, "", "counted from each other"},
		{"review \"r\" {\nselection = \"2 business days after effective\"\neffective = \"last business day of june\"\n}", "", "falls before"},
		{`monitor "m" { on = "last business day of june" }`, `monitor "m"`, "remove, add or update_shares"},
		{"action \"a\" {\ntypes = [\"delisting\"]\nproceeds = \"security\"\n}", `"delisting"`, "no security to put"},
		{"action \"a\" {\ntypes = [\"split\"]\nvariants = [\"NTR\"]\n}", `"NTR"`, "No variant"},
		{`variant "PR" {}`, `variant "PR"`, "returns or of"},
		{`leavers { proceeds = "replacement" }`, `"replacement"`, "no select block"},
		{`amendment "2024-06-03" { repeal = ["screen gone"] }`, `"screen gone"`, "to repeal"},
		{"amendment \"2024-06-03\" {\ncalculation { formula = \"divisor\" }\n}", "calculation", "keeps its formula"},
		{`parent { spec = "test.hcl" }`, `"test.hcl"`, "built on itself"},
		{`live { time_zone = "Mars/Olympus" }`, `"Mars/Olympus"`, "no time zone"},
	} {
		_, err := spectest.Compile(someFields + c.spec)
		var problems dsl.Diagnostics
		errors.As(err, &problems)
		if len(problems) != 1 || c.underlined != "" && problems[0].Range.Text() != c.underlined || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.200s\nwant %q underlined and %q, got:\n%v", c.spec, c.underlined, c.says, err)
		}
	}
}

func TestEveryProblemIsReportedAtOnceInFileOrder(t *testing.T) {
	_, err := spectest.Compile("weight { by = \"one\" }\nscreen \"s\" { keep = \"two > three\" }\nfour {}\nfields { x = fivefold }")
	var problems dsl.Diagnostics
	errors.As(err, &problems)
	var got []string
	for _, p := range problems {
		got = append(got, p.Range.Text())
	}
	if strings.Join(got, " ") != "one two three four fivefold" {
		t.Errorf("got %q", got)
	}
}

func TestOverridesMustNameAParamAndFitIt(t *testing.T) {
	for says, set := range map[string]map[string]string{`Did you mean "size"?`: {"sise": "5"}, "not a number": {"size": "many"}, "whole number": {"size": "2.5"}} {
		if _, err := rules.Load("inspire-100.hcl", rules.Options{Read: specs.Files.ReadFile, Set: set}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%v: got %v", set, err)
		}
	}
}

func FuzzSpec(f *testing.F) {
	err := fs.WalkDir(specs.Files, ".", func(path string, entry fs.DirEntry, err error) error {
		if text, readErr := specs.Files.ReadFile(path); readErr == nil && !entry.IsDir() {
			f.Add(text)
		}
		return err
	})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if plan, err := rules.Compile("examples/fuzzed.hcl", text, rules.Options{Read: specs.Files.ReadFile}); (plan == nil) == (err == nil) || err != nil && err.Error() == "" {
			t.Errorf("got the plan %v with the error %q", plan, err)
		}
	})
}
