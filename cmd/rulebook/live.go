package main

import (
	"cmp"
	"os"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/live"
	"github.com/rulebook/rulebook/internal/operate"
)

func init() { commands = append(commands, newLiveCommand) }

type liveCommand struct {
	operation
	day    date.Date
	ticks  string
	follow bool
}

func newLiveCommand() *cobra.Command {
	var c liveCommand
	command := &cobra.Command{
		Use:     "live SPEC --data DIR --ledger FILE [--ticks FILE [--follow]]",
		GroupID: operateGroup,
		Short:   "Calculate levels during the day, from ticks",
		Long: `Reads ticks of time, id and price, as CSV or JSON lines, and writes each
variant's level at the interval and within the hours of the spec's live block.
An exchange rate has an id such as EUR/USD.

It starts from the open after the last close, and never writes to the ledger.
Times come from the ticks, so a replay gives the same output. A bad or late
tick is skipped, and counted on standard error at the end.`,
		Example: `  feed | rulebook live my-index.hcl --data data --ledger indices.db
  rulebook live my-index.hcl --data data --ledger indices.db --ticks today.csv --follow
  rulebook live my-index.hcl --data data --ledger indices.db --ticks old.csv --date 2025-03-21`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, args []string) error {
			if c.follow && c.ticks == "" {
				return usagef("--follow needs --ticks FILE")
			}
			return c.withJob(args[0], ledger.Read, func(job *operate.Job) error { return c.run(command, job) })
		},
	}
	c.addJobFlags(command)
	c.addBaseFlags(command)
	addDateFlag(command, &c.day, "date", "the ticks' day (default: the first business day that is not closed)")
	command.Flags().StringVar(&c.ticks, "ticks", "", "read the ticks from `FILE` instead of standard input")
	command.Flags().BoolVar(&c.follow, "follow", false, "wait for the file to grow, until a tick is after the day's last level")
	addFormatFlag(command, &c.format, csvFormat)
	return command
}

func (c *liveCommand) run(command *cobra.Command, job *operate.Job) error {
	morning, err := job.Morning(command.Context(), c.day)
	if err != nil {
		return err
	}
	feed := command.InOrStdin()
	if c.ticks != "" {
		file, err := os.Open(c.ticks)
		if err != nil {
			return err
		}
		defer file.Close()
		if feed = file; c.follow {
			feed = live.Follow(command.Context(), file)
		}
	}
	options := live.Options{JSON: c.format == jsonFormat, Endless: c.follow, Warn: func(err error) { printError(command.ErrOrStderr(), err) }}
	counts, err := live.Run(job.Plan, morning, live.Interruptible(command.Context(), feed), command.OutOrStdout(), options)
	if counts == nil {
		return err
	}
	return cmp.Or(err, counts.WriteText(command.ErrOrStderr()), counts.Err())
}
