package sample

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// economy is what moves all securities together.
type economy struct {
	// move is the stock market's return today, and lead how far it stands above its trend.
	move, lead ppm
	// interest is the yearly rate that the others follow.
	interest  ppm
	home      market.Currency
	foreign   []market.Currency
	drifts    []ppm
	rateNames []string
	fx, rates *sheet
}

const (
	usualInterest = 3 * percent
	dailyTrend    = 9 * percent / 252
)

// perDollar gives well-known currencies a familiar size.
var perDollar = map[market.Currency]string{
	"USD": "1", "EUR": "0.9", "GBP": "0.77", "JPY": "115", "CHF": "0.95", "CAD": "1.3", "AUD": "1.4", "HKD": "7.8", "CNY": "6.8",
	"SEK": "9.5", "NOK": "9", "DKK": "6.7", "INR": "75", "KRW": "1200", "BRL": "5", "ZAR": "15", "ILS": "3.5",
}

func newEconomy(d *demands, quoted choices) economy {
	e := economy{interest: usualInterest, home: d.currencies[0], rateNames: d.rateNames, fx: newSheet("fx", "date", "from", "to", "rate")}
	all := slices.Clone(d.currencies)
	for _, code := range slices.Concat(quoted.passing, quoted.failing) {
		all = append(all, market.Currency(code))
	}
	for _, currency := range all {
		if major, _ := currency.Major(); major != e.home && major != "" {
			e.foreign = added(e.foreign, major)
		}
	}
	if e.drifts = make([]ppm, len(e.foreign)); d.needs.Rates {
		e.rates = newSheet("rates", "date", "name", "rate")
	}
	return e
}

// marketMove returns the market's return on a day. It has calm and rough spells, and is drawn back to its trend.
func marketMove(day date.Date, lead *ppm) ppm {
	roughness := pick([]ppm{5000, 6000, 7000, 8000, 10000, 16000}, seed.named("spell").at(int(day)/60).within(0, whole))
	surprise := seed.named("market").at(int(day)).bell(roughness) - *lead/120
	*lead += surprise
	return dailyTrend + surprise
}

func (e *economy) advance(day date.Date, text string) {
	e.move = marketMove(day, &e.lead)
	e.interest = max(e.interest+seed.named("interest").at(int(day)).bell(400)+(usualInterest-e.interest)/300, percent/2)
	for i, currency := range e.foreign {
		e.drifts[i] += seed.named(string(currency)).at(int(day)).bell(4500) - e.drifts[i]/250
		e.fx.add(text, string(currency), string(e.home), significant(e.usualRate(currency).Mul((whole+e.drifts[i]).decimal()), 6).String())
	}
	for _, name := range e.rateNames {
		e.rates.add(text, name, fixedPoint(int64(e.interest-seed.named(name).within(0, percent/3)), 4))
	}
}

// usualRate is what one unit of a currency costs in the home currency, give or take its drift.
func (e *economy) usualRate(currency market.Currency) decimal.Decimal {
	size := func(c market.Currency) decimal.Decimal {
		if known, ok := perDollar[c]; ok {
			return decimal.RequireFromString(known)
		}
		return seed.named(string(c)).within(whole, 10*whole).decimal()
	}
	major, unit := currency.Major()
	return num.MulDiv(unit, size(e.home), size(major))
}

func (e *economy) sheets() (sheets []*sheet) {
	if len(e.foreign) > 0 {
		sheets = append(sheets, e.fx)
	}
	if e.rates != nil {
		sheets = append(sheets, e.rates)
	}
	return sheets
}
