package num_test

import (
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
)

var functions = map[string]func(decimal.Decimal) (decimal.Decimal, error){"sqrt": num.Sqrt, "ln": num.Ln, "exp": num.Exp}

// The long values here come from Python's decimal module at 60 digits, rounded to 24.
func TestKnownDigits(t *testing.T) {
	for _, test := range []struct{ function, of, want string }{
		{"sqrt", "0", "0"}, {"sqrt", "1.44", "1.2"}, {"ln", "1", "0"}, {"exp", "0", "1"},
		{"sqrt", "2", "1.41421356237309504880169"},
		{"sqrt", "0.2", "0.447213595499957939281835"},
		{"sqrt", "252", "15.8745078663875435430097"},
		{"sqrt", "1e-31", "3.16227766016837933199889e-16"},
		{"ln", "2", "0.693147180559945309417232"},
		{"ln", "10", "2.30258509299404568401799"},
		{"ln", "0.97", "-0.0304592074847085459192613"},
		{"ln", "1.000000000001", "9.99999999999500000000000e-13"},
		{"ln", "1e-50", "-115.129254649702284200900"},
		{"ln", "1e100", "230.258509299404568401799"},
		{"exp", "1", "2.71828182845904523536029"},
		{"exp", "-1", "0.367879441171442321595524"},
		{"exp", "0.0001", "1.00010000500016667083342"},
		{"exp", "100", "2.68811714181613544841263e43"},
		{"exp", "-200", "1.38389652673673753064868e-87"},
	} {
		if got, err := functions[test.function](dec(test.of)); err != nil || !got.Equal(dec(test.want)) {
			t.Errorf("%s(%s) = %s, %v; want %s", test.function, test.of, got, err, test.want)
		}
	}
	for _, test := range []struct{ base, exponent, want string }{
		{"-2", "3", "-8"}, {"2", "-2", "0.25"}, {"7", "0", "1"}, {"0", "0.5", "0"}, {"4", "0.5", "2"},
		{"1.05", "0.25", "1.01227223442903927074326"},
		{"1.0001", "365", "1.03717241130255192990203"},
		{"3", "-1", "0.333333333333333333333333"},
		{"10", "-2.5", "0.00316227766016837933199889"},
		{"1.07", "30", "7.61225504266202920664813"},
	} {
		if got, err := num.Pow(dec(test.base), dec(test.exponent)); err != nil || !got.Equal(dec(test.want)) {
			t.Errorf("%s^%s = %s, %v; want %s", test.base, test.exponent, got, err, test.want)
		}
	}
}

func TestResultsThatDoNotExistAreErrors(t *testing.T) {
	for _, test := range [][2]string{{"sqrt", "-1"}, {"ln", "0"}, {"ln", "-1"}, {"exp", "231"}} {
		if got, err := functions[test[0]](dec(test[1])); err == nil {
			t.Errorf("%s(%s) = %s", test[0], test[1], got)
		}
	}
	for _, test := range [][2]string{{"0", "-1"}, {"-8", "0.5"}, {"10", "200"}} {
		if got, err := num.Pow(dec(test[0]), dec(test[1])); err == nil {
			t.Errorf("%s^%s = %s", test[0], test[1], got)
		}
	}
}

func TestInversesUndoEachOther(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		x := decimal.New(rapid.Int64Range(1, 1e15).Draw(t, "units"), rapid.Int32Range(-30, 10).Draw(t, "exponent"))
		if root, err := num.Sqrt(x.Mul(x)); err != nil || !root.Equal(x) {
			t.Fatalf("the root of %s squared is %s, %v", x, root, err)
		}
		logarithm, _ := num.Ln(x)
		if back, err := num.Exp(logarithm); err != nil || back.Sub(x).Abs().GreaterThan(x.Shift(-21)) {
			t.Fatalf("exp(ln(%s)) = %s, %v", x, back, err)
		}
	})
}
