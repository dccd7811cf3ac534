// Package output writes result files: whole or not at all, and safe to open in a spreadsheet.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Folder is a set of files that replace their namesakes only once all are written.
type Folder struct {
	dir, staging string
	// made has the folders that did not exist before, innermost first.
	made  []string
	files []*os.File
}

// NewFolder prepares to write into a folder, which it makes if need be.
func NewFolder(dir string) (*Folder, error) {
	f := &Folder{dir: dir}
	for missing := filepath.Clean(dir); missing != filepath.Dir(missing); missing = filepath.Dir(missing) {
		if _, err := os.Stat(missing); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		f.made = append(f.made, missing)
	}
	err := os.MkdirAll(dir, 0o777)
	if err == nil {
		f.staging, err = os.MkdirTemp(dir, ".unfinished-")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write into %s: %w", dir, err)
	}
	return f, nil
}

// Path returns where a file will be once it is committed.
func (f *Folder) Path(name string) string { return filepath.Join(f.dir, name) }

// Create starts a file. The folder closes it.
func (f *Folder) Create(name string) (*os.File, error) {
	file, err := os.Create(filepath.Join(f.staging, name))
	if err == nil {
		f.files = append(f.files, file)
	}
	return file, err
}

// WriteFile writes a whole file.
func (f *Folder) WriteFile(name string, content []byte) error {
	file, err := f.Create(name)
	if err == nil {
		_, err = file.Write(content)
	}
	return err
}

// Commit puts the files in place. Of the obsolete names, it removes those that it did not write.
func (f *Folder) Commit(obsolete ...string) error {
	var err error
	for _, file := range f.files {
		target := filepath.Join(f.dir, filepath.Base(file.Name()))
		if info, statErr := os.Lstat(target); statErr == nil && info.IsDir() {
			err = errors.Join(err, fmt.Errorf("cannot write %s: it is a folder", target))
		}
		err = errors.Join(err, file.Close())
	}
	for i := 0; i < len(obsolete) && err == nil; i++ {
		if err = os.Remove(filepath.Join(f.dir, obsolete[i])); errors.Is(err, fs.ErrNotExist) {
			err = nil
		}
	}
	for i := 0; i < len(f.files) && err == nil; i++ {
		err = os.Rename(f.files[i].Name(), filepath.Join(f.dir, filepath.Base(f.files[i].Name())))
	}
	return err
}

// Discard removes whatever has not been committed. It may follow Commit.
func (f *Folder) Discard() {
	for _, file := range f.files {
		_ = file.Close()
	}
	_ = os.RemoveAll(f.staging)
	for _, dir := range f.made {
		_ = os.Remove(dir) // It stays if files have been put in it.
	}
}
