package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
)

func init() { commands = append(commands, newHistoryCommand) }

func newHistoryCommand() *cobra.Command {
	var (
		o    operation
		days operate.Selection
	)
	command := &cobra.Command{
		Use:     "history [INDEX | SPEC] --ledger FILE [--as-published]",
		GroupID: operateGroup,
		Short:   "Show the closed levels and their revisions",
		Long: `Shows the levels as they stand or as first published, then every revision and
accepted finding with its reason. --format csv gives the levels alone, as in a
run's levels.csv.`,
		Example: `  rulebook history --ledger indices.db
  rulebook history my-index --ledger indices.db --from 2025-03-01 --as-published
  rulebook history my-index --ledger indices.db --format csv`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, args []string) error {
			return o.withIndex(args, func(l *ledger.Ledger, index string) error {
				days.Index = index
				history, err := operate.ReadHistory(l, days)
				switch {
				case err != nil:
					return err
				case o.format == csvFormat:
					return history.WriteCSV(command.OutOrStdout())
				}
				return o.format.print(command, history)
			})
		},
	}
	o.addLedgerFlag(command)
	addSelectionFlags(command, &days)
	addFormatFlag(command, &o.format, csvFormat)
	return command
}

func addSelectionFlags(command *cobra.Command, days *operate.Selection) {
	addDateFlag(command, &days.From, "from", "start with this day")
	addDateFlag(command, &days.To, "to", "stop after this day")
	command.Flags().BoolVar(&days.AsPublished, "as-published", false, "take each day as it was first published, before any correction")
}
