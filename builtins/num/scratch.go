package num

import (
	"math/big"
	"sync"

	"github.com/shopspring/decimal"
)

// scratch is room for the steps of one operation.
type scratch struct {
	x, y, whole, rest big.Int
	cells             []cell
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func borrow() *scratch {
	s, _ := scratches.Get().(*scratch)
	return s
}

func (s *scratch) aligned(a, b decimal.Decimal) (x, y *big.Int, exponent int32) {
	switch gap := int(a.Exponent() - b.Exponent()); {
	case gap > 0:
		return s.x.Mul(coefficient(a), powerOfTen(gap)), coefficient(b), b.Exponent()
	case gap < 0:
		return coefficient(a), s.x.Mul(coefficient(b), powerOfTen(-gap)), a.Exponent()
	}
	return coefficient(a), coefficient(b), a.Exponent()
}

// quotient returns top/bottom·10^exponent. The library's own division keeps a
// fixed number of places, which turns small quotients into zero.
func (s *scratch) quotient(top, bottom *big.Int, exponent int) decimal.Decimal {
	if top.Sign() == 0 && bottom.Sign() != 0 {
		return decimal.Zero
	}
	// Rounding half away from zero needs only the first dropped digit, so a
	// truncated quotient with a spare digit rounds as the true one does.
	shift := max(Digits+1-digitsOf(top)+digitsOf(bottom), 0)
	s.whole.QuoRem(s.y.Mul(top, powerOfTen(shift)), bottom, &s.rest)
	return s.keep(&s.whole, exponent-shift)
}

func (s *scratch) keep(n *big.Int, exponent int) decimal.Decimal {
	if spare := digitsOf(n) - Digits; spare > 0 {
		return s.dropDigits(n, spare, exponent)
	}
	return s.compose(n, int32(exponent))
}

// dropDigits rounds n·10^exponent half away from zero.
func (s *scratch) dropDigits(n *big.Int, spare, exponent int) decimal.Decimal {
	half := s.rest.Rsh(powerOfTen(spare), 1)
	if n.Sign() < 0 {
		half.Neg(half)
	}
	s.whole.QuoRem(s.y.Add(n, half), powerOfTen(spare), &s.rest)
	return s.compose(&s.whole, int32(exponent+spare))
}

var powersOfTen = func() (powers [160]*big.Int) {
	powers[0] = big.NewInt(1)
	for i := 1; i < len(powers); i++ {
		powers[i] = new(big.Int).Mul(powers[i-1], big.NewInt(10))
	}
	return powers
}()

// powerOfTen returns 10^n, which the caller must not change.
func powerOfTen(n int) *big.Int {
	if n < len(powersOfTen) {
		return powersOfTen[n]
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

func digitsOf(n *big.Int) int {
	// 1233/4096 is just under log10(2), so the guess is never too high.
	digits := max(n.BitLen()-1, 0)*1233>>12 + 1
	for n.CmpAbs(powerOfTen(digits)) >= 0 {
		digits++
	}
	return digits
}
