package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/internal/golden"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newCheckCommand) }

type checkCommand struct {
	inputs
	strict bool
	format format
}

// checked is one spec's problems, and the report on its data if there is any.
type checked struct {
	Spec     string          `json:"spec"`
	OK       bool            `json:"ok"`
	Problems []problem       `json:"problems"`
	Data     *quality.Report `json:"data,omitempty"`

	plan *rules.Plan
	err  error
	// untried says why the data was not put to a run.
	untried string
}

type problem struct {
	Summary string `json:"summary"`
	Detail  string `json:"detail,omitempty"`
	Remedy  string `json:"remedy,omitempty"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Rule    string `json:"rule,omitempty"`
	Clause  string `json:"clause,omitempty"`
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	command := &cobra.Command{
		Use:     "check SPEC... [--data DIR]",
		GroupID: designGroup,
		Short:   "Find the mistakes in specs, and in their data",
		Long: `Reports every problem in a spec at once, with no data: names, types, dates and
limits that cannot hold.

With --data it also says how each file was understood, how well each field is
covered, and what looks wrong in the data. If the closes reach back to the base
date, it tries the whole run, and so fails where run would.`,
		Example: `  rulebook check specs/*.hcl
  rulebook check my-index.hcl --data data --strict`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE:              c.run,
	}
	c.addDataFlag(command)
	c.addSetFlag(command)
	c.addBaseFlags(command)
	c.addToFlag(command)
	command.Flags().BoolVar(&c.strict, "strict", false, "treat warnings as errors")
	addFormatFlag(command, &c.format)
	return command
}

func (c *checkCommand) run(command *cobra.Command, paths []string) error {
	var results []*checked
	var plans []*rules.Plan
	for _, path := range paths {
		result := &checked{Spec: path}
		if golden.IsTestFile(path) {
			_, result.err = golden.Read(path)
		} else if result.plan, result.err = c.plan(path); result.err == nil {
			plans = append(plans, result.plan)
		}
		results = append(results, result)
	}
	if c.hasMarket() && len(plans) > 0 {
		data, err := c.market(plans...)
		for _, result := range results {
			if result.plan != nil && err != nil {
				result.err = err
			} else if result.plan != nil {
				c.checkData(command.Context(), result, data)
			}
		}
	}
	var outcome error
	for _, result := range results {
		if result.OK, result.Problems = result.err == nil, problemsIn(result.err); !result.OK {
			outcome = errReported
		}
		if c.format == textFormat {
			if err := result.print(command.OutOrStdout(), command.ErrOrStderr()); err != nil {
				return err
			}
		}
	}
	if c.format == jsonFormat {
		if err := printJSON(command.OutOrStdout(), results); err != nil {
			return err
		}
	}
	return outcome
}

func (c *checkCommand) checkData(ctx context.Context, result *checked, data *market.Market) {
	plan := result.plan
	result.Data = quality.Check(data, plan.Needs, plan.Calendar, quality.Options{To: c.to, Currency: plan.Currency})
	if start := cmp.Or(c.start, plan.BaseDate); result.Data.Prices.First <= start && start <= result.Data.Prices.Last {
		_, result.err = backtest.Run(ctx, backtest.Job{Plan: plan, Data: data, Options: c.options(), Strict: c.strict})
		return
	}
	// A snapshot may still serve a review. Starting an index tries its fields, bond terms and decisions.
	_, err := interpreter.New(plan, data, c.options())
	result.err = errors.Join(err, result.Data.Err(c.strict))
	result.untried = fmt.Sprintf(", but no run was tried: the closes do not cover %s; see --start", cmp.Or(c.start, plan.BaseDate))
}

func (r *checked) print(stdout, stderr io.Writer) error {
	if r.Data != nil {
		if err := r.Data.WriteText(stdout); err != nil {
			return err
		}
		fmt.Fprintln(stdout)
	}
	if !r.OK {
		printError(stderr, r.err)
		fmt.Fprintln(stderr)
		return nil
	}
	_, err := fmt.Fprintf(stdout, "%s: ok%s\n", r.Spec, r.untried)
	return err
}

func problemsIn(err error) []problem {
	problems := []problem{}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			problems = append(problems, problemsIn(part)...)
		}
		return problems
	}
	diagnostics, _ := errors.AsType[dsl.Diagnostics](err)
	if one, ok := errors.AsType[*dsl.Diagnostic](err); ok {
		diagnostics = dsl.Diagnostics{one}
	} else if err != nil && diagnostics == nil {
		return append(problems, problem{Summary: "Bad data", Detail: err.Error()})
	}
	for _, d := range diagnostics {
		p := problem{Summary: d.Summary, Detail: d.Detail, Remedy: d.Remedy, Rule: d.Rule, Clause: d.Clause}
		if p.Line, p.Column = d.Range.Position(); p.Line > 0 {
			p.File = d.Range.Source.Path
		}
		problems = append(problems, p)
	}
	return problems
}
