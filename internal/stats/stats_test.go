package stats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/interpreter/market"
)

// series reads "DATE LEVEL DATE LEVEL …".
func series(text string) (s Series) {
	for words := strings.Fields(text); len(words) > 0; words = words[2:] {
		s = append(s, Point{date.MustParse(words[0]), decimal.RequireFromString(words[1])})
	}
	return s
}

func weights(text string) Weights {
	w := Weights{}
	for words := strings.Fields(text); len(words) > 0; words = words[2:] {
		w[market.ID(words[0])] = decimal.RequireFromString(words[1])
	}
	return w
}

func expect[T any](t *testing.T, what string, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s is %s, want %s", what, text, want)
	}
}

// The roots and powers here were worked out with Python's statistics module.
func TestPerformance(t *testing.T) {
	s := series("2022-12-30 100  2023-06-30 110  2023-12-29 99  2024-03-28 88  2024-06-28 121  2024-12-30 108.9")
	p := s.Performance()
	expect(t, "the return", p.Return, "{0.089 true}")
	expect(t, "1.089^(365.25/731) - 1", p.YearlyReturn, "{0.04352119976 true}")
	expect(t, "the volatility", p.Volatility, "{3.344954741431 true}")
	expect(t, "the drawdown", p.Drawdown, "{-0.2 2023-06-30 2024-03-28 2024-06-28}")
	rolling := s.RollingVolatility(3)
	expect(t, "the first rolling volatility", rolling[0], "{2024-03-28 1.886010879353}")
	expect(t, "the last rolling volatility", rolling.Last(), "{2024-12-30 4.405247292003}")
	var years []decimal.Decimal
	for _, year := range s.Years() {
		years = append(years, year.Return().Decimal)
	}
	expect(t, "the yearly returns", years, "[-0.01 0.1]")
	expect(t, "731 over 731 days, a year", s.PerYear(num.Int(731)), "{365.25 true}")
}

func TestWhatCannotBeStatedIsAbsent(t *testing.T) {
	expect(t, "one day", series("2024-01-02 100").Performance(), "{{0 true} {0 false} {0 false} {0   }}")
	expect(t, "half a year", series("2024-01-02 100  2024-07-01 90").Performance(), "{{-0.1 true} {0 false} {0 false} {-0.1 2024-01-02 2024-07-01 }}")
	// Its returns are -0.5 and -1, whose variance is 1/8; √(252/8) = 5.6124860802.
	wipedOut := series("2022-01-03 100  2023-01-03 50  2024-01-02 0  2024-01-03 0").Performance()
	expect(t, "a level that reaches zero", wipedOut, "{{-1 true} {-1 true} {5.612486080161 true} {-1 2022-01-03 2024-01-02 }}")
}

func TestTrackingErrorUsesCommonDays(t *testing.T) {
	a := series("2024-01-26 7  2024-01-29 100  2024-01-30 105  2024-01-31 100  2024-02-01 100  2024-02-05 75")
	b := series("2024-01-29 100  2024-01-30 103.33  2024-01-31 100  2024-02-01 116.67  2024-02-02 9  2024-02-05 100")
	expect(t, "the tracking error", TrackingError(a, b), "{1.334892328294 true}")
}

func TestWeights(t *testing.T) {
	expect(t, "selling B and part of A", Turnover(weights("A 0.6 B 0.4"), weights("A 0.5 C 0.5")), "0.5")
	expect(t, "investing cash", Turnover(weights("A 0.5 B 0.4"), weights("A 0.55 B 0.45")), "0.1")
	expect(t, "1/(0.25+0.09+0.04)", weights("A 0.2 B 0.5 C 0.3").Concentration(), "{3 0.5 1 2.631578947368}")
	twenty := Weights{}
	for i := range 20 {
		twenty[market.ID(rune('A'+i))] = decimal.New(5, -2)
	}
	expect(t, "twenty equal weights", twenty.Concentration(), "{20 0.05 0.5 20}")
}

func TestInvariants(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		var s, tripled Series
		day := date.MustParse("2020-01-01")
		for _, cents := range rapid.SliceOfN(rapid.Int64Range(5000, 20000), 3, 30).Draw(t, "levels") {
			day = day.AddDays(rapid.IntRange(1, 200).Draw(t, "days"))
			s, tripled = append(s, Point{day, decimal.New(cents, -2)}), append(tripled, Point{day, decimal.New(3*cents, -2)})
		}
		p := s.Performance()
		if fmt.Sprint(p) != fmt.Sprint(tripled.Performance()) || !TrackingError(s, tripled).Decimal.IsZero() {
			t.Fatal("the statistics depend on the base level")
		}
		if whole := s.RollingVolatility(len(s) - 1); !whole[0].Value.Equal(p.Volatility.Decimal) {
			t.Fatalf("a window of every return gives %s, not %s", whole[0].Value, p.Volatility.Decimal)
		}
		compounded, deepest := num.One, decimal.Zero
		for _, year := range s.Years() {
			compounded = compounded.Mul(year.Return().Decimal.Add(num.One))
		}
		if gap := compounded.Sub(num.One).Sub(p.Return.Decimal); !gap.Round(9).IsZero() {
			t.Fatalf("the years compound to %s more than the whole", gap)
		}
		for i, from := range s {
			for _, to := range s[i:] {
				deepest = decimal.Min(deepest, Change(from.Value, to.Value).Decimal)
			}
		}
		if !deepest.Equal(p.Drawdown.Depth) {
			t.Fatalf("the drawdown is %s, and the worst pair of days loses %s", p.Drawdown.Depth, deepest)
		}
	})
}
