// Package live turns a day's ticks into levels at fixed times. Start with [Run].
//
// Every time comes from the ticks, so a replay gives the same output. The
// levels are the interpreter's, for a close at the latest prices.
package live

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"
	_ "time/tzdata" // for a machine that has no zones of its own

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Options say how ticks arrive and levels leave.
type Options struct {
	JSON bool
	// Endless is for input that has no end: reading stops after the day's last level.
	Endless bool
	// Warn is told when levels start to fail, as a wild price can make them. Later ticks may put that right.
	Warn func(error)
}

// Run reads ticks and writes levels, until the ticks end.
func Run(plan *rules.Plan, morning *operate.Morning, ticks io.Reader, levels io.Writer, options Options) (*Counts, error) {
	s, err := newSession(plan, morning)
	if err != nil {
		return nil, err
	}
	s.out, s.warn = newWriter(levels, options.JSON), options.Warn
	// Levels wait in a buffer only for as long as there are ticks at hand.
	lines := bufio.NewReaderSize(readerFunc(func(p []byte) (int, error) {
		if err := s.out.flush(); err != nil {
			return 0, err
		}
		return ticks.Read(p)
	}), longestLine)
	for err == nil && (!options.Endless || s.published < s.hours.last) {
		err = s.readLine(lines)
	}
	if errors.Is(err, io.EOF) {
		if err = nil; s.due != 0 && s.published < s.hours.last {
			s.publish(s.due)
		}
	}
	return &s.counts, cmp.Or(err, s.out.flush())
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// instant is a time in nanoseconds since 1970.
type instant int64

// hours are the times of a day's levels.
type hours struct {
	zone *time.Location
	// The day runs from midnight to just before end.
	midnight, end, first, last instant
	interval                   instant
}

func hoursOn(plan *rules.Plan, day date.Date) (h hours, err error) {
	block := plan.On(day).Block("live")
	if h.zone, err = time.LoadLocation(block.Get("time_zone").Text); err != nil {
		return h, err
	}
	at := func(day date.Date, clock string) instant {
		t, _ := time.Parse("15:04", clock) // The compiler has checked it.
		year, month, dayOfMonth := day.Parts()
		return instant(time.Date(year, month, dayOfMonth, t.Hour(), t.Minute(), 0, 0, h.zone).UnixNano())
	}
	const secondsADay = 24 * 60 * 60
	h.midnight, h.end, h.first, h.last = at(day, "00:00"), at(day.AddDays(1), "00:00"), at(day, block.Get("from").Text), at(day, block.Get("to").Text)
	h.interval = instant(min(block.Get("interval").Int(), secondsADay)) * instant(time.Second)
	return h, nil
}

// next returns the first level's time that is not before t, or else the last.
func (h *hours) next(t instant) instant {
	steps := (max(t, h.first) - h.first + h.interval - 1) / h.interval
	return min(h.first+steps*h.interval, h.last)
}

type currencyPair struct{ from, to market.Currency }

type quote struct {
	at    instant
	price num.Scaled
}

// session is one day's latest quotes, and how far its levels have come.
type session struct {
	*operate.Morning
	hours       hours
	rounding    rules.Places
	provisional bool
	parser      parser
	out         *writer
	warn        func(error)
	counts      Counts

	quotes []quote // by security
	quoted []market.Security
	rates  map[currencyPair]quote
	// due is the time of the next level, and zero before the first tick.
	due, published instant
	// levels, or else failure, came of the quotes before any moved.
	moved   bool
	levels  []interpreter.Level
	failure error
	closes  []market.Close
}

func newSession(plan *rules.Plan, morning *operate.Morning) (*session, error) {
	hours, err := hoursOn(plan, morning.Date)
	if err != nil {
		return nil, err
	}
	s := &session{Morning: morning, hours: hours, rounding: plan.On(morning.Date).Calculation.Price, parser: newParser(morning.Date, hours.zone),
		quotes: make([]quote, morning.Data.Len()), rates: map[currencyPair]quote{}, counts: Counts{Date: morning.Date}, moved: true}
	opening, err := morning.Index.NextOpen()
	if err != nil {
		return nil, fmt.Errorf("%s cannot be opened: %w", morning.Date, err)
	}
	s.provisional = opening.Provisional
	return s, nil
}

// longestLine is also the size of one read.
const longestLine = 64 << 10

func (s *session) readLine(lines *bufio.Reader) error {
	line, err := lines.ReadSlice('\n')
	s.counts.line++
	if errors.Is(err, bufio.ErrBufferFull) {
		s.counts.skip(&s.counts.Bad, "the line is too long")
		for errors.Is(err, bufio.ErrBufferFull) {
			_, err = lines.ReadSlice('\n')
		}
		return err
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	switch t, problem := s.parser.parse(line); {
	case problem != nil:
		s.counts.skip(&s.counts.Bad, problem.Error())
	case t != nil:
		s.take(t)
	}
	return err
}

// take uses a tick or counts it out. Only one that is sound moves the clock.
func (s *session) take(t *tick) {
	security, known := s.Data.Lookup(market.ID(t.id))
	pair, isRate := currencyPair{}, false
	if !known {
		pair, isRate = t.pair()
	}
	opposite := currencyPair{pair.to, pair.from}
	switch {
	case t.at < s.hours.midnight || t.at >= s.hours.end:
		s.counts.skip(&s.counts.OtherDay, "it is not of the day")
	case t.isHeartbeat:
		s.advance(t.at)
	case !known && !isRate:
		s.counts.skip(&s.counts.Unknown, "the data has no such security")
	case t.price.Sign() <= 0 || known && s.rounding.RoundScaled(t.price).Sign() <= 0:
		s.counts.skip(&s.counts.Bad, "the price is not above zero")
	case t.at > s.hours.last:
		s.counts.skip(&s.counts.AfterHours, "it is after the last level")
		s.advance(t.at)
	case t.at <= s.published || known && t.at < s.quotes[security].at || isRate && t.at < max(s.rates[pair].at, s.rates[opposite].at):
		s.counts.skip(&s.counts.Late, "a later level or price is already known")
	default:
		s.advance(t.at)
		s.counts.Used++
		if s.moved = true; isRate {
			delete(s.rates, opposite)
			s.rates[pair] = quote{t.at, t.price}
			return
		}
		if s.quotes[security].at == 0 {
			s.quoted = append(s.quoted, security)
		}
		s.quotes[security] = quote{t.at, t.price}
	}
}

// advance publishes the levels that fall before a time. The first is the one that the first tick counts for.
func (s *session) advance(now instant) {
	if s.due == 0 && now <= s.hours.last {
		s.due = s.hours.next(now)
	}
	for ; s.due != 0 && s.due < now && s.published < s.hours.last; s.due = s.hours.next(s.due + 1) {
		s.publish(s.due)
	}
	if now > s.hours.last {
		s.published = s.hours.last
	}
}

func (s *session) publish(at instant) {
	when, wasSound := time.Unix(0, int64(at)).In(s.hours.zone), s.failure == nil
	if s.published = at; s.moved {
		s.levels, s.failure = s.calculate()
		s.moved = false
	}
	if s.failure == nil {
		s.counts.Levels++
		s.out.add(when, s.levels, s.provisional)
		return
	}
	if s.counts.Failed++; wasSound && s.warn != nil {
		s.warn(fmt.Errorf("there is no level from %s until the prices allow one: %w", when.Format(time.TimeOnly), s.failure))
	}
}

func (s *session) calculate() ([]interpreter.Level, error) {
	s.closes = s.closes[:0]
	for _, security := range s.quoted {
		s.closes = append(s.closes, market.Close{Date: s.Date, Security: security, Price: s.quotes[security].price})
	}
	data := s.Data.WithCloses(s.closes)
	if len(s.rates) > 0 {
		var rates []market.ExchangeRate
		for _, pair := range slices.SortedFunc(maps.Keys(s.rates), func(a, b currencyPair) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) }) {
			rates = append(rates, market.ExchangeRate{Date: s.Date, From: pair.from, To: pair.to, Rate: s.rates[pair].price.Decimal()})
		}
		data = data.WithRates(rates)
	}
	if s.provisional {
		return s.Index.Provisional(data)
	}
	return s.Index.Indicative(data)
}
