package operate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
)

// Verified is what a sound record holds.
type Verified struct {
	Index       string    `json:"index"`
	From        date.Date `json:"from"`
	To          date.Date `json:"to"`
	Days        int       `json:"days"`
	Corrections int       `json:"corrections"`
	// Unnoted counts changed inputs that alter no closed day, which the next close will note.
	Unnoted int `json:"changes_without_effect"`
}

// Verify goes through the journal. It calculates each close and correction
// again from the inputs of its time, and then holds the job's own against the result.
func (j *Job) Verify(ctx context.Context) (*Verified, error) {
	head, err := started(j.Ledger, j.Plan.ID)
	if err == nil {
		err = j.Ledger.CheckFile()
	}
	if err != nil {
		return nil, err
	}
	v := &verifier{Job: j, record: newRecord(j.Ledger), checked: map[ledger.Digest]bool{}}
	if v.journal, err = readJournal(j.Ledger, head); err != nil {
		return nil, err
	}
	report := &Verified{Index: j.Plan.ID}
	for i, a := range v.journal {
		if err := v.verify(ctx, i); err != nil {
			return nil, err
		}
		if j.progress(i+1, len(v.journal)); a.Kind.IsCorrection() {
			report.Corrections++
		}
	}
	s, err := j.agreed(ctx, head)
	if err != nil {
		return nil, err
	}
	if s.whole != nil {
		report.Unnoted = s.whole.count
	}
	report.From, report.To, report.Days = v.days[0].Date, v.days[len(v.days)-1].Date, len(v.days)
	return report, nil
}

type verifier struct {
	*Job
	*record
	journal []ledger.Addition
	checked map[ledger.Digest]bool
	// running calculates the closes up to the entry at runsTo.
	running *calculator
	runsTo  int
}

func (v *verifier) verify(ctx context.Context, i int) (err error) {
	a := v.journal[i]
	switch {
	case a.Number != i+1:
		err = fmt.Errorf("entry %d is missing", i+1)
	case a.Kind == ledger.Close:
		err = v.verifyClose(ctx, i)
	case len(v.days) == 0:
		err = errors.New("no day is closed before it")
	case a.Kind == ledger.Note:
		err = v.compareAll(&a, func(func(*result) error) error { return nil })
	default:
		err = v.verifyCorrection(ctx, i)
	}
	if v.add(a); err == nil {
		err = v.checkBlobs(&a)
	}
	// Each entry's inputs build on the last's, so summing them all would only take longer.
	if err == nil && i == len(v.journal)-1 && v.inputs.Sum() != a.Inputs {
		err = errors.New("the inputs are not those that it was written with")
	}
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("the record of %s fails at entry %d (%s): %w", a.Index, a.Number, a.Kind, err)
	}
	return ctx.Err()
}

// basisOf returns the spec and inputs after an entry that is not yet in the record.
func (v *verifier) basisOf(i int) (*basis, error) {
	b := basis{inputs: v.inputs.With(nil), plan: v.Plan}
	for _, a := range v.journal[len(v.entries) : i+1] {
		b.inputs.Update(a.Parts)
	}
	var err error
	if b.spec, err = readJSON[spec](v.Ledger, v.journal[i].Spec); err != nil {
		return nil, err
	}
	if v.specAfter(b.spec) != b.spec {
		if b.plan, err = b.spec.compile(); err != nil {
			return nil, err
		}
	}
	return v.rebuilt(b), nil
}

// verifyClose rebuilds the market once for a run of closes. Notes in between have altered none of them.
func (v *verifier) verifyClose(ctx context.Context, i int) error {
	if v.running == nil || i > v.runsTo {
		for v.runsTo = i; v.runsTo+1 < len(v.journal); v.runsTo++ {
			if next := v.journal[v.runsTo+1]; next.Kind.IsCorrection() || next.Spec != v.journal[i].Spec {
				break
			}
		}
		b, err := v.basisOf(v.runsTo)
		if err != nil {
			return err
		}
		saved, err := v.stateBefore(date.Max)
		if err != nil {
			return err
		}
		if v.running, err = b.start(saved, v.journal[v.runsTo].Last, false); err != nil {
			return err
		}
	}
	a := &v.journal[i]
	return v.compareAll(a, func(take func(*result) error) (err error) {
		for err == nil && ctx.Err() == nil && v.running.index.Date() < a.Last {
			var r *result
			if r, _, err = v.running.step(); err == nil {
				err = take(r)
			}
		}
		return err
	})
}

func (v *verifier) verifyCorrection(ctx context.Context, i int) error {
	a := &v.journal[i]
	b, err := v.basisOf(i)
	if err != nil {
		return err
	}
	changes, err := readJSON[Changes](v.Ledger, a.Changes)
	if err != nil {
		return err
	}
	again := &revision{record: v.record, Entry: a.Entry, basis: b, repriced: changes.Repriced}
	return v.compareAll(a, func(take func(*result) error) error { return again.each(ctx, take) })
}

// compareAll requires the days that stand after an entry to be those that calculating gives.
func (v *verifier) compareAll(a *ledger.Addition, calculate func(take func(*result) error) error) error {
	unmatched := map[date.Date]ledger.Day{}
	if from, _ := v.find(a.First); a.Kind == ledger.Restate {
		for _, day := range v.days[from:] {
			unmatched[day.Date] = day
		}
	}
	for _, day := range a.Days {
		if unmatched[day.Date] = day; day.State.IsZero() && a.Kind == ledger.Restate {
			delete(unmatched, day.Date)
		}
	}
	err := calculate(func(r *result) error {
		recorded, found := unmatched[r.Date]
		if at, stands := v.find(r.Date); !found && stands && a.Kind != ledger.Restate {
			recorded = v.days[at]
		}
		delete(unmatched, r.Date)
		return v.compare(recorded, r)
	})
	if err != nil || len(unmatched) == 0 {
		return err
	}
	first := date.Max
	for day := range unmatched {
		first = min(first, day)
	}
	return fmt.Errorf("the ledger has the day %s, and recalculating does not", first)
}

func (v *verifier) compare(recorded ledger.Day, r *result) error {
	if len(recorded.Levels) != len(r.Levels) {
		return fmt.Errorf("on %s the ledger has %d levels, and recalculating gives %d", r.Date, len(recorded.Levels), len(r.Levels))
	}
	difference := func(what, has, gives string) error {
		return fmt.Errorf("on %s %s is %s in the ledger, and recalculating gives %s", r.Date, what, has, gives)
	}
	for i, has := range recorded.Levels {
		gives := r.Levels[i]
		for _, part := range [][3]string{{"name", has.Variant, gives.Variant}, {"level", has.Level, gives.Level},
			{"unrounded level", has.Unrounded, gives.Unrounded}, {"divisor", has.Divisor, gives.Divisor}, {"status", has.Status, gives.Status}} {
			if part[1] != part[2] {
				return difference("the "+part[0]+" of "+gives.Variant, part[1], part[2])
			}
		}
	}
	if agree(recorded, r.Day) {
		return nil
	}
	digest, state := recorded.State, r.state
	if recorded.AtClose != r.AtClose {
		digest, state = recorded.AtClose, r.atClose
	}
	saved, err := v.content(digest)
	if err != nil {
		return err
	}
	path, has, gives := firstDifference(saved, state)
	return difference("the state"+path, has, gives)
}

// checkBlobs reads all that an entry refers to, which checks each against its digest.
func (v *verifier) checkBlobs(a *ledger.Addition) error {
	digests := []ledger.Digest{a.Spec, a.Changes}
	for _, day := range a.Days {
		digests = append(digests, day.State, day.AtClose, day.Files)
	}
	for _, part := range a.Parts.Parts() {
		digests = append(digests, a.Parts[part])
	}
	for _, digest := range slices.DeleteFunc(digests, ledger.Digest.IsZero) {
		if !v.checked[digest] {
			if _, err := v.content(digest); err != nil {
				return err
			}
			v.checked[digest] = true
		}
	}
	return nil
}
