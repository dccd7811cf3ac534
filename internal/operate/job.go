// Package operate runs an index in production: it closes days into a ledger,
// corrects them and verifies them. Start with [Job.Close].
//
// The ledger has every input that a closed day could see. When the spec or the
// data no longer match it, the days from the change on are calculated again:
// only a change that alters one is a disagreement, which [Job.Correct] settles.
package operate

import (
	"fmt"
	"maps"
	"runtime"
	"sync"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Job is an index, as the spec and data have it now, and its ledger.
type Job struct {
	Plan   *rules.Plan
	Data   *Data
	Ledger *ledger.Ledger
	// Set is what the plan was loaded with. If Start and BaseLevel are not given, the ledger's hold.
	Set       map[string]string
	Start     date.Date
	BaseLevel decimal.NullDecimal
	// Program is the version that entries are recorded with.
	Program string
	// Progress, if set, is told how far the work is.
	Progress func(done, all int)
}

func (j *Job) progress(done, all int) {
	if j.Progress != nil {
		j.Progress(done, all)
	}
}

// checkQuality refuses data that no run would take, such as closes that are already adjusted.
func (j *Job) checkQuality(to date.Date) error {
	return quality.Check(j.Data.Market, j.Plan.Needs, j.Plan.Calendar, quality.Options{To: to, Currency: j.Plan.Currency}).Err(false)
}

// started returns the index's latest entry, which must exist.
func started(l *ledger.Ledger, index string) (ledger.Entry, error) {
	head, err := l.Head(index)
	if err == nil && head.Number == 0 {
		err = fmt.Errorf("the ledger %s has no day of the index %q; close one with rulebook close", l.Path(), index)
	}
	return head, err
}

// standingBy returns the last closed day on or before a date.
func standingBy(l *ledger.Ledger, head ledger.Entry, day date.Date) (ledger.Day, error) {
	day = min(day, head.Last)
	for _, from := range []date.Date{day, 0} {
		days, err := l.Days(head, from, day)
		if err != nil {
			return ledger.Day{}, err
		}
		if days = ledger.Standing(days); len(days) > 0 {
			return days[len(days)-1], nil
		}
	}
	return ledger.Day{}, fmt.Errorf("the index %q has no closed day on or before %s", head.Index, day)
}

// Data is a market with the digests of its rows, which are worked out once for any number of jobs.
type Data struct {
	*market.Market
	common  func() ledger.Inputs
	byNeeds sync.Map // of func() ledger.Inputs
}

// NewData prepares a market for jobs.
func NewData(m *market.Market) *Data {
	d := &Data{Market: m}
	d.common = sync.OnceValue(func() ledger.Inputs {
		shares := make([]ledger.Inputs, runtime.GOMAXPROCS(0))
		var running sync.WaitGroup
		for i := range shares {
			running.Go(func() {
				shares[i] = d.digests(market.Needs{}, func(table string, day date.Date) bool { return int(day)%len(shares) == i && isCommon(table) })
			})
		}
		running.Wait()
		for _, share := range shares[1:] {
			shares[0].Update(share)
		}
		return shares[0]
	})
	return d
}

// isCommon reports whether a table is a large one of which every spec sees the same rows.
func isCommon(table string) bool {
	return table == pricesTable || table == actionsTable || table == fxTable
}

func (d *Data) digests(needs market.Needs, wanted func(string, date.Date) bool) ledger.Inputs {
	inputs := ledger.Inputs{}
	for e := range d.Excerpts(needs, wanted) {
		inputs[ledger.Part{Table: e.Table, Date: e.Date}] = ledger.Sum(e.Rows)
	}
	return inputs
}

func needsKey(n market.Needs) string {
	return fmt.Sprint(n.Fields, n.Optional, n.Lists, n.Volume, n.Withholding, n.Rates)
}

// inputs returns what a spec can see up to a day.
func (d *Data) inputs(needs market.Needs, upTo date.Date) ledger.Inputs {
	own, _ := d.byNeeds.LoadOrStore(needsKey(needs), sync.OnceValue(func() ledger.Inputs {
		return d.digests(needs, func(table string, _ date.Date) bool { return !isCommon(table) })
	}))
	inputs := d.common().With(own.(func() ledger.Inputs)())
	maps.DeleteFunc(inputs, func(part ledger.Part, _ ledger.Digest) bool { return part.Date > upTo })
	return inputs
}

// keep puts the wanted rows among the blobs.
func (d *Data) keep(needs market.Needs, blobs ledger.Blobs, wanted func(ledger.Part) bool) ledger.Inputs {
	kept := ledger.Inputs{}
	for e := range d.Excerpts(needs, func(table string, day date.Date) bool { return wanted(ledger.Part{Table: table, Date: day}) }) {
		kept[ledger.Part{Table: e.Table, Date: e.Date}] = blobs.Put(e.Rows)
	}
	return kept
}
