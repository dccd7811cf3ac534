// Package bounds moves weights as little as possible until they meet floors and caps.
//
// Names that no bound touches keep their proportions to each other, and so do
// the free names inside a bounded group. Where groups are nested or apart the
// answer is exact. Where they overlap, as sectors and countries do, it is
// approached in rounds until every bound holds to 18 decimals.
package bounds

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// Rule is the caller's number for a floor or cap.
type Rule int

// NoRule stands for the natural bounds of 0 and 1.
const NoRule Rule = -1

// Bound is a floor or a cap on the total weight of some names.
type Bound struct {
	Rule    Rule
	Names   []int
	At      decimal.Decimal
	IsFloor bool
}

// Solution is the bounded weights.
type Solution struct {
	Weights []decimal.Decimal
	// Spare is the weight that no name could take.
	Spare decimal.Decimal
	// Caps are the rules that left it over.
	Caps []Rule
}

// Conflict says which bounds cannot hold together. Where the reason is one sum,
// the names of Rules must hold at least Least but may hold only Most.
type Conflict struct {
	Rules       []Rule
	Least, Most decimal.NullDecimal
}

// Tolerance is far above the rounding of 24-digit weights and far below any published digit.
var Tolerance = decimal.New(1, -18)

// Exceeds reports whether a is above b by more than rounding.
func Exceeds(a, b decimal.Decimal) bool {
	return num.Cmp(a, b) > 0 && num.Cmp(num.Sub(a, b), Tolerance) > 0
}

// Solve returns weights with the given total that meet every bound, or, where
// the caps leave too little room, that fill them.
func Solve(weights []decimal.Decimal, total decimal.Decimal, all []Bound) (Solution, *Conflict) {
	limits := make([]limit, len(weights))
	for i := range limits {
		limits[i] = limit{low: edge{decimal.Zero, NoRule}, high: edge{num.One, NoRule}}
	}
	var groups []Bound
	for _, b := range all {
		if len(b.Names) > 1 {
			groups = append(groups, b)
		} else if l := &limits[b.Names[0]]; b.IsFloor && num.Cmp(b.At, l.low.at) > 0 {
			l.low = edge{b.At, b.Rule}
		} else if !b.IsFloor && num.Cmp(b.At, l.high.at) < 0 {
			l.high = edge{b.At, b.Rule}
		}
	}
	for _, l := range limits {
		if Exceeds(l.low.at, l.high.at) {
			return Solution{}, conflict(l.low.at, l.high.at, l.low.rule, l.high.rule)
		}
	}
	slices.SortStableFunc(groups, func(a, b Bound) int { return cmp.Compare(len(a.Names), len(b.Names)) })
	layers := nestedLayers(groups, len(weights))
	if len(layers) > 1 {
		return solveInRounds(weights, total, limits, layers)
	}
	return solveNested(weights, total, limits, groups)
}

func conflict(least, most decimal.Decimal, rules ...Rule) *Conflict {
	return &Conflict{distinct(rules), decimal.NewNullDecimal(least), decimal.NewNullDecimal(most)}
}

func distinct(rules []Rule) []Rule {
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(rules))), func(r Rule) bool { return r == NoRule })
}
