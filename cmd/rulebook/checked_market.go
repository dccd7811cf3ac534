package main

import (
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// checkedMarket is market for commands that calculate without writing a run.
// It makes run's checks of the data. What depends on the members is left to [quality.Report.Watch].
func (in *inputs) checkedMarket(plans ...*rules.Plan) (*market.Market, *quality.Report, error) {
	data, err := in.market(plans...)
	if err != nil {
		return nil, nil, err
	}
	needs := in.needs(plans)
	if err := data.Supplies(needs); err != nil {
		return nil, nil, err
	}
	report := quality.Check(data, needs, plans[0].Calendar, quality.Options{To: in.to, Currency: plans[0].Currency})
	return data, report, report.Err(false)
}
