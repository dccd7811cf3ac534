package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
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

// specClose is what became of one of several specs.
type specClose struct {
	Spec string `json:"spec"`
	*operate.Closed
	Error string `json:"error,omitempty"`
}

func (c *closeCommand) run(command *cobra.Command, paths []string) error {
	if err := requireWords(command, "accept", c.Accept); err != nil {
		return err
	}
	if err := c.requireMarket(); err != nil {
		return err
	}
	runs, plans := (&runCommand{inputs: c.inputs, out: c.Out}).compileAll(paths)
	results := make([]specClose, len(runs))
	if len(plans) > 0 {
		var shared *operate.Data
		if !c.sample {
			data, err := c.market(plans...)
			if err != nil {
				return err
			}
			shared = operate.NewData(data)
		}
		if err := c.closeAll(command, runs, shared, results); err != nil {
			return err
		}
	}
	if len(runs) > 1 {
		return c.printAll(command, runs, results)
	}
	if runs[0].err != nil {
		return runs[0].err
	}
	return c.format.print(command, results[0].Closed)
}

func (c *closeCommand) closeAll(command *cobra.Command, runs []*specRun, shared *operate.Data, results []specClose) error {
	l, err := ledger.Open(c.ledger, ledger.Create)
	if err != nil {
		return err
	}
	defer l.Close()
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, run := range runs {
		workers.Go(func() error {
			job := c.job(run.plan, shared, l)
			if run.err == nil && c.sample { // Each is closed on the market that it would have alone.
				data, err := c.market(run.plan)
				job.Data, run.err = operate.NewData(data), err
			}
			if len(runs) == 1 {
				bar := newProgress("days")
				defer bar.clear()
				job.Progress = bar.update
			}
			if run.err == nil {
				results[i].Closed, run.err = job.Close(command.Context(), c.CloseOptions)
			}
			return command.Context().Err()
		})
	}
	return workers.Wait()
}

func (c *closeCommand) printAll(command *cobra.Command, runs []*specRun, results []specClose) error {
	failed := 0
	for i, run := range runs {
		if results[i].Spec = run.Spec; run.err != nil {
			results[i].Closed, results[i].Error, failed = nil, run.err.Error(), failed+1
			fmt.Fprintf(command.ErrOrStderr(), "%s failed.\n", run.Spec)
			printError(command.ErrOrStderr(), run.err)
			fmt.Fprintln(command.ErrOrStderr())
		} else if c.format == textFormat {
			if err := results[i].WriteText(command.OutOrStdout()); err != nil {
				return err
			}
			fmt.Fprintln(command.OutOrStdout())
		}
	}
	if c.format == jsonFormat {
		if err := printJSON(command.OutOrStdout(), results); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d specs failed", failed, len(runs))
	}
	return nil
}
