package main

import (
	"errors"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// inputs are the flags that say what to calculate. They mean the same in every command.
type inputs struct {
	data      string
	sample    bool
	set       map[string]string
	start, to date.Date
	baseLevel decimal.NullDecimal
	// extra is what a command reads of the data for its own output.
	extra market.Needs
}

func (in *inputs) addDataFlag(command *cobra.Command) {
	addFolderFlag(command, &in.data, "data", "read the tables in the folder `DIR`")
}

// addMarketFlags adds --data and --sample, of which one may be given.
func (in *inputs) addMarketFlags(command *cobra.Command) {
	in.addDataFlag(command)
	command.Flags().BoolVar(&in.sample, "sample", false, "use an invented market that suits the spec")
	command.MarkFlagsMutuallyExclusive("data", "sample")
}

func (in *inputs) addSetFlag(command *cobra.Command) {
	command.Flags().Var(&parsedFlag{kind: "NAME=VALUE", take: func(text string) error {
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			return errors.New("write it as NAME=VALUE, like size=50")
		}
		if in.set == nil {
			in.set = map[string]string{}
		}
		in.set[name] = value
		return nil
	}}, "set", "override a param; may be repeated")
	_ = command.RegisterFlagCompletionFunc("set", cobra.NoFileCompletions)
}

// addBaseFlags adds --start and --base-level.
func (in *inputs) addBaseFlags(command *cobra.Command) {
	addDateFlag(command, &in.start, "start", "start on this day instead of the base date")
	addNumberFlag(command, &in.baseLevel, "base-level", "start at this level instead of the spec's")
}

func (in *inputs) addToFlag(command *cobra.Command) {
	addDateFlag(command, &in.to, "to", "stop after this day (default: the last date in prices)")
}

// addRunFlags adds every flag of a command that calculates an index over its history.
func (in *inputs) addRunFlags(command *cobra.Command) {
	in.addMarketFlags(command)
	in.addSetFlag(command)
	in.addBaseFlags(command)
	in.addToFlag(command)
}

func (in *inputs) hasMarket() bool { return in.data != "" || in.sample }

// requireMarket is for commands that cannot do without one.
func (in *inputs) requireMarket() error {
	switch {
	case !in.hasMarket():
		return usagef("give --data DIR, or --sample for an invented market")
	case in.baseLevel.Valid && !in.baseLevel.Decimal.IsPositive():
		return usagef("--base-level must be above zero")
	}
	return nil
}

func (in *inputs) plan(path string) (*rules.Plan, error) {
	return rules.Load(path, rules.Options{Set: in.set})
}

func (in *inputs) needs(plans []*rules.Plan) market.Needs {
	needs := in.extra
	for _, plan := range plans {
		needs = needs.Merge(plan.Needs)
	}
	return needs
}

// market loads the data once for all the plans, or invents a market that suits them all.
func (in *inputs) market(plans ...*rules.Plan) (*market.Market, error) {
	needs := in.needs(plans)
	if !in.sample {
		return market.Load(in.data, needs)
	}
	tables, err := sample.Tables(sample.Options{Start: in.start, To: in.to}, plans...)
	if err != nil {
		return nil, err
	}
	return market.Build(needs, tables...)
}

// load returns one spec's plan and its market.
func (in *inputs) load(path string) (*rules.Plan, *market.Market, error) {
	if err := in.requireMarket(); err != nil {
		return nil, nil, err
	}
	plan, err := in.plan(path)
	if err != nil {
		return nil, nil, err
	}
	data, err := in.market(plan)
	return plan, data, err
}

func (in *inputs) options() interpreter.Options {
	return interpreter.Options{Start: in.start, To: in.to, BaseLevel: in.baseLevel.Decimal}
}
