package diff

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/browsertest"
	"github.com/rulebook/rulebook/internal/names"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

const (
	scored = `fields { score = number }
screen "scored" { keep = "score >= 2" }
review "yearly" { effective = "january 4, or the next business day" }
`
	ownCalendar = `index "test" {
	currency = "USD"
	calendar = "own"
	base_date = "2024-01-02"
	base_level = 1000
}
calendar "own" { closed = ["2024-01-03"] }`
	threeNames = `-- closes --
		date,A,B,<script>
		2024-01-02,10,10,10
		2024-01-03,11,10,10
		2024-01-04,12,8,10
		2024-01-05,12,8,15
		2024-01-08,6,8,15
		-- securities --
		id,score,name
		A,3
		B,2
		<script>,1,<img src=x>`
)

func measured(t *testing.T, oldSpec, newSpec string) *Result {
	t.Helper()
	before, after := spectest.Plan(t, oldSpec), spectest.Plan(t, newSpec)
	data, err := market.Build(before.Needs.Merge(names.Needs()), spectest.Tables(t, threeNames)...)
	if err != nil {
		t.Fatal(err)
	}
	result := Compare(before, after)
	if result.Impact, err = Measure(t.Context(), before, after, data, &quality.Report{}, interpreter.Options{}); err != nil {
		t.Fatal(err)
	}
	return result
}

func outline(i *Impact) string {
	text := fmt.Sprintf("first %s, level %s", i.FirstDifference, i.Variants[0].FirstDifference)
	for _, r := range i.Reviews {
		text += fmt.Sprintf("; %s %v moves %s", r.Date, r.Review, r.Moved.Round(4))
		for _, m := range append(r.In, r.Out...) {
			text += fmt.Sprintf(", %s %s (%s)", m.ID, m.change().Round(2), m.Reason)
		}
	}
	for _, m := range i.BetweenReviews {
		text += fmt.Sprintf("; %s %s joins=%t under %s (%s)", m.Date, m.ID, m.Joins, m.Under, m.Reason)
	}
	return text
}

func TestImpactNamesTheRuleResponsible(t *testing.T) {
	for _, c := range []struct{ name, after, want string }{
		{"a threshold that no name lies between", strings.Replace(scored, ">= 2", ">= 1.5", 1), "first , level "},
		{"an amendment", scored + `amendment "2024-01-03" {` + "\n" + `screen "rich" { keep = "close > 9" }` + "\n}",
			`first 2024-01-04, level 2024-01-08; 2024-01-04 {yearly yearly} moves 0.5, B -0.5 (screen "rich")`},
		{"a monitor", scored + "monitor \"cheap\" {\non = \"every business day\"\nremove = \"close < 7\"\n}",
			`first 2024-01-08, level ; 2024-01-08 A joins=false under new (monitor "cheap")`},
		// The new index stays at 60:40 for a day on which neither price moves.
		{"a review that moves", strings.Replace(scored, "january 4", "january 5", 1),
			"first 2024-01-04, level ; 2024-01-04 {yearly } moves 0.1"},
		{"a new holiday", scored + ownCalendar, "first 2024-01-03, level "},
	} {
		if got := outline(measured(t, scored, c.after).Impact); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestDiffInABrowser(t *testing.T) {
	var text bytes.Buffer
	path := filepath.Join(t.TempDir(), "diff.html")
	if err := measured(t, scored, strings.Replace(scored, ">= 2", ">= 2 or id == '<script>'", 1)).Document(false).WriteHTML(&text); err != nil {
		t.Fatal(err)
	} else if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	page := browsertest.Open(t, path)
	page.ExpectSelfContained()
	page.Expect(`document.querySelectorAll("script, img").length + " " + document.querySelectorAll("svg").length`, "0 2")
	page.Expect(`document.querySelector("td:last-child code").textContent.includes("<script>")`, "true")
	page.ExpectRows("h3:last-of-type + div tbody tr", `<script> (<img src=x>)|33.333%|screen "scored"`)
}
