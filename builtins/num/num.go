// Package num holds the rules of arithmetic that every calculation shares.
//
// Numbers are [decimal.Decimal]. Sums and products are exact. A quotient, a
// root or a logarithm keeps [Digits] significant digits, and every rounding is
// half away from zero. Nothing here passes through a float.
//
// [Scaled], [Wide] and [Sum] give the same results as decimals with no
// allocation, for stored prices and the daily valuation.
package num

import (
	"fmt"

	"github.com/shopspring/decimal"
)

// Digits is how many significant digits a stored result keeps.
const Digits = 24

// MaxExponent bounds the size of a number, so that no input makes arithmetic slow.
const MaxExponent = 100

// maxLength bounds the text of a number.
const maxLength = 200

// One is the number 1.
var One = decimal.New(1, 0)

// Int returns n as a decimal.
func Int(n int) decimal.Decimal { return decimal.New(int64(n), 0) }

// Parse reads a plain or exponent number such as 12.5 or 13e9.
func Parse(text string) (decimal.Decimal, error) {
	if len(text) > maxLength {
		return decimal.Zero, fmt.Errorf("a number of %d characters is too long; the limit is %d", len(text), maxLength)
	}
	d, err := decimal.NewFromString(text)
	if err != nil {
		return decimal.Zero, fmt.Errorf("%q is not a number", text)
	}
	if !InRange(d) {
		return decimal.Zero, fmt.Errorf("%s is out of range; numbers lie between 1e-%d and 1e%[2]d", text, MaxExponent)
	}
	if d.IsZero() {
		return decimal.Zero, nil
	}
	return d, nil
}

// InRange reports whether d is zero or has a size from 1e-100 to under 1e100.
func InRange(d decimal.Decimal) bool {
	if d.IsZero() {
		return true
	}
	size := digitsOf(coefficient(d)) + int(d.Exponent())
	return size > -MaxExponent && size <= MaxExponent
}

// Keep rounds d to [Digits] significant digits.
func Keep(d decimal.Decimal) decimal.Decimal {
	if coefficient(d).CmpAbs(powerOfTen(Digits)) < 0 {
		return d
	}
	s := borrow()
	defer scratches.Put(s)
	return s.keep(coefficient(d), int(d.Exponent()))
}

// Round rounds d to a number of decimal places, as its method does but quicker.
func Round(d decimal.Decimal, places int32) decimal.Decimal {
	spare := int(-d.Exponent() - places)
	if spare == 0 {
		return d
	}
	s := borrow()
	defer scratches.Put(s)
	if spare < 0 {
		return s.compose(s.x.Mul(coefficient(d), powerOfTen(-spare)), -places)
	}
	return s.dropDigits(coefficient(d), spare, int(d.Exponent()))
}

// Product returns a·b exactly, as the method does but quicker.
func Product(a, b decimal.Decimal) decimal.Decimal {
	s := borrow()
	defer scratches.Put(s)
	return s.compose(s.x.Mul(coefficient(a), coefficient(b)), a.Exponent()+b.Exponent())
}

// Mul returns a·b to [Digits] significant digits.
func Mul(a, b decimal.Decimal) decimal.Decimal {
	s := borrow()
	defer scratches.Put(s)
	return s.keep(s.x.Mul(coefficient(a), coefficient(b)), int(a.Exponent())+int(b.Exponent()))
}

// Div returns a/b to [Digits] significant digits. As with integers, the
// caller must make sure that b is not zero.
func Div(a, b decimal.Decimal) decimal.Decimal { return MulDiv(a, One, b) }

// MulDiv returns a·b/c, rounded once. c must not be zero.
func MulDiv(a, b, c decimal.Decimal) decimal.Decimal {
	s := borrow()
	defer scratches.Put(s)
	exponent := int(a.Exponent()) + int(b.Exponent()) - int(c.Exponent())
	x, y, z := coefficient(a), coefficient(b), coefficient(c)
	shortX, fitsX := wordsOf(x)
	shortY, fitsY := wordsOf(y)
	if shortZ, fitsZ := wordsOf(z); fitsX && fitsY && fitsZ {
		if low, high, shift, ok := shortQuotient(shortX, shortY, shortZ); ok {
			if setWords(&s.whole, low, high); x.Sign()*y.Sign()*z.Sign() < 0 {
				s.whole.Neg(&s.whole)
			}
			return s.compose(&s.whole, int32(exponent+shift))
		}
	}
	return s.quotient(s.x.Mul(x, y), z, exponent)
}

// Add returns a+b exactly, as the method does but quicker.
func Add(a, b decimal.Decimal) decimal.Decimal {
	s := borrow()
	defer scratches.Put(s)
	x, y, exponent := s.aligned(a, b)
	return s.compose(s.y.Add(x, y), exponent)
}

// Sub returns a−b exactly, as the method does but quicker.
func Sub(a, b decimal.Decimal) decimal.Decimal {
	s := borrow()
	defer scratches.Put(s)
	x, y, exponent := s.aligned(a, b)
	return s.compose(s.y.Sub(x, y), exponent)
}

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func Cmp(a, b decimal.Decimal) int {
	x, y := coefficient(a), coefficient(b)
	if a.Exponent() == b.Exponent() || x.Sign()*y.Sign() <= 0 {
		return x.Cmp(y)
	}
	s := borrow()
	defer scratches.Put(s)
	x, y, _ = s.aligned(a, b)
	return x.Cmp(y)
}
