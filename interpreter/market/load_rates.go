package market

import (
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/table"
)

var rateNames = []string{"rate"}

// rateRow is a row of the fx, withholding or rates table.
type rateRow[K comparable] struct {
	key K
	datedRate
	place Place
}

// gatherRates sorts rows into series under the rule for duplicates.
func gatherRates[K comparable](rows []rateRow[K], describe func(K) string) (map[K]series, error) {
	slices.SortStableFunc(rows, func(a, b rateRow[K]) int { return int(a.date - b.date) })
	all, latest := map[K]series{}, map[K]*rateRow[K]{}
	for i, row := range rows {
		if before := latest[row.key]; before == nil || before.date != row.date {
			all[row.key], latest[row.key] = append(all[row.key], row.datedRate), &rows[i]
		} else if !before.rate.Equal(row.rate) {
			return nil, disagreement(before.place, row.place, "the rate for %s%s (%s and %s)", describe(row.key), on(row.date), before.rate, row.rate)
		}
	}
	return all, nil
}

func (l *loader) readFX() error {
	var rows []rateRow[currencyPair]
	err := l.eachFile(fxTable, func(r *rowReader) {
		dates, from, to := r.dates(r.column(dateNames)), r.column([]string{"from", "base"}), r.column([]string{"to", "quote"})
		rates := r.numbers(r.column(rateNames), table.AsDecimal)
		for r.next() {
			rate := r.number(rates)
			if !rate.Valid {
				continue
			}
			x := ExchangeRate{r.date(dates), r.currency(from), r.currency(to), rate.Decimal}.inMajors()
			if !x.Rate.IsPositive() {
				r.failf(rates.Column, "%s is no exchange rate; give a number above zero, or leave the cell empty", rate.Decimal)
			}
			rows = append(rows, rateRow[currencyPair]{currencyPair{x.From, x.To}, datedRate{x.Date, x.Rate}, r.place()})
		}
	})
	if err != nil {
		return err
	}
	quoted, err := gatherRates(rows, func(p currencyPair) string { return string(p.from + " in " + p.to) })
	l.fx = newExchangeRates(quoted)
	return err
}

// currency refuses a misspelt code, under which a rate would be passed over for an older one.
func (r *rowReader) currency(c *table.Column) Currency {
	const shortest, longest = 3, 5
	code := currencyFrom(r.key(c))
	if len(code) < shortest || len(code) > longest || strings.ContainsFunc(strings.ToUpper(string(code)), func(r rune) bool { return r < 'A' || r > 'Z' }) {
		r.failf(c, "%s is not a currency's code; write one such as EUR", table.Quote(c.Text(r.row)))
	}
	return code
}

func (l *loader) readOptionalTables() error {
	var err error
	if l.needs.Withholding {
		l.withholding, err = l.readNamedRates(withholdingTable, "country")
		l.settle(withholdingTable, err)
	}
	if l.needs.Rates {
		l.interest, err = l.readNamedRates(ratesTable, "name")
		l.settle(ratesTable, err)
	}
	return nil
}

// readNamedRates reads interest rates, or taxes, which need no date and lie between 0 and 1.
func (l *loader) readNamedRates(name, keyColumn string) (map[string]series, error) {
	if !slices.Contains(l.folder.Names(), name) {
		return nil, missingTable(name, "date,"+keyColumn+",rate")
	}
	isTax := name == withholdingTable
	var rows []rateRow[string]
	err := l.eachFile(name, func(r *rowReader) {
		findDates, readDate := r.column, r.date
		if isTax {
			findDates, readDate = r.optional, r.optionalDate
		}
		dates, keys := r.dates(findDates(dateNames)), r.column([]string{keyColumn})
		rates := r.numbers(r.column(rateNames), table.AsDecimal)
		for r.next() {
			rate := r.number(rates)
			if !rate.Valid {
				continue
			}
			if isTax && (rate.Decimal.IsNegative() || rate.Decimal.GreaterThan(num.One)) {
				r.failf(rates.Column, "%s is not a tax rate from 0 to 1; write 15%% as 0.15 or with its percent sign", rate.Decimal)
			}
			if !isTax && rate.Decimal.GreaterThan(num.One) {
				r.part.Warnf(`it has rates of over 100%% a year; if they are in percent, set units = { rate = "percent" } %s`, r.part.Settings)
			}
			rows = append(rows, rateRow[string]{strings.ToUpper(r.key(keys)), datedRate{readDate(dates), rate.Decimal}, r.place()})
		}
	})
	if err != nil {
		return nil, err
	}
	return gatherRates(rows, func(key string) string { return key })
}
