package num

import (
	"math/big"
	"testing"

	"github.com/shopspring/decimal"
)

// A new version of the library that fails this is still right, but slower.
func TestDigitsAreReachedWithoutCopies(t *testing.T) {
	d := decimal.RequireFromString("-1234567890123456789012.34")
	if coefficient(d).Cmp(d.Coefficient()) != 0 || coefficient(decimal.Decimal{}).Sign() != 0 {
		t.Errorf("the digits of %s are %s", d, coefficient(d))
	}
	if allocations := testing.AllocsPerRun(10, func() { coefficient(d) }); allocations > 0 {
		t.Errorf("reading the digits allocates %v times", allocations)
	}
	n := big.NewInt(-125)
	composed := borrow().compose(n, -1)
	if n.SetInt64(7); composed.String() != "-12.5" {
		t.Errorf("got %s, want -12.5", composed)
	}
}
