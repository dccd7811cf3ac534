package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

// parsedFlag is a flag whose text a function takes in.
type parsedFlag struct {
	kind, text string
	take       func(string) error
}

func (f *parsedFlag) String() string { return f.text }
func (f *parsedFlag) Type() string   { return f.kind }

func (f *parsedFlag) Set(text string) error {
	f.text = text
	return f.take(text)
}

func addDateFlag(command *cobra.Command, day *date.Date, name, usage string) {
	command.Flags().Var(&parsedFlag{kind: "DATE", take: func(text string) (err error) {
		*day, err = date.Parse(text)
		return err
	}}, name, usage)
	_ = command.RegisterFlagCompletionFunc(name, cobra.NoFileCompletions)
}

func addNumberFlag(command *cobra.Command, number *decimal.NullDecimal, name, usage string) {
	command.Flags().Var(&parsedFlag{kind: "N", take: func(text string) (err error) {
		number.Decimal, err = num.Parse(text)
		number.Valid = err == nil
		return err
	}}, name, usage)
	_ = command.RegisterFlagCompletionFunc(name, cobra.NoFileCompletions)
}

// addChoiceFlag adds a flag with a fixed set of values, of which the first is the default.
func addChoiceFlag[T ~string](command *cobra.Command, choice *T, name, usage string, choices ...T) {
	*choice = choices[0]
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = string(c)
	}
	command.Flags().Var(&parsedFlag{kind: strings.Join(words, "|"), text: words[0], take: func(text string) error {
		if *choice = T(text); !slices.Contains(words, text) {
			return fmt.Errorf("choose from %s", strings.Join(words, ", "))
		}
		return nil
	}}, name, usage)
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// addFolderFlag adds a flag that names a folder; usage marks its placeholder as `DIR`.
func addFolderFlag(command *cobra.Command, dir *string, name, usage string) {
	command.Flags().StringVar(dir, name, "", usage)
	_ = command.MarkFlagDirname(name)
}

func completeSpecs(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"hcl"}, cobra.ShellCompDirectiveFilterFileExt
}

// format is how a command prints its result.
type format string

const (
	textFormat format = "text"
	jsonFormat format = "json"
)

// addFormatFlag adds --format, with text, json and any more.
func addFormatFlag(command *cobra.Command, f *format, more ...format) {
	addChoiceFlag(command, f, "format", "how to print the result", append([]format{textFormat, jsonFormat}, more...)...)
}

// result is what a command prints. Its JSON form is its fields.
type result interface{ WriteText(io.Writer) error }

func (f format) print(command *cobra.Command, r result) error {
	if f == jsonFormat {
		return printJSON(command.OutOrStdout(), r)
	}
	return r.WriteText(command.OutOrStdout())
}

func printJSON[T any](w io.Writer, v T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(v)
}
