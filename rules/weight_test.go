package rules_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

const weightFields = "fields {\nshares_outstanding = number\nsector = optional(text)\ncountry = optional(text)\n}\n"

// weigh returns the weights, on a day, of names that are each written as size[,sector[,country]][*times].
func weigh(t spectest.T, plan *rules.Plan, day, names string) ([]interpreter.Member, error) {
	t.Helper()
	securities, prices, n := "-- securities --\nid,company,shares_outstanding,sector,country\n", "-- prices --\ndate,id,close\n", 0
	for name := range strings.FieldsSeq(names) {
		times := 1
		if row, count, ok := strings.Cut(name, "*"); ok {
			name, times = row, int(decimal.RequireFromString(count).IntPart())
		}
		for range times {
			n++
			securities += fmt.Sprintf("S%03d,C%03[1]d,%s\n", n, name)
			prices += fmt.Sprintf("%s,S%03d,1\n", day, n)
		}
	}
	review, err := interpreter.Compose(plan, spectest.Market(t, plan, securities+prices), date.MustParse(day), interpreter.Options{})
	if err != nil {
		return nil, err
	}
	return review.Members, nil
}

// percents writes weights in percent, with runs of equal ones as weight*times.
func percents(members []interpreter.Member, places int32) string {
	var parts []string
	for i, times := 0, 1; i < len(members); i++ {
		text := members[i].Weight.Shift(2).Round(places).String()
		if i+1 < len(members) && members[i+1].Weight.Shift(2).Round(places).String() == text {
			times++
			continue
		}
		parts, times = append(parts, strings.TrimSuffix(fmt.Sprintf("%s*%d", text, times), "*1")), 1
	}
	return strings.Join(parts, " ")
}

func bound(kind, name, at string, more ...string) string {
	return fmt.Sprintf("%s %q {\nat = %s\n%s\n}\n", kind, name, at, strings.Join(more, "\n"))
}

func weightSpec(blocks ...string) string {
	return weightFields + "weight {\nby = \"shares_outstanding\"\n" + strings.Join(blocks, "\n") + "\n}"
}

func TestBounds(t *testing.T) {
	perSector, perCountry := `per = "sector"`, `per = "country"`
	for _, c := range []struct{ name, blocks, names, want string }{
		{"no rounding before capping", bound("cap", "c", "0.5"), ".50006 .29997 .19997", "50 30.0006001 19.9993999"},
		{"rescaling breaks no cap", bound("cap", "c", "0.35"), "50 30 15 5", "35*2 22.5 7.5"},
		{"the remainder takes what is left", "remainder = \"'S004'\"\n" + bound("cap", "c", "0.25"), "3 2 1 0", "25*4"},
		{"a later cap breaks no earlier one", bound("cap", "n", "0.3") + bound("cap", "s", "0.5", perSector), "30,a 30,a 28,b 12,c", "25*2 30 20"},
		{"a floor and a cap hold together", bound("floor", "f", "0.1") + bound("cap", "c", "0.5"), "80 19 1", "50 40 10"},
		// The floor gives 72.73, 17.27 and 10; the cap's excess then goes to both others.
		{"stages run in order", "stage \"1\" {\n" + bound("floor", "f", "0.1") + "}\n" + bound("cap", "c", "0.5"), "80 19 1", "50 31.6666667 18.3333333"},
		{"fixed weights for groups", bound("fix", "f", "{ a = 0.7, b = 0.3 }", perSector), "1,a 3,a 50,b", "17.5 52.5 30"},
		{"caps by rank", bound("cap", "c", `"rank(weight) == 1 ? 0.33 : 0.19"`), "50 30 10 5 5", "33 19*2 14.5*2"},
		{"a group's floor", bound("floor", "f", "0.4", perSector), "9,a 81,a 10,b", "6 54 40"},
		// Scaling rows and columns keeps the cross ratio of 9: x²/(0.5 − x)² = 9 gives x = 0.375.
		{"groups that overlap", bound("cap", "s", "0.5", perSector) + bound("cap", "c", "0.5", perCountry), "9,a,x 1,a,y 1,b,x 1,b,y", "37.5 12.5*2 37.5"},
		{"a name that lacks its group is left out", bound("cap", "s", "0.6", perSector), "5,a 1,b 9", "60 40"},
	} {
		members, err := weigh(t, spectest.Plan(t, weightSpec(c.blocks)), "2024-01-02", c.names)
		if got := percents(members, 7); got != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.name, got, err, c.want)
		}
	}
}

func TestBoundsThatCannotHoldSayWhich(t *testing.T) {
	for _, c := range []struct{ blocks, names, says string }{
		{bound("cap", "c", "0.25"), "1*3", "33.33%"},
		{bound("floor", "f", "0.4"), "1*3", `floor "f", at least 120% must go where at most 100% may`},
		{bound("floor", "f", "0.3") + bound("cap", "s", "0.5", `per = "sector"`), "1,a 1,a 1,b", `floor "f" and cap "s"`},
		{bound("cap", "s", "0.5", `per = "sector"`) + bound("cap", "c", "0.4", `per = "country"`), "1,a,x 1,a,y 1,a,z 1,b,x", `cap "s" and cap "c"`},
		{bound("cap", "s", "{ a = 1 }", `per = "sector"`), "1,a 1,b", `the group "b"`},
		{"stage \"s\" {\nwhen = \"weight > 0.4\"\nrepeat = true\n" + bound("cap", "c", "0.5") + "}", "9 1", "still true after"},
	} {
		if _, err := weigh(t, spectest.Plan(t, weightSpec(c.blocks)), "2024-01-02", c.names); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s\ngot %v, want %q", c.blocks, err, c.says)
		}
	}
}

func TestPublishedCappingRulesInTheExamples(t *testing.T) {
	for _, c := range []struct{ spec, day, names, want string }{
		{"staged-caps", "2024-03-15", "12*5 1*40", "8*5 1.5*40"},
		{"staged-caps", "2024-03-15", "13 10 8 6 5 1*58", "13 10 8 6 5 1*58"},
		{"staged-caps", "2024-12-20", "13 10 8 6 5 1*58", "11.916667 9.166667 7.333333 5.5 4.583333 1.060345*58"},
		{"sector-caps", "2024-06-21", "22 21 20 1*37", "22 21 4.5 1.418919*37"},
		{"sector-caps", "2024-09-20", "22 21 20 1*37", "15.714286 15 14.285714 1.486486*37"},
	} {
		plan, err := rules.Load("examples/"+c.spec+".hcl", rules.Options{Read: specs.Files.ReadFile})
		if err != nil {
			t.Fatal(err)
		}
		members, err := weigh(t, plan, c.day, c.names)
		if got := percents(members, 6); got != c.want {
			t.Errorf("%s on %s: got %s, %v; want %s", c.spec, c.day, got, err, c.want)
		}
	}
}

func TestBoundsEndMetOrAreRefused(t *testing.T) {
	met, refused := 0, 0
	proptest.Check(t, func(t *rapid.T) {
		percent := func(label string, least, most int) decimal.Decimal {
			return num.Int(rapid.IntRange(least, most).Draw(t, label)).Shift(-2)
		}
		floor, limits := percent("floor", 0, 8), []decimal.Decimal{percent("name", 12, 60), percent("sector", 35, 100), percent("country", 50, 100)}
		names := rapid.SliceOfN(rapid.StringMatching(`[1-9][0-9]{0,2},[abc],[xy]`), 4, 10).Draw(t, "names")
		plan := spectest.Plan(t, weightSpec(bound("floor", "f", floor.String()), bound("cap", "n", limits[0].String()),
			bound("cap", "s", limits[1].String(), `per = "sector"`), bound("cap", "c", limits[2].String(), `per = "country"`)))
		members, err := weigh(t, plan, "2024-01-02", strings.Join(names, " "))
		if err != nil {
			if refused++; !strings.Contains(err.Error(), "cannot all hold") && !strings.Contains(err.Error(), "cannot be met") {
				t.Fatal(err)
			}
			return
		}
		met++
		slack, totals := decimal.New(1, -16), map[string]decimal.Decimal{}
		for _, m := range members {
			row := strings.Split(names[decimal.RequireFromString(string(m.ID[1:])).IntPart()-1], ",")
			for i, group := range []string{string(m.ID), row[1], row[2]} {
				if totals[group] = totals[group].Add(m.Weight); totals[group].GreaterThan(limits[i].Add(slack)) || m.Weight.LessThan(floor.Sub(slack)) {
					t.Fatalf("%s has %s, and %s has %s", group, totals[group], m.ID, m.Weight)
				}
			}
		}
		if total := totals["x"].Add(totals["y"]); total.Sub(num.One).Abs().GreaterThan(slack) {
			t.Fatalf("the weights total %s", total)
		}
	})
	if met == 0 || refused == 0 {
		t.Errorf("%d draws were met and %d refused; the property needs both", met, refused)
	}
}
