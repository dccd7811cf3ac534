package num

import (
	"math/bits"

	"github.com/shopspring/decimal"
)

// A Sum has one 256-bit total for each exponent from lowestExponent up, so
// that adding never has to align digits.
const (
	lowestExponent = -51
	exponents      = 64
)

// Sum is an exact total of products. The zero Sum is 0.
type Sum struct {
	totals [exponents][4]uint64
	used   uint64 // a bit for each total that is in use
	rest   decimal.Decimal
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a *Wide, b Scaled) {
	slot := uint32(a.exponent + b.exponent - lowestExponent)
	if a.long != nil || b.long != nil || b.units < 0 || slot >= exponents {
		s.rest = Add(s.rest, a.Decimal().Mul(b.Decimal()))
		return
	}
	carried, word0 := bits.Mul64(a.low, uint64(b.units))
	word2, word1 := bits.Mul64(a.high, uint64(b.units))
	word1, carry := bits.Add64(word1, carried, 0)
	word2 += carry

	total := &s.totals[slot]
	total[0], carry = bits.Add64(total[0], word0, 0)
	total[1], carry = bits.Add64(total[1], word1, carry)
	total[2], carry = bits.Add64(total[2], word2, carry)
	total[3] += carry
	s.used |= 1 << slot
}

// Add adds d.
func (s *Sum) Add(d decimal.Decimal) {
	wide := WideFrom(d)
	s.AddProduct(&wide, NewScaled(1, 0))
}

// Total returns the sum so far.
func (s *Sum) Total() decimal.Decimal {
	if s.used == 0 {
		return s.rest
	}
	lowest := bits.TrailingZeros64(s.used)
	room := borrow()
	defer scratches.Put(room)
	total := room.whole.SetInt64(0)
	for left := s.used; left != 0; left &= left - 1 {
		slot := bits.TrailingZeros64(left)
		total.Add(total, room.y.Mul(setWords(&room.x, s.totals[slot][:]...), powerOfTen(slot-lowest)))
	}
	fast := room.compose(total, int32(lowest+lowestExponent))
	if s.rest.IsZero() {
		return fast
	}
	return Add(fast, s.rest)
}

// Total returns the exact sum of some numbers.
func Total(numbers []decimal.Decimal) decimal.Decimal {
	var sum Sum
	for _, d := range numbers {
		sum.Add(d)
	}
	return sum.Total()
}
