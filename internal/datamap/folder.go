// Package datamap finds the tables of a data folder.
package datamap

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/internal/table"
)

// Folder is a set of named tables.
type Folder struct {
	tables  map[string][]*table.Table
	digests map[string]string
}

// TableName returns the name by which a table is known.
func TableName(name string) string { return strings.ToLower(name) }

// Open reads a folder's CSV files.
func Open(fsys fs.FS) (*Folder, error) {
	f := &Folder{map[string][]*table.Table{}, map[string]string{}}
	paths, _ := fs.Glob(fsys, "*.csv")
	for _, path := range paths {
		data, err := fs.ReadFile(fsys, path)
		if err != nil {
			return nil, err
		}
		rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if len(rows) == 0 {
			continue
		}
		t, err := table.New(path, rows[0], rows[1:])
		if err != nil {
			return nil, err
		}
		f.tables[TableName(strings.TrimSuffix(path, ".csv"))] = []*table.Table{t}
		f.digests[path] = fmt.Sprintf("%x", sha256.Sum256(data))
	}
	return f, nil
}

// InMemory returns a folder of tables, each named by its File.
func InMemory(tables []*table.Table) *Folder {
	f := &Folder{tables: map[string][]*table.Table{}}
	for _, t := range tables {
		f.tables[TableName(t.File)] = append(f.tables[TableName(t.File)], t)
	}
	return f
}

// Names returns the tables' names, sorted.
func (f *Folder) Names() []string { return slices.Sorted(maps.Keys(f.tables)) }

// Read returns the files of a table.
func (f *Folder) Read(name string) ([]*table.Table, error) { return f.tables[name], nil }

// File is the outcome of reading one file.
type File struct {
	Table *table.Table
	Err   error
}

// ReadIf returns the files of a table.
func (f *Folder) ReadIf(name string, _ func(*table.Table) bool) (files []File) {
	for _, t := range f.tables[name] {
		files = append(files, File{Table: t})
	}
	return files
}

// Digests returns each file's SHA-256.
func (f *Folder) Digests() (map[string]string, error) { return f.digests, nil }

// Reading says how one file was understood as one table.
type Reading struct {
	File, Table string
	Used        bool
	Rows        int
	Notes       []string
}

// Readings returns how each file was understood.
func (f *Folder) Readings() (all []Reading) {
	for _, name := range f.Names() {
		for _, t := range f.tables[name] {
			all = append(all, Reading{t.File, name, true, t.Len(), t.Notes()})
		}
	}
	return all
}
