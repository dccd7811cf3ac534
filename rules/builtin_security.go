package rules

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

var (
	noClose      = missing("no close")
	countryField = market.Field{Name: "country", Kind: market.Text}
	// withholdingNeeds is also what a net variant needs.
	withholdingNeeds = market.Needs{Withholding: true, Fields: []market.Field{countryField}}
)

func securityBuiltins() []*builtin {
	return []*builtin{
		{name: "id", doc: "The security's id.", example: "id != 'SHV'", result: textType,
			read: func(f *frame) value { return textValue(string(f.view.market.ID(f.security))) }},
		{name: "currency", doc: "The currency in which it is quoted.", example: "currency == 'USD'", result: textType,
			read: func(f *frame) value { return textValue(string(f.view.CurrencyOf(f.security))) }},
		{name: "close", doc: "The last close, adjusted for the actions since, in the index's currency. In an action rule, the previous day's.",
			example: "close >= 5", result: numberType, read: func(f *frame) value {
				price := f.view.closeOn(f.security, f.priceDay)
				if price.missing {
					return price
				}
				return f.inIndexCurrency(price.number)
			}},
		{name: "local_close", doc: "As close, in the security's own currency.", example: "local_close >= 100", result: numberType,
			read: func(f *frame) value { return f.view.closeOn(f.security, f.priceDay) }},
		{name: "traded_close", doc: "That very day's close in the index's currency; missing on a day without one.",
			example: "min(history(traded_close, days(30)))", result: numberType, read: func(f *frame) value {
				price, ok := f.view.market.Day(f.priceDay).Close(f.security)
				if !ok {
					return noClose
				}
				return f.inIndexCurrency(f.view.roundPrice(price).Decimal())
			}},
		{name: "volume", doc: "Shares traded that day; missing on a day without a row.", example: "close * (volume ?? 0)", result: numberType,
			needs: &market.Needs{Volume: true}, read: func(f *frame) value {
				if volume, ok := f.view.market.Day(f.priceDay).Volume(f.security); ok {
					return numberValue(volume.Decimal())
				}
				return missing("no volume")
			}},
		{name: "disrupted", doc: "Whether the disruptions table lists it or the whole market that day, or it has no close.", example: "not disrupted",
			result: booleanType, read: func(f *frame) value { return booleanValue(f.view.IsDisrupted(f.security, f.priceDay)) }},
		{name: "withholding", doc: "The tax rate on its dividends, by its country; 0, with a warning, for a country with no row.", example: "1 - withholding",
			result: numberType, needs: &withholdingNeeds, read: func(f *frame) value { return numberValue(f.view.withholding(f.security, f.day)) }},
		{name: "member", ofHoldings: true, doc: "Whether the index holds it, or a tranche that has merged into it.", example: "close >= (member ? 4 : 5)", result: booleanType,
			read: func(f *frame) value { return booleanValue(f.view.isMember(f.security, f.day)) }},
		{name: "eligible", doc: "Whether it is in the universe and passes every screen.", example: "eligible and not member", result: booleanType,
			where: onSecurity &^ inScreen, read: func(f *frame) value { return booleanValue(f.view.isEligible(f.security, f.day)) }},
		{name: "weight", ofHoldings: true, doc: "In a bound or stage, its weight so far. Elsewhere its weight in the index's first variant, or 0.", example: "weight > 0.045",
			result: numberType, read: func(f *frame) value {
				if f.crowd.weights != nil {
					return numberValue(f.crowd.weights[f.security])
				}
				return numberValue(f.view.holdings.Weight(f.security))
			}},
		{name: "target_weight", ofHoldings: true, doc: "The weight that the last review gave it, or 0.", example: "abs(weight - target_weight) > 0.05", result: numberType,
			read: func(f *frame) value { return numberValue(f.view.holdings.TargetWeight(f.security)) }},
		{name: "held_shares", ofHoldings: true, doc: "The shares that the index holds, before its capping factor, or 0.", example: "held_shares > 0", result: numberType,
			read: func(f *frame) value { return numberValue(f.view.holdings.UncappedShares(f.security)) }},
		{name: "held_since", ofHoldings: true, doc: "The first close of the index's unbroken holding; missing for a non-member.",
			example: "member and held_since > today - years(1)", result: dateType, read: func(f *frame) value {
				if since := f.view.holdings.HeldSince(f.security); !since.IsZero() {
					return dateValue(since)
				}
				return missing("not a member")
			}},
		{name: "parent_weight", doc: "Its weight in the parent index after that day's close, or 0.", example: "parent_weight + 0.02", result: numberType,
			needsParent: true, read: func(f *frame) value {
				weights, err := f.view.holdings.ParentWeights(f.priceDay)
				if err != nil {
					return f.failed(err)
				}
				return numberValue(weights[f.security])
			}},
		{name: "rank", doc: "Its place in this selection's ranking, from 1.", example: "member and rank <= 60", result: numberType, where: inTier,
			read: func(f *frame) value { return intValue(f.rank) }},
		{name: "of", doc: "x for the security with this id.", example: "of(id, close)", params: []param{{"id", textType}, {"x", anyType}}, result: anyType,
			build: func(_ *checker, args []*node) func(*frame) value {
				return func(f *frame) value {
					id := args[0].eval(f)
					if id.missing {
						return id
					}
					s, ok := f.view.market.Lookup(market.ID(id.text))
					if !ok {
						return missing(fmt.Sprintf("no security %q", id.text))
					}
					return f.evalFor(s, args[1])
				}
			}},
	}
}

func (f *frame) evalFor(s market.Security, x *node) value {
	inner := *f
	inner.security = s
	return x.eval(&inner)
}

// inIndexCurrency converts an amount in the frame's security's currency.
func (f *frame) inIndexCurrency(amount decimal.Decimal) value {
	from := f.view.CurrencyOf(f.security)
	if from == f.view.plan.Currency {
		return numberValue(amount)
	}
	rate, err := f.view.Rate(from, f.view.plan.Currency, f.priceDay)
	if err != nil {
		return f.failed(err)
	}
	return numberValue(num.Mul(amount, rate))
}
