package main

import (
	"errors"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/scaffold"
)

func init() { commands = append(commands, newInitCommand) }

func newInitCommand() *cobra.Command {
	var (
		from string
		f    format
	)
	command := &cobra.Command{
		Use:     "init DIR [--from NAME]",
		GroupID: designGroup,
		Short:   "Start a folder with a spec, sample data, a test and a CI workflow",
		Long: `Writes a short commented spec, an invented market, a golden case that passes at
once, and a GitHub Actions workflow. The folder need not be new, and no file in
it is ever overwritten.

--from starts from a spec that ships with rulebook. A name that is not near any
lists them all.`,
		Example: `  rulebook init my-index
  rulebook init my-index --from buffered-top-50`,
		Args: cobra.ExactArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(command *cobra.Command, args []string) error {
			if args[0] == "" {
				return usagef("give the folder's name, or . for the current one")
			}
			folder, err := scaffold.Create(command.Context(), args[0], scaffold.Options{From: from, Program: installTarget()})
			if errors.As(err, new(scaffold.UnknownSpecError)) {
				return usageError{err}
			} else if err != nil {
				return err
			}
			return f.print(command, folder)
		},
	}
	command.Flags().StringVar(&from, "from", "", "start from the shipped spec `NAME`")
	_ = command.RegisterFlagCompletionFunc("from", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return scaffold.Shipped(), cobra.ShellCompDirectiveNoFileComp
	})
	addFormatFlag(command, &f)
	return command
}

// installTarget names this release for "go install", or the latest if this is no release.
func installTarget() string {
	const program = "github.com/rulebook/rulebook/cmd/rulebook@"
	if regexp.MustCompile(`^v\d+\.\d+\.\d+$`).MatchString(version()) {
		return program + version()
	}
	return program + "latest"
}
