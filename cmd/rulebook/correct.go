package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
)

func init() { commands = append(commands, newCorrectCommand) }

type correctCommand struct {
	operation
	operate.CorrectOptions
	apply bool
}

func newCorrectCommand() *cobra.Command {
	var c correctCommand
	command := &cobra.Command{
		Use:     `correct SPEC --data DIR --ledger FILE [--apply --reason "…"]`,
		GroupID: operateGroup,
		Short:   "Put closed days right after an input has changed",
		Long: `Finds the inputs that are not what the ledger has, and shows what they do to
each published level under the spec's correction rules. It changes nothing
until --apply, and even then keeps every level as it was first published.`,
		Example: `  rulebook correct my-index.hcl --data data --ledger indices.db
  rulebook correct my-index.hcl --data data --ledger indices.db --apply --reason "The vendor revised a close"
  rulebook correct my-index.hcl --data data --ledger indices.db --policy fix_forward`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE:              c.run,
	}
	c.addJobFlags(command)
	c.addBaseFlags(command)
	addDateFlag(command, &c.Discovered, "date", "the day of discovery (default: the first business day that is not closed)")
	addChoiceFlag(command, &c.Choice, "policy", "your choice, where the spec leaves it to you",
		operate.Ask, ledger.Restate, ledger.RestateLevels, ledger.FixForward, ledger.Leave)
	command.Flags().BoolVar(&c.apply, "apply", false, "record the correction")
	command.Flags().StringVar(&c.Reason, "reason", "", "the `TEXT` that says why, for the record")
	addFolderFlag(command, &c.Out, "out", "write the revised days' files into the folder `DIR`")
	addFormatFlag(command, &c.format)
	return command
}

func (c *correctCommand) run(command *cobra.Command, args []string) error {
	if err := requireWords(command, "reason", c.Reason); err != nil {
		return err
	}
	access := ledger.Append
	if !c.apply {
		access, c.Reason = ledger.Read, ""
	} else if c.Reason == "" {
		return usagef(`--apply needs --reason "…", which the ledger records`)
	}
	return c.withJob(args[0], access, func(job *operate.Job) error {
		corrected, err := job.Correct(command.Context(), c.CorrectOptions)
		if err != nil {
			return err
		}
		return c.format.print(command, corrected)
	})
}
