package quality_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

const everyName = `
index "all" {
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2024-03-04"
  base_level = 100
}
weight { by = 1 }
review "daily" { effective = "every business day" }
variant "PR" { returns = "price" }
variant "TR" { returns = "gross" }`

func TestOnlyAMembersFaultStopsARun(t *testing.T) {
	plan := must(rules.Compile("all.hcl", []byte(everyName), rules.Options{}))
	decided := func(closes, rows string) *market.Market {
		return load(closes, "", "decisions.csv", "date,id,decision,value\n"+rows)
	}
	for name, test := range map[string]struct {
		market *market.Market
		want   string
	}{
		"pence for pounds":        {load("40 41 4100", ""), "change of unit, in a member of the index (1 case)\n  2024-03-06 A: from 41 to 4100"},
		"a split upside down":     {load("100 51", "2024-03-05,A,split,,1,2"), "does not match the jump in the closes, in a member"},
		"another wrong ratio":     {load("100 20", "2024-03-05,A,split,,2,1"), ""},
		"a crash":                 {load("100 10", ""), ""},
		"a collapse to a cent":    {load("1 0.01", ""), ""},
		"a right near its end":    {load("20 0.2", "", "data.hcl", `table "actions" { file = "rights.csv" }`, "rights.csv", "date,id,type,new,old,price,other_id,until\n2024-03-01,B,rights,1,1,10,A,2024-03-08\n"), ""},
		"sold the evening before": {decided("40 41 4100", "2024-03-05,A,exclude,"), ""},
		"sold that evening":       {decided("40 41 4100", "2024-03-06,A,exclude,"), "change of unit"},
		"bought that evening":     {decided("40 4100 4200", "2024-03-04,A,exclude,"), ""},
		"a close set by decision": {decided("40 4100 41", "2024-03-05,A,price,40.5"), ""},
	} {
		var members quality.Members
		must(interpreter.Run(plan, test.market, interpreter.Options{Listen: func(e interpreter.Event) { members.Hear(&e) }}))
		err := quality.Check(test.market, needs, nyse, quality.Options{}).Against(&members).Err(false)
		if (err == nil) != (test.want == "") || !strings.Contains(fmt.Sprint(err), test.want) {
			t.Errorf("%s: got %v, want %q", name, err, test.want)
		}
	}
}
