package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/compare"
)

func init() { commands = append(commands, newCompareCommand) }

func newCompareCommand() *cobra.Command {
	var options compare.Options
	var f format
	command := &cobra.Command{
		Use:     "compare LEVELS PUBLISHED",
		GroupID: committeeGroup,
		Short:   "Reconcile calculated levels with published ones",
		Long: `Shows the first day apart, the largest gaps, and the days on which the gap jumps,
with our events on those days. LEVELS is a run's folder or its levels.csv;
PUBLISHED is any table of dates and levels, as its provider saves it.

Exits with 1 if a gap is past --tolerance, or if the files share no day.`,
		Example: `  rulebook compare out/levels.csv provider.csv --tolerance 0.01
  rulebook compare out provider.xlsx --variant TR --column "Total Return" --tolerance 0.05%`,
		Args: cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, paths []string) error {
			result, err := compare.Files(paths[0], paths[1], options)
			if err == nil {
				err = printDocument(command, f, result, result.Document)
			}
			if err == nil && !result.Agrees {
				return errReported
			}
			return err
		},
	}
	command.Flags().Var(&parsedFlag{kind: "N", text: "0", take: func(text string) (err error) {
		options.Tolerance, err = compare.ParseTolerance(text)
		return err
	}}, "tolerance", "the largest gap that passes, in index points or with % (default 0)")
	command.Flags().StringVar(&options.Variant, "variant", "", "compare the variant `NAME`")
	command.Flags().StringVar(&options.Column, "column", "", "take the published levels from the column `NAME`")
	addFormatFlag(command, &f, markdownFormat, htmlFormat)
	return command
}
