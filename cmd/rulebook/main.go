// Rulebook runs financial index methodologies that are written as text.
//
// Run "rulebook help" for the commands. Each exits with 0 when it is done, 1
// if a spec or the data is wrong or a test fails, and 2 on wrong usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

// The groups in which help lists the commands.
const (
	designGroup    = "design"
	committeeGroup = "committee"
	operateGroup   = "operate"
)

// commands has a constructor for each command, added by the command's own file.
var commands []func() *cobra.Command

// usageError is a mistake in the command line that only the command itself can see.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a command with status 1 once its output has said why.
var errReported = errors.New("reported")

func main() {
	tuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the program at once.
	os.Exit(execute(ctx, os.Args[1:]))
}

func execute(ctx context.Context, args []string) int {
	root, started := newRootCommand(), false
	markStart(root, &started)
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !started || errors.As(err, new(usageError)):
		printError(root.ErrOrStderr(), err)
		fmt.Fprintf(root.ErrOrStderr(), "\nUsage: %s\nFor help: %s --help\n", command.UseLine(), command.CommandPath())
		return exitUsage
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(root.ErrOrStderr(), "Interrupted.")
	case !errors.Is(err, errReported):
		printError(root.ErrOrStderr(), err)
	}
	return exitFailed
}

// markStart notes when a command's own work begins: an error before that is about usage.
func markStart(command *cobra.Command, started *bool) {
	if run := command.RunE; run != nil {
		command.RunE = func(command *cobra.Command, args []string) error {
			*started = true
			return run(command, args)
		}
	}
	for _, sub := range command.Commands() {
		markStart(sub, started)
	}
}

func printError(w io.Writer, err error) {
	text := err.Error()
	if !strings.HasPrefix(text, "Error: ") {
		text = "Error: " + text
	}
	fmt.Fprintln(w, strings.TrimRight(text, "\n"))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "rulebook",
		Short: "Run financial index methodologies written as text",
		Long: `Rulebook runs an index methodology, written as a spec, on market data. It gives
members, weights and daily levels, exact to the last published digit.

Exit status: 0 done; 1 the spec or data is wrong, or a test failed; 2 wrong usage.`,
		Example: `  rulebook init my-index
  rulebook run specs/inspire-100.hcl --sample
  rulebook run my-index.hcl --data data --out out`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddGroup(&cobra.Group{ID: designGroup, Title: "Design an index:"}, &cobra.Group{ID: committeeGroup, Title: "Review and test it:"},
		&cobra.Group{ID: operateGroup, Title: "Operate it:"})
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	return root
}
