package scaffold

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/golden"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

func TestEveryStartPassesItsTests(t *testing.T) {
	for _, from := range append(Shipped(), "") {
		t.Run(from, func(t *testing.T) {
			t.Parallel()
			dir := filepath.Join(t.TempDir(), "new", "index")
			if _, err := Create(t.Context(), dir, Options{From: from}); err != nil {
				t.Fatal(err)
			}
			report, err := golden.Test(t.Context(), []string{dir}, golden.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if report.Passed != 1 || report.Failed != 0 {
				t.Errorf("%d passed, %d failed: %v", report.Passed, report.Failed, report.Cases[0].Failures)
			}
		})
	}
}

func TestEveryShippedSpecHasANameOfItsOwn(t *testing.T) {
	methodologies, _ := fs.Glob(specs.Files, "*.hcl")
	examples, _ := fs.Glob(specs.Files, "examples/*.hcl")
	paths := shippedPaths()
	for _, file := range slices.Concat(methodologies, examples) {
		if got := paths[nameOf(file)]; got != file {
			t.Errorf("the name of %s leads to %q", file, got)
		}
	}
	if len(paths) != len(methodologies)+len(examples) {
		t.Errorf("a shared part is offered as a spec: %v", Shipped())
	}
}

func TestFilesKeepTheirPlacesRelativeToEachOther(t *testing.T) {
	for want, paths := range map[string][]string{
		"a/b/": {"a/b/x.hcl", "a/b/c/y.hcl"},
		"a/":   {"a/b/x.hcl", "a/bc/y.hcl"},
		"./":   {"a/x.hcl", "y.hcl"},
	} {
		if got := commonFolder(&rules.Plan{Sources: []*dsl.Source{{Path: paths[0]}, {Path: paths[1]}}}); got != want {
			t.Errorf("%v: got %q, want %q", paths, got, want)
		}
	}
}

func TestACopyThatMeetsAFileLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	mine := filepath.Join(dir, "z")
	if err := os.WriteFile(mine, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	err := copyNew(dir, fstest.MapFS{"a/b/c": {}, "z": {Data: []byte("new")}})
	entries, _ := os.ReadDir(dir)
	if text, _ := os.ReadFile(mine); err == nil || len(entries) != 1 || string(text) != "mine" {
		t.Errorf("got %v, with %v left and the text %q", err, entries, text)
	}
}
