package dsl

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
)

// Limits on a spec, each far above real use.
const (
	maxFileBytes = 1 << 20
	maxFiles     = 64
)

// ReadFunc returns the contents of a file. Paths use forward slashes.
type ReadFunc func(path string) ([]byte, error)

// ReadDisk is the [ReadFunc] for the computer's own files. It reads no more of
// a file than is needed to refuse it as too large.
func ReadDisk(name string) ([]byte, error) {
	file, err := os.Open(filepath.FromSlash(name))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err == nil && len(text) > maxFileBytes {
		err = fmt.Errorf("it is larger than the limit of %d bytes", maxFileBytes)
	}
	return text, err
}

// Resolve returns the path of a file that this source names.
func (s *Source) Resolve(name string) string {
	if path.IsAbs(name) || filepath.IsAbs(name) {
		return filepath.ToSlash(name)
	}
	return path.Join(path.Dir(s.Path), name)
}

// Load reads a spec and the files that it includes. Where there are problems,
// the Spec holds whatever could be understood, or is nil if that is too little
// to check further.
func Load(name string, read ReadFunc) (*Spec, Diagnostics) {
	l := loader{read: read}
	blocks := l.file(filepath.ToSlash(name), Range{}, nil)
	if l.broken {
		return nil, l.problems
	}
	return &Spec{Blocks: blocks, Sources: l.sources}, l.problems
}

type loader struct {
	read     ReadFunc
	sources  []*Source
	problems Diagnostics
	broken   bool
}

func (l *loader) file(name string, namedAt Range, including []string) []*Block {
	fail := func(summary, detail, remedy string) []*Block {
		l.problems, l.broken = append(l.problems, &Diagnostic{Summary: summary, Detail: detail, Remedy: remedy, Range: namedAt}), true
		return nil
	}
	switch {
	case slices.Contains(including, name):
		return fail("Circular include", name+" includes itself.", "Move the shared blocks to a file that includes neither.")
	case slices.ContainsFunc(l.sources, func(s *Source) bool { return s.Path == name }):
		return nil
	case len(l.sources) >= maxFiles:
		return fail("Spec too large", fmt.Sprintf("A spec may be made of at most %d files.", maxFiles), "")
	}
	text, err := l.read(name)
	if err != nil {
		return fail("Cannot read the spec", ReadProblem(name, err), "Check the path.")
	}
	r := reader{source: newSource(name, text)}
	l.sources = append(l.sources, r.source)
	own, ok := r.file()
	l.problems, l.broken = append(l.problems, r.problems...), l.broken || !ok

	var blocks []*Block
	for _, b := range own {
		arriving := []*Block{b}
		if b.Type == "include" {
			arriving = l.file(r.source.Resolve(b.Label), b.Header, append(including, name))
		}
		for _, next := range arriving {
			blocks = l.splice(blocks, next, r.source)
		}
	}
	return blocks
}

// splice adds a block. The including file's own block wins over an included
// namesake, wherever the include stands, and takes that one's place.
func (l *loader) splice(blocks []*Block, next *Block, own *Source) []*Block {
	i := slices.IndexFunc(blocks, next.IsNamesake)
	switch {
	case i < 0:
		blocks = append(blocks, next)
	case next.Schema.Open:
		merged := *blocks[i]
		merged.Attributes = slices.Clone(merged.Attributes)
		for _, a := range next.Attributes {
			if earlier := merged.Attribute(a.Name); earlier == nil {
				merged.Attributes = append(merged.Attributes, a)
			} else if earlier.String() != a.String() {
				l.problems = append(l.problems, next.Problem(a.NameRange, "Field declared twice",
					fmt.Sprintf("%s is also declared as %s in %s.", a.Name, earlier.String(), earlier.Range.Source.Path), "Give it one type."))
			}
		}
		blocks[i] = &merged
	case next.Range.Source == own:
		blocks[i] = next
	case blocks[i].Range.Source != own:
		l.problems = append(l.problems, duplicate(next, blocks[i]))
	}
	return blocks
}

// IsNamesake reports whether one block would replace the other.
func (b *Block) IsNamesake(other *Block) bool {
	return b.Type == other.Type && (b.Label == other.Label || b.Type == "index")
}

// ReadProblem says in a sentence why a file could not be read.
func ReadProblem(name string, err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Sprintf("There is no file %s.", name)
	}
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		err = pathError.Err
	}
	return fmt.Sprintf("%s cannot be read: %v.", name, err)
}
