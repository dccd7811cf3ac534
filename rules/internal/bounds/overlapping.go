package bounds

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// Where the bounds cannot hold, the rounds pull against each other ever harder.
const maxRounds = 3000

var maxPull = decimal.New(1, 12)

// nestedLayers sorts groups, smallest first, into layers within which any two
// are nested or apart.
func nestedLayers(groups []Bound, names int) [][]Bound {
	var layers [][]Bound
	var outermost [][]*Bound // by layer and name
	for g := range groups {
		group := &groups[g]
		at := slices.IndexFunc(outermost, func(of []*Bound) bool { return swallows(group, of) })
		if at < 0 {
			at, layers, outermost = len(layers), append(layers, nil), append(outermost, make([]*Bound, names))
		}
		layers[at] = append(layers[at], *group)
		for _, i := range group.Names {
			outermost[at][i] = group
		}
	}
	return layers
}

// swallows reports whether the group holds all of every group that it touches.
func swallows(group *Bound, outermost []*Bound) bool {
	shared := map[*Bound]int{}
	for _, i := range group.Names {
		if inner := outermost[i]; inner != nil {
			shared[inner]++
		}
	}
	for inner, count := range shared {
		if count != len(inner.Names) {
			return false
		}
	}
	return true
}

// solveInRounds is Dykstra's method for relative entropy: it meets each layer
// in turn, first undoing what that layer did in the round before, until no
// layer has anything left to change.
func solveInRounds(weights []decimal.Decimal, total decimal.Decimal, limits []limit, layers [][]Bound) (Solution, *Conflict) {
	undo := make([][]decimal.Decimal, len(layers))
	for l := range undo {
		undo[l] = slices.Repeat([]decimal.Decimal{num.One}, len(weights))
	}
	settled, diverged := false, false
	for round := 0; round < maxRounds && !settled && !diverged; round++ {
		settled = true
		for l, layer := range layers {
			start := make([]decimal.Decimal, len(weights))
			for i := range start {
				start[i] = num.Mul(weights[i], undo[l][i])
			}
			next, problem := solveNested(start, total, limits, layer)
			if problem == nil && next.Spare.IsPositive() {
				problem = conflict(total, num.Sub(total, next.Spare), next.Caps...)
			}
			if problem != nil {
				return Solution{}, problem
			}
			var moved num.Sum
			for i, weight := range next.Weights {
				moved.Add(num.Sub(weight, weights[i]).Abs())
				if weight.IsPositive() {
					undo[l][i] = num.Div(start[i], weight)
				}
				diverged = diverged || num.Cmp(undo[l][i], maxPull) > 0
			}
			weights, settled = next.Weights, settled && num.Cmp(moved.Total(), Tolerance.Shift(-1)) < 0
		}
	}
	if settled {
		return Solution{Weights: weights}, nil
	}
	var rules []Rule
	for _, g := range slices.Concat(layers...) {
		rules = append(rules, g.Rule)
	}
	for _, l := range limits {
		rules = append(rules, l.low.rule, l.high.rule)
	}
	return Solution{}, &Conflict{Rules: distinct(rules)}
}
