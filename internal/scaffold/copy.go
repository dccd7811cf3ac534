package scaffold

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// copyNew copies files into a folder, all or none, and never over one that is there.
func copyNew(dir string, files fs.FS) error {
	var c copying
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		return c.write(filepath.Join(dir, name), text)
	})
	if err == nil {
		return nil
	}
	for _, path := range slices.Backward(c.made) {
		_ = os.Remove(path) // The first error says more.
	}
	return cannotWrite(dir, err)
}

// copying remembers the files and folders that it has made, in order.
type copying struct{ made []string }

func (c *copying) write(path string, text []byte) error {
	if err := c.makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	c.made = append(c.made, path)
	_, err = file.Write(text)
	return errors.Join(err, file.Close())
}

func (c *copying) makeFolder(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	err := c.makeFolder(filepath.Dir(dir))
	if err == nil {
		err = os.Mkdir(dir, 0o777)
	}
	if err == nil {
		c.made = append(c.made, dir)
	}
	return err
}

func cannotWrite(dir string, err error) error {
	return fmt.Errorf("cannot write into %s: %w", dir, err)
}
