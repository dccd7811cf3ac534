package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/explain"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newExplainCommand) }

// questionFlags are what explain and review share: a market, a day, and perhaps a security.
type questionFlags struct {
	inputs
	date   date.Date
	id     string
	format format
}

func (q *questionFlags) add(command *cobra.Command, formats ...format) {
	q.addMarketFlags(command)
	q.addSetFlag(command)
	addDateFlag(command, &q.date, "date", "the day in question")
	_ = command.MarkFlagRequired("date")
	command.Flags().StringVar(&q.id, "id", "", "say why the security `ID` is in or out")
	_ = command.RegisterFlagCompletionFunc("id", cobra.NoFileCompletions)
	addFormatFlag(command, &q.format, formats...)
}

// planUpToDate also makes the day the last that a sample must reach, and that the data is checked to.
func (q *questionFlags) planUpToDate(path string) (*rules.Plan, error) {
	if err := q.requireMarket(); err != nil {
		return nil, err
	}
	plan, err := q.plan(path)
	if err == nil {
		q.to = max(q.date, cmp.Or(q.start, plan.BaseDate))
	}
	return plan, err
}

type explainCommand struct {
	questionFlags
	all bool
}

func newExplainCommand() *cobra.Command {
	var e explainCommand
	command := &cobra.Command{
		Use:     "explain SPEC (--data DIR | --sample) --date DATE [--id ID]",
		GroupID: committeeGroup,
		Short:   "Say why a security is in or out, or what moved the level",
		Long: `Calculates the index up to a day. With --id, it shows what each rule saw of that
security, how its weight came about and what has happened to it since. Without,
it shows the day's move by member and event, and how many names each rule left
out at the review in force.`,
		Example: `  rulebook explain my-index.hcl --data data --date 2024-03-15
  rulebook explain my-index.hcl --data data --date 2024-03-15 --id ACME`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE:              func(command *cobra.Command, paths []string) error { return e.run(command, paths[0]) },
	}
	e.add(command, markdownFormat, htmlFormat)
	e.addBaseFlags(command)
	command.Flags().BoolVar(&e.all, "all", false, "list every member's move, not only the ten largest")
	return command
}

func (e *explainCommand) run(command *cobra.Command, path string) error {
	plan, err := e.planUpToDate(path)
	if err != nil {
		return err
	}
	data, _, err := e.checkedMarket(plan)
	if err != nil {
		return err
	}
	question := explain.Question{Plan: plan, Data: data, Options: e.options(), Date: e.date}
	if command.Flags().Changed("id") {
		answer, err := explain.Security(command.Context(), question, market.ID(e.id))
		if err != nil {
			return err
		}
		return printDocument(command, e.format, answer, answer.Document)
	}
	answer, err := explain.Day(command.Context(), question)
	if err != nil {
		return err
	}
	return printDocument(command, e.format, answer, func() *document.Document { return answer.Document(e.all) })
}
