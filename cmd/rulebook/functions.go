package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newFunctionsCommand) }

type builtinList []rules.Builtin

func newFunctionsCommand() *cobra.Command {
	var f format
	var names []string
	all := rules.Builtins()
	for _, b := range all {
		names = append(names, b.Name)
	}
	command := &cobra.Command{
		Use:     "functions [NAME]",
		GroupID: designGroup,
		Short:   "List the names and functions that expressions can use",
		Example: `  rulebook functions
  rulebook functions total_return`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp),
		RunE: func(command *cobra.Command, args []string) error {
			list := builtinList(slices.DeleteFunc(all, func(b rules.Builtin) bool { return len(args) > 0 && b.Name != args[0] }))
			if len(list) == 0 {
				return usagef("%s", strings.TrimSpace(fmt.Sprintf("nothing built in is called %q. %s", args[0], dsl.Suggest(args[0], names))))
			}
			return f.print(command, list)
		},
	}
	addFormatFlag(command, &f)
	return command
}

func (list builtinList) WriteText(w io.Writer) error {
	var text strings.Builder
	for i, b := range list {
		if i == 0 || b.Topic != list[i-1].Topic {
			fmt.Fprintf(&text, "%s\n\n", b.Topic)
		}
		example := b.Example
		if b.Result != "" {
			example += "  gives " + b.Result
		}
		fmt.Fprintf(&text, "  %s\n      %s\n      For %s. Example: %s\n\n", b.Signature, b.Doc, b.Where, example)
	}
	_, err := io.WriteString(w, strings.TrimSuffix(text.String(), "\n"))
	return err
}
