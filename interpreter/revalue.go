package interpreter

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// closing is the state as a level was calculated from it. On a day with
// nothing after the close, its JSON is that of the day's [State].
type closing struct {
	state
	Dividends []savedDividend `json:"dividends_due,omitempty"`
}

type savedDividend struct {
	Variant string          `json:"variant"`
	ID      market.ID       `json:"id"`
	Amount  decimal.Decimal `json:"amount"`
}

// SaveClose returns the state between [Index.Close] and [Index.Step]. Only [Index.Revalue] reads it.
func (x *Index) SaveClose() (State, error) {
	if x.err != nil {
		return nil, x.err
	}
	if x.stage != AtClose {
		return nil, errors.New("the day is not at its close")
	}
	c := closing{state: x.state}
	c.Date = x.today
	for _, due := range x.day.dividends {
		c.Dividends = append(c.Dividends, savedDividend{due.book.Variant, due.position.ID, due.amount})
	}
	return json.Marshal(c)
}

// Revalued is a day's close with the shares as they were, at corrected prices.
type Revalued struct {
	Levels     []Level
	Portfolios []Portfolio
	AtClose    State
}

// Revalue takes the place of [Index.Step] for a day that was calculated before
// and saved at and after its close. Shares, cash and divisors stay as saved. The
// corrected securities' prices, and all exchange rates, are taken from the data.
func (x *Index) Revalue(atClose, afterClose State, corrected []market.ID) (Revalued, error) {
	var c, after closing
	if err := errors.Join(json.Unmarshal(atClose, &c), json.Unmarshal(afterClose, &after)); err != nil {
		return Revalued{}, fmt.Errorf("the saved state cannot be read: %w", err)
	}
	if x.stage != AfterClose || c.Date != after.Date || c.Date <= x.Date() {
		return Revalued{}, errors.New("the saved states are not those of the next day")
	}
	x.today, x.priceDay, x.interestDay, x.edition = c.Date, c.Date, c.Date, x.plan.On(c.Date)
	x.stage, x.day = AtClose, dayInProgress{Day: Day{Date: c.Date}, previous: x.Date()}
	x.takeDecisions()
	c.Date = x.Date() // The day is under way.
	if x.adopt(c.state, corrected); x.err != nil {
		return Revalued{}, x.err
	}
	for _, due := range c.Dividends {
		if i := slices.IndexFunc(x.state.Books, func(b *book) bool { return b.Variant == due.Variant }); i >= 0 {
			x.day.dividends = append(x.day.dividends, dividendDue{book: x.state.Books[i], position: x.newPosition(x.lookup(due.ID), decimal.Zero), amount: due.Amount})
		}
	}
	x.calculateLevels()
	// Their errors stay with the index.
	portfolios, _ := x.Portfolios()
	saved, _ := x.SaveClose()
	x.stage, x.day.dividends = AfterClose, nil
	x.adopt(after.state, corrected)
	return Revalued{x.day.Levels, portfolios, saved}, x.err
}

// adopt takes over a saved state, but keeps the index's own levels and corrects prices.
func (x *Index) adopt(saved state, corrected []market.ID) {
	own := x.state.Books
	x.state = saved
	if x.bind(); x.err != nil {
		return
	}
	for i, b := range saved.Books {
		b.Levels, b.Carried = slices.Clone(own[i].Levels), own[i].Carried
		for _, id := range corrected {
			if s, known := x.market.Lookup(id); known && b.bySecurity[s] != nil {
				x.correctPrice(b.bySecurity[s])
			}
		}
	}
}

func (x *Index) correctPrice(p *position) {
	if price, traded := x.market.Day(x.today).Close(p.security); traded {
		if p.Price = x.edition.Calculation.Price.RoundScaled(price); p.Price.Sign() <= 0 {
			x.refusePrice(p)
		}
	} else if p.PriceWithoutClose.Valid {
		p.Price = num.ScaledFrom(p.PriceWithoutClose.Decimal)
	} else if carried, err := x.view(x.today, x.today).Price(p.security); err == nil {
		p.Price = num.ScaledFrom(carried)
	}
}
