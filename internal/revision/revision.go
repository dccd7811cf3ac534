// Package revision loads a spec as it stands in a git revision.
package revision

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// Load reads a spec from a file or, where no file has that name, from REVISION:PATH.
// As in git, PATH starts at the top of the repository unless it starts with ./ or ../.
// Every file that the spec names comes from the same revision.
func Load(ctx context.Context, name string) (*rules.Plan, error) {
	revision, file, isRevision := strings.Cut(name, ":")
	if _, err := os.Lstat(name); err == nil || !isRevision || filepath.VolumeName(name) != "" {
		return rules.Load(name, rules.Options{})
	}
	here, err := git(ctx, "", "rev-parse", "--show-prefix")
	if err != nil {
		return nil, &dsl.Diagnostic{Summary: "Cannot read the revision", Detail: fmt.Sprintf("There is no file %s, and %v.", name, err),
			Remedy: "Check the path. For REVISION:PATH, install git and work inside the repository."}
	}
	if file = filepath.ToSlash(file); strings.HasPrefix(file, "./") || strings.HasPrefix(file, "../") {
		file = strings.TrimSuffix(string(here), "\n") + file
	}
	tree, _, err := object(ctx, revision+"^{tree}", "tree")
	if err != nil {
		return nil, &dsl.Diagnostic{Summary: "Unknown revision", Detail: fmt.Sprintf("There is no file %s, and git has no revision %q.", name, revision),
			Remedy: "Name a branch, tag or commit, as in main:specs/my-index.hcl. A shallow clone may have to fetch it first."}
	}
	plan, err := rules.Load(path.Clean(file), rules.Options{Read: func(file string) ([]byte, error) {
		if !fs.ValidPath(file) {
			return nil, errors.New("it lies outside the repository")
		}
		_, text, err := object(ctx, tree+":"+file, "blob")
		return text, err
	}})
	if problems, ok := errors.AsType[dsl.Diagnostics](err); ok {
		for _, problem := range problems {
			problem.Occasion = "in the revision " + revision
		}
	}
	return plan, err
}

// object returns the id and contents of a git object. Its name goes to git as
// input, never as an argument, so that it cannot be taken for an option.
func object(ctx context.Context, name, kind string) (id string, contents []byte, err error) {
	if strings.ContainsAny(name, "\r\n\x00") {
		return "", nil, fs.ErrNotExist
	}
	answer, err := git(ctx, name+"\n", "cat-file", "--batch=%(objectname) %(objecttype)", "--follow-symlinks")
	if err != nil {
		return "", nil, err
	}
	header, contents, _ := bytes.Cut(answer, []byte("\n"))
	id, found := strings.CutSuffix(string(header), " "+kind)
	if !found {
		return "", nil, fs.ErrNotExist
	}
	return id, bytes.TrimSuffix(contents, []byte("\n")), nil
}

func git(ctx context.Context, input string, args ...string) ([]byte, error) {
	command := exec.CommandContext(ctx, "git", args...)
	command.Stdin = strings.NewReader(input)
	answer, err := command.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		complaint, _, _ := strings.Cut(string(failure.Stderr), "\n")
		return nil, fmt.Errorf("git says: %s", strings.TrimPrefix(complaint, "fatal: "))
	} else if err != nil {
		return nil, fmt.Errorf("git cannot be run: %w", err)
	}
	return answer, nil
}
