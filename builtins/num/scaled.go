package num

import (
	"math/big"
	"math/bits"

	"github.com/shopspring/decimal"
)

// Scaled is a decimal that costs no allocation while its digits fit 63 bits,
// as quoted prices do. A longer one is carried whole. The zero Scaled is 0.
type Scaled struct {
	units    int64
	exponent int32
	long     *decimal.Decimal
}

// NewScaled returns units·10^exponent.
func NewScaled(units int64, exponent int32) Scaled { return Scaled{units: units, exponent: exponent} }

// ScaledFrom returns d as a Scaled.
func ScaledFrom(d decimal.Decimal) Scaled {
	if n := coefficient(d); n.IsInt64() {
		return NewScaled(n.Int64(), d.Exponent())
	}
	long := d
	return Scaled{long: &long}
}

// Parts returns the units and exponent, and false for a number too long for them.
func (s Scaled) Parts() (units int64, exponent int32, ok bool) {
	return s.units, s.exponent, s.long == nil
}

// Decimal returns the same number as a decimal.
func (s Scaled) Decimal() decimal.Decimal {
	if s.long != nil {
		return *s.long
	}
	room := borrow()
	defer scratches.Put(room)
	return room.compose(room.x.SetInt64(s.units), s.exponent)
}

// Sign returns -1, 0 or 1.
func (s Scaled) Sign() int {
	if s.long != nil {
		return s.long.Sign()
	}
	return int(max(-1, min(s.units, 1)))
}

// Round rounds to a number of decimal places.
func (s Scaled) Round(places int32) Scaled {
	if s.long == nil && -s.exponent <= places {
		return s
	}
	return ScaledFrom(Round(s.Decimal(), places))
}

// String returns the number with no exponent and no trailing zeros.
func (s Scaled) String() string { return s.Decimal().String() }

// MarshalText writes the number as [Scaled.String] does.
func (s Scaled) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads what [Scaled.MarshalText] wrote.
func (s *Scaled) UnmarshalText(text []byte) error {
	d, err := Parse(string(text))
	*s = ScaledFrom(d)
	return err
}

// Wide is a decimal prepared for [Sum.AddProduct]: two 64-bit words, which is
// enough for [Digits] digits. A longer or negative one takes the slow path.
type Wide struct {
	low, high uint64
	exponent  int32
	long      *decimal.Decimal
}

// WideFrom returns d as a Wide.
func WideFrom(d decimal.Decimal) Wide {
	w, short := wordsOf(coefficient(d))
	if !short || d.IsNegative() {
		long := d
		return Wide{long: &long}
	}
	w.exponent = d.Exponent()
	return w
}

// wordsOf returns the size of n, and false if it needs more than two words.
func wordsOf(n *big.Int) (Wide, bool) {
	native := n.Bits()
	if len(native)*bits.UintSize > 128 {
		return Wide{}, false
	}
	var words [2]uint64
	for i, word := range native {
		words[i*bits.UintSize/64] |= uint64(word) << (i * bits.UintSize % 64)
	}
	return Wide{low: words[0], high: words[1]}, true
}

// Decimal returns the same number as a decimal.
func (w Wide) Decimal() decimal.Decimal {
	if w.long != nil {
		return *w.long
	}
	return decimal.NewFromBigInt(setWords(new(big.Int), w.low, w.high), w.exponent)
}

// setWords sets n from 64-bit words, lowest first.
func setWords(n *big.Int, words ...uint64) *big.Int {
	native := n.Bits()[:0]
	for _, word := range words {
		for shift := 0; shift < 64; shift += bits.UintSize {
			native = append(native, big.Word(word>>shift))
		}
	}
	return n.SetBits(native)
}

// Order returns an integer that sorts as d does, for sorting without
// allocation. Numbers that agree in their first 15 digits get the same one.
func Order(d decimal.Decimal) int64 {
	const leading, room = 15, 1e15
	if d.IsZero() {
		return 0
	}
	n := coefficient(d)
	digits, first := digitsOf(n), n.Int64()
	if digits > leading {
		s := borrow()
		s.x.QuoRem(n, powerOfTen(digits-leading), &s.rest)
		first = s.x.Int64()
		scratches.Put(s)
	}
	first = max(first, -first) * powerOfTen(max(leading-digits, 0)).Int64()
	size := max(0, min(int64(digits)+int64(d.Exponent())+4000, 8000))
	return int64(d.Sign()) * (size*room + first)
}
