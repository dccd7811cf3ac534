package bounds

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// limit is the range of one name's weight, with the rules that set its ends.
type limit struct{ low, high edge }

type edge struct {
	at   decimal.Decimal
	rule Rule
}

// solveNested takes groups from the smallest up. A group at its cap gives each
// name a certain weight, and no name can ever have more: so the group's cap
// becomes a cap on each name, and what is left is a problem without groups.
func solveNested(weights []decimal.Decimal, total decimal.Decimal, limits []limit, groups []Bound) (Solution, *Conflict) {
	limits = slices.Clone(limits)
	everyone := make([]int, len(weights))
	for i, weight := range weights {
		everyone[i] = i
		if weight.IsZero() { // No proportion of nothing is more than nothing.
			limits[i].high.at = limits[i].low.at
		}
	}
	for _, g := range groups {
		r := rangeOf(limits, g.Names)
		switch {
		case g.IsFloor && Exceeds(g.At, r.most):
			return Solution{}, conflict(g.At, r.most, append(r.caps, g.Rule)...)
		case !g.IsFloor && Exceeds(r.least, g.At):
			return Solution{}, conflict(r.least, g.At, append(r.floors, g.Rule)...)
		case g.IsFloor && Exceeds(g.At, r.least), !g.IsFloor && Exceeds(r.most, g.At):
			tighten(limits, g, fill(weights, limits, g.Names, g.At))
		}
	}
	r := rangeOf(limits, everyone)
	if Exceeds(r.least, total) {
		return Solution{}, conflict(r.least, total, r.floors...)
	}
	solution := Solution{Weights: fill(weights, limits, everyone, total)}
	if Exceeds(total, r.most) {
		solution.Spare, solution.Caps = num.Sub(total, r.most), r.caps
	}
	return solution, nil
}

func tighten(limits []limit, g Bound, shares []decimal.Decimal) {
	for k, i := range g.Names {
		end := &limits[i].high
		if g.IsFloor {
			end = &limits[i].low
		}
		if num.Cmp(shares[k], end.at) != 0 {
			*end = edge{shares[k], g.Rule}
		}
	}
}

// reach is the least and most that some names can hold together.
type reach struct {
	least, most  decimal.Decimal
	floors, caps []Rule
}

func rangeOf(limits []limit, names []int) reach {
	var r reach
	var least, most num.Sum
	for _, i := range names {
		low, high := limits[i].low, limits[i].high
		if !low.at.IsZero() {
			least.Add(low.at)
		}
		most.Add(high.at)
		if !slices.Contains(r.floors, low.rule) {
			r.floors = append(r.floors, low.rule)
		}
		if !slices.Contains(r.caps, high.rule) {
			r.caps = append(r.caps, high.rule)
		}
	}
	r.least, r.most, r.caps = least.Total(), most.Total(), distinct(r.caps)
	return r
}

// fill shares a total among names in proportion to their weights, within their
// limits. Each pass pins the names on the side that is further out of bounds,
// which are sure to stay there, so it ends within one pass a name.
func fill(weights []decimal.Decimal, limits []limit, names []int, total decimal.Decimal) []decimal.Decimal {
	shares := make([]decimal.Decimal, len(names))
	var free []int
	for k, i := range names {
		if weights[i].IsZero() {
			shares[k], total = limits[i].low.at, num.Sub(total, limits[i].low.at)
		} else {
			free = append(free, k)
		}
	}
	for len(free) > 0 {
		var sum, excess, shortfall num.Sum
		for _, k := range free {
			sum.Add(weights[names[k]])
		}
		whole, sides := sum.Total(), make([]int, len(names))
		for _, k := range free {
			l := limits[names[k]]
			shares[k] = num.MulDiv(weights[names[k]], total, whole)
			if num.Cmp(shares[k], l.high.at) > 0 {
				sides[k] = 1
				excess.Add(num.Sub(shares[k], l.high.at))
			} else if shares[k].IsNegative() || !l.low.at.IsZero() && num.Cmp(shares[k], l.low.at) < 0 {
				sides[k] = -1
				shortfall.Add(num.Sub(l.low.at, shares[k]))
			}
		}
		if excess.Total().IsZero() && shortfall.Total().IsZero() {
			break
		}
		pinned := 1
		if num.Cmp(excess.Total(), shortfall.Total()) < 0 {
			pinned = -1
		}
		free = slices.DeleteFunc(free, func(k int) bool {
			if sides[k] != pinned {
				return false
			}
			if shares[k] = limits[names[k]].high.at; pinned < 0 {
				shares[k] = limits[names[k]].low.at
			}
			total = num.Sub(total, shares[k])
			return true
		})
	}
	return shares
}
