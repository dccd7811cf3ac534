package num

import (
	"errors"
	"math/big"

	"github.com/shopspring/decimal"
)

// working is the number of places that the series below carry.
const working = 3 * Digits

var (
	errNegativeRoot = errors.New("a negative number has no root")
	errLogarithm    = errors.New("only a number above zero has a logarithm")
	errTooLarge     = errors.New("the result is out of range")
	errZeroPower    = errors.New("zero has no negative power")
)

// Sqrt returns the square root of d.
func Sqrt(d decimal.Decimal) (decimal.Decimal, error) {
	if d.IsNegative() {
		return decimal.Zero, errNegativeRoot
	}
	shift := working + int(d.Exponent())&1
	root := d.Coefficient()
	root.Sqrt(root.Mul(root, powerOfTen(shift)))
	return Keep(decimal.NewFromBigInt(root, (d.Exponent()-int32(shift))/2)), nil
}

// Ln returns the natural logarithm of d. The library's own starts from a float.
func Ln(d decimal.Decimal) (decimal.Decimal, error) {
	if !d.IsPositive() {
		return decimal.Zero, errLogarithm
	}
	return Keep(decimal.NewFromBigInt(logarithm(d), -working)), nil
}

// Exp returns e to the power d, or 0 where that is below 1e-100.
func Exp(d decimal.Decimal) (decimal.Decimal, error) {
	const limit = 230 // ln(1e100)
	if d.GreaterThan(Int(limit)) {
		return decimal.Zero, errTooLarge
	} else if d.LessThan(Int(-limit)) {
		return decimal.Zero, nil
	}
	x, unit := d.Abs().Shift(working).BigInt(), powerOfTen(working)
	sum, term := new(big.Int).Set(unit), new(big.Int).Set(unit)
	for k := int64(1); term.Sign() != 0; k++ {
		term.Quo(term.Mul(term, x), unit).Quo(term, big.NewInt(k))
		sum.Add(sum, term)
	}
	if d.IsNegative() {
		return Div(One, decimal.NewFromBigInt(sum, -working)), nil
	}
	return Keep(decimal.NewFromBigInt(sum, -working)), nil
}

// Pow returns base to the power exponent.
func Pow(base, exponent decimal.Decimal) (decimal.Decimal, error) {
	const maxWholePower = 64
	switch {
	case base.IsZero() && exponent.IsNegative():
		return decimal.Zero, errZeroPower
	case exponent.IsInteger() && exponent.Abs().LessThanOrEqual(Int(maxWholePower)):
		product := One
		for range exponent.Abs().IntPart() {
			product = product.Mul(base)
		}
		if exponent.IsNegative() {
			return Div(One, product), nil
		}
		return Keep(product), nil
	case base.IsZero():
		return decimal.Zero, nil
	case base.IsNegative() && !exponent.IsInteger():
		return decimal.Zero, errNegativeRoot
	case base.IsNegative():
		power, err := Pow(base.Neg(), exponent)
		if exponent.BigInt().Bit(0) == 1 {
			power = power.Neg()
		}
		return power, err
	}
	return Exp(decimal.NewFromBigInt(logarithm(base), -working).Mul(exponent))
}

// logarithm returns ln(d)·10^working, from d = m·2^k with m near 1.
func logarithm(d decimal.Decimal) *big.Int {
	ratio := d.Rat()
	top, bottom := ratio.Num(), new(big.Int).Set(ratio.Denom())
	k := top.BitLen() - bottom.BitLen()
	if k > 0 {
		bottom.Lsh(bottom, uint(k))
	} else {
		top.Lsh(top, uint(-k))
	}
	sum := logarithmNearOne(top, bottom)
	return sum.Add(sum, new(big.Int).Mul(lnTwo, big.NewInt(int64(k))))
}

var lnTwo = logarithmNearOne(big.NewInt(2), big.NewInt(1))

// logarithmNearOne sums 2·(z + z³/3 + z⁵/5 + …) for z = (top−bottom)/(top+bottom).
func logarithmNearOne(top, bottom *big.Int) *big.Int {
	unit := powerOfTen(working)
	power := new(big.Int).Sub(top, bottom)
	power.Quo(power.Mul(power, unit), new(big.Int).Add(top, bottom))
	square := new(big.Int).Mul(power, power)
	square.Quo(square, unit)
	sum, term := new(big.Int), new(big.Int)
	for k := int64(1); power.Sign() != 0; k += 2 {
		sum.Add(sum, term.Quo(power, big.NewInt(k)))
		power.Quo(power.Mul(power, square), unit)
	}
	return sum.Lsh(sum, 1)
}
