package operate

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/daily"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// record is an index's history in memory, to which entries can be added on trial.
type record struct {
	ledger  *ledger.Ledger
	entries []ledger.Entry
	// days and inputs are those that stand.
	days   []ledger.Day
	inputs ledger.Inputs
	blobs  ledger.Blobs
}

func newRecord(l *ledger.Ledger) *record {
	return &record{ledger: l, inputs: ledger.Inputs{}, blobs: ledger.Blobs{}}
}

// readJournal returns the entries up to one, each with the rows that it added.
func readJournal(l *ledger.Ledger, head ledger.Entry) ([]ledger.Addition, error) {
	entries, err := l.Entries(head)
	if err != nil {
		return nil, err
	}
	inputs, err := l.InputsByEntry(head)
	if err != nil {
		return nil, err
	}
	days, err := l.Days(head, 0, date.Max)
	byEntry := map[int][]ledger.Day{}
	for _, day := range days {
		byEntry[day.Entry] = append(byEntry[day.Entry], day)
	}
	journal := make([]ledger.Addition, len(entries))
	for i, e := range entries {
		journal[i] = ledger.Addition{Entry: e, Days: byEntry[e.Number], Parts: inputs[e.Number]}
	}
	return journal, err
}

func readRecord(l *ledger.Ledger, head ledger.Entry) (*record, error) {
	journal, err := readJournal(l, head)
	r := newRecord(l)
	for _, a := range journal {
		r.add(a)
	}
	return r, err
}

func (r *record) add(a ledger.Addition) {
	r.entries = append(r.entries, a.Entry)
	r.inputs.Update(a.Parts)
	for _, day := range a.Days {
		at, found := r.find(day.Date)
		if found {
			r.days = slices.Delete(r.days, at, at+1)
		}
		if !day.State.IsZero() {
			r.days = slices.Insert(r.days, at, day)
		}
	}
}

func (r *record) head() ledger.Entry { return r.entries[len(r.entries)-1] }

// find returns the place of the first day on or after a date, and whether it is that date.
func (r *record) find(day date.Date) (int, bool) {
	return slices.BinarySearchFunc(r.days, day, func(d ledger.Day, day date.Date) int { return cmp.Compare(d.Date, day) })
}

func (r *record) content(digest ledger.Digest) ([]byte, error) {
	return r.ledger.Content(digest, r.blobs)
}

func (r *record) files(day ledger.Day) (daily.Files, error) {
	archive, err := r.content(day.Files)
	if err != nil {
		return nil, err
	}
	return daily.Unarchive(archive)
}

// stateBefore returns the state that a day starts from, which is nil for the first.
func (r *record) stateBefore(day date.Date) (interpreter.State, error) {
	if at, _ := r.find(day); at > 0 {
		return r.content(r.days[at-1].State)
	}
	return nil, nil
}

// rebuilt gives a basis the market that the ledger has for its inputs.
func (r *record) rebuilt(b basis) *basis {
	b.data = sync.OnceValues(func() (*market.Market, error) {
		var excerpts []market.Excerpt
		for _, part := range b.inputs.Parts() {
			rows, err := r.content(b.inputs[part])
			if err != nil {
				return nil, err
			}
			excerpts = append(excerpts, market.Excerpt{Table: part.Table, Date: part.Date, Rows: rows})
		}
		return market.Rebuild(b.plan.Needs, excerpts)
	})
	return &b
}

// keepsAnError reports whether a correction has left the day other than its inputs would make it.
func (r *record) keepsAnError(day date.Date) bool {
	return slices.ContainsFunc(r.entries, func(e ledger.Entry) bool {
		return e.Kind.IsCorrection() && e.Kind != ledger.Restate && e.First <= day && day <= e.Last
	})
}

// firstAltered returns the first closed day that comes out otherwise on one
// basis than on another, or zero. Nothing that differs is dated before since.
func (r *record) firstAltered(ctx context.Context, before, after *basis, since date.Date) (date.Date, error) {
	first, err := r.firstAlteredAsRecorded(ctx, before, after, since)
	// A fix forward took its holdings from days that are on no record.
	for _, e := range r.entries {
		if err == nil && e.Kind == ledger.FixForward && since <= e.Last {
			var day date.Date
			day, err = r.firstAlteredBetween(ctx, before, after, e.RecalculatedFrom, e.Last)
			first = min(cmp.Or(first, day), cmp.Or(day, first))
		}
	}
	return first, err
}

// firstAlteredBetween runs both bases side by side from one day to another.
func (r *record) firstAlteredBetween(ctx context.Context, before, after *basis, from, to date.Date) (date.Date, error) {
	var onBefore, onAfter *calculator
	for at, _ := r.find(from); at < len(r.days) && r.days[at].Date <= to; at++ {
		day := r.days[at].Date
		expected, err := r.attempt(ctx, before, &onBefore, day)
		if err != nil {
			return 0, err
		}
		if got, err := r.attempt(ctx, after, &onAfter, day); err != nil || !agree(got, expected) {
			return day, err
		}
	}
	return 0, nil
}

// firstAlteredAsRecorded takes each day from the state that the record has before it.
func (r *record) firstAlteredAsRecorded(ctx context.Context, before, after *basis, since date.Date) (date.Date, error) {
	var running *calculator
	from, _ := r.find(since)
	for _, day := range r.days[from:] {
		got, err := r.attempt(ctx, after, &running, day.Date)
		if err != nil {
			return 0, err
		}
		if agree(got, day) {
			continue
		}
		// The day may differ for an error that was left in it, so the two are compared with each other.
		if running = nil; r.keepsAnError(day.Date) {
			altered, err := r.firstAlteredBetween(ctx, before, after, day.Date, day.Date)
			if err != nil {
				return 0, err
			} else if altered.IsZero() {
				continue
			}
		}
		return min(day.Date, cmp.Or(got.Date, day.Date)), nil
	}
	return 0, nil
}

// attempt calculates a day, starting the calculator if need be. A day that cannot be calculated is a zero one.
func (r *record) attempt(ctx context.Context, b *basis, c **calculator, day date.Date) (ledger.Day, error) {
	var failure error
	if *c == nil {
		saved, err := r.stateBefore(day)
		if err != nil {
			return ledger.Day{}, err
		}
		if _, err := b.data(); err != nil {
			return ledger.Day{}, err
		}
		*c, failure = b.start(saved, r.head().Last, false)
	}
	if failure == nil {
		if got, _, err := (*c).step(); err == nil {
			return got.Day, ctx.Err()
		}
	}
	return ledger.Day{}, ctx.Err()
}

func agree(a, b ledger.Day) bool {
	return a.Date == b.Date && a.State == b.State && a.AtClose == b.AtClose && slices.Equal(a.Levels, b.Levels)
}

// soundStart returns where recalculating must start to be right from a day on.
// The states between an error and its fix forward still have the error.
func (r *record) soundStart(first date.Date) date.Date {
	for _, e := range slices.Backward(r.entries) {
		if e.Kind == ledger.FixForward && e.RecalculatedFrom < first && first <= e.Last {
			first = e.RecalculatedFrom
		}
	}
	return first
}
