package num_test

import (
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
)

func drawWritten(t *rapid.T, label string) decimal.Decimal {
	return decimal.RequireFromString(rapid.StringMatching(`-?[0-9]{0,20}[09]{1,25}5?e-?[0-3]?[0-9]`).Draw(t, label))
}

func TestAppendWritesWhatTheLibraryWrites(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		for range 20 {
			d, places := drawWritten(t, "d"), rapid.Int32Range(0, 14).Draw(t, "places")
			if got := string(num.Append(nil, d)); got != d.String() {
				t.Fatalf("Append = %s, want %s", got, d)
			}
			if got := string(num.AppendFixed(nil, d, places)); got != d.StringFixed(places) {
				t.Fatalf("AppendFixed = %s, want %s", got, d.StringFixed(places))
			}
		}
	})
}

func TestOrderNeverContradictsCmp(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		for range 20 {
			if a, b := drawWritten(t, "a"), drawWritten(t, "b"); num.Order(a) < num.Order(b) && !a.LessThan(b) {
				t.Fatalf("%s sorts before %s", a, b)
			}
		}
	})
}
