package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
)

func init() { commands = append(commands, newFilesCommand) }

func newFilesCommand() *cobra.Command {
	var (
		o    operation
		days operate.Selection
		day  date.Date
		out  string
	)
	command := &cobra.Command{
		Use:     "files [INDEX | SPEC] --ledger FILE --out DIR [--date D]",
		GroupID: operateGroup,
		Short:   "Write a closed day's files again",
		Long: `Writes the daily files of the last closed day, or of the days asked for, into
--out, in a folder for each index and day. It reads nothing but the ledger.`,
		Example: `  rulebook files --ledger indices.db --out files
  rulebook files my-index --ledger indices.db --out files --date 2025-03-21 --as-published
  rulebook files my-index --ledger indices.db --out files --from 2025-03-01`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, args []string) error {
			if !day.IsZero() {
				days.From, days.To = day, day
			}
			return o.withIndex(args, func(l *ledger.Ledger, index string) error {
				days.Index = index
				written, err := operate.WriteFiles(command.Context(), l, days, out)
				if err != nil {
					return err
				}
				return o.format.print(command, written)
			})
		},
	}
	o.addLedgerFlag(command)
	addFolderFlag(command, &out, "out", "write the files into the folder `DIR`")
	_ = command.MarkFlagRequired("out")
	addDateFlag(command, &day, "date", "this day only (default: the last closed)")
	addSelectionFlags(command, &days)
	command.MarkFlagsMutuallyExclusive("date", "from")
	command.MarkFlagsMutuallyExclusive("date", "to")
	addFormatFlag(command, &o.format)
	return command
}
