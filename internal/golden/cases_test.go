package golden

import (
	"testing"
)

func TestTheProjectsCasesPassAndCoverEveryRuleOfTheMethodologies(t *testing.T) {
	report, err := Test(t.Context(), []string{"../../testdata/cases"}, Options{Cover: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range report.Cases {
		if !result.Passed {
			t.Errorf("%s\n%s", result.title(), result.Explanation())
		}
	}
}
