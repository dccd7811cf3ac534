package num

import (
	"math/big"
	"reflect"
	"unsafe"

	"github.com/shopspring/decimal"
)

// The library copies a decimal's digits on the way in and on the way out, which
// costs more than the arithmetic between. These two functions go around that
// while its layout is the one below, and use its methods if that ever changes.
type parts struct {
	value *big.Int
	exp   int32
}

var layoutIsKnown = func() bool {
	theirs, ours := reflect.TypeFor[decimal.Decimal](), reflect.TypeFor[parts]()
	same := theirs.NumField() == ours.NumField()
	for i := 0; same && i < ours.NumField(); i++ {
		same = theirs.Field(i).Name == ours.Field(i).Name && theirs.Field(i).Type == ours.Field(i).Type
	}
	return same
}()

var zero big.Int

// coefficient returns d's digits, which the caller must not change.
func coefficient(d decimal.Decimal) *big.Int {
	if !layoutIsKnown {
		return d.Coefficient()
	}
	if n := (*parts)(unsafe.Pointer(&d)).value; n != nil {
		return n
	}
	return &zero
}

// compose returns n·10^exponent. It copies n, and allocates once for a number of usual length.
func compose(n *big.Int, exponent int32) decimal.Decimal {
	if !layoutIsKnown {
		return decimal.NewFromBigInt(n, exponent)
	}
	own := new(struct {
		big.Int
		words [2]big.Word
	})
	p := parts{own.SetBits(own.words[:0]).Set(n), exponent}
	return *(*decimal.Decimal)(unsafe.Pointer(&p))
}
