package rules

import (
	"cmp"

	"github.com/rulebook/rulebook/builtins/daycount"
	"github.com/rulebook/rulebook/builtins/rating"
)

func bondBuiltins() []*builtin {
	combined := func(name, doc, example, gives string, pick func(...rating.Rating) rating.Rating) *builtin {
		return &builtin{name: name, doc: doc + " Missing ones are passed over.", example: example, gives: gives, where: anywhere,
			params: []param{{"a", ratingType}, {"b", ratingType}}, variadic: true, result: ratingType, pure: true,
			build: func(_ *checker, args []*node) func(*frame) value {
				return func(f *frame) value {
					var known []rating.Rating
					for _, arg := range args {
						if v := arg.eval(f); !v.missing {
							known = append(known, rating.Rating(v.whole))
						}
					}
					if len(known) == 0 {
						return missing("no rating")
					}
					return value{whole: int32(pick(known...))}
				}
			}}
	}
	return []*builtin{
		{name: "accrued_interest", doc: "Interest accrued per 100 of face, in the bond's currency: negative ex-dividend, 0 while it trades flat.",
			example: "accrued_interest >= 0", result: numberType, needs: &bondNeeds, read: func(f *frame) value { return f.view.accrued(f.security, f.priceDay) }},
		{name: "dirty_price", doc: "The last close plus accrued interest, in the index's currency.", example: "dirty_price / 100", result: numberType, needs: &bondNeeds,
			read: func(f *frame) value {
				price := f.view.dirtyPrice(f.security, f.priceDay)
				if price.missing {
					return price
				}
				return f.inIndexCurrency(price.number)
			}},
		{name: "term", doc: "Years from today to maturity, or to a perpetual's first call, under ACT/ACT ISDA.", example: "term >= 1", result: numberType,
			needs: &bondNeeds, read: func(f *frame) value {
				terms := f.view.Bond(f.security)
				end := cmp.Or(terms.Maturity, terms.firstCall)
				if end.IsZero() {
					return missing("no maturity")
				}
				return yearsBetween(f.day, end, daycount.ActActISDA.String())
			}},
		{name: "flat", doc: "Whether the bond trades flat that day.", example: "not flat", result: booleanType,
			read: func(f *frame) value { return booleanValue(f.view.IsFlat(f.security, f.day)) }},
		combined("best_rating", "The best of some ratings; a better rating is the greater.", "best_rating('BB+', 'Baa3') >= 'BBB-'", "true", rating.Best),
		combined("worst_rating", "The worst of some ratings.", "worst_rating('A', 'Baa1')", "BBB+", rating.Worst),
		combined("average_rating", "The mean notch of some ratings, and the worse of two that are as near.", "average_rating('A', 'Baa2')", "BBB+", rating.Average),
		combined("middle_rating", "The middle of three ratings, or the worse of two.", "middle_rating('AA', 'A2', 'BBB')", "A", rating.Middle),
	}
}
