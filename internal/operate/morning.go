package operate

import (
	"context"
	"fmt"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Morning is an index ahead of a day's open.
type Morning struct {
	Date  date.Date
	Index *interpreter.Index
	// Data has no close or exchange rate of the day.
	Data *market.Market
}

// Morning resumes the index for a day. The zero date is the first that is not closed.
func (j *Job) Morning(ctx context.Context, day date.Date) (*Morning, error) {
	head, err := started(j.Ledger, j.Plan.ID)
	if err == nil {
		_, err = j.agreed(ctx, head)
	}
	if err != nil {
		return nil, err
	}
	upTo := head.Last
	if !day.IsZero() {
		upTo = day.AddDays(-1)
	}
	last, err := standingBy(j.Ledger, head, upTo)
	if err != nil {
		return nil, err
	}
	next, err := j.Plan.Calendar.Add(last.Date, 1)
	switch {
	case err != nil:
		return nil, err
	case day > next:
		return nil, fmt.Errorf("the index is closed up to %s; close the days before %s first", last.Date, day)
	case day < next && !day.IsZero():
		return nil, fmt.Errorf("%s is not a business day; the next is %s", day, next)
	}
	saved, err := j.Ledger.Content(last.State, nil)
	if err != nil {
		return nil, err
	}
	m := &Morning{Date: next, Data: j.Data.Before(next)}
	m.Index, err = interpreter.Resume(j.Plan, m.Data, saved, interpreter.Options{To: next.AddDays(-1)})
	return m, err
}
