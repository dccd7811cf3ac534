package rules_test

import (
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
)

// On the first day A, B, C, F and G lead. On the second the order is A to H.
const selectionMarket = `
	-- securities --
	id,sector
	A,x
	B,x
	C,x
	D,x
	E,y
	F,y
	G,y
	H,z
	-- closes --
	date,A,B,C,D,E,F,G,H
	2024-01-02,80,70,60,1,1,50,40,1
	2024-01-03,80,70,60,50,40,30,20,10`

func TestSelection(t *testing.T) {
	top := func(body string) string {
		return "select \"s\" {\nrank_by = [{ highest = \"close\" }]\n" + body + "\n}"
	}
	for _, c := range []struct{ name, steps, want string }{
		{"a count", top("count = 5"), "ABCDE"},
		{"ties fall to the id", "select \"s\" {\nrank_by = [{ lowest = \"sector\" }]\ncount = 2\n}", "AB"},
		{"a count for each group", top("per = \"sector\"\ncount = { x = 2, y = 1, z = 0 }"), "ABE"},
		{"a buffer by rank", top(`count = 5
			tier "in" { when = "rank <= 4" }
			tier "stay" { when = "member and rank <= 6" }
			tier "rest" {}`), "ABCDF"},
		{"a buffer by threshold", `screen "s" { keep = "close >= (member ? 25 : 45)" }`, "ABCDF"},
		// The names above D hold 210 of 360, and those above E 260.
		{"coverage keeps the name that crosses the line", `screen "s" { keep = "coverage(close) < 0.6" }`, "ABCD"},
		{"a percentile", `screen "s" { keep = "percentile(close) >= 0.75" }`, "AB"},
		{"a least and most for each group", top("count = 4\nlimit \"l\" {\nper = \"sector\"\nmin = 1\nmax = 2\n}"), "ABEH"},
		{"a limit that is given up", top("count = 5\nlimit \"l\" {\nper = \"sector\"\nmax = 1\nrelax = true\n}"), "ABCEH"},
		{"a limit on changes", top("count = 5\nlimit \"l\" {\nwhere = \"not member\"\nmax = 1\nrelax = true\n}"), "ABCDF"},
		{"a least count with a fallback", top(`tier "fit" { when = "sector == 'z'" }
			tier "fallback" { up_to = 3 }`), "ABH"},
		{"a minimum that cannot be reached", top("count = 2\nlimit \"l\" {\nper = \"sector\"\nmin = 1\n}"), `The group "z" needs 1 names`},
		{"nothing left", `screen "s" { keep = "close > 100" }`, "Selection is empty"},
	} {
		plan := spectest.Plan(t, "fields { sector = text }\nreview \"r\" { effective = \"2024-01-03\" }\n"+c.steps)
		days, err := interpreter.Run(plan, spectest.Market(t, plan, selectionMarket), interpreter.Options{})
		if err != nil {
			if len(c.want) < len("ABCDEFGH") || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v", c.name, err)
			}
			continue
		}
		got := ""
		for _, m := range days[1].Review.Members {
			got += string(m.ID)
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
