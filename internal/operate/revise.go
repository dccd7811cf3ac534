package operate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/internal/daily"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/interpreter/market"
)

// revision works out the days that a correction puts in place of the record's.
// Correcting and verifying both use it.
type revision struct {
	*record
	ledger.Entry
	basis    *basis
	repriced []market.ID
	// publishing gives the days their files.
	publishing bool
}

// each calls take with every day of the correction, whether or not it differs from the record's.
func (v *revision) each(ctx context.Context, take func(*result) error) error {
	switch v.Kind {
	case ledger.Restate:
		return v.recalculate(ctx, take)
	case ledger.RestateLevels:
		return v.revalue(ctx, take)
	case ledger.FixForward:
		return v.fixForward(ctx, take)
	case ledger.Leave:
		return nil
	}
	return fmt.Errorf("the ledger has an entry of the unknown kind %q", v.Kind)
}

func (v *revision) start() (*calculator, error) {
	saved, err := v.stateBefore(v.RecalculatedFrom)
	if err != nil {
		return nil, err
	}
	return v.basis.start(saved, v.Last, v.publishing)
}

// recalculate runs the index again, and gives the days from the first that was wrong.
func (v *revision) recalculate(ctx context.Context, take func(*result) error) error {
	running, err := v.start()
	if err != nil {
		return err
	}
	days, err := running.index.DaysLeft()
	for i := 0; i < len(days) && err == nil; i++ {
		var r *result
		if v.publishing && days[i] >= v.First {
			r, err = running.publish()
		} else {
			r, _, err = running.step()
		}
		if err = cmp.Or(err, ctx.Err()); err == nil && days[i] >= v.First {
			r.Findings = nil // A correction is reviewed as a whole.
			err = take(r)
		}
	}
	return err
}

// fixForward gives the last day its published close, and the state that it should have ended with.
func (v *revision) fixForward(ctx context.Context, take func(*result) error) error {
	published, onlyLast, found := v.days[len(v.days)-1], *v, false
	onlyLast.First = published.Date
	err := onlyLast.recalculate(ctx, func(r *result) (err error) {
		if found = r.Date == published.Date; !found {
			return nil
		}
		r.Levels, r.AtClose = published.Levels, published.AtClose
		if r.atClose, err = v.content(published.AtClose); err != nil {
			return err
		}
		if v.publishing {
			earlier, err := v.files(published)
			if err != nil {
				return err
			}
			r.files.KeepCloseOf(earlier)
		}
		return take(r)
	})
	if err == nil && !found {
		err = fmt.Errorf("%s is no longer the last business day that is closed, which only restating can put right", published.Date)
	}
	return err
}

// revalue prices each day's recorded shares again.
func (v *revision) revalue(ctx context.Context, take func(*result) error) error {
	// Any input may have moved a component's level.
	for _, component := range v.basis.plan.Components {
		v.repriced = append(slices.Clip(v.repriced), market.ID(component.Name))
	}
	running, err := v.start()
	from, _ := v.find(v.RecalculatedFrom)
	for i := from; i < len(v.days) && err == nil; i++ {
		var r *result
		if r, err = v.revalueDay(running, v.days[i]); err == nil {
			err = cmp.Or(take(r), ctx.Err())
		}
	}
	return err
}

func (v *revision) revalueDay(running *calculator, day ledger.Day) (*result, error) {
	atClose, err := v.content(day.AtClose)
	if err != nil {
		return nil, err
	}
	afterClose, err := v.content(day.State)
	if err != nil {
		return nil, err
	}
	revalued, err := running.index.Revalue(atClose, afterClose, v.repriced)
	if err != nil {
		return nil, err
	}
	r, err := running.result(revalued.Levels, revalued.AtClose)
	if err != nil || !v.publishing {
		return r, err
	}
	earlier, err := v.files(day)
	if err == nil {
		err = running.addFiles(r, daily.Evening{Levels: revalued.Levels, AtClose: revalued.Portfolios})
	}
	if err == nil {
		r.files.KeepDecisionsOf(earlier)
	}
	return r, err
}
