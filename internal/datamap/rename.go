package datamap

import "github.com/rulebook/rulebook/builtins/date"

// rename says what an id stood for between two dates, both included.
type rename struct {
	to          string
	from, until date.Date
}

// IsRenamed reports whether an id stands for another on any date.
func (f *Folder) IsRenamed(id string) bool { return len(f.renames[id]) > 0 }

// Rename returns the id that a row's id stands for on its date. In a row with no
// date, an id has its latest meaning.
func (f *Folder) Rename(id string, on date.Date) string {
	if len(f.renames) == 0 {
		return id
	}
	if on.IsZero() {
		on = date.Max
	}
	for _, r := range f.renames[id] {
		if r.from <= on && on <= r.until {
			return r.to
		}
	}
	return id
}
