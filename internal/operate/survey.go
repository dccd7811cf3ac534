package operate

import (
	"context"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/interpreter/market"
)

// survey is how a job's spec and data stand to its ledger.
type survey struct {
	*Job
	head ledger.Entry
	now  *basis
	// The rest is set only if anything differs.
	record   *record
	recorded *basis
	parts    []*difference
	whole    *difference
	// altered is the first closed day that the differences alter, if any.
	altered date.Date
}

// survey costs one look-up in the ledger if nothing has changed, however old that is.
func (j *Job) survey(ctx context.Context, head ledger.Entry) (*survey, error) {
	if err := j.Data.Supplies(j.Plan.Needs); err != nil {
		return nil, err
	}
	recorded, err := new(spec), error(nil)
	if head.Number > 0 {
		if recorded, err = readJSON[spec](j.Ledger, head.Spec); err != nil {
			return nil, err
		}
	}
	s := &survey{Job: j, head: head, now: &basis{spec: j.specAfter(recorded), plan: j.Plan, inputs: j.Data.inputs(j.Plan.Needs, head.Last),
		data: func() (*market.Market, error) { return j.Data.Market, nil }}}
	if head.Number == 0 || s.now.spec == recorded && s.now.inputs.Sum() == head.Inputs {
		return s, nil
	}
	if s.record, err = readRecord(j.Ledger, head); err != nil {
		return nil, err
	}
	plan := j.Plan
	if s.now.spec != recorded {
		if plan, err = recorded.compile(); err != nil {
			return nil, err
		}
	}
	s.recorded = s.record.rebuilt(basis{spec: recorded, plan: plan, inputs: s.record.inputs.With(nil)})
	if s.parts, err = s.record.differences(s.recorded, s.now, j.Data); err != nil {
		return nil, err
	}
	s.whole = merged(s.parts...)
	s.altered, err = s.record.firstAltered(ctx, s.recorded, s.now, s.whole.since)
	return s, err
}

// agreed is a survey that must find no disagreement.
func (j *Job) agreed(ctx context.Context, head ledger.Entry) (*survey, error) {
	s, err := j.survey(ctx, head)
	if err == nil && s.whole != nil && (!s.altered.IsZero() || s.whole.binding) {
		err = &Disagreement{Index: head.Index, Altered: s.altered, Changes: s.whole.changes()}
	}
	return s, err
}

// note starts the record's next entry, which takes in a difference.
func (s *survey) note(d *difference, after *basis) ledger.Addition {
	head := s.record.head()
	return ledger.Addition{Parts: d.parts, Entry: ledger.Entry{Index: head.Index, Number: head.Number + 1, Kind: ledger.Note, Last: head.Last, Program: s.Program,
		Spec: putJSON(s.record.blobs, after.spec), Inputs: after.inputs.Sum(), Changes: putJSON(s.record.blobs, new(d.changes()))}}
}

// Disagreement says that the spec or the data are not what a closed day was calculated from.
type Disagreement struct {
	Index string
	// Altered is the first day that comes out otherwise. It is zero if other rules would so far have given the same.
	Altered date.Date
	Changes Changes
}

func (d *Disagreement) Error() string {
	doc := document.New("")
	if d.Altered.IsZero() {
		doc.Paragraphf("the spec of %s has other rules for days that are closed", d.Index)
	} else {
		doc.Paragraphf("the spec or data of %s now disagree with the closed day %s", d.Index, d.Altered)
	}
	d.Changes.describe(doc, 5)
	doc.Paragraphf("Put the inputs back, or see what they do to the levels with: rulebook correct")
	if d.Changes.Count > 0 && d.Changes.Listed[0].Table == specTable {
		doc.Paragraphf("To change a rule for the days to come, add an amendment dated after the last close.")
	}
	return textOf(doc)
}

func textOf(doc *document.Document) string {
	var text strings.Builder
	_ = doc.WriteText(&text) // A builder takes everything.
	return text.String()
}
