// Package sample invents a market that suits a spec.
package sample

import (
	"errors"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Options move the invented period. Zero dates follow the first plan.
type Options struct{ Start, To date.Date }

// Tables returns one invented market that suits all the plans.
func Tables(Options, ...*rules.Plan) ([]market.Table, error) {
	return nil, errors.New("this build cannot invent a market; give --data DIR")
}
