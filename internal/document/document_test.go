package document

import (
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/internal/proptest"
)

func render(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestTextStaysText(t *testing.T) {
	d := New("<script>")
	d.Paragraph(Plain("1. *x*\n# y \x1b[2J"), Strong("so "), Code("a`b"))
	d.List(Item{Line{Plain("- [a](http://b)")}, Bullets("under")})
	table := d.Table(Left("Name"), Right("Weight"))
	table.Row("a|b", "5%")
	table.Cells(Line{Code("x || y")})
	table.Total("日本", "100%")
	d.CodeBlock("```\n</pre>")
	d.Warning(Plain("a & b"))

	wantText := `<script>
========

1. *x* # y \u001b[2Jso a'b

  - - [a](http://b)
    - under

  Name    Weight
  a|b         5%
  x || y
  日本      100%

    '''
    </pre>

Warning: a & b
`
	wantMarkdown := `# \<script\>

1\. \*x\* \# y \\u001b\[2J**so** <code>a\'b</code>

- \- \[a\](http:\//b)
  - under

| Name | Weight |
| --- | ---: |
| a\|b | 5% |
| <code>x \|\| y</code> |  |
| **日本** | **100%** |

''''
'''
</pre>
''''

> [!WARNING]
> a \& b
`
	for want, got := range map[string]string{wantText: render(t, d.WriteText), wantMarkdown: render(t, d.WriteMarkdown)} {
		if diff := cmp.Diff(strings.ReplaceAll(want, "'", "`"), got); diff != "" {
			t.Error(diff)
		}
	}
	page := render(t, d.WriteHTML)
	if strings.Contains(page, "<script") || strings.Count(page, "</pre>") != 1 || !strings.Contains(page, "<title>&lt;script&gt;</title>") {
		t.Errorf("markup got into the page:\n%s", page)
	}
}

func TestLongTextWraps(t *testing.T) {
	d, long := New(""), strings.Repeat("word ", 60)
	d.Paragraphf("%s", long)
	d.Table(Left("A"), Right("B")).Row(long, "1")
	text := render(t, d.WriteText)
	for line := range strings.SplitSeq(text, "\n") {
		if len(line) > tableWidth {
			t.Errorf("too long: %s", line)
		}
	}
	if n := strings.Count(text, "word"); n != 120 {
		t.Errorf("%d words of 120", n)
	}
}

func TestNumbers(t *testing.T) {
	n := decimal.RequireFromString
	both := func(a, b string) string { return a + " " + b }
	for _, c := range [][2]string{
		{Number(n("12400000000")), "12.4bn"},
		{Number(n("-999999999")), "-1bn"},
		{Number(n("123456.789")), "123,456.79"},
		{Number(n("0.0456789")), "0.04568"},
		{Number(n("0")), "0"},
		{Fixed(n("-123456.5"), 2), "-123,456.50"},
		{Signed(Percent(n("0.028197"), 2)), "+2.82%"},
		{Signed(Fixed(n("-0.001"), 2)), "0.00"},
		{both(Apart(n("12999600000"), n("13e9"))), "12.9996bn 13bn"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestApartKeepsTheOrder(t *testing.T) {
	units := strings.NewReplacer(",", "", "tn", "e12", "bn", "e9", "m", "e6")
	proptest.Check(t, func(t *rapid.T) {
		a := decimal.New(rapid.Int64().Draw(t, "a"), rapid.Int32Range(-20, 5).Draw(t, "scale"))
		b := a.Add(decimal.New(rapid.Int64Range(-9, 9).Draw(t, "gap"), rapid.Int32Range(-25, 9).Draw(t, "gap scale")))
		x, y := Apart(a, b)
		if decimal.RequireFromString(units.Replace(x)).Cmp(decimal.RequireFromString(units.Replace(y))) != a.Cmp(b) {
			t.Fatalf("%s and %s read as %s and %s", a, b, x, y)
		}
	})
}
