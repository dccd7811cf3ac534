package chart

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/internal/stats"
)

func TestAxisHasRoundSteps(t *testing.T) {
	a := newAxis([]decimal.Decimal{decimal.New(-166, -3), decimal.Zero}, Percent, 100, 0)
	if got := fmt.Sprint(a.ticks()); got != "[{100 -20%} {75 -15%} {50 -10%} {25 -5%} {0 0%}]" {
		t.Error(got)
	}
}

func TestEveryValueFitsItsAxis(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		var values []decimal.Decimal
		exponent := rapid.Int32Range(-12, 9).Draw(t, "exponent")
		for _, units := range rapid.SliceOfN(rapid.Int64Range(-1e6, 1e6), 1, 5).Draw(t, "values") {
			values = append(values, decimal.New(units, exponent))
		}
		a := newAxis(values, Plain, 0, 200)
		if n := len(a.ticks()); n < 2 || n > 8 {
			t.Fatalf("%d ticks", n)
		}
		for _, v := range values {
			if at := a.at(v); at < 0 || at > 200 {
				t.Fatalf("%s is drawn at %d", v, at)
			}
		}
	})
}

func TestALongLineIsThinnedButKeepsItsSpike(t *testing.T) {
	points := make(stats.Series, 20_000)
	for i := range points {
		points[i] = stats.Point{Date: date.MustParse("1970-01-01").AddDays(i), Value: decimal.Zero}
	}
	points[12_345].Value = num.One
	drawing := string(Chart{Title: "<b>", Height: 200}.Lines(Series{Points: points}))
	if !strings.Contains(drawing, fmt.Sprintf("V%dL", top)) || len(drawing) > 12_000 || strings.Contains(drawing, "<b>") {
		t.Errorf("%d bytes: %.400s", len(drawing), drawing)
	}
}
