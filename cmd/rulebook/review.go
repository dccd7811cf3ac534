package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/explain"
	"github.com/rulebook/rulebook/interpreter/market"
)

func init() { commands = append(commands, newReviewCommand) }

const csvFormat format = "csv"

func newReviewCommand() *cobra.Command {
	var q questionFlags
	command := &cobra.Command{
		Use:     "review SPEC (--data DIR | --sample) --date DATE [--id ID]",
		GroupID: designGroup,
		Short:   "Select and weigh the members on one day's data, with no history",
		Long: `Applies the screens, selections and weights to the data as of any day. One
snapshot is enough, and a spec that reads no price needs no prices table.

Nothing is held beforehand, so rules that favour members favour nobody. For what
the index held on a day, and why, use explain.`,
		Example: `  rulebook review my-index.hcl --data snapshot --date 2025-01-31
  rulebook review my-index.hcl --data snapshot --date 2025-01-31 --id ACME
  rulebook review my-index.hcl --data snapshot --date 2025-01-31 --format csv`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, paths []string) error {
			if q.format == csvFormat && q.id != "" {
				return usagef("--format csv lists the members, and cannot explain --id")
			}
			plan, err := q.planUpToDate(paths[0])
			if err != nil {
				return err
			}
			data, err := q.market(plan)
			if err != nil {
				return err
			}
			answer, err := explain.Snapshot(explain.Question{Plan: plan, Data: data, Date: q.date}, market.ID(q.id))
			switch {
			case answer == nil, err != nil && q.format == csvFormat:
				return err
			case q.format == csvFormat:
				return answer.WriteCSV(command.OutOrStdout())
			}
			return errors.Join(printDocument(command, q.format, answer, answer.Document), err)
		},
	}
	q.add(command, csvFormat, markdownFormat, htmlFormat)
	return command
}
