package market

import (
	"github.com/rulebook/rulebook/builtins/num"
)

// packed is a decimal in one word: its digits in the upper 59 bits, which hold
// any 17, and its decimal places plus one in the lower five. Zero is "no
// value". A number that does not fit stands in a [longNumbers], and the upper
// bits say where.
type packed int64

const (
	tagBits   = 5
	tagMask   = 1<<tagBits - 1
	longTag   = tagMask
	maxPlaces = longTag - 2
	maxUnits  = 1<<(63-tagBits) - 1
)

func packShort(units int64, places int) packed { return packed(units<<tagBits | int64(places+1)) }

// longNumbers holds the numbers that do not fit a word.
type longNumbers []num.Scaled

func (l *longNumbers) pack(n num.Scaled) packed {
	units, exponent, ok := n.Parts()
	if ok && exponent <= 0 && exponent >= -maxPlaces && units <= maxUnits && units >= -maxUnits {
		return packShort(units, int(-exponent))
	}
	*l = append(*l, n)
	return packed((len(*l)-1)<<tagBits | longTag)
}

func (l longNumbers) unpack(p packed) num.Scaled {
	if p&tagMask == longTag {
		return l[p>>tagBits]
	}
	return num.NewScaled(int64(p>>tagBits), 1-int32(p&tagMask))
}

// agree reports whether two numbers are equal. If so it returns the one with
// fewer places, so that it does not matter which of 1.5 and 1.50 came first.
func (l longNumbers) agree(a, b packed) (packed, bool) {
	if a == b {
		return a, true
	}
	x, y := l.unpack(a).Decimal(), l.unpack(b).Decimal()
	if x.Exponent() < y.Exponent() {
		a = b
	}
	return a, x.Equal(y)
}
