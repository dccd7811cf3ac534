package ledger

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"
)

// ErrOvertaken says that another program has added to the index since it was read.
var ErrOvertaken = errors.New("another program has added to the index meanwhile")

// Add writes entries and their blobs, all or none. Each must have its index's next number.
func (l *Ledger) Add(blobs Blobs, additions ...Addition) error {
	return l.write(func(tx *sql.Tx) error {
		w := &writer{tx: tx, statements: map[string]*sql.Stmt{}}
		for _, digest := range slices.SortedFunc(maps.Keys(blobs), func(a, b Digest) int { return bytes.Compare(a[:], b[:]) }) {
			w.exec("INSERT INTO blobs SELECT ?1, ?2 WHERE NOT EXISTS (SELECT 1 FROM blobs WHERE digest = ?1)", digest, blobs[digest])
		}
		for _, a := range additions {
			w.add(&a)
		}
		return w.err
	})
}

// writer keeps its first error, and does nothing after it.
type writer struct {
	tx         *sql.Tx
	statements map[string]*sql.Stmt
	err        error
}

func (w *writer) exec(query string, args ...any) {
	if w.err == nil && w.statements[query] == nil {
		w.statements[query], w.err = w.tx.Prepare(query)
	}
	if w.err == nil {
		_, w.err = w.statements[query].Exec(args...)
	}
}

func (w *writer) add(a *Addition) {
	var last int
	if w.err == nil {
		w.err = w.tx.QueryRow("SELECT coalesce(max(entry), 0) FROM entries WHERE index_id = ?", a.Index).Scan(&last)
	}
	if w.err == nil && a.Number != last+1 {
		w.err = ErrOvertaken
	}
	w.exec("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", a.Index, a.Number, string(a.Kind), a.First.String(), a.Last.String(),
		a.RecalculatedFrom.String(), a.Discovered.String(), a.Spec, a.Inputs, a.Changes, a.Rule, a.Reason, a.Program, time.Now().UTC().Format(time.RFC3339))
	for _, day := range a.Days {
		findings, _ := json.Marshal(append([]string{}, day.Findings...)) // Strings cannot fail.
		w.exec("INSERT INTO days VALUES (?, ?, ?, ?, ?, ?, ?)", a.Index, day.Date.String(), a.Number, day.State, day.AtClose, day.Files, string(findings))
		for place, l := range day.Levels {
			w.exec("INSERT INTO levels VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", a.Index, day.Date.String(), a.Number, place, l.Variant, l.Level, l.Unrounded, l.Divisor, l.Status)
		}
	}
	for _, part := range a.Parts.Parts() {
		w.exec("INSERT INTO inputs VALUES (?, ?, ?, ?, ?)", a.Index, part.Date.String(), part.Table, a.Number, a.Parts[part])
	}
}
