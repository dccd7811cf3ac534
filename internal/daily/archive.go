package daily

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rulebook/rulebook/internal/output"
)

// Archive returns the files as one tar archive, in which they compress well together.
func (f Files) Archive() ([]byte, error) {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	for _, name := range fileNames {
		if f[name] == nil {
			continue
		}
		if err := w.WriteHeader(&tar.Header{Name: name, Mode: 0o644, Size: int64(len(f[name]))}); err != nil {
			return nil, err
		}
		if _, err := w.Write(f[name]); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return archive.Bytes(), err
}

// Unarchive reads what [Files.Archive] wrote.
func Unarchive(archive []byte) (Files, error) {
	files, r := Files{}, tar.NewReader(bytes.NewReader(archive))
	for {
		header, err := r.Next()
		if errors.Is(err, io.EOF) {
			return files, nil
		}
		if err == nil && !slices.Contains(fileNames, header.Name) {
			err = fmt.Errorf("%q is not one of them", header.Name)
		}
		if err == nil {
			files[header.Name], err = io.ReadAll(r)
		}
		if err != nil {
			return nil, fmt.Errorf("the day's files cannot be read: %w", err)
		}
	}
}

// Write puts the files into a folder, and removes any that an earlier version of the day had besides.
func (f Files) Write(dir string) error {
	folder, err := output.NewFolder(dir)
	if err != nil {
		return err
	}
	defer folder.Discard()
	var obsolete []string
	for _, name := range fileNames {
		if f[name] == nil {
			obsolete = append(obsolete, name)
		} else if err := folder.WriteFile(name, f[name]); err != nil {
			return err
		}
	}
	return folder.Commit(obsolete...)
}
