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

// cell is a number of usual length with room for its digits.
type cell struct {
	big.Int
	words [2]big.Word
}

// cellsAtOnce is small, since a number that lives on keeps its whole batch alive.
const cellsAtOnce = 10

// compose returns n·10^exponent. It copies n.
func (s *scratch) compose(n *big.Int, exponent int32) decimal.Decimal {
	if !layoutIsKnown {
		return decimal.NewFromBigInt(n, exponent)
	}
	if len(s.cells) == 0 {
		s.cells = make([]cell, cellsAtOnce)
	}
	own := &s.cells[0]
	s.cells = s.cells[1:]
	p := parts{own.SetBits(own.words[:0]).Set(n), exponent}
	return *(*decimal.Decimal)(unsafe.Pointer(&p))
}
