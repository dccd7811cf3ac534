package market

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/rulebook/rulebook/builtins/date"
)

var day = date.MustParse

// twoStocks is the start of most test folders.
const twoStocks = "-- prices.csv --\ndate,id,close\n2024-01-02,A,10\n2024-01-02,B,20\n"

func folder(archive string) fstest.MapFS {
	files := fstest.MapFS{}
	for _, file := range txtar.Parse([]byte(archive)).Files {
		files[file.Name] = &fstest.MapFile{Data: file.Data}
	}
	return files
}

func mustLoad(t *testing.T, files fstest.MapFS, needs Needs) *Market {
	t.Helper()
	m, err := LoadFS(files, needs)
	if err == nil {
		err = m.Supplies(needs)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// same compares values as they print, with spaces between them.
func same(t *testing.T, want string, got ...any) {
	t.Helper()
	if text := strings.TrimSpace(fmt.Sprintln(got...)); text != want {
		t.Errorf("\n got %s\nwant %s", text, want)
	}
}

func failsWith(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("\n got %v\nwant %s", err, want)
	}
}

// allCloses lists every close, with its volume after an x.
func allCloses(m *Market) string {
	var all []string
	for s := range Security(m.Len()) {
		var closes []string
		for price, d, ok := m.LastClose(s, date.Max); ok; price, d, ok = m.LastClose(s, d-1) {
			text := fmt.Sprintf("%s=%s", d, price)
			if volume, ok := m.Day(d).Volume(s); ok {
				text += "x" + volume.String()
			}
			closes = append([]string{text}, closes...)
		}
		all = append(all, strings.Join(append([]string{string(m.ID(s))}, closes...), " "))
	}
	return strings.Join(all, "; ")
}

func allActions(m *Market) string {
	var all []string
	for _, a := range m.ActionsBetween(0, date.Max) {
		all = append(all, fmt.Sprintf("%s %s %s %s %s:%s", a.Date, m.ID(a.Security), a.Kind, a.Amount, a.New, a.Old))
	}
	return strings.Join(all, "; ")
}

// valueOf returns a field's value and its date, or "-".
func valueOf(m *Market, field Field, id ID, on string) string {
	s, _ := m.Lookup(id)
	v, dated, ok := m.Column(field).At(s, day(on))
	if !ok {
		return "-"
	}
	return strings.TrimSuffix(fmt.Sprintf("%v@%s", [...]any{v.Text, v.Number, v.Boolean, v.Date, v.Rating}[field.Kind], dated), "@")
}
