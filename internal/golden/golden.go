// Package golden holds specs to what their test files expect. Start with [Test].
//
// A case runs exactly as "rulebook run" would. It is then held to the facts that
// it states, which only a person changes, and to its golden files, which a run can rewrite.
package golden

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// suffix ends the name of a test file.
const suffix = ".test.hcl"

// IsTestFile reports whether a path is named as a test file is.
func IsTestFile(path string) bool { return strings.HasSuffix(path, suffix) }

// Options changes how cases run. The zero Options runs them all and writes nothing.
type Options struct {
	// Update rewrites the golden files of each case whose stated facts hold.
	Update bool
	// Cover lists the rules that never decided anything.
	Cover bool
	// Only, if set, picks the cases by name.
	Only *regexp.Regexp
	// Load, if set, takes the place of [rules.Load].
	Load func(string, rules.Options) (*rules.Plan, error)
}

// Test runs the cases of some test files, and of those in some folders. A test
// file that cannot be read is a failed case; finding no case is an error.
func Test(ctx context.Context, paths []string, options Options) (*Report, error) {
	files, err := Find(paths)
	if err != nil {
		return nil, err
	}
	report := &Report{}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, file := range files {
		cases, err := Read(file)
		if err != nil {
			report.Cases = append(report.Cases, unreadable(file, err))
		}
		for _, c := range cases {
			if options.Only == nil || options.Only.MatchString(c.Name) {
				result := new(Result)
				report.Cases = append(report.Cases, result)
				group.Go(func() error {
					*result = *c.Run(ctx, options)
					return ctx.Err()
				})
			}
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if len(report.Cases) == 0 {
		problem := &dsl.Diagnostic{Summary: "No test cases", Detail: fmt.Sprintf("There is no file named like NAME%s in %s.", suffix, strings.Join(paths, ", ")),
			Remedy: "To see how to write one: rulebook test --help"}
		if len(files) > 0 {
			problem.Detail, problem.Remedy = fmt.Sprintf("No case has a name that matches %q.", options.Only), "Check the pattern."
		}
		return nil, problem
	}
	report.conclude(options)
	return report, nil
}

// Find returns the test files among some paths, in order and each once.
func Find(paths []string) ([]string, error) {
	var files []string
	for _, root := range paths {
		// The separator makes the walk follow a root that is a link to a folder.
		start := root
		if target, err := filepath.EvalSymlinks(root); err == nil && target != filepath.Clean(root) && !IsTestFile(root) {
			start += string(filepath.Separator)
		}
		err := filepath.WalkDir(start, func(path string, entry fs.DirEntry, err error) error {
			hidden := err == nil && path != start && strings.HasPrefix(entry.Name(), ".")
			switch {
			case err != nil:
				return errors.New(dsl.ReadProblem(path, err))
			case entry.IsDir() && hidden:
				return filepath.SkipDir
			case entry.IsDir() || hidden:
			case IsTestFile(path):
				files = append(files, filepath.ToSlash(filepath.Clean(path)))
			case path == start:
				return fmt.Errorf("%s is not a test file; give a folder, or a file named like NAME%s", path, suffix)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	slices.Sort(files)
	return slices.Compact(files), nil
}
