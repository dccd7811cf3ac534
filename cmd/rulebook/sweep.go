package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/sweep"
)

func init() { commands = append(commands, newSweepCommand) }

type sweepCommand struct {
	inputs
	grid    sweep.Grid
	variant string
	format  format
}

func newSweepCommand() *cobra.Command {
	var s sweepCommand
	command := &cobra.Command{
		Use:     "sweep SPEC --vary NAME=A,B... (--data DIR | --sample)",
		GroupID: designGroup,
		Short:   "Run an index under many settings of its params",
		Long: `Runs every combination of the values on one reading of the data, and tabulates
return, volatility, drawdown, turnover and concentration. HTML adds charts.

A setting that fails shows its error and does not stop the others; the command
then exits with 1. Where a value is a list, part the values with semicolons.`,
		Example: `  rulebook sweep specs/examples/top-capped.hcl --sample --vary size=50,100 --vary cap=0.05,0.1
  rulebook sweep my-index.hcl --data data --vary 'venues=NYSE;NYSE,NASDAQ' --format html > sweep.html`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE:              func(command *cobra.Command, paths []string) error { return s.run(command, paths[0]) },
	}
	s.addRunFlags(command)
	command.Flags().Var(&parsedFlag{kind: "NAME=A,B", take: s.grid.Add}, "vary", "a param and the values to try; may be repeated")
	_ = command.MarkFlagRequired("vary")
	command.Flags().StringVar(&s.variant, "variant", "", "measure the variant `NAME` (default: the first)")
	addFormatFlag(command, &s.format, markdownFormat, htmlFormat)
	return command
}

func (s *sweepCommand) run(command *cobra.Command, path string) error {
	if err := s.requireMarket(); err != nil {
		return err
	}
	for _, p := range s.grid {
		if _, isSet := s.set[p.Name]; isSet {
			return usagef("%s is given to both --set and --vary", p.Name)
		}
	}
	result, err := sweep.New(path, s.grid, s.set, s.variant)
	if err != nil {
		return err
	}
	data, findings, err := s.checkedMarket(result.Plans()...)
	if err != nil {
		return err
	}
	result.Invented = s.sample
	bar := newProgress("settings")
	err = result.Run(command.Context(), data, findings, s.options(), bar.update)
	if bar.clear(); err == nil {
		err = printDocument(command, s.format, result, result.Document)
	}
	if err == nil && result.Failed() > 0 {
		return fmt.Errorf("%d of %d settings failed", result.Failed(), len(result.Settings))
	}
	return err
}
