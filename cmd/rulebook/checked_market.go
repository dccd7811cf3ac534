package main

import (
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// checkedMarket is market for commands that calculate without writing a run.
// It refuses the data that run refuses, and returns the same warnings about it.
func (in *inputs) checkedMarket(plans ...*rules.Plan) (*market.Market, []string, error) {
	data, err := in.market(plans...)
	if err != nil {
		return nil, nil, err
	}
	var needs market.Needs
	for _, plan := range plans {
		needs = needs.Merge(plan.Needs)
	}
	if err := data.Supplies(needs); err != nil {
		return nil, nil, err
	}
	report := quality.Check(data, needs, plans[0].Calendar, quality.Options{To: in.to, Currency: plans[0].Currency})
	return data, append([]string{}, report.Warnings()...), report.Err(false)
}
