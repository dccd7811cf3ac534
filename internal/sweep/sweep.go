// Package sweep runs one spec under many settings of its params, on one market.
package sweep

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/shopspring/decimal"
	"golang.org/x/sync/errgroup"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/chart"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/internal/stats"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Sweep is the settings to try and, once it has run, what each gave.
type Sweep struct {
	Index   string `json:"index"`
	Name    string `json:"name"`
	Variant string `json:"variant"`
	// Invented marks a sweep on the sample market.
	Invented bool       `json:"invented"`
	From     date.Date  `json:"from,omitzero"`
	To       date.Date  `json:"to,omitzero"`
	Varied   Grid       `json:"varied"`
	Settings []*Setting `json:"settings"`
	// Warnings are about the data.
	Warnings []string `json:"warnings"`
}

// Setting is one value for each param, with its outcome or its error.
type Setting struct {
	Params map[string]string `json:"params"`
	*Outcome
	Error string `json:"error,omitempty"`

	plan *rules.Plan
	err  error
}

// Outcome is what a setting's run comes to. Its concentration is the last day's.
type Outcome struct {
	Level decimal.Decimal `json:"level"`
	stats.Performance
	YearlyTurnover decimal.NullDecimal `json:"yearly_turnover"`
	stats.Concentration

	from, to date.Date
	// levels are kept only if there are few enough settings to draw them.
	levels stats.Series
}

// New compiles the spec under each setting, with the fixed params as well. It fails if none compiles.
// An empty variant is the spec's first.
func New(path string, grid Grid, fixed map[string]string, variant string) (*Sweep, error) {
	s := &Sweep{Varied: grid, Settings: grid.settings(), Warnings: []string{}}
	for _, setting := range s.Settings {
		setting.compile(path, fixed)
	}
	plans := s.Plans()
	if len(plans) == 0 {
		return nil, s.Settings[0].err
	}
	var variants []string
	for _, v := range plans[0].Variants {
		variants = append(variants, v.Name)
	}
	if s.Index, s.Name, s.Variant = plans[0].ID, plans[0].Name, cmp.Or(variant, variants[0]); !slices.Contains(variants, s.Variant) {
		return nil, &dsl.Diagnostic{Summary: "Unknown variant", Detail: fmt.Sprintf("%s has no variant %q.", path, variant), Remedy: dsl.Suggest(variant, variants)}
	}
	return s, nil
}

// Plans returns those that compiled, for the market to supply.
func (s *Sweep) Plans() (plans []*rules.Plan) {
	for _, setting := range s.Settings {
		if setting.plan != nil {
			plans = append(plans, setting.plan)
		}
	}
	return plans
}

// Run calculates the settings side by side. It fails only if it is interrupted.
func (s *Sweep) Run(ctx context.Context, data *market.Market, findings *quality.Report, options interpreter.Options, progress func(done, all int)) error {
	s.Warnings = append(s.Warnings, findings.Warnings()...)
	var workers errgroup.Group
	var finishing sync.Mutex
	workers.SetLimit(runtime.GOMAXPROCS(0))
	done := 0
	for _, setting := range s.Settings {
		workers.Go(func() error {
			if setting.err == nil && ctx.Err() == nil {
				setting.Outcome, setting.err = s.calculate(ctx, setting.plan, data, findings, options)
			}
			finishing.Lock()
			defer finishing.Unlock()
			done++
			progress(done, len(s.Settings))
			return ctx.Err()
		})
	}
	if err := workers.Wait(); err != nil {
		return err
	}
	for _, setting := range s.Settings {
		if setting.err != nil {
			setting.Error = setting.err.Error()
		} else {
			s.From, s.To = setting.from, setting.to
		}
	}
	return nil
}

func (s *Sweep) calculate(ctx context.Context, plan *rules.Plan, data *market.Market, findings *quality.Report, options interpreter.Options) (*Outcome, error) {
	spoiled := findings.Watch(&options)
	h, err := history.Run(ctx, plan, data, options)
	if err = cmp.Or(spoiled(), err); err != nil {
		return nil, err
	}
	levels := h.Levels[slices.Index(plan.Variants, plan.Variant(s.Variant))]
	o := &Outcome{Level: levels.Last().Value, Performance: levels.Performance(), YearlyTurnover: h.YearlyTurnover(), Concentration: h.Last.Concentration(),
		from: levels[0].Date, to: levels.Last().Date}
	if len(s.Settings) <= chart.Colours {
		o.levels = levels
	}
	return o, nil
}

// Failed counts the settings that have an error.
func (s *Sweep) Failed() (count int) {
	for _, setting := range s.Settings {
		if setting.err != nil {
			count++
		}
	}
	return count
}
