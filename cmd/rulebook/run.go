package main

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/internal/report"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newRunCommand) }

type runCommand struct {
	inputs
	out, holdings string
	strict        bool
	report        bool
	reportBy      []string
	format        format
}

func newRunCommand() *cobra.Command {
	var r runCommand
	command := &cobra.Command{
		Use:     "run SPEC... (--data DIR | --sample) [--out DIR]",
		GroupID: designGroup,
		Short:   "Calculate an index from its base date on",
		Long: `Calculates every business day, prints a summary, and writes levels.csv,
reviews.csv, events.csv, holdings.csv and manifest.json into --out. A run that
fails or is interrupted leaves earlier output as it was.

Several specs share one reading of the data. Each gets a folder in --out, named
by its index id, and one that fails does not stop the others.`,
		Example: `  rulebook run specs/inspire-100.hcl --sample
  rulebook run my-index.hcl --data data --out out --report
  rulebook run my-index.hcl --data data --out out --start 2015-01-02 --set size=50
  rulebook run family/*.hcl --data data --out out`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE:              r.runAll,
	}
	r.addRunFlags(command)
	addFolderFlag(command, &r.out, "out", "write the results into the folder `DIR`")
	addChoiceFlag(command, &r.holdings, "holdings", "which days holdings.csv has", "last", "daily")
	command.Flags().BoolVar(&r.strict, "strict", false, "treat warnings as errors")
	command.Flags().BoolVar(&r.report, "report", false, "also write report.html, into --out or else the current folder")
	command.Flags().StringSliceVar(&r.reportBy, "report-by", nil, "write the report, with weights by this `FIELD` of the data too; may be repeated")
	addFormatFlag(command, &r.format)
	return command
}

func (r *runCommand) job(plan *rules.Plan, data *market.Market) backtest.Job {
	job := backtest.Job{Plan: plan, Data: data, Options: r.options(), Out: r.out, DailyHoldings: r.holdings == "daily", Strict: r.strict, Version: version(),
		Arguments: backtest.Arguments{Sample: r.sample, Start: r.start, To: r.to, Set: r.set, Holdings: r.holdings}}
	if r.baseLevel.Valid {
		job.Arguments.BaseLevel = r.baseLevel.Decimal.String()
	}
	return job
}

func (r *runCommand) run(ctx context.Context, job backtest.Job) (*backtest.Summary, error) {
	if !r.report {
		return backtest.Run(ctx, job)
	}
	page, err := report.Attach(&job, r.reportBy)
	if err != nil {
		return nil, err
	}
	summary, err := backtest.Run(ctx, job)
	if err == nil && job.Out == "" {
		err = page.WriteAlone(summary)
	}
	return summary, err
}

func (r *runCommand) runAll(command *cobra.Command, paths []string) error {
	several := len(paths) > 1
	if r.report = r.report || len(r.reportBy) > 0; r.report {
		r.extra = report.Needs(r.reportBy)
	}
	if several && r.report && r.out == "" {
		return usagef("reports of several specs need --out DIR")
	}
	specs, err := r.newBatch(paths, several && r.out != "")
	if err != nil {
		return err
	}
	err = specs.do(command, func(plan *rules.Plan, data *market.Market) (result, error) {
		job := r.job(plan, data)
		if !several {
			bar := newProgress(plan.ID + ", days")
			defer bar.clear()
			job.Progress = bar.update
		} else if r.out != "" {
			job.Out = filepath.Join(r.out, plan.ID)
		}
		return r.run(command.Context(), job)
	})
	if err != nil {
		return err
	}
	return specs.print(command, r.format)
}
