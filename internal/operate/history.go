package operate

import (
	"cmp"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
)

// History is an index's levels, and all that has happened to them.
type History struct {
	Index       string       `json:"index"`
	AsPublished bool         `json:"as_published"`
	Levels      []DatedLevel `json:"levels"`
	Revisions   []Revision   `json:"revisions"`
	Acceptances []Acceptance `json:"acceptances"`
}

// DatedLevel is a level, with the entries that have revised it.
type DatedLevel struct {
	Date date.Date `json:"date"`
	ledger.Level
	RevisedBy []int `json:"revised_by,omitempty"`
}

// Revision is a correction, or a change of inputs that was recorded with a reason.
type Revision struct {
	Entry      int           `json:"entry"`
	Policy     ledger.Kind   `json:"policy"`
	Rule       string        `json:"rule,omitempty"`
	Reason     string        `json:"reason"`
	First      date.Date     `json:"first_day,omitzero"`
	Last       date.Date     `json:"last_day"`
	Discovered date.Date     `json:"discovered"`
	RecordedAt string        `json:"recorded_at"`
	Changes    Changes       `json:"changes"`
	Levels     []LevelChange `json:"levels"`
}

// LevelChange is a level before and after. An empty side has no such day or variant.
type LevelChange struct {
	Date    date.Date    `json:"date"`
	Variant string       `json:"variant"`
	Old     ledger.Level `json:"old,omitzero"`
	New     ledger.Level `json:"new,omitzero"`
}

// Acceptance is the findings that one close let pass.
type Acceptance struct {
	Reason     string    `json:"reason"`
	RecordedAt string    `json:"recorded_at"`
	Findings   []Finding `json:"findings"`
}

// ReadHistory returns the levels of some days, and the revisions and acceptances that touch them.
func ReadHistory(l *ledger.Ledger, s Selection) (*History, error) {
	head, err := started(l, s.Index)
	if err != nil {
		return nil, err
	}
	days, err := s.days(l, head)
	if err != nil {
		return nil, err
	}
	journal, err := readJournal(l, head)
	if err != nil {
		return nil, err
	}
	h := &History{Index: s.Index, AsPublished: s.AsPublished, Revisions: []Revision{}, Acceptances: []Acceptance{}}
	r, to := newRecord(l), cmp.Or(s.To, date.Max)
	for _, a := range journal {
		a.Days = slices.DeleteFunc(a.Days, func(day ledger.Day) bool { return day.Date < s.From || day.Date > to })
		if findings := findingsOf(a.Days); len(findings) > 0 {
			h.Acceptances = append(h.Acceptances, Acceptance{a.Reason, a.RecordedAt, findings})
		}
		if a.Kind != ledger.Close && a.Reason != "" && a.First <= to && max(a.Last, a.Discovered) >= s.From {
			revision, err := r.describe(&a)
			if err != nil {
				return nil, err
			}
			h.Revisions = append(h.Revisions, revision)
		}
		r.add(a)
	}
	h.addLevels(days)
	return h, nil
}

// describe compares an entry with the record that it is about to be added to.
func (r *record) describe(a *ledger.Addition) (Revision, error) {
	changes, err := readJSON[Changes](r.ledger, a.Changes)
	if err != nil {
		return Revision{}, err
	}
	var replaced []ledger.Day
	for _, day := range a.Days {
		if at, found := r.find(day.Date); found {
			replaced = append(replaced, r.days[at])
		}
	}
	return Revision{a.Number, a.Kind, a.Rule, a.Reason, a.First, a.Last, a.Discovered, a.RecordedAt, *changes, levelChanges(replaced, a.Days)}, nil
}

type levelKey struct {
	date    date.Date
	variant string
}

func (h *History) addLevels(days []ledger.Day) {
	revisers := map[levelKey][]int{}
	for _, revision := range h.Revisions {
		for _, c := range revision.Levels {
			revisers[levelKey{c.Date, c.Variant}] = append(revisers[levelKey{c.Date, c.Variant}], revision.Entry)
		}
	}
	for _, day := range days {
		for _, l := range day.Levels {
			h.Levels = append(h.Levels, DatedLevel{day.Date, l, revisers[levelKey{day.Date, l.Variant}]})
		}
	}
}

// levelChanges compares what is published of two runs of days.
func levelChanges(before, after []ledger.Day) []LevelChange {
	changes, places := []LevelChange{}, map[levelKey]int{}
	for side, days := range [][]ledger.Day{before, after} {
		for _, day := range days {
			for _, l := range day.Levels {
				key := levelKey{day.Date, l.Variant}
				if _, seen := places[key]; !seen {
					places[key] = len(changes)
					changes = append(changes, LevelChange{Date: day.Date, Variant: l.Variant})
				}
				if l.Unrounded = ""; side == 0 {
					changes[places[key]].Old = l
				} else {
					changes[places[key]].New = l
				}
			}
		}
	}
	slices.SortStableFunc(changes, func(a, b LevelChange) int { return cmp.Compare(a.Date, b.Date) })
	return slices.DeleteFunc(changes, func(c LevelChange) bool { return c.Old == c.New })
}
