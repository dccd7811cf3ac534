package describe

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

func blockNames(blocks []*dsl.Block) (names []string) {
	for _, b := range blocks {
		if b.Type != "fields" && b.Type != "sample" {
			names = append(append(names, b.Name()), blockNames(b.Blocks)...)
		}
	}
	return names
}

func section(page, title string) string {
	_, text, _ := strings.Cut(page, "\n## "+title+"\n")
	text, _, _ = strings.Cut(text, "\n## ")
	return text
}

// ruleCited finds `screen "large"`, and the blocks that have no label.
var ruleCited = regexp.MustCompile("`(\\w+ \"[^\"`]+\"|weight|leavers|calculation|checks|live|phase_in|parent)`")

func TestEachMethodologyPageHasItsSpecsRulesAndFields(t *testing.T) {
	paths, _ := fs.Glob(specs.Files, "*.hcl")
	if len(paths) == 0 {
		t.Fatal("no spec is shipped")
	}
	for _, path := range paths {
		plan, err := rules.Load(path, rules.Options{Read: specs.Files.ReadFile})
		if err != nil {
			t.Fatal(err)
		}
		page, err := os.ReadFile("../../docs/methodologies/" + strings.TrimSuffix(path, ".hcl") + ".md")
		if err != nil {
			t.Fatal(err)
		}
		stated, table := blockNames(plan.Spec.Blocks), section(string(page), "Clauses and rules")
		for _, cited := range ruleCited.FindAllStringSubmatch(table, -1) {
			if !slices.Contains(stated, cited[1]) {
				t.Errorf("%s has no %s, which its page cites", path, cited[1])
			}
		}
		for _, name := range stated {
			if !strings.Contains(table, "`"+name+"`") {
				t.Errorf("the page of %s gives no clause for %s", path, name)
			}
		}
		for _, field := range dsl.OfType(plan.Spec.Blocks, "fields")[0].Attributes {
			if !strings.Contains(section(string(page), "Data"), "`"+field.Name+"`") {
				t.Errorf("the page of %s does not list the field %s", path, field.Name)
			}
		}
	}
}
