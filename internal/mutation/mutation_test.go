//go:build !race

package mutation

import (
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/diff"
	"github.com/rulebook/rulebook/internal/golden"
	"github.com/rulebook/rulebook/rules"
)

// operational blocks govern the daily close and live levels, which are no part of a run.
var operational = []string{"correction", "live", "checks"}

func TestEveryOneRuleChangeIsNamedByDiffAndCaughtByACase(t *testing.T) {
	specs, _ := filepath.Glob("../../specs/*.hcl")
	if len(specs) == 0 {
		t.Fatal("there are no specs")
	}
	debug.SetGCPercent(800) // The heap is tiny, so collecting would hardly ever stop.
	for _, spec := range specs {
		t.Run(filepath.Base(spec), func(t *testing.T) {
			t.Parallel()
			mutateSpec(t, filepath.ToSlash(spec))
		})
	}
}

func mutateSpec(t *testing.T, spec string) {
	original, err := rules.Load(spec, rules.Options{})
	if err != nil {
		t.Fatal(err)
	}
	cases, excuses := casesOf(t, original), harmless[original.ID]
	var compiled, caught int
	var survivors []string
	for _, m := range mutants(original.Spec.Blocks) {
		load := loader(spec, m.text)
		changed, err := load(spec, rules.Options{})
		if err != nil {
			continue
		}
		compiled++
		changes := diff.Compare(original, changed).Changes
		if len(changes) == 0 && excuses[m.name] != restatesDefaults || len(changes) > 0 && !namesOnly(changes, m.rule) {
			t.Errorf("%s: diff gives %+v", m.name, changes)
		}
		if slices.Contains(operational, m.rule.Type) && len(changes) > 0 {
			continue
		}
		i := slices.IndexFunc(cases, func(c *golden.Case) bool { return !c.Run(t.Context(), golden.Options{Load: load}).Passed })
		if i < 0 {
			survivors = append(survivors, m.name)
			continue
		}
		// The next change is to the same rule, most often, so this case goes first.
		catcher := cases[i]
		cases, caught = slices.Insert(slices.Delete(cases, i, i+1), 0, catcher), caught+1
	}
	t.Logf("%d changes compile, %d fail a case, %d survive", compiled, caught, len(survivors))
	if caught == 0 {
		t.Error("no change was caught")
	}
	for _, name := range survivors {
		if excuses[name] == "" {
			t.Errorf("no case catches this: %s", name)
		}
	}
	for name := range excuses {
		if !slices.Contains(survivors, name) {
			t.Errorf("this is listed as harmless, but does not survive: %s", name)
		}
	}
}

// loader loads specs with one file's text replaced. It keeps the plans, since parsing takes longer than a small case.
func loader(spec string, text []byte) func(string, rules.Options) (*rules.Plan, error) {
	plans := map[string]*rules.Plan{}
	return func(name string, options rules.Options) (plan *rules.Plan, err error) {
		key := fmt.Sprint(name, options.Set)
		options.Read = func(name string) ([]byte, error) {
			if name == spec {
				return text, nil
			}
			return dsl.ReadDisk(name)
		}
		if plans[key] == nil {
			plans[key], err = rules.Load(name, options)
		}
		return plans[key], err
	}
}

// namesOnly reports whether the changes are to a block, and otherwise only to those inside it.
func namesOnly(changes []diff.Change, b *dsl.Block) bool {
	isIt := func(c diff.Change) bool { return c.Rule.Type == b.Type && (b.Label == "" || c.Rule.Name == b.Label) }
	isElse := func(c diff.Change) bool { return !isIt(c) && !strings.Contains(c.Rule.Within, b.Name()) }
	return slices.ContainsFunc(changes, isIt) && !slices.ContainsFunc(changes, isElse)
}

// casesOf returns the cases of a spec, and of those that include it. All must pass as they are.
func casesOf(t *testing.T, original *rules.Plan) []*golden.Case {
	spec := original.Sources[0]
	load := loader(spec.Path, spec.Text)
	files, err := golden.Find([]string{"../../testdata/cases"})
	if err != nil {
		t.Fatal(err)
	}
	var cases []*golden.Case
	// The invented markets are slow, and what they happen to catch would change with them.
	for _, file := range slices.DeleteFunc(files, func(file string) bool { return filepath.Base(file) == "samples.test.hcl" }) {
		all, err := golden.Read(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range all {
			plan, err := load(c.Spec, rules.Options{})
			if err != nil || !slices.ContainsFunc(plan.Sources, func(s *dsl.Source) bool { return s.Path == spec.Path }) {
				continue
			}
			if result := c.Run(t.Context(), golden.Options{Load: load}); !result.Passed {
				t.Fatalf("%s fails with no change:\n%s", c.Name, result.Explanation())
			}
			cases = append(cases, c)
		}
	}
	return cases
}
