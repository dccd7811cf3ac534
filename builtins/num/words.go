package num

import (
	"math/bits"
)

// Nearly every number has at most 24 digits, which fit two words, and a product
// of two fits four. This file divides such numbers with no help from math/big.
// A property test holds it to exact fractions.

// quad is an unsigned number in four words, lowest first.
type quad [4]uint64

var quadPowers = func() (powers [78]quad) {
	powers[0][0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = powers[i-1].times(10)
	}
	return powers
}()

// wordDigits is the highest power of ten that fits a word.
const wordDigits = 19

// times returns q·n, which must fit.
func (q quad) times(n uint64) quad {
	var carry uint64
	for i := range q {
		high, low := bits.Mul64(q[i], n)
		low, over := bits.Add64(low, carry, 0)
		q[i], carry = low, high+over
	}
	return q
}

func product(a, b Wide) quad {
	q := quad{a.low, a.high}.times(b.low)
	if b.high != 0 {
		upper := quad{a.low, a.high}.times(b.high)
		var carry uint64
		for i := range 3 {
			q[i+1], carry = bits.Add64(q[i+1], upper[i], carry)
		}
	}
	return q
}

// digits counts the digits of a number above zero.
func (q *quad) digits() int {
	top := len(q) - 1
	for top > 0 && q[top] == 0 {
		top--
	}
	digits := (64*top+bits.Len64(q[top])-1)*1233>>12 + 1
	if digits == len(quadPowers) {
		return digits
	}
	for i := len(q) - 1; i >= 0; i-- {
		if next := quadPowers[digits][i]; q[i] < next {
			return digits
		} else if q[i] > next {
			break
		}
	}
	return digits + 1
}

// over returns q/d, cut short, for a quotient that fits two words.
func (q quad) over(d Wide) (low, high uint64) {
	if d.high == 0 {
		high, rest := bits.Div64(q[2], q[1], d.low)
		low, _ = bits.Div64(rest, q[0], d.low)
		return low, high
	}
	// Knuth's algorithm D, which wants the divisor's top bit set.
	up := uint(bits.LeadingZeros64(d.high))
	d1, d0 := d.high<<up|d.low>>(64-up), d.low<<up
	high, r1, r0 := divideStep(q[3]<<up|q[2]>>(64-up), q[2]<<up|q[1]>>(64-up), q[1]<<up|q[0]>>(64-up), d1, d0)
	low, _, _ = divideStep(r1, r0, q[0]<<up, d1, d0)
	return low, high
}

// divideStep divides three words by two, for a quotient that fits one.
func divideStep(u2, u1, u0, d1, d0 uint64) (quotient, r1, r0 uint64) {
	if quotient = 1<<64 - 1; u2 < d1 {
		quotient, _ = bits.Div64(u2, u1, d1)
	}
	taken := quad{d0, d1}.times(quotient)
	r0, borrow := bits.Sub64(u0, taken[0], 0)
	r1, borrow = bits.Sub64(u1, taken[1], borrow)
	r2, _ := bits.Sub64(u2, taken[2], borrow)
	for r2 != 0 { // The estimate is at most two too high.
		var carry uint64
		r0, carry = bits.Add64(r0, d0, 0)
		r1, carry = bits.Add64(r1, d1, carry)
		r2, quotient = r2+carry, quotient-1
	}
	return quotient, r1, r0
}

// shortQuotient returns a·b/c to [Digits] digits, as two words and a power of ten.
// It reports false for a zero, and for a quotient with more than two words of whole digits.
func shortQuotient(a, b, c Wide) (low, high uint64, exponent int, ok bool) {
	top, bottom := product(a, b), quad{c.low, c.high}
	if top == (quad{}) || bottom == (quad{}) {
		return 0, 0, 0, false
	}
	const mostDigits = 37 // Two words hold one more, which leaves room to round.
	size := top.digits() - bottom.digits()
	if size >= mostDigits {
		return 0, 0, 0, false
	}
	shift := max(Digits+1-size, 0)
	for left := shift; left > 0; left -= wordDigits {
		top = top.times(quadPowers[min(left, wordDigits)][0])
	}
	low, high = top.over(c)
	spare := (&quad{low, high}).digits() - Digits
	unit := quadPowers[spare][0]
	low, carry := bits.Add64(low, unit/2, 0)
	low, high = quad{low, high + carry}.over(Wide{low: unit})
	return low, high, spare - shift, true
}
