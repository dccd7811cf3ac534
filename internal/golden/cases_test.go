package golden

import (
	"path"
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
