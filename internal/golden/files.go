package golden

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

const exclusionsName = "exclusions"

// goldenNames are the tables that a case can keep. Of two differences on one
// day, that in the earlier table is nearer to the cause.
var goldenNames = []string{exclusionsName, "events", "reviews", "levels", "holdings"}

// goldenFolder is NAME.golden/CASE beside NAME.test.hcl.
func (c *Case) goldenFolder() string {
	return path.Join(strings.TrimSuffix(c.block.Range.Source.Path, suffix)+".golden", c.Name)
}

// holdToGoldens compares the run's files with the kept ones, or replaces those that differ.
func (c *Case) holdToGoldens(result *Result, w *watcher, out string, update bool) {
	var failures []Failure
	stale := map[string][]byte{}
	for _, name := range c.goldens {
		file := path.Join(c.goldenFolder(), name+".csv")
		got, err := os.ReadFile(filepath.Join(out, name+".csv"))
		if err != nil {
			result.fail(c.block.Header, "%v", err)
			return
		}
		if failure := w.compare(name, file, got); failure != nil {
			failures, stale[file] = append(failures, *failure), got
		}
	}
	if !update {
		result.Failures = append(result.Failures, failures...)
		slices.SortStableFunc(result.Failures, func(a, b Failure) int { return cmp.Compare(a.Date, b.Date) })
	} else if err := replace(c.goldenFolder(), stale); err != nil {
		result.fail(c.block.Header, "%v", err)
	} else {
		for _, failure := range failures {
			result.Updated = append(result.Updated, failure.File)
		}
	}
}

func replace(dir string, files map[string][]byte) error {
	if len(files) == 0 {
		return nil
	}
	folder, err := output.NewFolder(dir)
	if err != nil {
		return err
	}
	defer folder.Discard()
	for file, content := range files {
		if err := folder.WriteFile(path.Base(file), content); err != nil {
			return err
		}
	}
	return folder.Commit()
}

// sheet is a table that a run has written.
type sheet struct {
	columns []string
	rows    [][]string
}

func parseSheet(text []byte) (sheet, error) {
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\ufeff")))).ReadAll()
	if err != nil {
		return sheet{}, err
	} else if len(rows) == 0 {
		return sheet{}, errors.New("it is empty")
	}
	return sheet{rows[0], rows[1:]}, nil
}

// cell returns a row's cell in the first of some columns that there is.
func (s sheet) cell(row []string, columns ...string) string {
	for _, name := range columns {
		if i := slices.Index(s.columns, name); i >= 0 && row != nil {
			return row[i]
		}
	}
	return ""
}

// narrowed keeps only some columns, so that a later release may add more.
func (s sheet) narrowed(columns []string) sheet {
	rows := make([][]string, len(s.rows))
	for i, row := range s.rows {
		for _, name := range columns {
			rows[i] = append(rows[i], s.cell(row, name))
		}
	}
	return sheet{columns, rows}
}

// compare returns the first difference between a golden file and a run's table, or nil.
func (w *watcher) compare(name, file string, written []byte) *Failure {
	text, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return &Failure{Place: Place{File: file}, Message: "There is no such golden file yet. To write it, run the test with --update."}
	} else if err != nil {
		return &Failure{Place: Place{File: file}, Message: dsl.ReadProblem(file, err)}
	}
	want, err := parseSheet(text)
	got, writeErr := parseSheet(written)
	if i := slices.IndexFunc(want.columns, func(column string) bool { return !slices.Contains(got.columns, column) }); i >= 0 {
		err = fmt.Errorf("a run writes no column %q", want.columns[i])
	}
	if err = cmp.Or(writeErr, err); err != nil {
		return &Failure{Place: Place{File: file}, Message: fmt.Sprintf("This golden file is damaged: %v. Restore it, or write it anew with --update.", err)}
	}
	got = got.narrowed(want.columns)
	i := 0
	for i < len(want.rows) && i < len(got.rows) && slices.Equal(want.rows[i], got.rows[i]) {
		i++
	}
	if i == len(want.rows) && i == len(got.rows) {
		return nil
	}
	failure := w.difference(name, want, want.rows[i:], got.rows[i:])
	failure.Place = Place{file, i + 2}
	return failure
}

// difference words how the rest of a golden table and of a run's start to differ.
func (w *watcher) difference(name string, s sheet, wanted, written [][]string) *Failure {
	want, got := firstRows(s, wanted, written)
	row := got
	if got == nil {
		row = want
	}
	day, _ := date.Parse(s.cell(row, "effective_date", "date"))
	id := market.ID(s.cell(row, "id"))
	text := func(row []string) string { return cmp.Or(strings.Join(row, ", "), "no such row") }
	failure := &Failure{Date: day, Message: fmt.Sprintf("The %s differ, first on %s.\n        %s\ngolden: %s\nnow:    %s", name, day, text(s.columns), text(want), text(got))}
	switch rule := s.cell(row, "rule"); {
	case got == nil && rule != "":
		failure.Causes = []Cause{{w.coverage.named(rule), fmt.Sprintf("%s: no longer does this", day)}}
	case rule != "":
		failure.Causes = w.latest(day, func(e *interpreter.Event) bool {
			kind, quantity := s.cell(row, "event"), s.cell(row, "quantity")
			return e.ID == id && ruleName(e) == rule && (kind == "" || kind == string(e.Kind) && quantity == string(e.Quantity))
		})
	case name == "levels":
		failure.Causes = w.behindLevel(s.cell(row, "variant"), day)
	case name == "events":
	case want == nil || got == nil:
		failure.Causes = w.behindPlace(id, day)
	case name == "reviews":
		failure.Causes = w.behindTarget(id, day)
	default:
		failure.Causes = w.behindShares(id, s.cell(row, "variant"), day)
	}
	return failure
}

// firstRows pairs the rows to show; one is nil if a row has come or gone. Such
// a row goes ahead of its day's changed ones, since it is most often their cause.
func firstRows(s sheet, wanted, written [][]string) (want, got []string) {
	if len(wanted) == 0 {
		return nil, written[0]
	} else if len(written) == 0 {
		return wanted[0], nil
	}
	day := func(rows [][]string) string { return s.cell(rows[0], "effective_date", "date") }
	first := min(day(wanted), day(written))
	unmatched := func(rows, others [][]string) []string {
		keys := map[string]int{}
		for ; len(others) > 0 && day(others) == first; others = others[1:] {
			keys[s.key(others[0])]++
		}
		for ; len(rows) > 0 && day(rows) == first; rows = rows[1:] {
			if keys[s.key(rows[0])]--; keys[s.key(rows[0])] < 0 {
				return rows[0]
			}
		}
		return nil
	}
	if got = unmatched(written, wanted); got != nil {
		return nil, got
	} else if want = unmatched(wanted, written); want != nil {
		return want, nil
	}
	return wanted[0], written[0]
}

// key says what a row is about.
func (s sheet) key(row []string) string {
	return strings.Join([]string{s.cell(row, "variant"), s.cell(row, "id"), s.cell(row, "event"), s.cell(row, "quantity")}, "\x00")
}
