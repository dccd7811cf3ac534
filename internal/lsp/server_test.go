package lsp_test

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/specs"
)

const heading = `index "test" {
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 100
}
weight { by = 1 }
variant "TR" { returns = "gross" }
`

const names = `
fields {
  größe = number
  lines = list({ kind = text, amount = money })
}
param "size" { default = 50 }
define "cap" { value = "größe * close" }
`

func TestLifeCycle(t *testing.T) {
	code := func(e *editor, method string) jsonrpc2.Code {
		_, err := e.conn.Call(context.Background(), method, object{}, nil)
		if refusal, ok := errors.AsType[*jsonrpc2.Error](err); ok {
			return refusal.Code
		}
		return 0
	}
	e := connect(t)
	if got := code(e, "textDocument/hover"); got != -32002 {
		t.Errorf("before initialize: code %d", got)
	}
	capabilities := call[struct{ Capabilities object }](e, "initialize", object{"capabilities": object{}}).Capabilities
	for _, name := range strings.Fields("textDocumentSync completionProvider hoverProvider definitionProvider documentFormattingProvider") {
		if capabilities[name] == nil {
			t.Errorf("no %s", name)
		}
	}
	e.notify("$/unheardOf", object{})
	e.notify("textDocument/didOpen", []int{1})
	if got := code(e, "textDocument/rename"); got != -32601 {
		t.Errorf("for a method that is not offered: code %d", got)
	}
	call[any](e, "shutdown", nil)
	if got := code(e, "textDocument/hover"); got != -32600 {
		t.Errorf("after shutdown: code %d", got)
	}
	if e.notify("exit", nil); <-e.served != nil {
		t.Error("an orderly exit is an error")
	}
	e = start(t, false)
	if e.notify("exit", nil); <-e.served == nil {
		t.Error("an exit without a shutdown is no error")
	}
}

func TestDiagnosticsFollowTheBuffer(t *testing.T) {
	e := start(t, false)
	e.save("spec.hcl", heading)
	for _, newline := range []string{"\n", "\r\n"} {
		// § is one UTF-16 unit and two bytes; 𝄞 is two units and four bytes.
		text := strings.ReplaceAll(heading+`screen "§𝄞" { keep = "id != 'é𝄞' and clse > 1" }`, "\n", newline)
		e.write("spec.hcl", text)
		found := e.diagnostics("spec.hcl")
		if len(found) != 1 || found[0].Range != (extent{position{8, 39}, position{8, 43}}) || covered(text, found[0].Range) != "clse" ||
			!strings.HasPrefix(found[0].Message, "Unknown name: clse") || !strings.Contains(found[0].Message, `Did you mean "close"?`) {
			t.Errorf("got %+v", found)
		}
	}
	if e.write("spec.hcl", heading); len(e.diagnostics("spec.hcl")) != 0 {
		t.Error("the error stays once it is mended")
	}
	if e.write("spec.hcl", heading+`screen "a" {`); len(e.diagnostics("spec.hcl")) != 1 {
		t.Error("no syntax error")
	}
	if e.notify("textDocument/didClose", object{"textDocument": e.document("spec.hcl")}); len(e.diagnostics("spec.hcl")) != 0 {
		t.Error("the error stays once the file is closed")
	}
}

func TestDiagnosticsCrossIncludes(t *testing.T) {
	e := start(t, false)
	spec, good, bad := heading+`include "shared/part.hcl" {}`+names, `screen "s" { keep = "cap > size" }`, `screen "s" { keep = "cap > sizes" }`
	e.save("spec.hcl", spec)
	e.save("shared/part.hcl", good)

	// The part uses the names of a spec that is not open.
	if e.write("shared/part.hcl", good); len(e.diagnostics("shared/part.hcl")) != 0 {
		t.Errorf("a sound part: %+v", e.diagnostics("shared/part.hcl"))
	}
	e.write("shared/part.hcl", bad)
	if found := e.diagnostics("shared/part.hcl"); len(found) != 1 || covered(bad, found[0].Range) != "sizes" {
		t.Errorf("in the part: %+v", found)
	}
	e.write("spec.hcl", spec)
	found := e.diagnostics("spec.hcl")
	if len(found) != 1 || covered(spec, found[0].Range) != "shared/part.hcl" || !strings.Contains(found[0].Message, "part.hcl:1") ||
		found[0].RelatedInformation[0].Location.URI != e.uri("shared/part.hcl") {
		t.Errorf("in the spec: %+v", found)
	}
	if e.notify("textDocument/didClose", object{"textDocument": e.document("shared/part.hcl")}); len(e.diagnostics("spec.hcl")) != 0 {
		t.Error("the unsaved text still counts once it is closed")
	}
}

func TestFilesThatAreNotWholeSpecs(t *testing.T) {
	e := start(t, false)
	for _, c := range []struct {
		name, text string
		problems   int
	}{
		{"part.hcl", `screen "s" { keep = "defined_elsewhere" }`, 0},
		{"part.hcl", `screen "s" { kep = "x" }`, 2},
		{"my.test.hcl", `case "a" { sample = true }`, 0},
		{"data.hcl", `table "prices" {`, 1},
		{"loop.hcl", heading + `include "loop.hcl" {}`, 1},
		{"folder.hcl", heading + `include ".." {}`, 1},
	} {
		if e.write(c.name, c.text); len(e.diagnostics(c.name)) != c.problems {
			t.Errorf("%s: %+v", c.text, e.diagnostics(c.name))
		}
	}
}

func TestHover(t *testing.T) {
	e := start(t, false)
	for text, want := range map[string]string{
		`scr‸een "s" { keep = "true" }`:                             "Keeps the names that pass a test.",
		`review "r" { mem‸bers = "current" }`:                       "Default: `\"selected\"`",
		`screen "§" { keep = "'𝄞' != id and c‸ap > 1" }`:            `define "cap" { value = "größe * close" }`,
		`screen "s" { keep = "grö‸ße > `:                            "größe = number",
		`screen "s" { keep = "sq‸rt(close) > 1" }`:                  "The square root.",
		`screen "s" { keep = "mi‸n(1, 2) > 1" }`:                    "min(numbers: list of number)",
		`variant "v" { level = "da‸ys" }`:                           "Calendar days since",
		`variant "v" { level = "da‸ys(1)" }`:                        "A period of calendar days",
		"param \"new\" {}\n" + `action "a" { when = "ne‸w" }`:       "The new shares",
		"param \"p\" { note = \"```\" }\n" + `weight { by = "p‸" }`: "````hcl",
		`screen "s" { keep = "id == 'c‸ap'" }`:                      "",
		`screen "s" { note = "c‸ap" }`:                              "",
		`# scr‸een "s" {}`:                                          "",
	} {
		got := call[struct{ Contents struct{ Value string } }](e, "textDocument/hover", e.write("spec.hcl", heading+names+text)).Contents.Value
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestDefinition(t *testing.T) {
	e := start(t, false)
	const part = "param \"size\" { default = 1 }\n/* § */ param \"shared\" { default = 2 }\n"
	e.save("sub/part.hcl", part)
	amended := "amendment \"2021-01-04\" {\n  param \"size\" { default = 9 }\n}\n"
	for _, c := range []struct {
		text, file, name string
		line             int
	}{
		{`screen "s" { keep = "grö‸ße > 1" }`, "spec.hcl", "größe", 10},
		{`screen "s" { keep = "any(lines, .am‸ount > 1)" }`, "spec.hcl", "amount", 11},
		{`select "s" { rank_by = [{ highest = "cap‸" }] }`, "spec.hcl", "cap", 14},
		{"screen \"s\" {\n keep = <<-EXPR\n  1 <\n  ‸size\n  EXPR\n}", "spec.hcl", "size", 13},
		{`screen "s" { keep = "sha‸red > 1" }`, "sub/part.hcl", "shared", 1},
		{`variant "v" { of = "T‸R" }`, "spec.hcl", "TR", 7},
		{`parent { spec = "sub/p‸art.hcl" }`, "sub/part.hcl", "", 0},
		{amended + `screen "s" { keep = "si‸ze" }`, "spec.hcl", "size", 13},
		{amended + "amendment \"2022-01-04\" {\n  weight { by = \"si‸ze\" }\n}", "spec.hcl", "size", 17},
	} {
		found := call[[]location](e, "textDocument/definition", e.write("spec.hcl", heading+names+"include \"sub/part.hcl\" {}\n"+c.text))
		text := map[string]string{"spec.hcl": e.texts["spec.hcl"], "sub/part.hcl": part}[c.file]
		if len(found) != 1 || found[0].URI != e.uri(c.file) || found[0].Range.Start.Line != c.line || covered(text, found[0].Range) != c.name {
			t.Errorf("%s: got %+v", c.text, found)
		}
	}
	if found := call[[]location](e, "textDocument/definition", e.write("spec.hcl", `weight { by = "clo‸se" }`)); len(found) != 0 {
		t.Errorf("a built-in is defined at %+v", found)
	}
}

func TestFormattingIsThatOfFmt(t *testing.T) {
	e := start(t, false)
	format := func(text string) []textEdit {
		e.write("spec.hcl", text)
		return call[[]textEdit](e, "textDocument/formatting", object{"textDocument": e.document("spec.hcl"), "options": object{"tabSize": 8, "insertSpaces": false}})
	}
	const untidy, tidy = "screen \"s\" {\nclause=\"§ 1\"\n     keep = \"true\"\n} # 𝄞", "screen \"s\" {\n  clause = \"§ 1\"\n  keep   = \"true\"\n} # 𝄞"
	fromFmt, _ := dsl.Format(&dsl.Source{Text: []byte(untidy)})
	if edits := format(untidy); len(edits) != 1 || edits[0].applyTo(untidy) != tidy || string(fromFmt) != tidy {
		t.Errorf("got %+v", edits)
	}
	if edits := slices.Concat(format(tidy), format("screen   {{")); len(edits) != 0 {
		t.Errorf("a tidy or a broken file gets %+v", edits)
	}
}

// A failure in the server reaches the editor as an error or a log message, and either fails the test.
func TestNoEditOrPositionUpsetsTheServer(t *testing.T) {
	e := start(t, true)
	paths, _ := fs.Glob(specs.Files, "*.hcl")
	scraps := []string{"", `"`, "{", "}", "[", "'", `\`, "\n", "\r", "<<X\n", "/*", "#", "=", ".", "𝄞", "a {", `a = "`}
	proptest.Check(t, func(t *rapid.T) {
		whole, _ := specs.Files.ReadFile(rapid.SampledFrom(paths).Draw(t, "spec"))
		text := []rune(string(whole))
		from := rapid.IntRange(0, len(text)).Draw(t, "from")
		to := min(from+rapid.SampledFrom([]int{0, 1, 30, len(text)}).Draw(t, "cut"), len(text))
		at := e.write("spec.hcl", string(text[:from])+strings.Join(rapid.SliceOfN(rapid.SampledFrom(scraps), 0, 3).Draw(t, "typed"), "")+"‸"+string(text[to:]))
		if rapid.Bool().Draw(t, "elsewhere") {
			at["position"] = position{rapid.IntRange(0, 300).Draw(t, "line"), rapid.IntRange(0, 150).Draw(t, "column")}
		}
		for _, method := range []string{"completion", "hover", "definition"} {
			if _, err := e.conn.Call(context.Background(), "textDocument/"+method, at, nil); err != nil {
				t.Fatal(err)
			}
		}
	})
}
