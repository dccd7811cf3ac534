package interpreter

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

func (x *Index) currencyOf(s market.Security) int {
	currency := x.env.CurrencyOf(s)
	if i := slices.Index(x.currencies, currency); i >= 0 {
		return i
	}
	x.currencies = append(x.currencies, currency)
	return len(x.currencies) - 1
}

// rate is what one unit of a currency costs in the book's.
func (x *Index) rate(b *book, currency int) decimal.Decimal {
	rate, err := x.env.Rate(x.currencies[currency], b.variant.Currency, x.priceDay)
	if !x.ok(err) {
		return num.One
	}
	return rate
}

// inBookCurrency converts shares times a quoted price.
func (x *Index) inBookCurrency(b *book, currency int, amount decimal.Decimal) decimal.Decimal {
	if unit := x.formula.priceUnit(); unit != 0 {
		amount = amount.Shift(-unit)
	}
	if x.currencies[currency] == b.variant.Currency {
		return amount
	}
	return num.Product(amount, x.rate(b, currency))
}

// value is the exact worth of a book's securities and cash.
func (x *Index) value(b *book) decimal.Decimal {
	securities := x.valueOf(b, nil)
	if len(b.Cash) == 0 {
		return securities
	}
	return num.Add(securities, b.totalCash())
}

// valueOf totals the positions that counts is true of, or all. This is the
// daily loop: it works in integers, and meets a decimal once for each currency.
func (x *Index) valueOf(b *book, counts func(*position) bool) decimal.Decimal {
	var only [1]num.Sum // It stays on the stack.
	sums, accrues := only[:], x.formula.accrues()
	if len(x.currencies) > len(sums) {
		sums = make([]num.Sum, len(x.currencies))
	}
	var used []int // in the order of the positions, which no earlier day can affect
	for _, p := range b.Positions {
		if counts != nil && !counts(p) {
			continue
		}
		if len(used) == 0 || used[0] != p.currency && !slices.Contains(used, p.currency) {
			used = append(used, p.currency)
		}
		if sums[p.currency].AddProduct(&p.wide, p.Price); accrues {
			x.addInterest(b, p, &sums[p.currency])
		}
	}
	total := decimal.Zero
	for _, currency := range used {
		total = num.Add(total, x.inBookCurrency(b, currency, sums[currency].Total()))
	}
	return total
}

// worthOf is one position's part of [Index.value].
func (x *Index) worthOf(b *book, p *position) decimal.Decimal {
	if !x.formula.accrues() {
		return x.inBookCurrency(b, p.currency, num.Product(p.Shares, p.Price.Decimal()))
	}
	var sum num.Sum
	sum.AddProduct(&p.wide, p.Price)
	x.addInterest(b, p, &sum)
	return x.inBookCurrency(b, p.currency, sum.Total())
}

// unitValue is the worth of one share, or one unit of face.
func (x *Index) unitValue(b *book, p *position) decimal.Decimal {
	price := p.Price.Decimal()
	if accrued, couponDue := x.interestOn(b, p, x.interestDay); !accrued.IsZero() || !couponDue.IsZero() {
		price = num.Add(price, num.Add(accrued, couponDue))
	}
	return x.inBookCurrency(b, p.currency, price)
}
