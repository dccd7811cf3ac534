package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newCloseCommand) }

type closeCommand struct {
	operation
	operate.CloseOptions
}

func newCloseCommand() *cobra.Command {
	var c closeCommand
	command := &cobra.Command{
		Use:     "close SPEC... --data DIR --ledger FILE [--date D] [--out DIR]",
		GroupID: operateGroup,
		Short:   "Record the day's levels in a ledger",
		Long: `Closes every business day that the ledger lacks, from the base date in a new
one, and prints the last levels. A day is written whole or not at all, and
closing it again changes nothing.

A missing or stale price or a large move stops the close until it is accepted.
So does a spec or data that disagrees with a closed day, until it is corrected.

Several specs share one reading of the data, and one that fails does not stop
the others. The daily files go to --out, in a folder for each index and day.`,
		Example: `  rulebook close my-index.hcl --data data --ledger indices.db --out files
  rulebook close my-index.hcl --data data --ledger indices.db --accept "ACME is suspended"
  rulebook close family/*.hcl --data data --ledger indices.db --date 2025-03-21`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE:              c.run,
	}
	c.addJobFlags(command)
	c.addBaseFlags(command)
	addDateFlag(command, &c.To, "date", "close up to this day (default: the last date in prices)")
	command.Flags().StringVar(&c.Accept, "accept", "", "close in spite of the range checks' findings, for this `REASON`")
	addFolderFlag(command, &c.Out, "out", "write the daily files into the folder `DIR`")
	addFormatFlag(command, &c.format)
	return command
}

func (c *closeCommand) run(command *cobra.Command, paths []string) error {
	if err := requireWords(command, "accept", c.Accept); err != nil {
		return err
	}
	specs, err := c.newBatch(paths, c.Out != "")
	if err == nil && specs.hasWork() {
		err = c.closeAll(command, specs)
	}
	if err != nil {
		return err
	}
	return specs.print(command, c.format)
}

func (c *closeCommand) closeAll(command *cobra.Command, specs *batch) error {
	l, err := ledger.Open(c.ledger, ledger.Create)
	if err != nil {
		return err
	}
	defer l.Close()
	shared := operate.NewData(specs.shared)
	return specs.do(command, func(plan *rules.Plan, data *market.Market) (result, error) {
		job := c.job(plan, shared, l)
		if data != specs.shared {
			job.Data = operate.NewData(data)
		}
		if len(specs.items) == 1 {
			bar := newProgress("days")
			defer bar.clear()
			job.Progress = bar.update
		}
		return job.Close(command.Context(), c.CloseOptions)
	})
}
