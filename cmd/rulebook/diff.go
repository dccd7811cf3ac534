package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/diff"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/names"
	"github.com/rulebook/rulebook/internal/revision"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newDiffCommand) }

type diffCommand struct {
	inputs
	today                   date.Date
	proForma, all, exitCode bool
	format                  format
}

func newDiffCommand() *cobra.Command {
	var d diffCommand
	command := &cobra.Command{
		Use:     "diff OLD NEW [--data DIR | --sample]",
		GroupID: committeeGroup,
		Short:   "Show how a spec's meaning has changed, and with what impact",
		Long: `Names each rule that is added, removed, changed or reordered; layout and comments
are no change. Warns of edits that rewrite history, and of short notice. With
--data or --sample, runs both specs and shows how members and levels differ.

Either side may be REVISION:PATH in git. Exits with 0 whatever it finds.`,
		Example: `  rulebook diff main:specs/jbri.hcl specs/jbri.hcl
  rulebook diff old.hcl new.hcl --data data --format html > change.html`,
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: completeSpecs,
		RunE:              func(command *cobra.Command, paths []string) error { return d.run(command, paths[0], paths[1]) },
	}
	d.addMarketFlags(command)
	d.addBaseFlags(command)
	d.addToFlag(command)
	addDateFlag(command, &d.today, "today", "take days up to this one as published, to tell a back-dated amendment from a coming one")
	command.Flags().BoolVar(&d.proForma, "pro-forma", false, "measure the impact as if each side's latest rules had always applied")
	command.Flags().BoolVar(&d.all, "all", false, "list every review, name and weight of the impact")
	command.Flags().BoolVar(&d.exitCode, "exit-code", false, "exit with 1 if the meaning differs")
	addFormatFlag(command, &d.format, markdownFormat, htmlFormat)
	return command
}

func (d *diffCommand) run(command *cobra.Command, oldName, newName string) error {
	wantsImpact := d.hasMarket() || d.proForma || !d.start.IsZero() || !d.to.IsZero() || d.baseLevel.Valid
	if err := d.requireMarket(); wantsImpact && err != nil {
		return err
	}
	before, err := revision.Load(command.Context(), oldName)
	if err != nil {
		return err
	}
	after, err := revision.Load(command.Context(), newName)
	if err != nil {
		return err
	}
	result := diff.CompareOn(d.today, before, after)
	if result.Old, result.New = oldName, newName; wantsImpact {
		// The changes are worth printing even if they cannot be run.
		if result.Impact, err = d.measure(command.Context(), before, after); err != nil {
			result.Impact, result.ImpactError = nil, err.Error()
		}
	}
	err = cmp.Or(printDocument(command, d.format, result, func() *document.Document { return result.Document(d.all) }), err)
	if err == nil && d.exitCode && result.Differs() {
		return errReported
	}
	return err
}

func (d *diffCommand) measure(ctx context.Context, before, after *rules.Plan) (*diff.Impact, error) {
	d.extra = names.Needs()
	if d.proForma {
		before, after = diff.ProForma(before), diff.ProForma(after)
	}
	data, findings, err := d.checkedMarket(after, before) // Where they disagree, a sample follows the last.
	if err != nil {
		return nil, err
	}
	impact, err := diff.Measure(ctx, before, after, data, findings, d.options())
	if err == nil {
		impact.Invented, impact.ProForma = d.sample, d.proForma
	}
	return impact, err
}
