package sample

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// measure is what a numeric field's size follows.
type measure uint8

const (
	// scale is a score, a ratio or the like, which does not grow with the company.
	scale measure = iota
	shareCount
	floatCount
	marketCap
	perShare
	companyAmount
	faceAmount
)

const (
	ratioWords    = "score ratio pct percent percentage share fraction rank yield growth margin intensity factor weight to exposure rate"
	earningsWords = "earnings income profit eps ebit ebitda fcf flow"
	fractionWords = "float fraction share weight factor exposure iwf purity"
)

// measure goes by the field's type and, where that leaves it open, by its name.
func (f *field) measure() measure {
	isAmount := f.kind == moneyKind || !f.isCalled(ratioWords)
	switch {
	case f.hint != nil || len(f.named()) > 0:
		return scale
	case f.kind == faceKind:
		return faceAmount
	case f.kind == sharesKind || isAmount && f.isCalled("shares"):
		if f.isCalled("float free") {
			return floatCount
		}
		return shareCount
	case f.isCalled("eps dps bvps nav price") && isAmount || f.isCalled("per") && f.isCalled("share"):
		return perShare
	case isAmount && f.isCalled("cap mcap marketcap capitalisation capitalization"):
		return marketCap
	case f.kind == moneyKind || isAmount && f.isCalled(earningsWords+" sales assets debt equity book ev"):
		return companyAmount
	}
	return scale
}

func (f *field) powers() powers {
	own := quantity(f.name)
	return map[measure]powers{
		scale: {own: 1}, faceAmount: {own: 1}, shareCount: {sharesQuantity: 1}, floatCount: {own: 1, sharesQuantity: 1},
		marketCap: {sharesQuantity: 1, closeQuantity: 1}, perShare: {own: 1, closeQuantity: 1},
		companyAmount: {own: 1, sharesQuantity: 1, closeQuantity: 1},
	}[f.measure()]
}

// natural returns how the field's own quantity is spread before any limit is fitted.
func (f *field) natural(failing ppm) func(standing ppm) decimal.Decimal {
	switch m := f.measure(); {
	case m == scale:
		return f.onScale(failing)
	case m == faceAmount:
		return curveOf("300e6", "500e6", "750e6", "1000e6", "2500e6").at
	case m == floatCount:
		return curveOf("0.4", "0.8", "0.95", "1").at
	case f.list != nil:
		return curveOf("0.01", "0.05", "0.12").at
	case f.isCalled(earningsWords):
		return curveOf("-0.02", "0.02", "0.035", "0.045", "0.05", "0.06", "0.07", "0.08", "0.12").at
	case f.isCalled("dividend dividends dps buybacks"):
		return curveOf("0.002", "0.02", "0.05").at
	case f.isCalled("traded turnover adv adtv addv advt volume"):
		return curveOf("0.001", "0.004", "0.012").at
	case f.isCalled("price nav"):
		return curveOf("0.8", "1.3").at
	}
	return curveOf("0.25", "0.5", "1.2").at
}

// onScale spreads a field over its range, with the failing part outside its bounds.
func (f *field) onScale(failing ppm) func(ppm) decimal.Decimal {
	least, most := f.extent()
	if f.hint != nil || f.sides() == 0 {
		return curve{least, most}.at
	}
	return f.spread(least, most, failing)
}

// spread returns numbers from least to most, of which the failing part lies outside each bound.
func (b bounds) spread(least, most decimal.Decimal, failing ppm) func(ppm) decimal.Decimal {
	low, high, from, to := least, most, ppm(0), whole
	if b.low.Valid {
		low, from = b.low.Decimal, failing
	}
	if b.high.Valid {
		high, to = b.high.Decimal, whole-failing
	}
	return func(standing ppm) decimal.Decimal {
		switch {
		case standing < from:
			return (standing * whole / from).between(least, low)
		case standing >= to:
			return ((standing - to) * whole / (whole - to)).between(high, most)
		}
		return ((standing - from) * whole / (to - from)).between(low, high)
	}
}

// extent guesses the ends of a field's scale from its name and the numbers that it is compared with.
func (f *field) extent() (least, most decimal.Decimal) {
	if f.hint != nil && len(f.hint.Keys) > 0 {
		return f.hint.Field("min").Number, f.hint.Field("max").Number
	}
	largest := decimal.Zero
	for _, mark := range f.marks {
		largest = decimal.Max(largest, mark.Abs())
	}
	switch {
	case f.name == couponColumn:
		most = largest.Add(num.Int(4))
	case largest.IsZero() && f.isCalled("yield"):
		most = decimal.New(7, -2)
	case largest.IsZero() && f.isCalled("growth margin roe roa roic return rate volatility"):
		most = decimal.New(3, -1)
	case f.isCalled(fractionWords) && !f.isCalled("score") && largest.LessThanOrEqual(num.One):
		most = num.One
	case largest.IsZero(), f.isCalled("score") && largest.GreaterThan(num.Int(10)) && largest.LessThan(num.Int(100)):
		most = num.Int(100)
	case largest.LessThan(num.One) && largest.GreaterThan(decimal.New(25, -2)):
		most = num.One
	case largest.LessThan(num.Int(100)) && largest.GreaterThan(num.Int(25)):
		most = num.Int(100)
	case f.high.Valid:
		most = largest.Mul(num.Int(2))
	default:
		most = largest.Mul(num.Int(4))
	}
	if slices.ContainsFunc(f.marks, decimal.Decimal.IsNegative) || f.low.Valid && f.low.Decimal.IsZero() && !f.isCalled(fractionWords) {
		return most.Neg(), most
	} else if f.sides() == 0 {
		return num.Div(most, num.Int(20)), most
	}
	return decimal.Zero, most
}

// written rounds a field's value as a vendor might.
func (f *field) written(n decimal.Decimal) string {
	switch m := f.measure(); {
	case m == shareCount || m == floatCount, m == scale && f.isCalled("count years days months number employees rank level tier"):
		return n.Round(0).String()
	case m == faceAmount:
		return significant(n, 2).String()
	case m == scale:
		return significant(n, 4).String()
	}
	return significant(n, 5).String()
}

func significant(n decimal.Decimal, digits int) decimal.Decimal {
	return n.Round(int32(digits-n.NumDigits()) - n.Exponent())
}
