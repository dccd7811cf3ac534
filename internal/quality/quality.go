// Package quality says how a data folder was understood and what looks wrong in
// it. Start with [Check].
//
// It looks at every security, whether or not an index holds it, so nearly all
// its findings are warnings. It is cheap enough to precede every run.
package quality

import (
	"errors"
	"runtime"
	"strings"
	"sync"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Options say what the data is for.
type Options struct {
	// To is the last date that counts. The zero date means the last with a close.
	To date.Date
	// Currency is the index's. Without it, exchange rates are not checked.
	Currency market.Currency
}

// Report is what [Check] found.
type Report struct {
	Files  []market.Reading `json:"files"`
	Prices Prices           `json:"prices"`
	Fields []Coverage       `json:"fields"`
	// Findings has those that stop a run first.
	Findings []Finding `json:"findings"`

	spoilers []spoiler
}

// Prices sums up the closes up to [Options.To].
type Prices struct {
	Closes     int       `json:"closes"`
	Securities int       `json:"securities"`
	First      date.Date `json:"first,omitzero"`
	Last       date.Date `json:"last,omitzero"`
}

// Check examines the data that a spec needs. The calendar may be nil, and then
// no day counts as missing or as a holiday. A field that the market does not
// supply has no coverage; [market.Market.Supplies] says why.
func Check(m *market.Market, needs market.Needs, cal *calendar.Calendar, options Options) *Report {
	c := newChecker(m, needs, cal, options)
	// Each worker takes a run of securities, which lie side by side in memory.
	workers := min(runtime.GOMAXPROCS(0), m.Len()/64+1)
	shares := make([]*share, workers)
	var running sync.WaitGroup
	for i := range shares {
		shares[i] = &share{checker: c, from: market.Security(i * m.Len() / workers), to: market.Security((i + 1) * m.Len() / workers)}
		running.Go(func() {
			shares[i].checkCloses()
			shares[i].checkActions()
		})
	}
	report := &Report{Files: append([]market.Reading{}, m.Readings()...), Fields: c.coverage()}
	found := &tally{}
	c.checkForCloses(found)
	c.checkFiles(found)
	c.checkDays(found)
	c.checkExchangeRates(found)
	c.checkSpellings(found)
	c.checkCoupons(found)
	running.Wait()
	splits := 0
	for _, s := range shares {
		found.merge(&s.found)
		report.spoilers = append(report.spoilers, s.spoilers...)
		splits, report.Prices.Closes, report.Prices.Securities = splits+s.splits, report.Prices.Closes+s.closes, report.Prices.Securities+s.priced
	}
	if len(c.days) > 0 {
		report.Prices.First, report.Prices.Last = c.days[0].date, c.days[len(c.days)-1].date
	}
	// One split without a jump may be a slip about a security that no index
	// holds. Where most have none, the prices as a whole are not as traded.
	report.Findings = found.findings(2*found[splitWithoutJump].count > splits)
	return report
}

// Err returns an error that words the findings which stop a run, or nil if
// there are none. Under strict, every finding does.
func (r *Report) Err(strict bool) error {
	var text strings.Builder
	for _, finding := range r.Findings {
		if strict || finding.Severity == Stop {
			finding.write(&text, "")
		}
	}
	if text.Len() == 0 {
		return nil
	}
	return errors.New(strings.TrimSpace(text.String()))
}

// checker is what every check needs.
type checker struct {
	market   *market.Market
	needs    market.Needs
	calendar *calendar.Calendar
	Options
	// days are the dates with closes.
	days []tradingDay
}

type tradingDay struct {
	date date.Date
	// open counts the business days with closes, up to and including this date.
	open   int32
	isOpen bool
}

// share is one worker's securities, and what it found.
type share struct {
	*checker
	from, to market.Security
	found    tally
	spoilers []spoiler
	// splits counts those that are large enough to show in the closes.
	closes, priced, splits int
}

func newChecker(m *market.Market, needs market.Needs, cal *calendar.Calendar, options Options) *checker {
	c := &checker{market: m, needs: needs, calendar: cal, Options: options}
	first, last := m.PriceRange()
	if c.To.IsZero() {
		if c.To = last; last.IsZero() {
			c.To = date.Max
		}
	}
	open := int32(0)
	for d := first; d <= min(last, c.To); d++ {
		if m.Day(d).HasCloses() {
			isOpen, _ := c.businessDay(d)
			if isOpen {
				open++
			}
			c.days = append(c.days, tradingDay{d, open, isOpen})
		}
	}
	return c
}

// businessDay returns false twice for a date that the calendar does not cover.
func (c *checker) businessDay(d date.Date) (isOpen, isHoliday bool) {
	if c.calendar == nil {
		return false, false
	}
	if first, last := c.calendar.Range(); d < first || d > last {
		return false, false
	}
	isOpen, _ = c.calendar.IsBusinessDay(d)
	return isOpen, !isOpen
}
