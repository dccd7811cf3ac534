package interpreter

import (
	"cmp"
	"slices"

	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// foresight is the next review's selection and weights, worked out on another
// core while the days before it are calculated. That can be done where no rule
// asks what the index holds. Its verdicts are told on their own day, so no
// result or event differs; if it fails, the work is simply done again then.
type foresight struct {
	occurrence rules.Occurrence
	done       chan struct{}

	names             []market.Security
	targets           []rules.Target
	selected, weighed []rules.Verdict
	err               error
}

// lookAhead starts on the first review that selects after today.
func (x *Index) lookAhead() {
	x.next = nil
	if x.plan.ReadsHoldings || x.plan.Parent != nil || len(x.decisions) > 0 {
		return
	}
	_, last := x.market.PriceRange()
	i := slices.IndexFunc(x.schedule.occurrences, func(o rules.Occurrence) bool {
		return o.Selection > x.today && o.Review.Selects && !o.Review.When.IsSet()
	})
	if i < 0 || x.schedule.occurrences[i].Weighting > min(last, cmp.Or(x.options.To, last)) {
		return
	}
	f := &foresight{occurrence: x.schedule.occurrences[i], done: make(chan struct{})}
	var heard []rules.Verdict
	observer := x.observer()
	if observer.Hear != nil {
		observer.Hear = func(v rules.Verdict) { heard = append(heard, v) }
	}
	env := x.env.With(x.market, x.data, observer)
	go func() {
		defer close(f.done)
		o := f.occurrence
		if f.names, f.err = env.AtClose(o.Selection, o.Effective, nil).Select(rules.Overrides{}); f.err == nil {
			f.selected, heard = heard, nil
			f.targets, f.err = env.AtClose(o.Weighting, o.Effective, nil).Weigh(f.names)
			f.weighed = heard
		}
	}()
	x.next = f
}

// foreseen returns what was worked out ahead for a review, or nil.
func (x *Index) foreseen(o rules.Occurrence) *foresight {
	f := x.next
	if f == nil || f.occurrence != o {
		return nil
	}
	if <-f.done; f.err != nil {
		return nil
	}
	return f
}

func (x *Index) retell(verdicts []rules.Verdict) {
	hear := x.observer().Hear
	for i := 0; i < len(verdicts) && hear != nil; i++ {
		hear(verdicts[i])
	}
}
