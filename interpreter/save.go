package interpreter

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// State is an index saved between two days, as versioned JSON. The same run
// gives the same bytes, and every later release reads them.
type State []byte

// Save returns the state after the last day. It is an error in the middle of a day.
func (x *Index) Save() (State, error) {
	if x.err != nil {
		return nil, x.err
	}
	if x.stage != AfterClose || x.Date().IsZero() {
		return nil, errors.New("an index can be saved only after a whole day")
	}
	return json.Marshal(x.state)
}

// Resume returns the index that was saved, ready for the next day. The options'
// Start and BaseLevel are not used.
func Resume(plan *rules.Plan, data *market.Market, saved State, options Options) (*Index, error) {
	var s state
	if err := json.Unmarshal(saved, &s); err != nil {
		return nil, fmt.Errorf("the saved state cannot be read: %w", err)
	}
	if s.Format != stateFormat {
		return nil, fmt.Errorf("the saved state has format %d, and this program reads format %d; install a later release", s.Format, stateFormat)
	}
	options.Start = s.Start
	x, err := New(plan, data, options)
	if err != nil {
		return nil, err
	}
	x.state, x.today, x.priceDay, x.interestDay, x.edition = s, s.Date, s.Date, s.Date, plan.On(s.Date)
	if x.bind(); x.err != nil {
		return nil, x.err
	}
	return x, nil
}

// bind joins a state that has just been read to the plan and the data.
func (x *Index) bind() {
	x.bindBooks()
	for _, p := range x.state.Pending {
		p.review = x.reviewNamed(p.Review, p.Selection)
	}
	if ph := x.state.Phase; ph != nil {
		ph.review = x.reviewNamed(ph.Review, ph.Selection)
	}
}

func (x *Index) bindBooks() {
	saved := x.state.Books
	if !slices.EqualFunc(saved, x.plan.Variants, func(b *book, v *rules.Variant) bool { return b != nil && b.Variant == v.Name && len(b.Levels) > 0 }) {
		x.fail(errors.New("the spec's variants are not those of the saved state; a variant cannot be added, removed or moved once days are closed"))
		return
	}
	for i, b := range saved {
		b.variant, b.bySecurity = x.plan.Variants[i], make([]*position, x.market.Len())
		for _, p := range b.Positions {
			if p.security = x.lookup(p.ID); x.err != nil {
				return
			}
			p.currency, p.wide, b.bySecurity[p.security] = x.currencyOf(p.security), num.WideFrom(p.Shares), p
		}
	}
}

func (x *Index) reviewNamed(name string, selection date.Date) *rules.Review {
	for _, r := range x.plan.On(selection).Reviews {
		if r.Name == name {
			return r
		}
	}
	x.fail(fmt.Errorf("the review %q of %s is under way, and the spec no longer has it; end a review with a dated amendment", name, selection))
	return nil
}

// lookup finds a security that the state names. If it fails, the result is valid but meaningless.
func (x *Index) lookup(id market.ID) market.Security {
	s, ok := x.market.Lookup(id)
	if !ok {
		x.fail(fmt.Errorf("the index has a place for %s, which is not in the data; put its rows back", id))
		return 0
	}
	return s
}

func (x *Index) securities(ids []market.ID) []market.Security {
	securities := make([]market.Security, len(ids))
	for i, id := range ids {
		securities[i] = x.lookup(id)
	}
	return securities
}

func (x *Index) ids(securities []market.Security) []market.ID {
	ids := make([]market.ID, len(securities))
	for i, s := range securities {
		ids[i] = x.market.ID(s)
	}
	return ids
}
