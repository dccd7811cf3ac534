package rules

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

func total(numbers []decimal.Decimal) value { return computed(num.Total(numbers)) }

func mean(numbers []decimal.Decimal) value {
	if len(numbers) == 0 {
		return emptyList
	}
	return quotient(num.Total(numbers), num.Int(len(numbers)))
}

func sorted(numbers []decimal.Decimal) []decimal.Decimal {
	return slices.SortedFunc(slices.Values(numbers), num.Cmp)
}

// quantile interpolates between sorted numbers, the first at 0 and the last at 1.
func quantile(numbers []decimal.Decimal, fraction decimal.Decimal) value {
	if len(numbers) == 0 {
		return emptyList
	}
	position := fraction.Mul(num.Int(len(numbers) - 1))
	below := int(position.IntPart())
	if position.IsInteger() {
		return numberValue(numbers[below])
	}
	gap := num.Sub(numbers[below+1], numbers[below])
	return computed(num.Add(numbers[below], gap.Mul(position.Sub(position.Floor()))))
}

// covariance divides the sum of products of deviations by divisor.
func covariance(xs, ys []decimal.Decimal, divisor int) value {
	if divisor < 1 {
		return missing("too few numbers")
	}
	return quotient(comovement(xs, ys), num.Int(len(xs)*divisor))
}

// comovement is n times the sum of products of deviations. It is exact, so the
// one-pass formula loses nothing.
func comovement(xs, ys []decimal.Decimal) decimal.Decimal {
	products := decimal.Zero
	for i, x := range xs {
		products = num.Add(products, x.Mul(ys[i]))
	}
	return num.Sub(products.Mul(num.Int(len(xs))), num.Total(xs).Mul(num.Total(ys)))
}

func root(v value) value {
	if v.missing {
		return v
	}
	return computedOrWhy(num.Sqrt(v.number))
}

func rises(numbers []decimal.Decimal) int {
	count := 0
	for i := len(numbers) - 1; i > 0 && num.Cmp(numbers[i], numbers[i-1]) > 0; i-- {
		count++
	}
	return count
}
