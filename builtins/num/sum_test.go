package num_test

import (
	"math"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
)

func TestSumAgreesWithPlainDecimals(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		var sum num.Sum
		var products []decimal.Decimal
		want := decimal.Zero
		for range rapid.IntRange(0, 30).Draw(t, "terms") {
			a, b := numbers.Draw(t, "a"), numbers.Draw(t, "b")
			wide := num.WideFrom(a)
			sum.AddProduct(&wide, num.ScaledFrom(b))
			products, want = append(products, a.Mul(b)), want.Add(a.Mul(b))
			same(t, "the running total", sum.Total(), want)
		}
		same(t, "Total", num.Total(products), want)
	})
}

func TestSumCarriesThroughEveryWordAtEveryExponent(t *testing.T) {
	largest := dec("340282366920938463463374607431768211455") // 2^128 − 1
	wide := num.WideFrom(largest)
	var sum num.Sum
	want := decimal.Zero
	for exponent := int32(-60); exponent <= 20; exponent++ {
		for range 5 {
			sum.AddProduct(&wide, num.NewScaled(math.MaxInt64, exponent))
			want = want.Add(largest.Mul(decimal.New(math.MaxInt64, exponent)))
		}
	}
	same(t, "the total", sum.Total(), want)
}

func TestAddingAHoldingDoesNotAllocate(t *testing.T) {
	var sum num.Sum
	shares := num.WideFrom(num.Div(num.Int(1000), num.Int(7)))
	if n := testing.AllocsPerRun(10, func() { sum.AddProduct(&shares, num.NewScaled(10125, -2)) }); n != 0 {
		t.Errorf("allocates %v times", n)
	}
}

func TestScaledAndWideKeepTheNumber(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		d, places := numbers.Draw(t, "d"), rapid.Int32Range(-2, 30).Draw(t, "places")
		s := num.ScaledFrom(d)
		same(t, "Wide", num.WideFrom(d).Decimal(), d)
		same(t, "Scaled", s.Decimal(), d)
		same(t, "Round", s.Round(places).Decimal(), d.Round(places))
		units, exponent, ok := s.Parts()
		if s.Sign() != d.Sign() || ok != d.Coefficient().IsInt64() || ok && !decimal.New(units, exponent).Equal(d) {
			t.Fatalf("%s has sign %d and parts %d, %d, %t", d, s.Sign(), units, exponent, ok)
		}
		var back num.Scaled
		text, _ := s.MarshalText()
		if err := back.UnmarshalText(text); err != nil {
			t.Fatal(err)
		}
		same(t, "the text read back", back.Decimal(), d)
	})
}
