package interpreter

import (
	"errors"
	"maps"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Opening is the next business day's open, as it can be known the evening before.
type Opening struct {
	Date       date.Date
	Portfolios []Portfolio
	// Provisional says that the open depends on that day's own closes. The
	// portfolios then suppose that no price moves, and that a new company is worth 0.01.
	Provisional bool
}

var nominalPrice = num.NewScaled(1, -2)

// NextOpen tries the next open and changes nothing. It does not look at that
// day's closes, even if the data has them. If it fails, the index is still sound.
func (x *Index) NextOpen() (Opening, error) {
	next, err := x.nextDay()
	if err != nil {
		return Opening{}, err
	}
	// No rule is asked what it depends on: the open is tried with no closes, and with very different ones.
	unopened := x.market.Before(next)
	quiet, moved := x.fork(unopened, x.data), x.fork(unopened.WithCloses(x.carriedCloses(next, 2)), x.data)
	opening := Opening{Date: next, Provisional: quiet.Open() != nil || moved.Open() != nil || !slices.EqualFunc(quiet.state.Books, moved.state.Books, (*book).holdsSameAs)}
	if opening.Provisional {
		quiet = x.fork(x.withNewcomersPriced(unopened.WithCloses(x.carriedCloses(next, 1)), next), x.data)
	}
	if opening.Portfolios, err = nil, quiet.Open(); err == nil {
		opening.Portfolios, err = quiet.Portfolios()
	}
	return opening, err
}

// Indicative returns the levels that the day would have if it closed on other
// prices and rates, and changes nothing. It opens the day if need be. The data
// must be the index's own, or made from it by WithCloses and WithRates.
func (x *Index) Indicative(data *market.Market) ([]Level, error) {
	if err := x.Open(); err != nil {
		return nil, err
	}
	if x.stage != AtOpen || x.Date().IsZero() {
		return nil, errors.New("indicative levels are for an open day after the base date")
	}
	securities, err := x.securitiesUpTo(x.today, data)
	if err != nil {
		return nil, err
	}
	return x.fork(securities, data).Close()
}

// Provisional is [Index.Indicative] for a day whose open depends on its prices: it redoes the open too.
func (x *Index) Provisional(data *market.Market) ([]Level, error) {
	next, err := x.nextDay()
	if err != nil {
		return nil, err
	}
	securities, err := x.securitiesUpTo(next, data)
	if err != nil {
		return nil, err
	}
	return x.fork(x.withNewcomersPriced(securities, next), data).Close()
}

func (x *Index) securitiesUpTo(day date.Date, data *market.Market) (*market.Market, error) {
	if data.Len() != x.data.Len() {
		return nil, errors.New("other prices must be for the same securities")
	}
	trial := *x
	trial.options.To = day
	return trial.securitiesOf(data)
}

func (x *Index) nextDay() (date.Date, error) {
	switch {
	case x.err != nil:
		return 0, x.err
	case x.stage != AfterClose || x.Date().IsZero():
		return 0, errors.New("the next day can be tried only after a whole day")
	}
	return x.plan.Calendar.Add(x.Date(), 1)
}

// carriedCloses repeats the last day's closes on another, multiplied.
func (x *Index) carriedCloses(day date.Date, times int64) []market.Close {
	last, closes := x.market.Day(x.Date()), make([]market.Close, 0, x.market.Len())
	for s := range market.Security(x.market.Len()) {
		price, traded := last.Close(s)
		if units, exponent, short := price.Parts(); short && units < 1e18 {
			price = num.NewScaled(units*times, exponent)
		}
		if !traded && x.holds(s) {
			price, _, traded = x.market.LastClose(s, x.Date())
		}
		if traded {
			closes = append(closes, market.Close{Date: day, Security: s, Price: price})
		}
	}
	return closes
}

// withNewcomersPriced stands in for the first close of what the day's actions hand out with no price.
func (x *Index) withNewcomersPriced(m *market.Market, day date.Date) *market.Market {
	var closes []market.Close
	for _, a := range m.ActionsBetween(x.Date(), day) {
		if a.Other == market.NoSecurity || !a.Kind.AdjustsPrice() || a.Price.Valid && !a.Kind.OffersRights() {
			continue
		}
		if _, _, priced := m.LastClose(a.Other, day); !priced {
			closes = append(closes, market.Close{Date: day, Security: a.Other, Price: nominalPrice})
		}
	}
	return m.WithCloses(closes)
}

// fork returns a silent copy on other prices, which can open and close a day without touching x.
func (x *Index) fork(securities, data *market.Market) *Index {
	trial := *x
	trial.options.Listen, trial.warned, trial.currencies = nil, nil, slices.Clip(x.currencies)
	trial.market, trial.data = x.withDecidedPrices(securities), data
	trial.env = x.env.With(trial.market, data, rules.Observer{})
	trial.decisions, trial.state.Books = nil, nil
	for _, d := range x.decisions {
		trial.decisions = append(trial.decisions, new(*d))
	}
	for _, b := range x.state.Books {
		trial.state.Books = append(trial.state.Books, b.clone())
	}
	trial.state.Pending, trial.state.Deferred = slices.Clone(x.state.Pending), slices.Clone(x.state.Deferred)
	if x.state.Phase != nil {
		own := *x.state.Phase
		own.From, own.Held = maps.Clone(own.From), slices.Clip(own.Held)
		trial.state.Phase = &own
	}
	return &trial
}

func (b *book) holdsSameAs(other *book) bool {
	return b.Divisor.Equal(other.Divisor) && b.totalCash().Equal(other.totalCash()) && slices.EqualFunc(b.Positions, other.Positions, func(p, q *position) bool {
		return p.security == q.security && (p.wide == q.wide || p.Shares.Equal(q.Shares)) && (p.Price == q.Price || p.Price.Decimal().Equal(q.Price.Decimal()))
	})
}
