// Package ledger keeps the record of indices in one SQLite file, which is only
// ever added to. It stores what it is given and calculates nothing.
//
// Since nothing changes, a reader needs no transaction: the rows up to an
// [Entry] are the same whenever they are read.
package ledger

import (
	"bytes"
	"database/sql"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // the driver
)

// Format is the newest version of the file that this program reads, and the one that it writes.
const Format = 1

// applicationID is "RLBK".
const applicationID = 0x524c424b

//go:embed schema.sql
var schema string

// Access is what a caller will do with a ledger.
type Access int

// The kinds of access. Only Create accepts a file that is missing or empty.
const (
	Read Access = iota
	Append
	Create
)

// Ledger is an open file. It is safe for concurrent use.
type Ledger struct {
	path string
	db   *sql.DB
}

// Open opens a ledger. It refuses any other file, and a newer format, without touching it.
func Open(path string, access Access) (*Ledger, error) {
	if err := checkHeader(path, access); err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// A reader too opens for writing where it may, so that SQLite can undo a write that was cut short.
	// The rollback journal keeps the ledger one file, and "extra" makes a commit outlast a power cut.
	options := url.Values{"mode": {"rw"}, "_txlock": {"immediate"}, "_pragma": {"busy_timeout(600000)", "synchronous(extra)", "foreign_keys(on)"}}
	switch access {
	case Read:
		options.Add("_pragma", "query_only(on)")
	case Create:
		options.Set("mode", "rwc")
	}
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: options.Encode()}
	l := &Ledger{path: path}
	if l.db, err = sql.Open("sqlite", name.String()); err != nil {
		return nil, l.problem("open", err)
	}
	l.db.SetMaxOpenConns(1)
	if err := l.prepare(access); err != nil {
		return nil, errors.Join(err, l.db.Close())
	}
	return l, nil
}

// Close closes the file.
func (l *Ledger) Close() error { return l.db.Close() }

// Path returns the path that the ledger was opened with.
func (l *Ledger) Path() string { return l.path }

func (l *Ledger) problem(verb string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot %s the ledger %s: %w", verb, l.path, err)
}

// checkHeader reads the file's first bytes itself, because SQLite may write to a database in opening it.
func checkHeader(path string, access Access) error {
	const magic, versionAt, applicationAt, size = "SQLite format 3\x00", 60, 68, 100
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("there is no folder %s for the ledger; make it, or check the path", filepath.Dir(path))
		} else if access != Create {
			return fmt.Errorf("there is no ledger %s; check the path, or start one with rulebook close", path)
		}
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot open the ledger: %w", err)
	}
	defer file.Close()
	header := make([]byte, size)
	switch _, err := io.ReadFull(file, header); {
	case errors.Is(err, io.EOF):
		return nil
	case err != nil || !bytes.HasPrefix(header, []byte(magic)):
		return checkIdentity(path, 0, 0)
	}
	return checkIdentity(path, binary.BigEndian.Uint32(header[applicationAt:]), binary.BigEndian.Uint32(header[versionAt:]))
}

func checkIdentity(path string, application, format uint32) error {
	switch {
	case application != applicationID || format == 0:
		return fmt.Errorf("%s is not a ledger, and has been left as it is; check the path", path)
	case format > Format:
		return fmt.Errorf("the ledger %s has format %d, and this program reads format %d; install a later release", path, format, Format)
	}
	return nil
}

// prepare makes the tables in an empty file. Of two programs that try at once, one waits and finds them made.
func (l *Ledger) prepare(access Access) error {
	empty, err := l.isEmpty(l.db)
	switch {
	case err != nil || !empty:
		return err
	case access != Create:
		return fmt.Errorf("the ledger %s is empty; start it with rulebook close", l.path)
	}
	return l.write(func(tx *sql.Tx) error {
		if empty, err := l.isEmpty(tx); err != nil || !empty {
			return err
		}
		// A pragma takes no parameters.
		_, err := tx.Exec(schema + fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d;", applicationID, Format))
		return err
	})
}

type rowReader interface {
	QueryRow(query string, args ...any) *sql.Row
}

func (l *Ledger) isEmpty(db rowReader) (bool, error) {
	var application, format uint32
	var tables int
	err := db.QueryRow("SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version").
		Scan(&application, &format, &tables)
	if err != nil || tables == 0 && application == 0 {
		return err == nil, l.problem("open", err)
	}
	return false, checkIdentity(l.path, application, format)
}

// write makes all of a function's changes, or none.
func (l *Ledger) write(change func(*sql.Tx) error) error {
	tx, err := l.db.Begin()
	if err != nil {
		return l.problem("write to", err)
	}
	if err = change(tx); err == nil {
		err = tx.Commit()
	}
	_ = tx.Rollback() // It has nothing to do after a commit.
	return l.problem("write to", err)
}

// CheckFile has SQLite look for damage in every page.
func (l *Ledger) CheckFile() error {
	var verdict string
	if err := l.db.QueryRow("PRAGMA integrity_check(1)").Scan(&verdict); err != nil || verdict == "ok" {
		return l.problem("read", err)
	}
	return l.damaged(verdict)
}

func (l *Ledger) damaged(how string) error {
	return fmt.Errorf("the ledger %s is damaged: %s; restore it from a backup", l.path, how)
}
