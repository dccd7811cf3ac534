package operate_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/rules"
)

// desk is an operator's spec, data and ledger. The spec and data are text, which a test edits.
type desk struct {
	*testing.T
	spec, data string
	others     map[string]string
	set        map[string]string
	ledger     *ledger.Ledger
}

func newLedger(t testing.TB) *ledger.Ledger {
	t.Helper()
	return openLedger(t, filepath.Join(t.TempDir(), "ledger.db"))
}

func openLedger(t testing.TB, path string) *ledger.Ledger {
	t.Helper()
	l := must(ledger.Open(path, ledger.Create))(t)
	t.Cleanup(func() { _ = l.Close() })
	return l
}

func newDesk(t *testing.T, spec, data string) *desk {
	return &desk{T: t, spec: spec, data: data, ledger: newLedger(t)}
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// jan is a day of January 2024, whose business days start 2, 3, 4, 5, 8.
func jan(day int) date.Date { return date.New(2024, 1, day) }

// closes writes a row of closes for each business day from 2024-01-02.
func closes(ids string, rows ...string) string {
	text := "\n-- closes --\ndate," + ids + "\n"
	for i, row := range rows {
		text += fmt.Sprintf("%s,%s\n", jan([]int{2, 3, 4, 5, 8, 9, 10, 11, 12, 16}[i]), row)
	}
	return text
}

func table(name, columns string, rows ...string) string {
	return fmt.Sprintf("\n-- %s --\n%s\n%s\n", name, columns, strings.Join(rows, "\n"))
}

func block(header string, lines ...string) string {
	return fmt.Sprintf("\n%s {\n%s\n}\n", header, strings.Join(lines, "\n"))
}

// edit replaces text that must stand exactly once in the spec and the data.
func (d *desk) edit(old, replacement string) {
	d.Helper()
	if n := strings.Count(d.spec+d.data, old); n != 1 {
		d.Fatalf("%q stands %d times", old, n)
	}
	d.spec, d.data = strings.Replace(d.spec, old, replacement, 1), strings.Replace(d.data, old, replacement, 1)
}

func (d *desk) job() *operate.Job {
	d.Helper()
	plan := must(rules.Compile("test.hcl", []byte(spectest.Complete(d.spec)), rules.Options{Set: d.set, Read: func(path string) ([]byte, error) {
		if text, ok := d.others[path]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}}))(d)
	return &operate.Job{Plan: plan, Data: operate.NewData(spectest.Market(d, plan, d.data)), Ledger: d.ledger, Set: d.set}
}

func (d *desk) tryClose(day int) (*operate.Closed, error) {
	return d.job().Close(d.Context(), operate.CloseOptions{To: jan(day), Accept: "a test"})
}

func (d *desk) close(day int) *operate.Closed {
	d.Helper()
	return must(d.tryClose(day))(d)
}

// disagrees requires that nothing goes on, and returns the first altered day.
func (d *desk) disagrees() date.Date {
	d.Helper()
	_, closing := d.tryClose(2)
	_, verifying := d.job().Verify(d.Context())
	_, opening := d.job().Morning(d.Context(), 0)
	var found *operate.Disagreement
	for _, err := range []error{closing, verifying, opening} {
		if !errors.As(err, &found) {
			d.Fatalf("got %v, want a disagreement", err)
		}
	}
	return found.Altered
}

// correct applies the corrections, and returns their policies. The preview must have been the same.
func (d *desk) correct(choice ledger.Kind) string {
	d.Helper()
	before := d.head()
	preview := must(d.job().Correct(d.Context(), operate.CorrectOptions{Choice: choice}))(d)
	if d.head() != before {
		d.Fatal("the preview wrote to the ledger")
	}
	done := must(d.job().Correct(d.Context(), operate.CorrectOptions{Choice: choice, Reason: "a test"}))(d)
	expect(d.T, fmt.Sprint(preview.Corrections), fmt.Sprint(done.Corrections))
	d.verify()
	if again := must(d.job().Correct(d.Context(), operate.CorrectOptions{}))(d); len(again.Corrections) > 0 {
		d.Fatalf("there is still something to correct: %v", again.Corrections)
	}
	var policies []string
	for _, c := range done.Corrections {
		policies = append(policies, string(c.Policy))
	}
	return strings.Join(policies, " ")
}

func (d *desk) head() ledger.Entry { return must(d.ledger.Head("test"))(d) }

func (d *desk) verify() {
	d.Helper()
	must(d.job().Verify(d.Context()))(d)
}

func (d *desk) history(asPublished bool) *operate.History {
	d.Helper()
	return must(operate.ReadHistory(d.ledger, operate.Selection{Index: "test", AsPublished: asPublished}))(d)
}

// levels writes the days' levels, the variants joined by slashes.
func (d *desk) levels(asPublished bool) string {
	text, last := "", date.Date(0)
	for _, l := range d.history(asPublished).Levels {
		text += map[bool]string{true: "/", false: " "}[l.Date == last] + strings.TrimSuffix(l.Level.Level, ".00")
		last = l.Date
	}
	return text[1:]
}

func (d *desk) expectLevels(want string) {
	d.Helper()
	expect(d.T, d.levels(false), want)
	d.verify()
}

// file returns a day's file, or "" if it has none of that name.
func (d *desk) file(day int, name string) string {
	d.Helper()
	written := must(operate.WriteFiles(d.Context(), d.ledger, operate.Selection{Index: "test", From: jan(day), To: jan(day)}, d.TempDir()))(d)
	text, _ := os.ReadFile(filepath.Join(written.Folders[0], name))
	return string(text)
}

// columns returns some cells of a day's file, the rows joined by semicolons.
func (d *desk) columns(day int, name string, wanted ...int) string {
	d.Helper()
	var rows []string
	for line := range strings.Lines(d.file(day, name)) {
		var cells []string
		for _, column := range wanted {
			cells = append(cells, strings.Split(strings.TrimSpace(line), ",")[column])
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	return strings.Join(rows[min(1, len(rows)):], "; ")
}

func expect[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func expectError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}
