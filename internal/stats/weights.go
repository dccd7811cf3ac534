package stats

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Weights are the parts of an index. What they leave of 1 is cash.
type Weights map[market.ID]decimal.Decimal

// Turnover is the part of an index that changes hands on the way from one set
// of weights to another: half of all that is bought and sold, cash included.
func Turnover(from, to Weights) decimal.Decimal {
	var bought, sold num.Sum
	for id, weight := range to {
		if before := from[id]; num.Cmp(weight, before) > 0 {
			bought.Add(num.Sub(weight, before))
		} else {
			sold.Add(num.Sub(before, weight))
		}
	}
	for id, weight := range from {
		if _, stays := to[id]; !stays {
			sold.Add(weight)
		}
	}
	return decimal.Max(bought.Total(), sold.Total()).Round(places) // Cash makes up the smaller side.
}

// Concentration is how much of an index lies in few names.
type Concentration struct {
	Members    int             `json:"members"`
	Largest    decimal.Decimal `json:"largest_weight"`
	LargestTen decimal.Decimal `json:"largest_ten"`
	// Effective is the number of equal weights that would be as concentrated.
	Effective decimal.Decimal `json:"effective_members"`
}

// Concentration measures the weights.
func (w Weights) Concentration() Concentration {
	var m moments
	weights := make([]decimal.Decimal, 0, len(w))
	for _, weight := range w {
		weights = append(weights, weight)
		m.add(weight)
	}
	if !m.squares.IsPositive() {
		return Concentration{Members: len(w)}
	}
	slices.SortFunc(weights, func(a, b decimal.Decimal) int { return num.Cmp(b, a) })
	return Concentration{len(w), weights[0].Round(places), num.Total(weights[:min(10, len(weights))]).Round(places),
		num.MulDiv(m.sum, m.sum, m.squares).Round(places)}
}
