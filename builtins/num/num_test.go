package num_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
)

var dec = decimal.RequireFromString

// numbers favours ties, runs of nines and the edges of machine words.
var numbers = rapid.Custom(func(t *rapid.T) decimal.Decimal {
	digits := rapid.OneOf(
		rapid.StringMatching(`[0-9]{1,18}`),
		rapid.StringMatching(`[1-9][0-9]{18,45}`),
		rapid.StringMatching(`[1-9][0-9]{23}(5|50|49|51)`),
		rapid.StringMatching(`9{22,26}[0-9]`),
		rapid.SampledFrom([]string{
			"1", "18446744073709551617", "170141183460469231731687303715884105728", "170141183460469231750134047789593657343", "100000000000000000000000",
			"9223372036854775807", "9223372036854775808", "18446744073709551615", "18446744073709551616",
			"340282366920938463463374607431768211455", "340282366920938463463374607431768211456",
		}),
	).Draw(t, "digits")
	sign := rapid.SampledFrom([]string{"", "", "-"}).Draw(t, "sign")
	return dec(fmt.Sprintf("%s%se%d", sign, digits, rapid.IntRange(-45, 15).Draw(t, "exponent")))
})

// rounded is the rule of rounding done the slow way, on an exact fraction.
func rounded(exact *big.Rat) decimal.Decimal {
	if exact.Sign() == 0 {
		return decimal.Zero
	}
	size, exponent := new(big.Rat).Abs(exact), int32(0)
	ten, low, high := big.NewRat(10, 1), dec("1e23").Rat(), dec("1e24").Rat()
	for ; size.Cmp(low) < 0; exponent-- {
		size.Mul(size, ten)
	}
	for ; size.Cmp(high) >= 0; exponent++ {
		size.Quo(size, ten)
	}
	size.Add(size, big.NewRat(1, 2))
	return decimal.NewFromBigInt(new(big.Int).Quo(size.Num(), size.Denom()), exponent).Mul(num.Int(exact.Sign()))
}

func same(t rapid.TB, what string, got, want decimal.Decimal) {
	t.Helper()
	if !got.Equal(want) {
		t.Fatalf("%s = %s, want %s", what, got, want)
	}
}

func TestRoundingAgreesWithExactFractions(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		a, b := numbers.Draw(t, "a"), numbers.Draw(t, "b")
		c := numbers.Filter(func(d decimal.Decimal) bool { return !d.IsZero() }).Draw(t, "c")
		product := new(big.Rat).Mul(a.Rat(), b.Rat())
		same(t, "Keep", num.Keep(a), rounded(a.Rat()))
		same(t, "Mul", num.Mul(a, b), rounded(product))
		same(t, "Div", num.Div(a, c), rounded(new(big.Rat).Quo(a.Rat(), c.Rat())))
		same(t, "MulDiv", num.MulDiv(a, b, c), rounded(new(big.Rat).Quo(product, c.Rat())))
		same(t, "an exact quotient", num.MulDiv(a, c, c), rounded(a.Rat()))
	})
}

func TestHalvesRoundAwayFromZero(t *testing.T) {
	for _, test := range []struct{ top, bottom, want string }{
		{"2", "3", "0.666666666666666666666667"},
		{"1e-60", "-3", "-3.33333333333333333333333e-61"},
		{"200000000000000000000001", "2", "100000000000000000000001"},
		{"200000000000000000000001", "-2", "-100000000000000000000001"},
		{"1.00000000000000000000000499999", "1", "1"},
		{"9.999999999999999999999995", "1", "10"},
	} {
		same(t, test.top+"/"+test.bottom, num.Div(dec(test.top), dec(test.bottom)), dec(test.want))
	}
}

func TestSumsAndComparisonsAreExact(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		a, b := numbers.Draw(t, "a"), numbers.Draw(t, "b")
		before := a.String() + " " + b.String()
		same(t, "Add", num.Add(a, b), a.Add(b))
		same(t, "Sub", num.Sub(a, b), a.Sub(b))
		places := rapid.Int32Range(0, 30).Draw(t, "places")
		same(t, "Product", num.Product(a, b), a.Mul(b))
		same(t, "Round", num.Round(a, places), a.Round(places))
		same(t, "Sub itself", num.Sub(a, a), decimal.Zero)
		if num.Cmp(a, b) != a.Rat().Cmp(b.Rat()) || num.Cmp(a, a.Mul(dec("1.000"))) != 0 {
			t.Fatalf("Cmp is wrong for %s", before)
		}
		if after := a.String() + " " + b.String(); after != before {
			t.Fatalf("the arguments changed from %s to %s", before, after)
		}
	})
}

func TestParse(t *testing.T) {
	for text, want := range map[string]decimal.Decimal{
		"12.5": decimal.New(125, -1), "13e9": decimal.New(13, 9), "-1e-100": decimal.New(-1, -100), "9e99": decimal.New(9, 99), "0e-200": decimal.Zero,
	} {
		if got, err := num.Parse(text); err != nil || !got.Equal(want) {
			t.Errorf("Parse(%q) = %s, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "$", "1,000", "NaN", "Inf", "1.2.3", "1e100", "9e-101", "1e2000000000", "0." + strings.Repeat("1", 200)} {
		if _, err := num.Parse(text); err == nil {
			t.Errorf("Parse(%q) succeeds", text)
		}
	}
}

func Example() {
	fmt.Println(num.Div(num.Int(2), num.Int(3)))

	var value num.Sum
	shares := num.WideFrom(decimal.RequireFromString("2.5"))
	value.AddProduct(&shares, num.NewScaled(10125, -2))
	fmt.Println(value.Total())
	// Output:
	// 0.666666666666666666666667
	// 253.125
}
