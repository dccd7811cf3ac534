package doctest

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

const root = "../.."

var update = flag.Bool("update", false, "rewrite the output that the pages show")

func TestManual(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "rulebook")
	build := sync.OnceValues(exec.Command("go", "build", "-buildvcs=false", "-o", binary, root+"/cmd/rulebook").CombinedOutput)
	for _, path := range pages(t) {
		t.Run(strings.TrimSuffix(strings.TrimPrefix(path, "docs/"), ".md"), func(t *testing.T) {
			t.Parallel()
			page, err := Read(filepath.Join(root, path))
			if err != nil {
				t.Fatal(err)
			}
			if err := page.CheckLinks(); err != nil {
				t.Error(err)
			}
			if !page.HasExamples() {
				return
			}
			skipWithoutUnixTools(t)
			if output, err := build(); err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			if err := page.Run(t.Context(), Options{Binary: binary, Dir: workingFolder(t), Update: *update}); err != nil {
				t.Error(err)
			}
		})
	}
}

func skipWithoutUnixTools(t *testing.T) {
	for _, name := range programs {
		if _, err := exec.LookPath(name); err != nil && name != "rulebook" {
			t.Skipf("the manual's commands need %s", name)
		}
	}
}

// pages lists the manual. It looks at every other file too, so that go test
// does not repeat a cached result once the program has changed.
func pages(t *testing.T) []string {
	var paths []string
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case path == ".git" && entry.IsDir():
			return fs.SkipDir
		case path == "README.md", strings.HasPrefix(path, "docs/") && filepath.Ext(path) == ".md":
			paths = append(paths, path)
		}
		_, err = os.Lstat(filepath.Join(root, path))
		return err
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d pages: %v", len(paths), err)
	}
	return paths
}

func workingFolder(t *testing.T) string {
	dir := t.TempDir()
	for _, name := range []string{"specs", "testdata"} {
		if err := os.CopyFS(filepath.Join(dir, name), os.DirFS(filepath.Join(root, name))); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}
