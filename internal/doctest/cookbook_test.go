package doctest

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Each recipe is added to the page's first spec, and run through a review.
func TestEveryRecipeOfTheCookbookRuns(t *testing.T) {
	page, err := Read(filepath.Join(root, "docs", "cookbook.md"))
	if err != nil {
		t.Fatal(err)
	}
	recipes := slices.DeleteFunc(page.blocks, func(b block) bool { return !b.has("hcl") || b.has("fragment") })
	var base dsl.ReadFunc = func(string) ([]byte, error) { return recipes[0].text(), nil }
	for _, recipe := range recipes[1:] {
		t.Run(recipe.lines[0], func(t *testing.T) {
			t.Parallel()
			plan, err := rules.Compile("recipe.hcl", append([]byte("include \"base.hcl\" {}\n"), recipe.text()...), rules.Options{Read: base})
			if err != nil {
				t.Fatal(err)
			}
			to := date.New(2020, 4, 30)
			tables, err := sample.Tables(sample.Options{To: to}, plan)
			if err != nil {
				t.Fatal(err)
			}
			data, err := market.Build(plan.Needs, tables...)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := interpreter.Run(plan, data, interpreter.Options{To: to}); err != nil {
				t.Error(err)
			}
		})
	}
}
