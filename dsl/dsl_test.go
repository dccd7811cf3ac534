package dsl_test

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/dsl"
)

func load(files ...string) (*dsl.Spec, dsl.Diagnostics) {
	folder := fstest.MapFS{}
	for i, text := range files {
		folder[fmt.Sprintf("%d.hcl", i)] = &fstest.MapFile{Data: []byte(text)}
	}
	return dsl.Load("0.hcl", folder.ReadFile)
}

func ExampleLoad() {
	read := func(string) ([]byte, error) { return []byte(`screen "large" { kep = "market_cap >= 13e9" }`), nil }
	_, problems := dsl.Load("index.hcl", read)
	fmt.Println(problems[0])
	// Output:
	// Error: Unknown attribute
	//
	//   index.hcl:1:18, in screen "large"
	//   1 | screen "large" { kep = "market_cap >= 13e9" }
	//     |                  ^^^
	//
	// A screen block has no attribute called "kep".
	//
	// Did you mean "keep"?
}

func TestProblemsUnderlineTheirCause(t *testing.T) {
	keep := func(expression string) string { return `screen "s" { keep = "` + expression + `" }` }
	for _, c := range []struct{ spec, underlined, says string }{
		{`scren "s" {}`, "scren", `Did you mean "screen"?`},
		{`cap "s" { at = 1 }`, "cap", "inside a weight block"},
		{`weight { cap = 0.05 }`, "cap", "It is a block"},
		{`screen { keep = true }`, "screen", "takes one name"},
		{`screen "s" {}`, `screen "s"`, "needs keep"},
		{`amendment "2024-01-02" { announced = 2020-01-15 }`, "2020-01-15", "Quote the date"},
		{`amendment "2024-01-02" { announced = "2023-02-29" }`, `"2023-02-29"`, "not a date"},
		{`screen "s" { keep = a > 1 }`, "a > 1", "Put it in quotes"},
		{`weight { by = market_cap }`, "market_cap", `Write "market_cap"`},
		{`calculation { formula = "divsor" }`, `"divsor"`, `Did you mean "divisor"?`},
		{`select "s" { rank_by = [{ hihgest = "x" }] }`, "hihgest", `Did you mean "highest"?`},
		{`param "p" { default = 1e999 }`, "1e999", "out of range"},
		{`index "i" { language = 2 }` + "\nfuture {}", "2", "newer rulebook"},
		{keep("${x}"), "${", "Templates"},
		{keep("é = 1"), "=", "Write =="},
		{keep(`x == \"a\" AND y`), "AND", "lower case"},
		{keep("x > 13bn"), "13b", "13e9"},
		{keep("1..5"), "..", "no meaning"},
		{keep("a.b"), "b", "no meaning"},
		{keep("x == nil"), "nil", "known(x)"},
		{"screen \"s\" {\n  keep = <<-E\n    a and\n      b = 1\n  E\n}", "=", "Write =="},
		{`review "r" { effective = "third fryday of june" }`, "fryday", `Did you mean "friday"?`},
		{`review "r" { effective = "fifth friday of june" }`, `"fifth friday of june"`, "Not every month"},
		{`review "r" { effective = "june 31" }`, `"june 31"`, "no june 31"},
		{keep("true") + "\n" + keep("false"), `screen "s"`, "already stands at 0.hcl:1"},
		{`include "0.hcl" {}`, `include "0.hcl"`, "includes itself"},
		{`include "gone.hcl" {}`, `include "gone.hcl"`, "no file gone.hcl"},
	} {
		_, problems := load(c.spec)
		if len(problems) != 1 || problems[0].Range.Text() != c.underlined || !strings.Contains(problems.Error(), c.says) {
			t.Errorf("%s\nwant %q underlined and %q, got:\n%v", c.spec, c.underlined, c.says, problems)
		}
	}
}

func TestLimitsRefuseHugeSpecs(t *testing.T) {
	keep := func(expression string) string { return `screen "s" { keep = "` + expression + `" }` }
	chained := "a"
	for range 30 {
		chained = "1 < (" + chained + ") < 2"
	}
	for name, spec := range map[string]string{
		"bytes":              strings.Repeat("#", 1<<20+1),
		"nesting":            `param "p" { default = ` + strings.Repeat("[", 100_000),
		"signs":              `param "p" { default = ` + strings.Repeat("-", 100_000) + "1 }",
		"blocks":             strings.Repeat("live {}\n", 3000),
		"expression depth":   keep(strings.Repeat("not ", 5000) + "x"),
		"shared comparisons": keep(chained),
	} {
		if _, problems := load(spec); len(problems) != 1 || !strings.Contains(problems[0].Summary, "too large") {
			t.Errorf("%s: got %.300v", name, problems)
		}
	}
}

func TestOwnBlocksReplaceIncludedOnesInPlace(t *testing.T) {
	spec, problems := load(
		"screen \"own\" { keep = 0 }\ninclude \"1.hcl\" {}\nscreen \"a\" { keep = 3 }\nfields { y = text }",
		"fields { x = number }\nscreen \"a\" { keep = 1 }\nscreen \"b\" { keep = 2 }\nscreen \"own\" { keep = 9 }")
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	var got []string
	for _, b := range spec.Blocks {
		for _, a := range b.Attributes {
			got = append(got, b.Label+":"+a.Meaning())
		}
	}
	if want := []string{"own:0", ":number", ":text", "a:3", "b:2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func text(s string) *dsl.Value {
	source := &dsl.Source{Text: []byte(`"` + s + `"`)}
	return &dsl.Value{Kind: dsl.TextValue, Text: s, Range: dsl.Range{Source: source, End: len(source.Text)}}
}

var expressions = map[string]string{
	"a&&!b || c":                          "a and not b or c",
	"((13e9)) >= 0.10000000000000000001":  "13000000000 >= 0.10000000000000000001",
	"a - (b - c) - (d * e)":               "a - (b - c) - d * e",
	"(a ?? 0) * (b ** 2)":                 "(a ?? 0) * b ^ 2",
	"not (a > b)":                         "not (a > b)",
	"1 < x <= 2":                          "1 < x and x <= 2",
	"x not in ['a']":                      "x not in ['a']",
	"if a { 1 } else { (-2) ^ 2 }":        "a ? 1 : (-2) ^ 2",
	"sum(filter(rows, #.k == 'x'), .n)":   "sum(filter(rows, .k == 'x'), .n)",
	"{b: 1, 'a': 2}[k]":                   "{'a': 2, 'b': 1}[k]",
	"rows | len()":                        "len(rows)",
	"(a ? b : c) ? d : (e ? 1_000 : -.5)": "(a ? b : c) ? d : e ? 1000 : -0.5",
}

func TestExpressionsHaveOneSpelling(t *testing.T) {
	for written, want := range expressions {
		if e, problem := dsl.ParseExpression(text(written)); problem != nil || e.String() != want {
			t.Errorf("%s: got %v, %v; want %s", written, e, problem, want)
		}
	}
}

func TestEachPartOfAnExpressionKnowsItsExtent(t *testing.T) {
	e, _ := dsl.ParseExpression(text("(é + 1) * f(x, [2]) > 0 ? 'a' : 'b'"))
	product := e.Operands[0].Operands[0]
	got := []string{e.Range.Text(), product.Range.Text(), product.Operands[0].Range.Text(), product.Operands[1].Range.Text()}
	if want := []string{"(é + 1) * f(x, [2]) > 0 ? 'a' : 'b'", "(é + 1) * f(x, [2])", "é + 1", "f(x, [2])"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

var phrases = map[string]string{
	"The 3rd Friday in June and March":                           "third friday of march, june",
	"October 1st, or the following trading day":                  "first day of october, or the next business day",
	"last business day of each quarter":                          "last business day of march, june, september, december",
	"15th of march, september":                                   "15th day of march, september",
	"first monday of every quarter":                              "first monday of january, april, july, october",
	"2nd last business day of every month":                       "second last business day of every month",
	"the wednesday before the second friday of march":            "1 wednesday before second friday of march",
	"2 days after (june 21, or the previous business day)":       "2 days after (21st day of june, or the previous business day)",
	"2025-03-21, 2024-09-20":                                     "2024-09-20, 2025-03-21",
	"effective or 1 business day earlier if that is december 24": "effective, or 1 business day earlier if that is december 24",
}

func TestPhrasesHaveOneSpelling(t *testing.T) {
	for written, want := range phrases {
		if p, problem := dsl.ParsePhrase(text(written)); problem != nil || p.String() != want {
			t.Errorf("%s: got %v, %v; want %s", written, p, problem, want)
		}
	}
}

// The fuzz tests hold that nothing panics, and that what is written back reads the same.

func FuzzExpression(f *testing.F) {
	for written := range expressions {
		f.Add(written)
	}
	f.Fuzz(func(t *testing.T, written string) {
		e, problem := dsl.ParseExpression(text(strings.ToValidUTF8(written, "?"))) // as a spec's text always is
		if problem != nil {
			_ = problem.Error()
			return
		}
		if again, problem := dsl.ParseExpression(text(e.String())); problem == nil && again.String() != e.String() {
			t.Errorf("%q is written as %q, which reads as %q", written, e, again)
		}
	})
}

func FuzzPhrase(f *testing.F) {
	for written := range phrases {
		f.Add(written)
	}
	f.Fuzz(func(t *testing.T, written string) {
		p, problem := dsl.ParsePhrase(text(written))
		if problem != nil {
			_ = problem.Error()
			return
		}
		if again, problem := dsl.ParsePhrase(text(p.String())); problem == nil && again.String() != p.String() {
			t.Errorf("%q is written as %q, which reads as %q", written, p, again)
		}
	})
}

func TestFormatRefusesWhatDoesNotParse(t *testing.T) {
	if formatted, err := dsl.Format(&dsl.Source{Text: []byte("a {\nb=1\nccc=2\n}\n")}); err != nil || string(formatted) != "a {\n  b   = 1\n  ccc = 2\n}\n" {
		t.Errorf("got %q, %v", formatted, err)
	}
	if _, err := dsl.Format(&dsl.Source{Text: []byte("a {\nb=")}); err == nil {
		t.Error("a broken file was formatted")
	}
}

func TestReadProblemNamesTheCause(t *testing.T) {
	if got := dsl.ReadProblem("a.hcl", &fs.PathError{Op: "open", Path: "a.hcl", Err: fs.ErrPermission}); got != "a.hcl cannot be read: permission denied." {
		t.Error(got)
	}
}

func TestSpecsAreReadAsEditorsSaveThem(t *testing.T) {
	const spec = "# §\nscreen \"é\" { keep = \"true\" }\n"
	utf16 := []byte{0xff, 0xfe}
	for _, c := range spec {
		utf16 = append(utf16, byte(c), 0)
	}
	for name, saved := range map[string]string{
		"UTF-16": string(utf16), "Windows-1252": strings.NewReplacer("§", "\xa7", "é", "\xe9").Replace(spec),
		"lone returns": strings.ReplaceAll(spec, "\n", "\r"), "a byte-order mark": "\ufeff" + spec,
	} {
		loaded, problems := dsl.Load("a.hcl", func(string) ([]byte, error) { return []byte(saved), nil })
		if len(problems) > 0 || len(loaded.Blocks) != 1 || loaded.Blocks[0].Label != "é" {
			t.Errorf("with %s: %v, %v", name, loaded, problems)
		}
	}
	_, problems := dsl.Load("a.hcl", func(string) ([]byte, error) { return []byte("screen “a” {}"), nil })
	if err := problems.Err(); err == nil || !strings.Contains(err.Error(), "U+201C") {
		t.Errorf("curly quotes give %v", err)
	}
}
