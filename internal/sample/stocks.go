package sample

import (
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

type stock struct {
	// beta is how far it follows the market, and noise its own daily deviation.
	beta, noise ppm
	// dividend is a year's, on a share of the start, in the year of the start.
	dividend    decimal.Decimal
	usualVolume int64
	// touched is the day of its last corporate event, or of its listing.
	touched date.Date
}

const leastPrice = 10_000

// float gives a stock the traits of its place.
func (w *world) float(s *security) {
	volatility := ppm(millionths(decimal.Min(w.amounts[volatilityQuantity].at(s.place), num.One)))
	s.beta, s.noise = (volatility * 7 / 2).times(s.dice.named("beta").within(70*percent, 130*percent)), volatility/18
	if size := w.amounts[sharesQuantity].standings[s.place]; size > 85*percent && s.role != offshoot {
		s.noise /= 2 // A giant on a wild run would be all that a level shows.
	}
	if s.price == 0 {
		s.price = max(millionths(num.Div(w.amounts[closeQuantity].at(s.place), w.usualRate(s.currency))), leastPrice)
	}
	switch s.role {
	case haven:
		s.beta, s.noise, s.price = 0, 100, 100*int64(whole)
	case tracker:
		s.beta, s.noise, s.price = whole, 300, 100*int64(whole)
	}
	s.startPrice, s.touched = s.price, w.today
	if !s.isFund() && !s.dice.named("payer").chance(12*percent) {
		s.dividend = num.Mul(w.amounts[yieldQuantity].at(s.place), decimal.New(s.price, -6))
	}
	s.countVolume()
}

func (s *security) countVolume() {
	s.usualVolume = millionths(s.shares.Mul(s.splits).Mul(s.turnover.decimal()).Shift(-6))
}

func (s *security) moved(price int64, day date.Date, market ppm) int64 {
	move := s.beta.times(market-dailyTrend) + dailyTrend + s.dice.at(int(day)).bell(s.noise)
	if s.role == haven {
		move += usualInterest/252 - dailyTrend
	}
	return min(max(price+move.of(price), leastPrice), mostMillionths)
}

// rewind sets a stock's first price so that the days of history bring it near
// its price for the start, and records the dividends from before those days.
func (w *world) rewind(s *security, history []date.Date) {
	const unit = 1e9
	grown, lead := int64(unit), ppm(0)
	for _, day := range history {
		grown = s.moved(grown, day, marketMove(day, &lead))
	}
	s.price = max(decimal.New(s.price, 0).Mul(decimal.New(unit, 0)).Div(decimal.New(grown, 0)).IntPart(), leastPrice)
	for year := max(w.today.Year()-w.dividendYears, 1); w.dividendYears > 0 && year <= w.today.Year(); year++ {
		for month := time.January; month <= time.December; month++ {
			if day, due := s.exDate(year, month); due && day < w.today {
				if day, ok := w.businessDayFrom(day); ok {
					w.recordDividend(s, day, w.dividendOf(s, year))
				}
			}
		}
	}
}

// businessDayFrom returns the first day from one on that is open, or a weekday if the calendar does not go back so far.
func (w *world) businessDayFrom(day date.Date) (date.Date, bool) {
	open, err := w.calendar.Following(day)
	if err != nil {
		for open = day; open.Weekday() == time.Saturday || open.Weekday() == time.Sunday; {
			open++
		}
	}
	return open, open < w.today
}

func (w *world) priceStock(s *security) {
	if s.ending == nil {
		s.price = s.moved(s.price, w.today, w.move)
	} else {
		s.price = s.dice.at(int(w.today)).within(98*percent, whole).of(millionths(s.ending.Price.Decimal))
	}
}

func (s *security) exDate(year int, month time.Month) (day date.Date, due bool) {
	return date.New(year, month, 3+s.dice.at(-1).below(18)), !s.dividend.IsZero() && int(month)%3 == s.dice.at(-2).below(3)
}

// dividendOf returns a quarter's dividend. Most rise every year, and about a
// third are held or cut at some time in the years that the rules look back on.
func (w *world) dividendOf(s *security, year int) decimal.Decimal {
	level, d := whole, s.dice.named("dividend")
	change := func(into int) ppm {
		if d.at(into).chance(35 * percent / ppm(max(w.dividendYears, 4))) {
			return pick([]ppm{70 * percent, whole}, d.at(into).at(0).within(0, whole))
		}
		return whole + d.at(into).at(1).within(2*percent, 6*percent)
	}
	for y := w.start.Year() + 1; y <= year; y++ {
		level = min(level.times(change(y)), 1000*whole)
	}
	for y := w.start.Year(); y > year; y-- {
		level = level * whole / change(y)
	}
	return significant(num.MulDiv(s.dividend, level.decimal(), s.splits.Mul(num.Int(4))), 3)
}

func (w *world) recordDividend(s *security, day date.Date, amount decimal.Decimal) {
	if amount.IsPositive() {
		w.record(s, day, action.Terms{Kind: action.Dividend, Amount: amount}, "")
	}
}

func (w *world) payDividend(s *security) {
	year, month, _ := w.today.Parts()
	day, due := s.exDate(year, month)
	if !due || w.today < day || s.paid == 12*year+int(month) || s.listed > day && w.today > w.start {
		return
	}
	if s.paid = 12*year + int(month); s.listed > day {
		if _, paidBefore := w.businessDayFrom(day); paidBefore {
			return
		}
	}
	amount := decimal.Min(w.dividendOf(s, year), s.part(8*percent))
	w.recordDividend(s, w.today, amount)
	s.price = max(s.price-millionths(amount), leastPrice)
}

// part returns a part of the price, as a round figure.
func (s *security) part(p ppm) decimal.Decimal { return significant(decimal.New(p.of(s.price), -6), 4) }

func priced(kind action.Kind, price decimal.Decimal) action.Terms {
	return action.Terms{Kind: kind, Price: decimal.NewNullDecimal(price)}
}

func inRatio(t action.Terms, get, held int) action.Terms {
	t.New, t.Old = num.Int(get), num.Int(held)
	return t
}

// event makes something happen to a security today, and reports false if it does not suit it.
type event func(*world, *security) bool

var stockEvents = []event{
	split(2, 1), (*world).acquire, (*world).paySpecial, (*world).spinOff, split(3, 1), (*world).merge, (*world).offerRights, (*world).halt,
	(*world).payStock, split(3, 2), (*world).tender, (*world).paySpecial, (*world).buyBack, (*world).delist,
	split(2, 1), (*world).bid, split(1, 4), (*world).paySpecial, (*world).halt, (*world).fail,
}

// adjust records an action and moves the price and share count as it says.
func (w *world) adjust(s *security, t action.Terms, other string) bool {
	effect, err := t.Effect(decimal.New(s.price, -6), t.Price)
	if err != nil || millionths(effect.Price) < leastPrice {
		return false
	}
	w.record(s, w.today, t, other)
	if s.price = millionths(effect.Price); t.Kind.ChangesShareCount() {
		s.splits = t.ShareRatio().Of(s.splits)
		s.countVolume()
	}
	return true
}

// split suits a stock that has risen, and a reverse split one that has fallen.
func split(get, held int) event {
	return func(w *world, s *security) bool {
		return (get > held) == (s.price > s.startPrice) && w.adjust(s, inRatio(action.Terms{Kind: action.Split}, get, held), "")
	}
}

func (w *world) payStock(s *security) bool {
	return w.adjust(s, inRatio(action.Terms{Kind: action.StockDividend}, 1, 20), "")
}

func (w *world) paySpecial(s *security) bool {
	return w.adjust(s, action.Terms{Kind: action.SpecialDividend, Amount: s.part(4 * percent)}, "")
}

func (w *world) offerRights(s *security) bool {
	return w.adjust(s, inRatio(priced(action.Rights, s.part(75*percent)), 1, 5), "")
}

func (w *world) buyBack(s *security) bool {
	return w.adjust(s, inRatio(priced(action.Buyback, s.part(115*percent)), 1, 10), "")
}

func (w *world) spinOff(s *security) bool {
	if s.role != ordinary {
		return false
	}
	child, price := w.newSecurity(s.place, offshoot, w.today), s.part(45*percent)
	if !w.adjust(s, inRatio(priced(action.SpinOff, price), 1, 3), child.id) {
		return false
	}
	child.price, child.shares = millionths(price), num.Div(s.shares.Mul(s.splits), num.Int(3))
	w.waiting = append(w.waiting, child)
	w.admit()
	return true
}

func (w *world) halt(s *security) bool {
	if w.demands.disruptions {
		s.halted = w.today
	}
	return true
}

func (w *world) bid(s *security) bool {
	w.record(s, w.today, action.Terms{Kind: action.TakeoverBid}, "")
	return true
}

func (w *world) endUnlessLasting(s *security, t action.Terms, other string) bool {
	if s.role != lasting {
		w.end(s, t, other)
	}
	return s.ended
}

func (w *world) acquire(s *security) bool {
	return w.endUnlessLasting(s, priced(action.Acquisition, s.part(102*percent)), "")
}

func (w *world) delist(s *security) bool {
	return w.endUnlessLasting(s, action.Terms{Kind: action.Delisting}, "")
}

// fail spares the large companies, one of which could sink the level.
func (w *world) fail(s *security) bool {
	return w.amounts[sharesQuantity].standings[s.place] < 60*percent && w.endUnlessLasting(s, priced(action.Bankruptcy, s.part(30*percent)), "")
}

func (w *world) merge(s *security) bool {
	buyers := slices.DeleteFunc(slices.Clone(w.trading), func(b *security) bool { return b.role != lasting || b.currency != s.currency || b.touched == w.today })
	if len(buyers) == 0 {
		return false
	}
	buyer := buyers[s.dice.named("buyer").below(len(buyers))]
	buyer.touched = w.today
	ratio := significant(num.Div(decimal.New(s.price, 0), decimal.New(buyer.price, 0)), 3)
	return w.endUnlessLasting(s, action.Terms{Kind: action.Merger, New: ratio, Old: num.One}, buyer.id)
}

func (w *world) tender(s *security) bool {
	until, err := w.calendar.Following(w.today.AddDays(28))
	if s.role == lasting || err != nil {
		return false
	}
	offer, ending := priced(action.TenderOffer, s.part(120*percent)), priced(action.Acquisition, s.part(120*percent))
	offer.Until, offer.Recommended, s.ending, s.ends = until, true, &ending, until+1
	w.record(s, w.today, offer, "")
	return true
}
