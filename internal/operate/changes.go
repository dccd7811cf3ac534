package operate

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/interpreter/market"
)

// The tables that need naming here. See [market.Excerpt].
const (
	pricesTable     = "prices"
	actionsTable    = "actions"
	fxTable         = "fx"
	decisionsTable  = "decisions"
	securitiesTable = "securities"
	specTable       = "spec"
)

// inputKind is a word of a correction rule's inputs.
type inputKind string

func kindOf(table string) inputKind {
	switch table {
	case pricesTable, actionsTable, fxTable, decisionsTable, specTable:
		return inputKind(table)
	case "volumes":
		return pricesTable
	case "disruptions":
		return decisionsTable
	}
	return "fields"
}

// Change is an input that is not what the ledger has. An empty side had no row.
type Change struct {
	Table string    `json:"table"`
	Date  date.Date `json:"date,omitzero"`
	ID    string    `json:"id,omitempty"`
	What  string    `json:"what,omitempty"`
	Old   string    `json:"old"`
	New   string    `json:"new"`
}

// Changes counts changes and lists the first. The ledger keeps the rows themselves.
type Changes struct {
	Count  int      `json:"count"`
	Listed []Change `json:"listed"`
	// Repriced are the securities whose closes may have changed, in order.
	Repriced []market.ID `json:"repriced,omitempty"`
}

const mostListed = 1000

// difference is some of what has changed: parts of the inputs, and perhaps the spec.
type difference struct {
	parts   ledger.Inputs
	spec    bool
	binding bool
	kinds   map[inputKind]bool
	// since is the first date that it can matter on; dated, the one that its age counts from.
	since, dated date.Date
	count        int
	listed       []Change
	repriced     map[market.ID]bool
}

func newDifference() *difference {
	return &difference{parts: ledger.Inputs{}, kinds: map[inputKind]bool{}, since: date.Max, dated: date.Max, repriced: map[market.ID]bool{}}
}

func (d *difference) list(changes ...Change) {
	d.listed = append(d.listed, changes[:min(len(changes), mostListed-len(d.listed))]...)
}

func merged(differences ...*difference) *difference {
	all := newDifference()
	for _, d := range differences {
		maps.Copy(all.parts, d.parts)
		maps.Copy(all.kinds, d.kinds)
		maps.Copy(all.repriced, d.repriced)
		all.spec, all.binding, all.count = all.spec || d.spec, all.binding || d.binding, all.count+d.count
		all.since, all.dated = min(all.since, d.since), min(all.dated, d.dated)
		all.list(d.listed...)
	}
	return all
}

func (d *difference) changes() Changes {
	return Changes{d.count, append([]Change{}, d.listed...), slices.Sorted(maps.Keys(d.repriced))}
}

// differences compares the record with the job's basis, part by part. The new rows go among the blobs.
func (r *record) differences(before, after *basis, data *Data) ([]*difference, error) {
	var all []*difference
	if before.spec != after.spec {
		changes, binding := specChanges(before, after, r.head().Last)
		d := newDifference()
		d.spec, d.binding, d.kinds[specTable], d.since, d.dated, d.count = true, binding, true, 0, 0, len(changes)
		d.list(changes...)
		all = append(all, d)
	}
	changed := data.keep(after.plan.Needs, r.blobs, func(part ledger.Part) bool {
		return part.Date <= r.head().Last && before.inputs[part] != after.inputs[part]
	})
	for part := range before.inputs {
		if after.inputs[part].IsZero() {
			changed[part] = ledger.Digest{}
		}
	}
	debuts, actions := debutsIn(data.Market), map[[2]string][]*difference{}
	for _, part := range changed.Parts() {
		changes, err := r.compareRows(part, before.inputs[part], changed[part])
		if err != nil {
			return nil, err
		}
		d := newDifference()
		d.parts[part], d.kinds[kindOf(part.Table)], d.count = changed[part], true, len(changes)
		d.list(changes...)
		for _, c := range changes {
			switch d.since = min(d.since, mattersFrom(c, debuts)); {
			case c.Table == pricesTable || c.Table == decisionsTable:
				d.repriced[market.ID(c.ID)] = true
			case c.Table == actionsTable && (c.Old == "" || c.New == ""):
				actions[[2]string{c.ID, c.What}] = append(actions[[2]string{c.ID, c.What}], d)
			}
		}
		d.dated = d.since
		all = append(all, d)
	}
	dateMovesAlike(actions)
	return all, nil
}

// dateMovesAlike gives the two ends of an action that has moved one age. Under
// two policies, it could be applied twice or never.
func dateMovesAlike(byAction map[[2]string][]*difference) {
	for settled := false; !settled; {
		settled = true
		for _, ends := range byAction {
			oldest := slices.MinFunc(ends, func(a, b *difference) int { return cmp.Compare(a.dated, b.dated) }).dated
			for _, d := range ends {
				settled, d.dated = settled && d.dated == oldest, oldest
			}
		}
	}
}

// debutsIn returns the first date on which each security has a close or is named by an action or decision.
func debutsIn(m *market.Market) map[market.ID]date.Date {
	debuts := map[market.ID]date.Date{}
	seen := func(id market.ID, day date.Date) { debuts[id] = min(cmp.Or(debuts[id], day), day) }
	for s := range market.Security(m.Len()) {
		if first, ok := m.FirstClose(s); ok {
			seen(m.ID(s), first)
		}
	}
	for _, a := range m.ActionsBetween(0, date.Max) {
		if seen(m.ID(a.Security), a.Date); a.Other != market.NoSecurity {
			seen(m.ID(a.Other), a.Date)
		}
	}
	for _, d := range m.Decisions() {
		seen(d.ID, d.Date)
		seen(d.Successor, d.Date)
	}
	return debuts
}

// mattersFrom spares a new listing's fields a recalculation of the days before
// it. One that never trades may be there for rules to look up, on any day.
func mattersFrom(c Change, debuts map[market.ID]date.Date) date.Date {
	if c.Old == "" && (c.Table == securitiesTable || c.Table == "fields" || c.Table == "lists") {
		return max(c.Date, debuts[market.ID(c.ID)])
	}
	return c.Date
}

func (r *record) compareRows(part ledger.Part, before, after ledger.Digest) ([]Change, error) {
	var sides [2]map[string]string
	for i, digest := range []ledger.Digest{before, after} {
		if sides[i] = map[string]string{}; digest.IsZero() {
			continue
		}
		rows, err := r.content(digest)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(rows)) {
			if cut := strings.LastIndexByte(line, '\t'); cut >= 0 {
				sides[i][line[:cut]] = cmp.Or(strings.TrimSuffix(line[cut+1:], "\n"), "(empty)")
			}
		}
	}
	var changes []Change
	add := func(key string) {
		id, what, _ := strings.Cut(key, "\t")
		changes = append(changes, Change{part.Table, part.Date, id, strings.Join(strings.Fields(what), " "), sides[0][key], sides[1][key]})
	}
	for key, value := range sides[0] {
		if sides[1][key] != value {
			add(key)
		}
	}
	for key := range sides[1] {
		if sides[0][key] == "" {
			add(key)
		}
	}
	slices.SortFunc(changes, func(a, b Change) int {
		return cmp.Or(strings.Compare(a.ID, b.ID), strings.Compare(a.What, b.What), strings.Compare(a.Old, b.Old), strings.Compare(a.New, b.New))
	})
	return changes, nil
}
