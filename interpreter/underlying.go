package interpreter

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// underlyingOptions starts another index on its own base date, unless this one has been moved.
func (x *Index) underlyingOptions(u *rules.Underlying) (Options, error) {
	options := Options{To: x.options.To}
	if x.state.Start == x.plan.BaseDate {
		return options, nil
	}
	var err error
	options.Start, err = u.Plan.Calendar.Preceding(x.state.Start)
	return options, err
}

// securitiesOf returns the market that the index selects from: the data itself,
// or the component indices priced at their published levels.
func (x *Index) securitiesOf(data *market.Market) (*market.Market, error) {
	if len(x.plan.Components) == 0 {
		return data, nil
	}
	securities := market.Table{Name: "securities", Columns: []string{"id", "currency"}}
	prices := market.Table{Name: "prices", Columns: []string{"date", "id", "close"}}
	for _, c := range x.plan.Components {
		options, err := x.underlyingOptions(c)
		if err != nil {
			return nil, err
		}
		days, err := Run(c.Plan, data, options)
		if err != nil {
			return nil, fmt.Errorf("in %s: %w", c.Rule, err)
		}
		securities.Rows = append(securities.Rows, []string{c.Name, string(c.Variant.Currency)})
		for _, day := range days {
			prices.Rows = append(prices.Rows, []string{day.Date.String(), c.Name, day.Levels[slices.Index(c.Plan.Variants, c.Variant)].String()})
		}
	}
	return market.Build(market.Needs{}, securities, prices)
}

// parentRun is the parent index, calculated as far as the rules have asked.
type parentRun struct {
	index   *Index
	weights map[date.Date]map[market.Security]decimal.Decimal
}

func (x *Index) parentWeights(day date.Date) (map[market.Security]decimal.Decimal, error) {
	const daysRemembered = 64
	if x.parent == nil {
		x.parent = &parentRun{weights: map[date.Date]map[market.Security]decimal.Decimal{}}
	}
	if weights, ok := x.parent.weights[day]; ok {
		return weights, nil
	}
	portfolio, err := x.parentPortfolio(day)
	if err != nil {
		return nil, fmt.Errorf("in the parent index: %w", err)
	}
	weights := map[market.Security]decimal.Decimal{}
	for _, h := range portfolio.Holdings {
		if s, ok := x.market.Lookup(h.ID); ok {
			weights[s] = h.Weight
		}
	}
	if len(x.parent.weights) >= daysRemembered {
		clear(x.parent.weights)
	}
	x.parent.weights[day] = weights
	return weights, nil
}

func (x *Index) parentPortfolio(day date.Date) (Portfolio, error) {
	u := x.plan.Parent
	day, err := u.Plan.Calendar.Preceding(day)
	if err != nil {
		return Portfolio{}, err
	}
	if x.parent.index == nil || x.parent.index.Date() > day {
		options, err := x.underlyingOptions(u)
		if err != nil {
			return Portfolio{}, err
		}
		if x.parent.index, err = New(u.Plan, x.data, options); err != nil {
			return Portfolio{}, err
		}
	}
	parent := x.parent.index
	if day < parent.state.Start {
		return Portfolio{}, fmt.Errorf("it starts on %s, and its members are needed on %s; start this index later", parent.state.Start, day)
	}
	for parent.Date() < day {
		if _, err := parent.Step(); err != nil {
			return Portfolio{}, err
		}
	}
	portfolios, err := parent.Portfolios()
	if err != nil {
		return Portfolio{}, err
	}
	return portfolios[slices.IndexFunc(portfolios, func(p Portfolio) bool { return p.Variant == u.Variant.Name })], nil
}
