package rules

import (
	"github.com/rulebook/rulebook/interpreter/market"
)

func actionBuiltins() []*builtin {
	column := func(name, doc, example string, result valueType, read func(*market.Action) value) *builtin {
		return &builtin{name: name, doc: doc, example: example, result: result, read: func(f *frame) value { return read(f.action) }}
	}
	return []*builtin{
		column("amount", "The action's cash a share, in the security's currency, or 0.", "amount > 0.1 * local_close", numberType,
			func(a *market.Action) value { return numberValue(a.Amount) }),
		column("price", "The action's price.", "known(price)", numberType, func(a *market.Action) value {
			if !a.Price.Valid {
				return missing("no price on the action")
			}
			return numberValue(a.Price.Decimal)
		}),
		column("new", "The new shares of the action's terms, or 0.", "new > old", numberType, func(a *market.Action) value { return numberValue(a.New) }),
		column("old", "The old shares of the action's terms, or 0.", "old > new", numberType, func(a *market.Action) value { return numberValue(a.Old) }),
		column("fraction", "The part of a bond issue that the action takes.", "fraction > 0.9", numberType,
			func(a *market.Action) value { return numberValue(a.Portion()) }),
		column("mandatory", "Whether holders must take part.", "not mandatory", booleanType, func(a *market.Action) value { return booleanValue(!a.Optional) }),
		column("recommended", "Whether management backs the offer.", "recommended", booleanType, func(a *market.Action) value { return booleanValue(a.Recommended) }),
		column("ad_hoc", "Whether the ending came without notice.", "ad_hoc", booleanType, func(a *market.Action) value { return booleanValue(a.AdHoc) }),
		{name: "other_id", doc: "The other security that the action names.", example: "known(other_id)", result: textType, read: func(f *frame) value {
			if f.action.Other == market.NoSecurity {
				return noOther
			}
			return textValue(string(f.view.market.ID(f.action.Other)))
		}},
		{name: "phasing_in", ofHoldings: true, doc: "Whether today is a day of a phased rebalance.", example: "phasing_in", result: booleanType,
			read: func(f *frame) value { return booleanValue(f.view.holdings.PhasingIn()) }},
	}
}

var noOther = missing("no other_id on the action")
