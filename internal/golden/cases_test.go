package golden

import (
	"path"
	"path/filepath"
	"slices"
	"testing"
)

const (
	projectCases = "../../testdata/cases"
	projectSpecs = "../../specs"
)

func TestTheProjectsCasesPassAndCoverEveryRuleOfTheMethodologies(t *testing.T) {
	report, err := Test(t.Context(), []string{projectCases}, Options{Cover: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range report.Cases {
		if !result.Passed {
			t.Errorf("%s\n%s", result.title(), result.Explanation())
		}
	}
	for _, rule := range report.Cover.Idle {
		if path.Dir(rule.File) == projectSpecs {
			t.Errorf("no case gives this anything to decide: %s", rule)
		}
	}
}

func TestEveryShippedSpecHasAGoldenRunOnTheSample(t *testing.T) {
	cases, err := Read(projectCases + "/samples.test.hcl")
	if err != nil {
		t.Fatal(err)
	}
	methodologies, _ := filepath.Glob(projectSpecs + "/*.hcl")
	examples, _ := filepath.Glob(projectSpecs + "/examples/*.hcl")
	if len(methodologies) == 0 || len(examples) == 0 {
		t.Fatal("there are no specs")
	}
	for _, spec := range slices.Concat(methodologies, examples) {
		if !slices.ContainsFunc(cases, func(c *Case) bool { return c.Spec == filepath.ToSlash(spec) && c.sample && len(c.goldens) > 0 }) {
			t.Errorf("%s has none; add a case to samples.test.hcl, and run rulebook test --update", spec)
		}
	}
}
