package compare

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/table"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Events are the rows of our log that share a day, a kind and a rule.
type Events struct {
	Date   date.Date             `json:"date"`
	Kind   interpreter.EventKind `json:"event"`
	Rule   string                `json:"rule,omitempty"`
	Clause string                `json:"clause,omitempty"`
	IDs    []market.ID           `json:"ids,omitempty"`
}

// addEvents gives each jump its events, if there is a log beside our levels.
func (r *Result) addEvents() error {
	path := filepath.Join(filepath.Dir(r.Ours), "events.csv")
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || !slices.ContainsFunc(r.Variants, func(v *Variant) bool { return v.JumpDays > 0 }) {
		return nil
	}
	log, err := table.ReadFile(path, table.Options{})
	if err != nil {
		return err
	}
	need := func(name string) *table.Column {
		column, failure := log.Need(name)
		if err == nil {
			err = failure
		}
		return column
	}
	days, variants, ids, kinds, rules, clauses, stages := need("date"), need("variant"), need("id"), need("event"), need("rule"), need("clause"), need("stage")
	if err != nil {
		return err
	}
	r.EventLog = path
	for row := range log.Len() {
		day, _ := table.ISODate(days.Text(row))
		for _, v := range r.Variants {
			for i := range v.Jumps {
				if j := &v.Jumps[i]; j.follows(day, interpreter.Stage(stages.Text(row))) && (variants.Text(row) == "" || variants.Text(row) == v.Name) {
					j.add(Events{Date: day, Kind: interpreter.EventKind(kinds.Text(row)), Rule: rules.Text(row), Clause: clauses.Text(row)}, market.ID(ids.Text(row)))
				}
			}
		}
	}
	return nil
}

// follows takes in what happened after the previous close, since a rebalance shows only the day after.
func (j *Jump) follows(day date.Date, stage interpreter.Stage) bool {
	return day > j.Previous && day <= j.Date || day == j.Previous && stage == interpreter.AfterClose
}

func (j *Jump) add(like Events, id market.ID) {
	at := slices.IndexFunc(j.Events, func(e *Events) bool { return e.Date == like.Date && e.Kind == like.Kind && e.Rule == like.Rule })
	if at < 0 {
		at, j.Events = len(j.Events), append(j.Events, &like)
	}
	if e := j.Events[at]; id != "" && !slices.Contains(e.IDs, id) {
		e.IDs = append(e.IDs, id)
	}
}
