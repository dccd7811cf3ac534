package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Options say what is known about a file. The zero Options work everything out.
type Options struct {
	// Sheet names a workbook's sheet.
	Sheet string
	// Encoding and Separator describe a text file.
	Encoding  string
	Separator byte
	// HeaderRow, FirstRow and LastRow are rows as the file counts them.
	HeaderRow, FirstRow, LastRow int
	// Form applies to every column.
	Form Form
	// Expect holds column names, besides the usual ones, that mark the header.
	Expect []string
	// Settings completes "set … " in errors, as in `in data.hcl`. Where it is
	// empty, errors ask for the file to be changed instead.
	Settings string
	// Wanted, if set, sees the header. If it returns false, no rows are read.
	Wanted func(header *Table) bool
}

// ErrEmpty is the error, wrapped, for a file that holds no table at all.
var ErrEmpty = errors.New("has no header and no rows")

// ReadFile reads the table in a file.
func ReadFile(path string, options Options) (*Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	defer file.Close()
	data, err := Contents(path, file)
	if err != nil {
		return nil, err
	}
	return Read(path, data, options)
}

// Contents returns an open file's bytes, or refuses a file past [MaxFile].
func Contents(name string, file fs.File) ([]byte, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, Unreadable(name, err)
	}
	if info.Size() > MaxFile {
		return nil, fileTooLarge(name)
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, MaxFile+1)); err != nil {
		return nil, Unreadable(name, err)
	}
	return data.Bytes(), nil
}

// Unreadable words an error from the file system.
func Unreadable(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("%s cannot be read: %w", name, err)
}

// Read reads the table in a file's bytes, whose kind it tells from the bytes.
// If the fault lies below the header, the error comes with a table of no rows,
// from which a caller can tell whether the file concerns it.
func Read(name string, data []byte, options Options) (*Table, error) {
	if len(data) > MaxFile {
		return nil, fileTooLarge(name)
	}
	t := &Table{File: name, Settings: options.Settings}
	limit := UnpackLimit(int64(len(data)))
	var err error
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if data, err = gunzip(name, data, limit); err != nil {
			return nil, err
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = t.guarded(workbookKind, func() error { return t.readWorkbook(data, options, limit) })
	case bytes.HasPrefix(data, []byte("PAR1")):
		err = t.guarded(parquetKind, func() error { return t.readParquet(data, options, limit) })
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = fmt.Errorf("%s is an old (.xls) or password-protected workbook; save it as plain xlsx or CSV", name)
	default:
		err = t.readText(data, options)
	}
	if err != nil && len(t.Columns) == 0 {
		return nil, err
	}
	if err != nil {
		t.rows = nil
	}
	return t, err
}

// guarded turns a library's panic on a damaged file into an error.
func (t *Table) guarded(kind string, read func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = t.damaged(kind, fmt.Errorf("%v", fault))
		}
	}()
	return read()
}

func (t *Table) damaged(kind string, err error) error {
	return fmt.Errorf("%s cannot be read as %s (%w); save or download it again", t.File, kind, err)
}

func gunzip(name string, data []byte, limit int64) ([]byte, error) {
	// A first pass only measures, so that a file past the limit costs no memory.
	unpack := func(to io.Writer) (int64, error) {
		reader, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(reader, limit+1))
	}
	size, err := unpack(io.Discard)
	if size > limit {
		return nil, unpacksTooFar(name, limit)
	}
	unpacked := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if err == nil {
		_, err = unpack(unpacked)
	}
	if err != nil {
		return nil, fmt.Errorf("%s cannot be unpacked (%w); download or compress it again", name, err)
	}
	return unpacked.Bytes(), nil
}

// remedy words what to do: use a setting if there is a place for one, or else change the file.
func (t *Table) remedy(setting, otherwise string) string {
	if t.Settings == "" {
		return otherwise
	}
	return fmt.Sprintf("%s, or set %s %s", otherwise, setting, t.Settings)
}
