package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
)

func init() { commands = append(commands, newVerifyCommand) }

func newVerifyCommand() *cobra.Command {
	var o operation
	command := &cobra.Command{
		Use:     "verify SPEC --data DIR --ledger FILE",
		GroupID: operateGroup,
		Short:   "Calculate a ledger's record again, and name the first difference",
		Long: `Calculates every close and correction again from the spec and inputs that the
ledger has for it, and compares levels and holdings. Then it holds the spec and
data that you give against the record. It writes nothing.`,
		Example:           "  rulebook verify my-index.hcl --data data --ledger indices.db",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, args []string) error {
			return o.withJob(args[0], ledger.Read, func(job *operate.Job) error {
				bar := newProgress("entries")
				job.Progress = bar.update
				verified, err := job.Verify(command.Context())
				if bar.clear(); err != nil {
					return err
				}
				return o.format.print(command, verified)
			})
		},
	}
	o.addJobFlags(command)
	o.addBaseFlags(command)
	addFormatFlag(command, &o.format)
	return command
}
