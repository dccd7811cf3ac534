package sample

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// world is the market as it lives through the days.
type world struct {
	*traits
	economy
	today     date.Date
	todayText string
	// elapsed counts the trading days after the start, and events the corporate events so far.
	elapsed, events int
	trading         []*security
	// waiting securities list on their day.
	waiting []*security
	serial  int

	fixed, changing, lists                                 []*field
	securities, prices, actions, fundamentals, disruptions *sheet
	listSheets                                             []*sheet
}

// role is why a security is in the market.
type role uint8

const (
	ordinary role = iota
	// lasting securities never end, and offshoots have no successor when they do.
	lasting
	offshoot
	haven
	tracker
)

type security struct {
	id, company string
	place       int
	role        role
	dice        dice
	currency    market.Currency
	listed      date.Date
	// price is in millionths of its currency; startPrice is that at the start, or at a later listing.
	price, startPrice int64
	// shares is the count at that time, and splits what one of those shares has become.
	shares, splits decimal.Decimal
	turnover       ppm
	// quarter is the one that it last reported for, and paid the month of its last dividend.
	quarter, paid int
	// ending is what it is bound to end with, on the first day from ends on.
	ending *action.Terms
	ends   date.Date
	ended  bool
	// halted is a day on which it does not trade.
	halted date.Date
	stock
	bond
}

func (s *security) isFund() bool { return s.role == haven || s.role == tracker }

// sheet is a table in the making.
type sheet struct {
	market.Table
	// cells is spare room for rows, which saves an allocation for each.
	cells []string
}

func newSheet(name string, columns ...string) *sheet {
	return &sheet{Table: market.Table{Name: name, Columns: columns}}
}

func (s *sheet) add(cells ...string) {
	n := len(s.Columns)
	if len(s.cells) < n {
		s.cells = make([]string, n*min(len(s.Rows)+1, 4096))
	}
	copy(s.cells[:n], cells)
	s.Rows, s.cells = append(s.Rows, s.cells[:n:n]), s.cells[n:]
}

func newWorld(d *demands, size int) *world {
	w := &world{traits: newTraits(d, size), prices: newSheet("prices", "date", "id", "close"), disruptions: newSheet("disruptions", "date", "id"),
		actions: newSheet("actions", "date", "id", "type", "amount", "new", "old", "price", "other_id", "fraction", "until", "recommended")}
	if !d.bonds || d.needs.Volume {
		w.prices.Columns = append(w.prices.Columns, "volume")
	}
	w.layOutFields()
	w.economy = newEconomy(d, w.choices[d.field(currencyField)])
	return w
}

func (w *world) live(days []date.Date) []market.Table {
	for i, day := range days {
		w.today, w.todayText = day, day.String()
		w.advance(day, w.todayText)
		if i == 0 {
			w.populate(days)
		}
		w.admit()
		for _, s := range w.trading {
			if s.ending != nil && s.ends <= day {
				w.end(s, *s.ending, "")
			}
		}
		if day > w.start {
			w.stir()
		}
		w.trading = slices.DeleteFunc(w.trading, func(s *security) bool { return s.ended })
		for _, s := range w.trading {
			w.trade(s)
		}
	}
	return w.tables()
}

func (w *world) populate(days []date.Date) {
	history, _ := slices.BinarySearch(days, w.start+1)
	named := w.ids.named()
	for place := range w.size {
		s := w.newSecurity(place, ordinary, w.today)
		switch {
		case place < len(named):
			s.id, s.role = named[place], lasting
		case !w.bonds && (place%8 == 0 || w.size < 16):
			s.role = lasting
		case place%40 == 21 || w.bonds && place%10 == 1:
			s.listed = w.start.AddDays(20 + s.dice.named("listing").below(700))
		}
		w.waiting = append(w.waiting, s)
	}
	for _, id := range without(added(slices.Clone(w.havens), w.trackers...), named) {
		s := w.newSecurity(0, tracker, w.today)
		if s.id, s.company, s.currency = id, id, w.currencies[0]; slices.Contains(w.havens, id) {
			s.role = haven
		}
		w.waiting = append(w.waiting, s)
	}
	if w.admit(); !w.bonds {
		for _, s := range w.trading {
			w.rewind(s, days[:history])
		}
	}
}

func (w *world) newSecurity(place int, r role, listed date.Date) *security {
	w.serial++
	prefix, company := "S", w.serial
	if w.bonds {
		prefix = "B"
	}
	if w.bonds || w.serial <= w.size {
		company = w.owners[place] + 1
	}
	s := &security{id: fmt.Sprintf("%s%04d", prefix, w.serial), company: fmt.Sprintf("Company %d", company), place: place, role: r,
		dice: seed.named("security").at(w.serial), listed: listed, splits: num.One, shares: w.amounts[sharesQuantity].at(place),
		turnover: ppm(millionths(w.amounts[turnoverQuantity].at(place)))}
	for slices.Contains(w.ids.named(), s.id) && place >= len(w.ids.named()) {
		s.id += "X"
	}
	s.currency = market.Currency(w.cell(w.field(currencyField), s, 0))
	return s
}

// mostMillionths keeps prices and their products within 64 bits.
const mostMillionths = 1e15

func millionths(n decimal.Decimal) int64 {
	return decimal.Min(n.Shift(6), decimal.New(mostMillionths, 0)).IntPart()
}

// admit lists the securities whose day has come.
func (w *world) admit() {
	w.waiting = slices.DeleteFunc(w.waiting, func(s *security) bool {
		if s.listed > w.today {
			return false
		}
		if s.listed = w.today; w.bonds {
			w.issue(s)
		} else {
			w.float(s)
		}
		w.register(s)
		w.trading = append(w.trading, s)
		return true
	})
}

// stir brings about corporate events, each kind in turn: about one a year for every four stocks or twelve bonds.
func (w *world) stir() {
	events, daysApart := stockEvents, 1000
	if w.bonds {
		events, daysApart = bondEvents, 3000
	}
	for w.elapsed++; w.events < w.elapsed*max(w.size, 40)/daysApart && len(w.trading) > 0; w.events++ {
		event, d := events[w.events%len(events)], seed.named("event").at(w.events)
		for try := range 20 {
			s := w.trading[d.at(try).below(len(w.trading))]
			if isFree := !s.ended && s.ending == nil && !s.isFund() && s.touched < w.today.AddDays(-30); isFree && event(w, s) {
				s.touched = w.today
				break
			}
		}
	}
}

func (w *world) record(s *security, day date.Date, t action.Terms, other string) {
	cell := func(n decimal.Decimal) string {
		if n.IsZero() {
			return ""
		}
		return n.String()
	}
	recommended := ""
	if t.Recommended {
		recommended = "true"
	}
	w.actions.add(day.String(), s.id, t.Kind.String(), cell(t.Amount), cell(t.New), cell(t.Old), cell(t.Price.Decimal), other,
		cell(t.Fraction), string(t.Until.Append(nil)), recommended)
}

// end takes a security off the market, with an action unless it simply matures, and lines up its successor.
func (w *world) end(s *security, t action.Terms, other string) {
	if s.ended = true; t.Kind != 0 {
		w.record(s, w.today, t, other)
	}
	if s.role != offshoot {
		w.waiting = append(w.waiting, w.newSecurity(s.place, ordinary, w.today.AddDays(5+s.dice.named("successor").below(60))))
	}
}

func (w *world) trade(s *security) {
	if w.bonds {
		w.priceBond(s)
	} else {
		w.payDividend(s)
		w.priceStock(s)
	}
	w.report(s)
	if s.halted == w.today {
		w.disruptions.add(w.todayText, s.id)
		return
	}
	volume := s.dice.at(-int(w.today)).within(50*percent, 150*percent).of(s.usualVolume)
	w.prices.add(w.todayText, s.id, fixedPoint(s.price, w.decimals(s)), strconv.FormatInt(max(volume, 1), 10))
}

func (w *world) decimals(s *security) int {
	if w.bonds || s.price < 5*int64(whole) || s.role == haven {
		return 4
	}
	return 2
}

// fixedPoint writes a positive number of millionths, cut to some decimals.
func fixedPoint(n int64, decimals int) string {
	var buffer [24]byte
	text := strconv.AppendInt(buffer[:0], n/int64(whole), 10)
	point := len(text)
	text = strconv.AppendInt(text, int64(whole)+n%int64(whole), 10)
	text[point] = '.'
	return string(text[:point+1+decimals])
}

func (w *world) tables() (tables []market.Table) {
	slices.SortStableFunc(w.actions.Rows, func(a, b []string) int { return cmp.Compare(a[0], b[0]) })
	sheets := []*sheet{w.securities, w.prices, w.actions}
	if len(w.changing) > 0 {
		sheets = append(sheets, w.fundamentals)
	}
	if w.demands.disruptions {
		sheets = append(sheets, w.disruptions)
	}
	if w.needs.Withholding {
		sheets = append(sheets, w.withholding())
	}
	for _, s := range slices.Concat(sheets, w.listSheets, w.sheets()) {
		tables = append(tables, s.Table)
	}
	return tables
}

func (w *world) withholding() *sheet {
	table, countries := newSheet("withholding", "country", "rate"), w.choices[w.field(countryField)]
	for _, country := range added(nil, slices.Concat(countries.passing, countries.failing)...) {
		table.add(country, pick([]string{"0.1", "0.15", "0.25", "0.3"}, seed.named(country).within(0, whole)))
	}
	return table
}
