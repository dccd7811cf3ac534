package doctest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

const generatedMark = "<!-- The rest is written from the program's own tables: go test ./internal/doctest -run TestReference -update -->\n"

func TestReferencePagesComeFromTheProgram(t *testing.T) {
	for name, generated := range map[string]string{"blocks.md": blocksReference(), "functions.md": functionsReference()} {
		path := filepath.Join(root, "docs", name)
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		introduction, _, _ := strings.Cut(string(page), generatedMark)
		if want := introduction + generatedMark + generated; *update {
			err = os.WriteFile(path, []byte(want), 0o644)
		} else if string(page) != want {
			t.Errorf("%s is out of date; run this test with -update", name)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func functionsReference() string {
	var page strings.Builder
	all := rules.Builtins()
	for i, b := range all {
		if i == 0 || b.Topic != all[i-1].Topic {
			fmt.Fprintf(&page, "\n## %s\n\nFor %s.\n\n| name | meaning | example |\n|---|---|---|\n", b.Topic, b.Where)
		}
		doc, example := b.Doc, "`"+b.Example+"`"
		if first := all[slices.IndexFunc(all, func(other rules.Builtin) bool { return other.Topic == b.Topic })]; b.Where != first.Where {
			doc += " For " + b.Where + "."
		}
		if b.Result != "" {
			example += " gives " + b.Result
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", b.Signature, doc, example)
	}
	return page.String()
}

func blocksReference() string {
	var page strings.Builder
	var written []*dsl.BlockSchema
	var write func(blocks []*dsl.BlockSchema, level string)
	write = func(blocks []*dsl.BlockSchema, level string) {
		for _, b := range blocks {
			if !slices.Contains(written, b) {
				written = append(written, b)
				page.WriteString(blockSection(b, level))
				write(b.Blocks, "###")
			}
		}
	}
	write(dsl.Language().Blocks, "##")
	return page.String()
}

func blockSection(b *dsl.BlockSchema, level string) string {
	header := b.Type
	if b.Label != "" {
		header += fmt.Sprintf(" %q", strings.ToUpper(b.Label))
	}
	section := fmt.Sprintf("\n%s %s\n\n`%s { … }`. %s", level, b.Type, header, b.Doc)
	var nested []string
	for _, inner := range b.Blocks {
		nested = append(nested, "`"+inner.Type+"`")
	}
	if len(nested) > 0 {
		section += " It may hold " + strings.Join(nested, ", ") + "."
	}
	rows := ""
	for _, a := range b.Attributes {
		if !slices.Contains([]string{"clause", "note", "notice"}, a.Name) {
			rows += attributeRow(a)
		}
	}
	if rows != "" {
		section += "\n\n| attribute | form | default | meaning |\n|---|---|---|---|" + rows
	}
	return section + "\n"
}

func attributeRow(a *dsl.AttributeSchema) string {
	form, fallback := string(a.Form), ""
	if len(a.Choices) > 0 {
		form += ": `" + strings.Join(a.Choices, "`, `") + "`"
	}
	if a.Required {
		fallback = "required"
	} else if a.Default != "" {
		fallback = "`" + a.Default + "`"
	}
	return fmt.Sprintf("\n| `%s` | %s | %s | %s |", a.Name, form, fallback, a.Doc)
}
