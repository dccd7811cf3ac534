package market

import (
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

// Day is the prices of one date.
type Day struct {
	market *Market
	closes []*page
	date   date.Date
}

// Day returns the prices of a date, which need not have any.
func (m *Market) Day(d date.Date) Day { return Day{m, m.closes.row(d), d} }

// Close returns a security's close on the day.
func (d Day) Close(s Security) (num.Scaled, bool) {
	return d.market.closes.number(at(d.closes, d.market.slots[s]))
}

func (g *grid) number(p packed) (num.Scaled, bool) {
	if p == 0 {
		return num.Scaled{}, false
	}
	return g.long.unpack(p), true
}

// Volume returns a security's volume on the day, if [Needs] asked for volumes.
func (d Day) Volume(s Security) (num.Scaled, bool) {
	volumes := &d.market.volumes
	return volumes.number(at(volumes.row(d.date), d.market.slots[s]))
}

// HasCloses reports whether any security has a close on the day.
func (d Day) HasCloses() bool { return len(d.closes) > 0 }

// PriceRange returns the first and last dates with a close, or zero dates.
func (m *Market) PriceRange() (first, last date.Date) {
	return m.closes.whole.first, m.closes.whole.last
}

// LastClose returns a security's latest close on or before a day, and its date.
func (m *Market) LastClose(s Security, onOrBefore date.Date) (num.Scaled, date.Date, bool) {
	slot := m.slots[s]
	life := m.closes.span(slot)
	for d := min(onOrBefore, life.last); d >= life.first && d > 0; d-- {
		if p := at(m.closes.row(d), slot); p != 0 {
			return m.closes.long.unpack(p), d, true
		}
	}
	return num.Scaled{}, 0, false
}

// FirstClose returns the date of a security's first close.
func (m *Market) FirstClose(s Security) (date.Date, bool) {
	first := m.closes.span(m.slots[s]).first
	return first, !first.IsZero()
}

// Close is a security's close on a date.
type Close struct {
	Date     date.Date
	Security Security
	Price    num.Scaled
}

// WithCloses returns a market in which these closes are set or replaced, the
// later of two winning. It shares all other prices with m, which is unchanged.
// Its cost grows with the number of dates and securities, not of prices.
func (m *Market) WithCloses(closes []Close) *Market {
	if len(closes) == 0 {
		return m
	}
	changed := *m
	changed.closes = m.closes.fork()
	for _, c := range closes {
		slot := m.slots[c.Security]
		changed.closes.own(&m.closes, c.Date, slot)
		*changed.closes.cell(c.Date, slot) = changed.closes.long.pack(c.Price)
	}
	return &changed
}
