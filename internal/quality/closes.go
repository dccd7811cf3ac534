package quality

import (
	"fmt"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

const (
	// staleCloses is how many equal closes in a row are worth a word.
	staleCloses = 15
	// graceDays is how many business days closes may be absent at the end.
	graceDays = 10
)

// trail is what the walk remembers of a security's last close.
type trail struct {
	// units is zero if there is no close yet, or it is not a short positive number.
	units    int64
	exponent int32
	date     date.Date
	open     int32
	repeats  int32
}

// checkCloses walks every close. The usual one, which follows a close of the
// business day before and is near it, costs a few integer comparisons.
func (w *share) checkCloses() {
	trails, closes := make([]trail, w.to-w.from), 0
	for i, day := range w.days {
		prices := w.market.Day(day.date)
		for n := range trails {
			s, t := w.from+market.Security(n), &trails[n]
			price, ok := prices.Close(s)
			if !ok {
				continue
			}
			closes++
			units, exponent, _ := price.Parts()
			now, before := units, t.units
			if exponent != t.exponent || max(now, before) > maxAligned {
				now, before = align(units, exponent, t.units, t.exponent)
			}
			if !isCalm(now, before) || now == before || day.open > t.open+1 {
				w.examine(s, t, i, price)
			} else {
				t.repeats = 0
			}
			t.units, t.exponent, t.date, t.open = max(units, 0), exponent, day.date, day.open
		}
	}
	w.closes = closes
	for n, t := range trails {
		if !t.date.IsZero() {
			w.priced++
			w.checkEnd(w.from+market.Security(n), t)
		}
	}
}

// examine looks closely at a security's close on the ith day.
func (w *share) examine(s market.Security, t *trail, i int, price num.Scaled) {
	day := w.days[i]
	at := Example{Date: day.date, ID: w.market.ID(s)}
	if price.Sign() <= 0 {
		w.found.add(closeNotPositive, at, func() string { return "the close is " + price.String() })
	}
	if t.date.IsZero() {
		return
	}
	for j := i - 1; day.open > t.open+1 && w.days[j].date > t.date; j-- {
		if missed := w.days[j]; missed.isOpen && !w.market.Disrupted(s, missed.date) {
			w.found.add(missingClose, Example{Date: missed.date, ID: at.ID}, func() string { return "its last close is of " + t.date.String() })
		}
	}
	previous, _ := w.market.Day(t.date).Close(s)
	if price.Sign() <= 0 || previous.Sign() <= 0 {
		return
	}
	now, before := alignScaled(price, previous)
	if now != before || now == 0 {
		t.repeats = 0
	} else if t.repeats++; t.repeats == staleCloses-1 {
		w.found.add(staleClose, at, func() string { return fmt.Sprintf("%s for %d closes in a row", price, staleCloses) })
	}
	if !isCalm(now, before) {
		w.checkJump(s, at, t.date, previous.Decimal(), price.Decimal())
	}
}

// checkEnd compares a security's last close with the action that ends it.
func (w *share) checkEnd(s market.Security, last trail) {
	ending, explained := w.ending(s)
	at := Example{Date: last.date, ID: w.market.ID(s)}
	switch lastDay := w.days[len(w.days)-1]; {
	case ending != nil && last.date > ending.Date:
		at.Date, at.Place = ending.Date, ending.Place
		w.found.add(closeAfterEnding, at, func() string { return fmt.Sprintf("%s, but closes run to %s", ending.Kind, last.date) })
	case !explained && !w.needs.Bonds && lastDay.open-last.open > graceDays && !w.isRight(s):
		w.found.add(closesStop, at, func() string { return "its last close" })
	}
}

// checkDays compares the dates that have closes with the calendar.
func (c *checker) checkDays(found *tally) {
	if len(c.days) == 0 {
		return
	}
	for d := c.days[0].date; d <= c.days[len(c.days)-1].date; d++ {
		isOpen, isHoliday := c.businessDay(d)
		weekday := func() string { return fmt.Sprintf("a %s, on the calendar %s", d.Weekday(), c.calendar.Name()) }
		switch hasCloses := c.market.Day(d).HasCloses(); {
		case isOpen && !hasCloses && !c.market.MarketDisrupted(d):
			found.add(dayWithoutCloses, Example{Date: d}, weekday)
		case isHoliday && hasCloses:
			found.add(closeOnHoliday, Example{Date: d}, weekday)
		}
	}
}
