package num

import (
	"bytes"
	"math/bits"
	"strconv"

	"github.com/shopspring/decimal"
)

// Append appends d as its String method writes it, with fewer allocations.
func Append(text []byte, d decimal.Decimal) []byte {
	var room [64]byte
	digits, places := digitsAndPlaces(room[:0], d)
	trimmed := max(len(bytes.TrimRight(digits, "0")), len(digits)-places)
	return appendDigits(text, d.IsNegative(), digits[:trimmed], places-(len(digits)-trimmed))
}

// AppendFixed appends d as its StringFixed method writes it, with fewer allocations.
func AppendFixed(text []byte, d decimal.Decimal, places int32) []byte {
	var room [64]byte
	digits, have := digitsAndPlaces(append(room[:0], '0'), d) // The zero takes a carry.
	for ; have < int(places); have++ {
		digits = append(digits, '0')
	}
	kept := len(digits) - (have - int(places))
	for i, carry := kept-1, kept < len(digits) && digits[kept] >= '5'; carry; i-- {
		if carry = digits[i] == '9'; carry {
			digits[i] = '0'
		} else {
			digits[i]++
		}
	}
	if digits = digits[:kept]; digits[0] == '0' {
		digits = digits[1:]
	}
	return appendDigits(text, d.IsNegative() && len(bytes.TrimLeft(digits, "0")) > 0, digits, int(places))
}

// digitsAndPlaces appends the digits of d's size, at least one of them ahead of the decimal places.
func digitsAndPlaces(text []byte, d decimal.Decimal) (digits []byte, places int) {
	if d.IsZero() {
		return append(text, '0'), 0
	}
	const chunk, chunkDigits = 1e19, 19
	var room [48]byte
	var own []byte
	switch w := WideFrom(d.Abs()); {
	case w.long != nil || w.high >= chunk:
		own = d.Abs().Coefficient().Append(room[:0], 10)
	case w.high == 0:
		own = strconv.AppendUint(room[:0], w.low, 10)
	default:
		upper, lower := bits.Div64(w.high, w.low, chunk)
		own = append(strconv.AppendUint(room[:0], upper, 10), "0000000000000000000"[:chunkDigits]...)
		for i := len(own) - 1; lower > 0; i, lower = i-1, lower/10 {
			own[i] += byte(lower % 10)
		}
	}
	places = max(-int(d.Exponent()), 0)
	for range places + 1 - len(own) {
		text = append(text, '0')
	}
	text = append(text, own...)
	for range d.Exponent() {
		text = append(text, '0')
	}
	return text, places
}

func appendDigits(text []byte, negative bool, digits []byte, places int) []byte {
	if negative {
		text = append(text, '-')
	}
	whole := len(digits) - places
	if text = append(text, digits[:whole]...); places > 0 {
		text = append(append(text, '.'), digits[whole:]...)
	}
	return text
}
