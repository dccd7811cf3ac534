package lsp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

func find(items []item, label string) *item {
	if i := slices.IndexFunc(items, func(i item) bool { return i.Label == label }); i >= 0 {
		return &items[i]
	}
	return nil
}

func TestWhatIsOffered(t *testing.T) {
	e := start(t, false)
	e.save("part.hcl", `param "shared" { default = 1 }`)
	for _, c := range []struct{ text, has, lacks string }{
		{"scr‸", "screen select amendment", "keep tier"},
		{"select \"s\" {\n  count = 1\n  ‸\n}", "rank_by tier limit", "count screen"},
		{"weight {\n  stage \"s\" {\n    cap \"c\" { ‸ }", "at per", "by"},
		{"amendment \"2021-01-04\" {\n  ‸", "screen repeal", "index"},
		{`variant "v" { returns = "‸" }`, "price gross net", "close"},
		{`action "a" { types = ["split", "‸`, "merger spin_off", "close"},
		{`action "a" { ignore = ‸ }`, "true false", "close"},
		{`calculation { round = { level = 2, ‸ } }`, "shares divisor", "formula"},
		{`select "s" { rank_by = [{ ‸ }] }`, "highest prefer", "close"},
		{`select "s" { rank_by = [{ highest = "‸" }] }`, "cap close", "highest"},
		{"fields {\n  x = ‸\n}", "share_count rating", "close"},
		{"calendar \"mine\" {}\ncalendar \"c\" { open_on_all = [\"‸\"] }", "NYSE mine", "c"},
		{`variant "v" { of = "‸" }`, "TR", "v"},
		{`screen "s" { keep = "1 < ‸" }`, "größe size cap close mean shared and", "eligible previous_level amount kind"},
		{`screen "s" { keep = "id != 'a' and ‸`, "größe size cap close", "keep"},
		{"screen \"s\" {\n  keep = <<-EXPR\n    id != \"it's\" and\n    ‸\n  EXPR\n}", "cap close", "keep"},
		{`screen "s" { keep = "any(lines, .‸)" }`, "kind amount", "close and"},
		{`variant "v" { level = "‸" }`, "previous_level size", "close größe"},
		{`define "d" { value = "‸" }`, "previous_level close amount", "d"},
		{"screen \"broken\" { keep = \"x }\nselect \"s\" {\n  rank_by = [\n  count = \"‸\"\n}", "size", "highest"},
		{`screen "s" { keep = "id == '‸'" }`, "", ""},
		{`screen "s" { keep = "close > 0.‸" }`, "", ""},
		{`screen "s" { note = "‸" }`, "", ""},
		{`screen "‸" {}`, "", ""},
		{"# ‸", "", ""},
	} {
		// The names come after the text, so they must be found past whatever is broken in it.
		items := e.complete(heading + c.text + "\n" + names + `include "part.hcl" {}`)
		if c.has == "" && len(items) > 0 {
			t.Errorf("%s: offers %s", c.text, items[0].Label)
		}
		for label := range strings.FieldsSeq(c.has + " " + c.lacks) {
			if want := slices.Contains(strings.Fields(c.has), label); (find(items, label) != nil) != want {
				t.Errorf("%s: %s should be offered: %t", c.text, label, want)
			}
		}
	}
}

func TestWhatIsInserted(t *testing.T) {
	plain, snippets := start(t, false), start(t, true)
	for _, c := range []struct {
		editor            *editor
		text, label, want string
	}{
		{plain, `screen "§𝄞" { keep = "'é' != id and clo‸ > 1" }`, "close", `screen "§𝄞" { keep = "'é' != id and close > 1" }`},
		{plain, `variant "v" { returns = g‸ }`, "gross", `variant "v" { returns = "gross" }`},
		{plain, `monitor "m" { on = "every b‸" }`, "every business day", `monitor "m" { on = "every business day" }`},
		{plain, `screen "s" { k‸ }`, "keep", `screen "s" { keep =  }`},
		{snippets, `screen "s" { k‸ }`, "keep", `screen "s" { keep = "$1" }`},
		{snippets, `screen "s" { k‸ = "true" }`, "keep", `screen "s" { keep = "true" }`},
		{snippets, `scr‸`, "screen", "screen \"${1:name}\" {\n\tkeep = \"$2\"\n}"},
		{snippets, `weight { by = "sq‸" }`, "sqrt", `weight { by = "sqrt($1)" }`},
	} {
		if chosen := find(c.editor.complete(c.text), c.label); chosen == nil {
			t.Errorf("%s: no %s", c.text, c.label)
		} else if got := chosen.TextEdit.applyTo(c.editor.texts["spec.hcl"]); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestTheCompilerAcceptsWhatIsOffered(t *testing.T) {
	e := start(t, false)
	for _, text := range []string{
		"calculation { formula = \"shares\" }\nfields { x = ‸ }", `monitor "m" {` + "\nremove = false\non = \"‸\"\n}", "action \"a\" {\ntypes = [\"merger\"]\non = \"‸\"\n}",
		`calendar "c" { open_on_any = [‸] }`,
	} {
		items := e.complete(heading + text)
		if len(items) == 0 {
			t.Errorf("%s: nothing is offered", text)
		}
		for _, chosen := range items {
			chosen.TextEdit.NewText += map[string]string{"list": "({ a = text })", "optional": "(text)"}[chosen.Label]
			if _, err := rules.Compile("spec.hcl", []byte(chosen.TextEdit.applyTo(e.texts["spec.hcl"])), rules.Options{}); err != nil {
				t.Errorf("%s: %v", chosen.Label, err)
			}
		}
	}
	for _, chosen := range e.complete(`review "r" { effective = "‸" }`) {
		source := &dsl.Source{Text: []byte(`"` + chosen.Label + `"`)}
		if _, problem := dsl.ParsePhrase(&dsl.Value{Text: chosen.Label, Range: dsl.Range{Source: source, End: len(source.Text)}}); problem != nil {
			t.Error(problem)
		}
	}
}

func TestBuiltinNamesAreOfferedExactlyWhereTheyCompile(t *testing.T) {
	e := start(t, false)
	for _, rule := range []string{
		`screen "s" { keep = "%s" }`, `monitor "m" { remove = "%s" }`, "action \"a\" {\ntypes = [\"split\"]\nwhen = \"%s\"\n}",
		"select \"s\" {\nrank_by = [{ highest = 1 }]\ntier \"t\" { when = \"%s\" }\n}", "variant \"v\" {\nof = \"TR\"\nlevel = \"%s ? 1 : 2\"\n}",
	} {
		items := e.complete(heading + fmt.Sprintf(rule, "‸"))
		for _, b := range rules.Builtins() {
			if isAlsoFunction := b.Name == "rank" || b.Name == "days"; b.IsFunction || isAlsoFunction || b.Name == "parent_weight" {
				continue
			}
			_, err := rules.Compile("spec.hcl", []byte(heading+"calculation { formula = \"shares\" }\n"+fmt.Sprintf(rule, "known("+b.Name+")")), rules.Options{})
			if offered := find(items, b.Name) != nil; offered != (err == nil) {
				t.Errorf("%s in %s: offered is %t, but the compiler says %v", b.Name, rule, offered, err)
			}
		}
	}
}
