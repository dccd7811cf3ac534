// Package datamap finds the tables of a data folder, and gives each the shape
// that the market store reads. Start with [Open].
//
// A file is the table that it is named after, unless the folder's data.hcl says
// otherwise. That file maps other shapes, such as one file a security or one
// column a currency, so that a vendor's download is used as it is.
package datamap

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rulebook/rulebook/internal/table"
)

// Folder is a set of named tables. It is safe for concurrent use, as long as
// each table is read by one goroutine.
type Folder struct {
	fsys    fs.FS
	sources map[string][]*source
	// obstacles says why a table that seems to be there cannot be read.
	obstacles map[string]error
	// foreign holds the files that may be tables, in a form that cannot be read.
	foreign []Reading
	renames map[string][]rename

	mutex   sync.Mutex
	digests map[string]string
}

// source is one file, read as one table.
type source struct {
	path    string
	mapping *mapping
	// captured holds what the {placeholders} of the file's pattern matched.
	captured map[string]string

	inMemory *table.Table
	// read is the outcome, if the file was needed. rows is set if it was streamed.
	read  *table.Table
	rows  int
	empty bool
}

// InMemory returns a folder of tables, each named by its File.
func InMemory(tables []*table.Table) *Folder {
	f := &Folder{sources: map[string][]*source{}}
	for _, t := range tables {
		name := TableName(t.File)
		f.sources[name] = append(f.sources[name], &source{path: t.File, mapping: &mapping{}, inMemory: t})
	}
	return f
}

// Names returns the tables' names, sorted.
func (f *Folder) Names() []string { return slices.Sorted(maps.Keys(f.sources)) }

// File is the outcome of reading one file of a table.
type File struct {
	// Table has no rows if they were not wanted or Err is set. It is nil if not
	// even the header could be read.
	Table *table.Table
	Err   error
	// Adjusted says what data.hcl declares of the file's closes.
	Adjusted Adjustment
}

// Read returns the files of a table, none if there is no such table, or the first error.
func (f *Folder) Read(name string) ([]File, error) {
	files := f.ReadIf(name, nil)
	for _, file := range files {
		if file.Err != nil {
			return nil, file.Err
		}
	}
	return files, nil
}

// ReadIf reads the files of a table whose header is wanted, or all if wanted is
// nil. A file that data.hcl maps is always read. An empty one is never wanted.
func (f *Folder) ReadIf(name string, wanted func(header *table.Table) bool) []File {
	sources := f.sources[name]
	files := make([]File, len(sources))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, s := range sources {
		group.Go(func() error {
			files[i].Table, files[i].Err = f.read(name, s, wanted)
			files[i].Adjusted = s.mapping.adjusted
			return nil
		})
	}
	_ = group.Wait() // each file keeps its own error
	if obstacle := f.obstacles[name]; obstacle != nil && (wanted == nil || slices.ContainsFunc(sources, func(s *source) bool { return s.read != nil })) {
		return []File{{Err: obstacle}}
	}
	return slices.DeleteFunc(files, func(file File) bool { return wanted != nil && errors.Is(file.Err, table.ErrEmpty) })
}

func (f *Folder) read(name string, s *source, wanted func(*table.Table) bool) (*table.Table, error) {
	if s.inMemory != nil {
		if wanted == nil || wanted(s.inMemory) {
			s.read = s.inMemory
		}
		return s.inMemory, nil
	}
	data, err := f.contents(s.path)
	if err != nil {
		return nil, err
	}
	options, used := s.mapping.options, true
	options.Settings = settingsFor(name)
	if wanted != nil && !s.mapping.reshapes() && len(s.captured) == 0 {
		options.Wanted = func(header *table.Table) bool {
			used = wanted(header)
			return used
		}
	}
	t, err := table.Read(s.path, data, options)
	if s.empty = errors.Is(err, table.ErrEmpty); err == nil {
		t, err = s.mapping.apply(t, s.captured)
	} else if s.mapping.reshapes() {
		t = nil // the header is not yet the table's
	}
	if used {
		s.read, s.rows = t, 0
	}
	return t, err
}

func settingsFor(name string) string { return fmt.Sprintf("under table %q in %s", name, settingsFile) }

// Reading says how one file was understood as one table.
type Reading struct {
	File, Table     string
	Used            bool
	Rows            int
	Notes, Warnings []string
}

// Readings returns how each file was understood, by file and table. Call it last.
func (f *Folder) Readings() []Reading {
	all := slices.Clone(f.foreign)
	for _, name := range f.Names() {
		for _, s := range f.sources[name] {
			reading := Reading{File: s.path, Table: name}
			if t := s.read; t != nil {
				reading = Reading{s.path, name, true, max(t.Len(), s.rows), t.Notes(), t.Warnings()}
			} else if s.empty {
				reading.Warnings = []string{"the file is empty; export it again, or delete it"}
			} else if meant := likelyMeant[name]; meant != "" {
				reading.Warnings = []string{fmt.Sprintf("the file was not read; if it holds %s, name it so, or map it under table %[1]q in %s", meant, settingsFile)}
			}
			all = append(all, reading)
		}
	}
	slices.SortStableFunc(all, func(a, b Reading) int {
		return cmp.Or(strings.Compare(a.File, b.File), strings.Compare(a.Table, b.Table))
	})
	return all
}

// likelyMeant holds names whose files would change a level if they were read.
var likelyMeant = map[string]string{
	"action": "actions", "corporate_actions": "actions", "corp_actions": "actions", "dividends": "actions", "splits": "actions",
	"price": "prices", "closes": "prices", "security": "securities", "decision": "decisions", "disruption": "disruptions",
	"fx_rates": "fx", "exchange_rates": "fx",
}
