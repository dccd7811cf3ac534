package diff

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/rules"
)

const (
	heading = `index "t" {
  currency = "USD"
  calendar = "NYSE"
  base_date = "2024-01-02"
  base_level = 100
  notice = 10
}
`
	large    = `screen "large" { keep = "cap >= floor && close > 0" }` + "\n"
	listing  = `screen "listed" { keep = "venue in ['A', 'B']" }` + "\n"
	review   = `review "monthly" { effective = "last business day of every month" }` + "\n"
	floorNow = "param \"floor\" {\n clause = \"2.1\"\n notice = 2\n default = 13e9\n}\n"
	base     = heading + floorNow + `fields {
  shares = number
  venue = text
}
define "cap" { value = "shares * close" }
` + large + listing + `select "top" {
  clause = "3"
  rank_by = [{ highest = "cap" }]
  count = 2
}
weight {
  clause = "4"
  by = "cap"
  cap "single" { at = 0.6 }
}
action "payouts" { types = ["dividend", "special_dividend"] }
` + review + `variant "TR" { returns = "gross" }
`
)

// compile loads the first text; the rest are names and texts of other files.
func compile(t *testing.T, text string, others ...string) *rules.Plan {
	t.Helper()
	plan, err := rules.Compile("t.hcl", []byte(text), rules.Options{Read: func(name string) ([]byte, error) {
		if i := slices.Index(others, name); i >= 0 {
			return []byte(others[i+1]), nil
		}
		return nil, fs.ErrNotExist
	}})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func edit(t *testing.T, text string, replacements ...string) string {
	t.Helper()
	for r := range slices.Chunk(replacements, 2) {
		if !strings.Contains(text, r[0]) {
			t.Fatalf("the spec has no %q", r[0])
		}
		text = strings.Replace(text, r[0], r[1], 1)
	}
	return text
}

func amendment(from, announced, body string) string {
	if announced != "" {
		body = fmt.Sprintf("announced = %q\n%s", announced, body)
	}
	return fmt.Sprintf("amendment %q {\n%s\n}\n", from, body)
}

func brief(changes []Change) string {
	var lines []string
	for _, c := range changes {
		line := fmt.Sprintf("%s %s [%s]", c.Kind, c.Rule, c.Rule.Clause)
		if !c.From.IsZero() || !c.Until.IsZero() {
			line += fmt.Sprintf(" %s..%s", c.From, c.Until)
		}
		for _, v := range c.Values {
			line += fmt.Sprintf("; %s: %s -> %s", v.Attribute, v.Old, v.New)
		}
		for _, r := range c.Reaches {
			line += "; reaches " + r.String()
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestTheSameSaidAnotherWayIsNoChange(t *testing.T) {
	for name, text := range map[string]string{
		"comments":       "# A remark\n\n" + base,
		"numbers":        edit(t, base, "13e9", "13000000000", "0.6", `"0.60"`),
		"operators":      edit(t, base, "cap >= floor && close > 0", "(cap>=floor) and close > 0"),
		"sets":           edit(t, base, "'A', 'B'", "'B','A'", `"dividend", "special_dividend"`, `"special_dividend", "dividend"`),
		"block order":    review + edit(t, base, review, "", floorNow, "") + floorNow,
		"default blocks": base + "calculation { round = { level = 2 } }\nleavers { proceeds = \"index\" }\nchecks { price_move = 0.4 }",
		"default values": edit(t, base, `{ returns = "gross" }`, "{\nreturns = \"gross\"\ncurrency = \"USD\"\n}",
			`{ effective = "last business day of every month" }`, "{\nselection = \"effective\"\nmembers = \"selected\"\neffective = \"last business day of every month\"\n}",
			`{ types = ["dividend", "special_dividend"] }`, "{\ntypes = [\"dividend\", \"special_dividend\"]\nproceeds = \"security\"\nvariants = [\"TR\"]\n}"),
		"include":           edit(t, base, large+listing, `include "screens.hcl" {}`+"\n"),
		"calendar's name":   edit(t, base, `"NYSE"`, `"ours"`) + `calendar "ours" { open_on_all = ["NYSE"] }`,
		"placed as it was":  edit(t, base, large, "") + "screen \"large\" {\nkeep = \"cap >= floor and close > 0\"\nbefore = \"listed\"\n}",
		"restating a value": base + amendment("2024-06-03", "", listing),
	} {
		r := Compare(compile(t, base), compile(t, text, "screens.hcl", large+listing))
		if r.Differs() || len(r.Wording)+len(r.Warnings) > 0 {
			t.Errorf("%s: %s%s%v", name, brief(r.Changes), brief(r.Wording), r.Warnings)
		}
	}
}

func TestChangesNameTheirRules(t *testing.T) {
	for want, text := range map[string]string{
		`changed param "floor" [2.1]; value: 13000000000 -> 15000000000; reaches screen "large"`:                                                     edit(t, base, "13e9", "15e9"),
		`changed define "cap" []; value: shares * close -> shares; reaches screen "large"; reaches select "top"; reaches weight`:                     edit(t, base, "shares * close", "shares"),
		`changed screen "large" []; keep: cap >= floor and close > 0 -> cap > floor and close > 0`:                                                   edit(t, base, ">=", ">"),
		`changed cap "single" in weight [4]; at: 0.6 -> 0.7`:                                                                                         edit(t, base, "0.6", "0.7"),
		`removed screen "listed" []; keep: venue in ['A', 'B'] -> `:                                                                                  edit(t, base, listing, ""),
		`added screen "dear" []; keep:  -> close > 5; place:  -> 4 of 4, after select "top"`:                                                         base + `screen "dear" { keep = "close > 5" }`,
		`reordered screen "large" []; place: 1 of 3, before screen "listed" -> 3 of 3, after select "top"`:                                           edit(t, base, large, "") + large,
		`changed calculation []; round for level: 2 -> 4`:                                                                                            base + "calculation { round = { level = 4 } }",
		`changed leavers []; proceeds: index -> cash`:                                                                                                base + `leavers { proceeds = "cash" }`,
		`changed field "shares" []; type: number -> share_count; reaches define "cap"; reaches screen "large"; reaches select "top"; reaches weight`: edit(t, base, "= number", "= share_count"),
		`changed index "t" []; base_level: 100 -> 1000`:                                                                                              edit(t, base, "= 100", "= 1000"),
		`removed screen "listed" [] 2024-06-03..; keep: venue in ['A', 'B'] -> `:                                                                     base + amendment("2024-06-03", "", `repeal = ["screen listed"]`),
	} {
		if got := brief(Compare(compile(t, base), compile(t, text)).Changes); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAnEditLastsUntilAnAmendmentReplacesIt(t *testing.T) {
	later := amendment("2024-03-01", "", listing) + amendment("2024-06-03", "", `param "floor" { default = 1 }`)
	got := brief(Compare(compile(t, base+later), compile(t, edit(t, base, "13e9", "5")+later)).Changes)
	if want := `changed param "floor" [2.1] ..2024-06-03; value: 13000000000 -> 5; reaches screen "large"`; got != want {
		t.Error(got)
	}
}

func TestWordingIsApart(t *testing.T) {
	r := Compare(compile(t, base), compile(t, edit(t, base, `"2.1"`, `"2.2"`, `"listed"`, `"venues"`)))
	want := `changed param "floor" [2.2]; clause: 2.1 -> 2.2` + "\n" + `changed screen "venues" []; name: listed -> venues`
	if r.Differs() || len(r.Warnings) > 0 || brief(r.Wording) != want {
		t.Error(brief(r.Changes), brief(r.Wording), r.Warnings)
	}
}

func TestReviewOrderMattersOnlyOnASharedDay(t *testing.T) {
	for day, differs := range map[string]bool{"last business day of june": true, "first business day of june": false} {
		other := fmt.Sprintf("review \"yearly\" { effective = %q }\n", day)
		if r := Compare(compile(t, base+other), compile(t, other+base)); r.Differs() != differs {
			t.Errorf("%s: %s", day, brief(r.Changes))
		}
	}
}

func TestOtherFilesAreSeenThrough(t *testing.T) {
	own := edit(t, base, `"NYSE"`, `"ours"`) + `calendar "ours" { holidays = "h.csv" }`
	r := Compare(compile(t, own, "h.csv", "date\n2023-12-25\n2024-07-04\n"), compile(t, own, "h.csv", "date\n2024-07-05\n2023-12-25\n"))
	if got := brief(r.Changes); got != `changed calendar "ours" []; 2024-07-05: open -> closed; 2024-07-04: closed -> open` || len(r.Warnings) != 1 {
		t.Error(got, r.Warnings)
	}
	for _, block := range []string{"parent", `component "c"`} {
		child := func(file string) string {
			return edit(t, heading, `"t"`, `"child"`) + fmt.Sprintf("%s { spec = %q }\nweight { by = 1 }\nvariant \"TR\" { returns = \"gross\" }\n", block, file) + review
		}
		r = Compare(compile(t, child("p.hcl"), "p.hcl", base), compile(t, child("q.hcl"), "q.hcl", edit(t, base, "count = 2", "count = 3")))
		if got := brief(r.Changes); got != `changed select "top" of the index "t" [3]; count: 2 -> 3` || len(r.Warnings) != 1 {
			t.Error(got, r.Warnings)
		}
	}
}

func TestWarnings(t *testing.T) {
	const dearer, floor = `screen "listed" { keep = "close > 5" }`, `param "floor" { default = 1 }`
	// From Friday 2024-05-17 to Monday 06-03 there are ten business days: 20 to 24, 28 to 31, and the 3rd.
	sound := base + amendment("2024-06-03", "2024-05-17", dearer)
	for _, c := range []struct {
		name, before, after, today string
		want                       []string
	}{
		{"edit in place", base, edit(t, base, "13e9", "1"), "", []string{`The edit to param "floor" is not a dated amendment`}},
		{"edit before launch", base, edit(t, base, "13e9", "1"), "2023-12-01", nil},
		{"no level depends on it", base, base + "checks { price_move = 0.2 }\nvariant \"PR\" { returns = \"price\" }\nparam \"spare\" { default = 1 }", "", nil},
		{"enough notice", base, sound, "", nil},
		{"a day short", base, base + amendment("2024-06-03", "2024-05-20", dearer), "", []string{"which gives 9. It could take effect on 2024-06-04"}},
		{"not announced", base, base + amendment("2024-06-03", "", dearer), "", []string{"does not say when"}},
		{"a rule's own notice", base, base + amendment("2024-06-03", "2024-05-30", floor), "", nil},
		{"short of its own", base, base + amendment("2024-06-03", "2024-05-31", floor), "", []string{"notice of 2 business days"}},
		{"cutting its own notice", base, edit(t, base, "notice = 10", "notice = 1") + amendment("2024-06-03", "2024-05-31", dearer), "", []string{"notice of 10", "cut from 10 business days to 1"}},
		{"announcement moved", sound, edit(t, sound, "2024-05-17", "2024-05-31"), "", []string{"which gives 1."}},
		{"amendment edited", sound, edit(t, sound, "> 5", "> 6"), "", []string{"existing amendment of 2024-06-03 is edited"}},
		{"coming amendment edited", sound, edit(t, sound, "> 5", "> 6"), "2024-05-20", nil},
		{"amendment removed", sound, base, "", []string{"is removed"}},
		{"amendment moved back", sound, base + amendment("2024-04-01", "2024-01-02", dearer), "", []string{"stands in for the later one"}},
		{"slipped in before another", sound, sound + amendment("2024-04-01", "2024-01-02", floor), "", []string{"back-dated"}},
		{"dated before today", base, sound, "2024-07-01", []string{"back-dated: today is 2024-07-01"}},
	} {
		var today date.Date
		if c.today != "" {
			today = date.MustParse(c.today)
		}
		got := CompareOn(today, compile(t, c.before), compile(t, c.after)).Warnings
		if !slices.EqualFunc(got, c.want, func(w Warning, part string) bool { return strings.Contains(w.Text, part) }) {
			t.Errorf("%s: got %v, want %q", c.name, got, c.want)
		}
	}
}
