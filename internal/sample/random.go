package sample

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// ppm is a fraction in millionths.
type ppm int64

const (
	whole   ppm = 1_000_000
	percent ppm = whole / 100
)

func (p ppm) of(n int64) int64 {
	return n/int64(whole)*int64(p) + n%int64(whole)*int64(p)/int64(whole)
}

func (p ppm) times(q ppm) ppm { return p * q / whole }

func (p ppm) decimal() decimal.Decimal { return decimal.New(int64(p), -6) }

// between returns the number that lies this part of the way from low to high.
func (p ppm) between(low, high decimal.Decimal) decimal.Decimal {
	return low.Add(num.Mul(high.Sub(low), p.decimal()))
}

// dice is a random number that depends only on the path of names and numbers
// that led to it, so one more draw never disturbs another.
type dice uint64

const seed dice = 20120201

// at mixes a number in, with the finaliser of SplitMix64.
func (d dice) at(n int) dice {
	d += dice(n+1) * 0x9e3779b97f4a7c15
	d = (d ^ d>>30) * 0xbf58476d1ce4e5b9
	d = (d ^ d>>27) * 0x94d049bb133111eb
	return d ^ d>>31
}

func (d dice) named(name string) dice {
	for i := range len(name) {
		d = d.at(int(name[i]))
	}
	return d
}

func (d dice) below(n int) int { return int(d % dice(n)) }

func (d dice) within(low, high ppm) ppm { return low + ppm(d%dice(high-low)) }

func (d dice) chance(p ppm) bool { return d.within(0, whole) < p }

// bell is nearly normal, as the sum of four even draws.
func (d dice) bell(deviation ppm) ppm {
	const mean, spread = 2 * 0xffff, 37837
	return (ppm(d&0xffff+d>>16&0xffff+d>>32&0xffff+d>>48) - mean) * deviation / spread
}

// standings spreads n places evenly from 0 to 1, in a random order.
func (d dice) standings(n int) []ppm {
	standings := make([]ppm, n)
	for rank, i := range orderBy(n, func(a, b int) int { return cmp.Compare(d.at(a), d.at(b)) }) {
		standings[i] = whole * ppm(2*rank+1) / ppm(2*n)
	}
	return standings
}

func orderBy(n int, compare func(a, b int) int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, compare)
	return order
}

func pick[T any](items []T, standing ppm) T { return items[standing.of(int64(len(items)))] }

// curve turns a standing into a number, by straight lines between evenly spaced points.
type curve []decimal.Decimal

func curveOf(points ...string) curve {
	c := make(curve, len(points))
	for i, point := range points {
		c[i] = decimal.RequireFromString(point)
	}
	return c
}

func (c curve) at(standing ppm) decimal.Decimal {
	along := standing * ppm(len(c)-1)
	return (along % whole).between(c[along/whole], c[along/whole+1])
}
