package datamap

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"maps"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/rulebook/rulebook/internal/table"
)

// contents returns a file's bytes. Its digest is taken from those very bytes.
func (f *Folder) contents(path string) ([]byte, error) {
	file, err := f.fsys.Open(path)
	if err != nil {
		return nil, table.Unreadable(path, err)
	}
	defer file.Close()
	data, err := table.Contents(path, file)
	if err == nil {
		digest := sha256.Sum256(data)
		f.setDigest(path, digest[:])
	}
	return data, err
}

func (f *Folder) setDigest(path string, digest []byte) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.digests[path] = hex.EncodeToString(digest)
}

// through hands an open file to read, and takes its digest if read comes to its end.
func (f *Folder) through(path string, read func(file io.Reader, size int64) error) error {
	file, err := f.fsys.Open(path)
	if err != nil {
		return table.Unreadable(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return table.Unreadable(path, err)
	}
	digest := sha256.New()
	if err := read(io.TeeReader(file, digest), info.Size()); err != nil {
		return err
	}
	f.setDigest(path, digest.Sum(nil))
	return nil
}

// Digests returns the SHA-256 of data.hcl and of each table file, by path. Call
// it last. A file that was not needed and cannot be read is left out.
func (f *Folder) Digests() map[string]string {
	for _, sources := range f.sources {
		for _, s := range sources {
			if s.inMemory == nil && f.digests[s.path] == "" {
				_ = f.through(s.path, func(file io.Reader, _ int64) error {
					_, err := io.Copy(io.Discard, file)
					return err
				})
			}
		}
	}
	return maps.Clone(f.digests)
}

// ErrNotPlain says that a table cannot be streamed, and must be read with [Folder.Read].
var ErrNotPlain = errors.New("the table is not plain CSV")

// Streamer reads a file of comma-separated text to its end, or returns
// [ErrNotPlain]. It calls mapHeader with the header's cells, and gets a table of
// no rows whose columns are in the same order, under their mapped names.
type Streamer func(text io.Reader, mapHeader func(cells []string) (*table.Table, error)) (rows int, err error)

// Stream hands each file of a table to stream, without holding it in memory. It
// returns [ErrNotPlain] if there is no such table, or if data.hcl does more
// than choose its files and name their columns.
func (f *Folder) Stream(name string, stream Streamer) error {
	sources := f.sources[name]
	if len(sources) == 0 || f.obstacles[name] != nil {
		return ErrNotPlain
	}
	for _, s := range sources {
		if s.inMemory != nil || !s.mapping.onlyRenames() || len(s.captured) > 0 {
			return ErrNotPlain
		}
	}
	for _, s := range sources {
		mapHeader := func(cells []string) (*table.Table, error) {
			header, err := table.New(s.path, cells, nil)
			if err != nil {
				return nil, err
			}
			header.Settings = settingsFor(name)
			if s.read, err = s.mapping.apply(header, nil); err != nil || len(s.read.Columns) != len(cells) {
				return nil, ErrNotPlain
			}
			return s.read, nil
		}
		err := f.through(s.path, func(file io.Reader, size int64) (err error) {
			if strings.HasSuffix(strings.ToLower(s.path), ".gz") {
				if file, err = unzipped(file, size); err != nil {
					return ErrNotPlain
				}
			}
			rows, err := stream(file, mapHeader)
			if err == nil {
				s.rows = rows
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// unzipped returns a reader that fails past the limit on unpacking.
func unzipped(file io.Reader, size int64) (io.Reader, error) {
	text, err := gzip.NewReader(bufio.NewReaderSize(file, 64<<10))
	return &boundedReader{text, table.UnpackLimit(size)}, err
}

type boundedReader struct {
	io.Reader
	room int64
}

func (r *boundedReader) Read(into []byte) (int, error) {
	n, err := r.Reader.Read(into)
	if r.room -= int64(n); r.room < 0 {
		return n, ErrNotPlain
	}
	return n, err
}
