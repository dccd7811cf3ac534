package lsp

import (
	"errors"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"go.lsp.dev/uri"

	"github.com/rulebook/rulebook/dsl"
)

// workspace is the open buffers by path, with the disk behind them.
type workspace map[string]*file

const (
	// maxFamily and maxNeighbours bound the files that one keystroke can cause to be read.
	maxFamily     = 64
	maxNeighbours = 200
)

func (w workspace) open(address uri.URI, version int32, text string) {
	f := newFile(address, text)
	f.version, w[f.path] = version, f
}

func (w workspace) read(name string) ([]byte, error) {
	if f := w[name]; f != nil {
		return []byte(f.text), nil
	}
	// Reading a pipe or a device could wait for ever.
	if info, err := os.Stat(filepath.FromSlash(name)); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a plain file")
	}
	return dsl.ReadDisk(name)
}

// file returns nil for a file that cannot be read.
func (w workspace) file(name string) *file {
	if f := w[name]; f != nil {
		return f
	}
	text, err := w.read(name)
	if err != nil {
		return nil
	}
	return newFile(uri.File(filepath.FromSlash(name)), string(text))
}

// link is where one file names another.
type link struct {
	at        span
	path      string
	isInclude bool
}

func (f *file) links() (links []link) {
	source := dsl.Source{Path: f.path}
	for _, b := range f.blocks {
		if b.typ == "include" && b.label != "" {
			links = append(links, link{b.labelAt, source.Resolve(b.label), true})
		}
		for _, a := range b.attributes {
			if (a.name == "spec" || a.name == "holidays") && len(a.value) == 1 && a.value[0].kind == textToken {
				links = append(links, link{at: a.value[0].inside, path: source.Resolve(f.at(a.value[0].inside))})
			}
		}
	}
	return links
}

// reach returns a file and those that it leads to, nearest first.
func (w workspace) reach(from *file, includesOnly bool) []*file {
	files := []*file{from}
	for i := 0; i < len(files); i++ {
		for _, l := range files[i].links() {
			if len(files) < maxFamily && (l.isInclude || !includesOnly) && !hasPath(files, l.path) {
				if next := w.file(l.path); next != nil {
					files = append(files, next)
				}
			}
		}
	}
	return files
}

func hasPath(files []*file, name string) bool {
	return slices.ContainsFunc(files, func(f *file) bool { return f.path == name })
}

func hasIndex(f *file) bool {
	return slices.ContainsFunc(f.blocks, func(b *block) bool { return b.typ == "index" })
}

// family returns the files of the spec that a file is part of, the spec's own first. For a file of
// shared blocks that is the first spec to include it among those open, beside it, or one folder up.
// If there is none, whole is false.
func (w workspace) family(f *file) (files []*file, whole bool) {
	own := w.reach(f, true)
	if slices.ContainsFunc(own, hasIndex) {
		return own, true
	}
	candidates := slices.Sorted(maps.Keys(w))
	for _, dir := range []string{path.Dir(f.path), path.Dir(path.Dir(f.path))} {
		entries, _ := os.ReadDir(filepath.FromSlash(dir)) // A folder that cannot be read has no candidates.
		for _, entry := range entries {
			if f.uri.IsFile() && path.Ext(entry.Name()) == ".hcl" && len(candidates) < maxNeighbours {
				candidates = append(candidates, path.Join(dir, entry.Name()))
			}
		}
	}
	for _, name := range candidates {
		if spec := w.file(name); spec != nil && hasIndex(spec) {
			if files := w.reach(spec, true); hasPath(files, f.path) {
				return files, true
			}
		}
	}
	return own, false
}
