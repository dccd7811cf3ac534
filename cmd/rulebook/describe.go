package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/describe"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newDescribeCommand) }

func newDescribeCommand() *cobra.Command {
	var day date.Date
	var f format
	command := &cobra.Command{
		Use:     "describe SPEC [--date DATE]",
		GroupID: committeeGroup,
		Short:   "Write a spec as a methodology for people to read",
		Long: `Writes the rules in order with their clauses and notes, every default in force,
the reviews of the coming year, the data needed and the amendments. Rules from
included files stand in their places.`,
		Example: `  rulebook describe specs/jbri.hcl
  rulebook describe specs/jbri.hcl --date 2026-01-01 --format html > jbri.html`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, paths []string) error {
			plan, err := rules.Load(paths[0], rules.Options{})
			if err != nil {
				return err
			}
			schedule, err := scheduleOf(plan, day, 0)
			if err != nil {
				return err
			}
			description := describe.Of(plan, schedule.From, schedule.Reviews)
			return printDocument(command, f, description, description.Document)
		},
	}
	addDateFlag(command, &day, "date", "describe the rules in force, and list the reviews, from this day (default: today)")
	addFormatFlag(command, &f, markdownFormat, htmlFormat)
	return command
}
