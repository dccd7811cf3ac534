package main

import (
	"bytes"
	"fmt"
	"os"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/internal/golden"
)

func init() { commands = append(commands, newTestCommand) }

const githubFormat format = "github"

type testCommand struct {
	options golden.Options
	junit   string
	format  format
}

func newTestCommand() *cobra.Command {
	var t testCommand
	command := &cobra.Command{
		Use:     "test [PATH...]",
		GroupID: committeeGroup,
		Short:   "Hold specs to golden outputs and stated facts",
		Long: `Runs the cases in every NAME.test.hcl in the folders (default: the current one).
A failure shows the first difference and the rule behind it. A case looks like:

  case "first_year" {
    spec   = "my-index.hcl"
    data   = "data"
    golden = ["levels", "reviews", "exclusions"]

    on "2024-03-15" {
      level = 104.27
      out   = { ABC = "large_cap" }
    }
  }`,
		Example: `  rulebook test
  rulebook test tests --update
  rulebook test --cover --format github --junit results.xml`,
		ValidArgsFunction: completeSpecs,
		RunE:              t.run,
	}
	command.Flags().BoolVar(&t.options.Update, "update", false, "rewrite the golden files of the cases whose stated facts hold")
	command.Flags().BoolVar(&t.options.Cover, "cover", false, "list the rules that never decided anything")
	command.Flags().Var(&parsedFlag{kind: "REGEXP", take: func(text string) (err error) {
		t.options.Only, err = regexp.Compile(text)
		return err
	}}, "run", "run only the cases whose names match")
	command.Flags().StringVar(&t.junit, "junit", "", "also write the results as JUnit XML to `FILE`")
	addFormatFlag(command, &t.format, githubFormat)
	return command
}

func (t *testCommand) run(command *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	report, err := golden.Test(command.Context(), paths, t.options)
	if err != nil {
		return err
	}
	if t.format == githubFormat {
		err = report.WriteGitHub(command.OutOrStdout())
	} else {
		err = t.format.print(command, report)
	}
	if err == nil && t.junit != "" {
		err = writeJUnit(t.junit, report)
	}
	if err == nil && report.Failed > 0 {
		return errReported
	}
	return err
}

func writeJUnit(path string, report *golden.Report) error {
	var text bytes.Buffer
	if err := report.WriteJUnit(&text); err != nil {
		return err
	}
	if err := os.WriteFile(path, text.Bytes(), 0o666); err != nil {
		return fmt.Errorf("cannot write the JUnit file: %w", err)
	}
	return nil
}
