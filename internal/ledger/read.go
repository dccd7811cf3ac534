package ledger

import (
	"database/sql"
	"encoding/json"

	"github.com/rulebook/rulebook/builtins/date"
)

// each calls take for each row of a query. It must not use the ledger, whose one connection is busy.
func (l *Ledger) each(take func(*sql.Rows) error, query string, args ...any) error {
	rows, err := l.db.Query(query, args...)
	if err != nil {
		return l.problem("read", err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := take(rows); err != nil {
			return l.problem("read", err)
		}
	}
	return l.problem("read", rows.Err())
}

// dateColumn scans text into a date.
type dateColumn struct{ *date.Date }

func (c dateColumn) Scan(column any) error {
	text, _ := column.(string)
	return c.UnmarshalText([]byte(text))
}

// Indices returns the ids of the indices that have an entry, in order.
func (l *Ledger) Indices() (ids []string, err error) {
	err = l.each(func(rows *sql.Rows) error {
		ids = append(ids, "")
		return rows.Scan(&ids[len(ids)-1])
	}, "SELECT DISTINCT index_id FROM entries ORDER BY index_id")
	return ids, err
}

func (l *Ledger) entries(query string, args ...any) (all []Entry, err error) {
	err = l.each(func(rows *sql.Rows) error {
		all = append(all, Entry{})
		e := &all[len(all)-1]
		return rows.Scan(&e.Index, &e.Number, &e.Kind, dateColumn{&e.First}, dateColumn{&e.Last}, dateColumn{&e.RecalculatedFrom}, dateColumn{&e.Discovered},
			&e.Spec, &e.Inputs, &e.Changes, &e.Rule, &e.Reason, &e.Program, &e.RecordedAt)
	}, query, args...)
	return all, err
}

// Head returns an index's latest entry, or one numbered 0 if it has none.
func (l *Ledger) Head(index string) (Entry, error) {
	found, err := l.entries("SELECT * FROM entries WHERE index_id = ? ORDER BY entry DESC LIMIT 1", index)
	if err != nil || len(found) == 0 {
		return Entry{Index: index}, err
	}
	return found[0], nil
}

// Entries returns the journal up to an entry.
func (l *Ledger) Entries(head Entry) ([]Entry, error) {
	return l.entries("SELECT * FROM entries WHERE index_id = ? AND entry <= ? ORDER BY entry", head.Index, head.Number)
}

// Days returns every record, up to an entry, of the days from one date to another. They are in order of date and entry.
func (l *Ledger) Days(head Entry, from, to date.Date) (days []Day, err error) {
	err = l.each(func(rows *sql.Rows) error {
		var day Day
		var findings []byte
		var variant, level, unrounded, divisor, status sql.NullString
		err := rows.Scan(dateColumn{&day.Date}, &day.Entry, &day.State, &day.AtClose, &day.Files, &findings, &variant, &level, &unrounded, &divisor, &status)
		if n := len(days); err == nil && (n == 0 || days[n-1].Date != day.Date || days[n-1].Entry != day.Entry) {
			err = json.Unmarshal(findings, &day.Findings)
			days = append(days, day)
		}
		if err == nil && variant.Valid {
			last := &days[len(days)-1]
			last.Levels = append(last.Levels, Level{variant.String, level.String, unrounded.String, divisor.String, status.String})
		}
		return err
	}, `SELECT date, entry, state, state_at_close, files, findings, variant, level, unrounded, divisor, status
		FROM days LEFT JOIN levels USING (index_id, date, entry)
		WHERE index_id = ? AND date BETWEEN ? AND ? AND entry <= ? ORDER BY date, entry, place`, head.Index, from.String(), to.String(), head.Number)
	return days, err
}

// InputsByEntry returns the parts that each entry added, replaced or removed, by its number.
func (l *Ledger) InputsByEntry(head Entry) (map[int]Inputs, error) {
	all := map[int]Inputs{}
	return all, l.each(func(rows *sql.Rows) error {
		var entry int
		var part Part
		var content Digest
		err := rows.Scan(&entry, &part.Table, dateColumn{&part.Date}, &content)
		if all[entry] == nil {
			all[entry] = Inputs{}
		}
		all[entry][part] = content
		return err
	}, "SELECT entry, table_name, date, content FROM inputs WHERE index_id = ? AND entry <= ?", head.Index, head.Number)
}
