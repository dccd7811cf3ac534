package ledger_test

import (
	"bytes"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
)

// Neither the path nor the id is ever taken for anything but text.
const (
	fileName = "it's 100% a #ledger?mode=ro.db"
	index    = "x'); DROP TABLE days; --"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func addDay(l *ledger.Ledger, number int) error {
	blobs, day := ledger.Blobs{}, date.New(2024, 1, number)
	content := blobs.Put([]byte{byte(number)})
	return l.Add(blobs, ledger.Addition{Entry: ledger.Entry{Index: index, Number: number, Kind: ledger.Close, Last: day, Spec: content, Inputs: content},
		Days:  []ledger.Day{{Date: day, State: content, Levels: []ledger.Level{{Variant: "TR", Level: "100.00"}}}},
		Parts: ledger.Inputs{{Table: "prices", Date: day}: content}})
}

func withOneDay(t *testing.T) (*ledger.Ledger, string) {
	path := filepath.Join(t.TempDir(), fileName)
	l, err := ledger.Open(path, ledger.Create)
	check(t, err)
	t.Cleanup(func() { _ = l.Close() })
	check(t, addDay(l, 1))
	return l, path
}

func execute(path, statements string) error {
	db, err := sql.Open("sqlite", "file:"+strings.NewReplacer("%", "%25", "?", "%3f", "#", "%23").Replace(path))
	if err != nil {
		return err
	}
	_, err = db.Exec(statements)
	return errors.Join(err, db.Close())
}

func TestNothingIsChangedOrRemoved(t *testing.T) {
	_, path := withOneDay(t)
	for table, column := range map[string]string{"blobs": "zstd", "entries": "reason", "days": "findings", "levels": "level", "inputs": "content"} {
		for _, statement := range []string{"DELETE FROM " + table, "UPDATE " + table + " SET " + column + " = " + column, "REPLACE INTO " + table + " SELECT * FROM " + table} {
			if err := execute(path, statement); err == nil || !strings.Contains(err.Error(), "only ever added to") {
				t.Errorf("%s: got %v", statement, err)
			}
		}
	}
}

func TestAnEntryIsWrittenWholeOrNotAtAll(t *testing.T) {
	l, path := withOneDay(t)
	for _, table := range []string{"blobs", "entries", "days", "levels", "inputs"} {
		check(t, execute(path, "CREATE TRIGGER broken AFTER INSERT ON "+table+" BEGIN SELECT RAISE(FAIL, 'no room'); END"))
		before, _ := os.ReadFile(path)
		if err := addDay(l, 2); err == nil || !strings.Contains(err.Error(), "no room") {
			t.Errorf("%s: got %v", table, err)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("a write that failed at %s has changed the file", table)
		}
		check(t, execute(path, "DROP TRIGGER broken"))
	}
	check(t, addDay(l, 2))
	head, err := l.Head(index)
	check(t, err)
	if days, err := l.Days(head, 0, date.Max); err != nil || len(days) != 2 || days[1].Levels[0].Level != "100.00" {
		t.Errorf("got %v, %v", days, err)
	}
}

func TestOnlyTheNextEntryIsTaken(t *testing.T) {
	l, _ := withOneDay(t)
	for _, number := range []int{1, 3} {
		if err := addDay(l, number); !errors.Is(err, ledger.ErrOvertaken) {
			t.Errorf("entry %d: got %v", number, err)
		}
	}
}

func TestAReaderCannotWrite(t *testing.T) {
	_, path := withOneDay(t)
	reader, err := ledger.Open(path, ledger.Read)
	check(t, err)
	defer reader.Close()
	if err := addDay(reader, 2); err == nil {
		t.Error("it has written")
	}
}

func TestOtherFilesAreRefusedUntouched(t *testing.T) {
	text := func(content string) func(string) error {
		return func(path string) error { return os.WriteFile(path, []byte(content), 0o600) }
	}
	database := func(statements string) func(string) error {
		return func(path string) error { return execute(path, statements) }
	}
	for name, c := range map[string]struct {
		write func(path string) error
		want  string
	}{
		"a short text":     {text("x"), "is not a ledger"},
		"a table":          {text(strings.Repeat("date,id,close\n", 50)), "is not a ledger"},
		"another database": {database("PRAGMA journal_mode = wal; CREATE TABLE t (a)"), "is not a ledger"},
		"a newer ledger":   {database("PRAGMA application_id = 1380729419; PRAGMA user_version = 2; CREATE TABLE t (a)"), "has format 2, and this program reads format 1"},
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, "file")
		check(t, c.write(path))
		before, _ := os.ReadFile(path)
		for _, access := range []ledger.Access{ledger.Read, ledger.Append, ledger.Create} {
			if _, err := ledger.Open(path, access); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v", name, err)
			}
		}
		after, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(dir); !bytes.Equal(before, after) || len(files) != 1 {
			t.Errorf("%s has been touched", name)
		}
	}
}
