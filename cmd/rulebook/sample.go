package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newSampleCommand) }

type writtenSample struct {
	Out   string        `json:"out"`
	Files []sample.File `json:"files"`
}

func newSampleCommand() *cobra.Command {
	var (
		options sample.Options
		written writtenSample
		f       format
	)
	command := &cobra.Command{
		Use:     "sample SPEC... --out DIR",
		GroupID: designGroup,
		Short:   "Write the invented market of --sample as tables",
		Long: `Writes the market that --sample invents for these specs as CSV files, to show the
layout that your own data needs. The folder must be new or empty, or hold only
an earlier sample that has not been edited.`,
		Example: `  rulebook sample specs/inspire-100.hcl --out data
  rulebook sample my-index.hcl --out data --to 2030-12-31`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, paths []string) (err error) {
			if written.Out == "" {
				return usagef("give --out DIR, the folder to write into")
			}
			if written.Files, err = writeSample(written.Out, options, paths); err != nil {
				return err
			}
			return f.print(command, &written)
		},
	}
	addFolderFlag(command, &written.Out, "out", "write the tables into the folder `DIR`")
	addDateFlag(command, &options.Start, "start", "suit a run that starts on this day instead of the base date")
	addDateFlag(command, &options.To, "to", "stop after this day (default: two or three years on)")
	addFormatFlag(command, &f)
	return command
}

func writeSample(dir string, options sample.Options, paths []string) (_ []sample.File, err error) {
	plans := make([]*rules.Plan, len(paths))
	for i, path := range paths {
		if plans[i], err = rules.Load(path, rules.Options{}); err != nil {
			return nil, err
		}
	}
	tables, err := sample.Tables(options, plans...)
	if err != nil {
		return nil, err
	}
	return sample.Write(dir, tables)
}

func (s *writtenSample) WriteText(w io.Writer) error {
	fmt.Fprintf(w, "Wrote an invented market into %s. It describes nothing real.\n\n", s.Out)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  file\trows\tcolumns")
	for _, file := range s.Files {
		fmt.Fprintf(table, "  %s\t%d\t%s\n", file.Name, file.Rows, strings.Join(file.Columns, ", "))
	}
	return table.Flush()
}
