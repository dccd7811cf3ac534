package main

import (
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/lsp"
)

func init() { commands = append(commands, newLSPCommand) }

func newLSPCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "lsp",
		GroupID: designGroup,
		Short:   "Serve an editor with errors as you type, completion and more",
		Long: `Speaks the Language Server Protocol on standard input and output: diagnostics,
completion, hover, go to definition and formatting. An editor starts it; see
docs/editors.md for Neovim, Helix and VS Code.`,
		Example: "  rulebook lsp",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return lsp.Serve(command.Context(), command.InOrStdin(), command.OutOrStdout(), version())
		},
	}
	command.Flags().Bool("stdio", true, "changes nothing; some editors always pass it")
	return command
}
