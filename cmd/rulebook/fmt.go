package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/dsl"
)

func init() { commands = append(commands, newFmtCommand) }

func newFmtCommand() *cobra.Command {
	var check bool
	command := &cobra.Command{
		Use:     "fmt [PATH...]",
		GroupID: designGroup,
		Short:   "Lay specs out in the standard way",
		Long: `Rewrites the files, and the .hcl files in the folders (default: the current
one), and lists those that change. A file that does not parse is left as it is.`,
		Example: `  rulebook fmt my-index.hcl
  rulebook fmt --check specs`,
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, paths []string) error {
			files, err := hclFiles(paths)
			for _, file := range files {
				changed, failure := formatFile(file, !check)
				if failure != nil {
					printError(command.ErrOrStderr(), failure)
				} else if changed {
					fmt.Fprintln(command.OutOrStdout(), file)
				}
				if failure != nil || changed && check {
					err = errReported
				}
			}
			return err
		},
	}
	command.Flags().BoolVar(&check, "check", false, "change nothing, and exit with 1 if a file would change")
	return command
}

func hclFiles(paths []string) ([]string, error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	var files []string
	for _, root := range paths {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return errors.New(dsl.ReadProblem(path, err))
			case entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), "."):
				return filepath.SkipDir
			case !entry.IsDir() && (path == root || filepath.Ext(path) == ".hcl"):
				files = append(files, path)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func formatFile(path string, rewrite bool) (changed bool, err error) {
	text, err := dsl.ReadDisk(path)
	if err != nil {
		return false, errors.New(dsl.ReadProblem(path, err))
	}
	formatted, err := dsl.Format(&dsl.Source{Path: path, Text: text})
	if changed = err == nil && !bytes.Equal(text, formatted); changed && rewrite {
		err = replaceFile(path, formatted)
	}
	return changed, err
}

// replaceFile swaps the new text in at once, so that a full disk cannot cost the old.
func replaceFile(path string, text []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	next, err := os.CreateTemp(filepath.Dir(path), ".unfinished-")
	if err != nil {
		return err
	}
	defer os.Remove(next.Name())
	_, err = next.Write(text)
	if err = errors.Join(err, next.Close(), os.Chmod(next.Name(), info.Mode())); err != nil {
		return err
	}
	return os.Rename(next.Name(), path)
}
