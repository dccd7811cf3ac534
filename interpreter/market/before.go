package market

import (
	"github.com/rulebook/rulebook/builtins/date"
)

// Before returns the market as it is ahead of a day's trading: with no close
// or exchange rate dated on or after the day. It leaves m unchanged.
func (m *Market) Before(day date.Date) *Market {
	earlier := *m
	if day <= m.closes.whole.last {
		earlier.closes = m.closes.before(day)
	}
	earlier.fx.quoted = make(map[currencyPair]series, len(m.fx.quoted))
	for pair, rates := range m.fx.quoted {
		earlier.fx.quoted[pair] = rates[:rates.upTo(day-1)]
	}
	return &earlier
}

// before may leave a slot's last date later than its last number, which a look-up walks back from.
func (g *grid) before(day date.Date) grid {
	if day <= g.whole.first {
		return grid{}
	}
	cut := grid{origin: g.origin, rows: g.rows[:day-g.origin], spans: make([]span, len(g.spans)), dates: g.dates, whole: span{g.whole.first, day - 1}, long: g.long}
	for len(cut.row(cut.whole.last)) == 0 {
		cut.whole.last--
	}
	for slot, life := range g.spans {
		if life.first < day {
			cut.spans[slot] = span{life.first, min(life.last, cut.whole.last)}
		}
	}
	return cut
}
