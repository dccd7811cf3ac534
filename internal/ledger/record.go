package ledger

import (
	"cmp"
	"crypto/sha256"
	"maps"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
)

// Kind is what an entry did.
type Kind string

// The kinds of entry. The last four are the outcomes of a spec's correction rule.
const (
	Close Kind = "close"
	// Note records changed inputs that alter no closed day.
	Note          Kind = "note"
	Restate       Kind = "restate"
	RestateLevels Kind = "restate_levels"
	FixForward    Kind = "fix_forward"
	Leave         Kind = "leave"
)

// IsCorrection reports whether the entry deals with an error.
func (k Kind) IsCorrection() bool { return k != Close && k != Note }

// Entry is a line in an index's journal.
type Entry struct {
	Index string
	// Number counts from 1 within the index. It is 0 for an index with no entry.
	Number int
	Kind   Kind
	// First is the first day that it closed, or that the error touched. Last is the index's last closed day.
	First, Last date.Date
	// RecalculatedFrom and Discovered are a correction's. The first is zero for the very start.
	RecalculatedFrom, Discovered date.Date
	// Spec and Changes name blobs. Inputs is [Inputs.Sum] of all that stand after the entry.
	Spec, Changes, Inputs Digest
	// Reason is why findings were accepted or a correction made.
	Rule, Reason string
	Program      string
	RecordedAt   string
}

// Day is one entry's record of a business day.
type Day struct {
	Date   date.Date
	Entry  int
	Levels []Level
	// These name blobs. A day with no State is withdrawn.
	State, AtClose, Files Digest
	// Findings are those that were accepted.
	Findings []string
}

// Level is a variant's level as it was published.
type Level struct {
	Variant   string `json:"variant"`
	Level     string `json:"level"`
	Unrounded string `json:"-"`
	Divisor   string `json:"divisor,omitempty"`
	Status    string `json:"status"`
}

// Standing returns each date's latest record, less those withdrawn. The days are in order of date and entry.
func Standing(days []Day) (standing []Day) {
	for i, day := range days {
		if (i+1 == len(days) || days[i+1].Date != day.Date) && !day.State.IsZero() {
			standing = append(standing, day)
		}
	}
	return standing
}

// Part is the rows of one input table and date.
type Part struct {
	Table string
	Date  date.Date
}

// Inputs names the contents of each part.
type Inputs map[Part]Digest

// Parts returns the parts by date and table.
func (in Inputs) Parts() []Part {
	return slices.SortedFunc(maps.Keys(in), func(a, b Part) int { return cmp.Or(int(a.Date-b.Date), strings.Compare(a.Table, b.Table)) })
}

// Sum returns one digest for them all.
func (in Inputs) Sum() Digest {
	hash, line := sha256.New(), []byte(nil)
	for _, part := range in.Parts() {
		digest := in[part]
		line = append(append(part.Date.Append(line[:0]), part.Table...), digest[:]...)
		hash.Write(line)
	}
	return Digest(hash.Sum(nil))
}

// With returns a copy with some parts replaced. A zero digest removes one.
func (in Inputs) With(changes Inputs) Inputs {
	all := make(Inputs, len(in)+len(changes))
	maps.Copy(all, in)
	all.Update(changes)
	return all
}

// Update is [Inputs.With] in place.
func (in Inputs) Update(changes Inputs) {
	for part, digest := range changes {
		if in[part] = digest; digest.IsZero() {
			delete(in, part)
		}
	}
}

// Addition is an entry with the rows that it adds.
type Addition struct {
	Entry
	Days  []Day
	Parts Inputs
}
