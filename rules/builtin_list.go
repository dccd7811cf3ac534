package rules

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

var emptyList = missing("an empty list")

func listBuiltins() []*builtin {
	items := param{"list", listOf(anyType)}
	test := param{"test", booleanType}
	picking := func(name, doc, example, gives string, pick func([]value) value) *builtin {
		return &builtin{name: name, doc: doc, example: example, gives: gives, params: []param{items}, result: anyType, pure: true,
			apply: func(_ *frame, args []value) value { return pick(args[0].list.items) }}
	}
	testing := func(name, doc, example, gives string, result valueType, conclude func(passed, all []value) value) *builtin {
		return &builtin{name: name, doc: doc, example: example, gives: gives, params: []param{items, test}, result: result,
			build: eachItem(func(all, results []value) value {
				var passed []value
				for i, result := range results {
					if result.isTrue() {
						passed = append(passed, all[i])
					}
				}
				return conclude(passed, all)
			})}
	}
	return []*builtin{
		{name: "len", doc: "The number of items.", example: "len([4, 5])", gives: "2", params: []param{items}, result: numberType, pure: true,
			apply: func(_ *frame, args []value) value { return intValue(len(args[0].list.items)) }},
		picking("first", "The first item.", "first([4, 5])", "4", func(all []value) value { return nth(all, 1) }),
		picking("last", "The last item.", "last([4, 5])", "5", func(all []value) value { return nth(all, len(all)) }),
		{name: "nth", doc: "The item at a place, from 1; missing past the end.", example: "nth([0.5, 0.3, 0.2], 2)", gives: "0.3",
			params: []param{items, {"place", numberType}}, result: anyType, pure: true,
			apply: func(_ *frame, args []value) value {
				place, _ := args[1].count(len(args[0].list.items))
				return nth(args[0].list.items, place)
			}},
		testing("filter", "The items that pass. In the test, # is the item and .name is its column.", "filter([1, 5, 9], # > 2)", "[5, 9]",
			listOf(anyType), func(passed, _ []value) value { return listValue(passed) }),
		testing("count", "How many items pass.", "count([1, 5, 9], # > 2)", "2", numberType, func(passed, _ []value) value { return intValue(len(passed)) }),
		testing("any", "Whether some item passes.", "any([1, 5], # > 2)", "true", booleanType, func(passed, _ []value) value { return booleanValue(len(passed) > 0) }),
		testing("all", "Whether every item passes.", "all([1, 5], # > 2)", "false", booleanType,
			func(passed, all []value) value { return booleanValue(len(passed) == len(all)) }),
		{name: "map", doc: "A value for each item.", example: "map([1, 2], # * 10)", gives: "[10, 20]", params: []param{items, {"x", anyType}},
			result: listOf(anyType), build: eachItem(func(_, results []value) value { return listValue(results) })},
		summary("sum", "The total; 0 for an empty list.", "sum([1, 2.5])", "3.5", numberType, total),
		{name: "sum", doc: "The total of a value over the items.", example: "sum([1, 2], # * 10)", gives: "30", params: []param{items, {"x", numberType}},
			result: numberType, build: eachItem(func(_, results []value) value { return total(numbersOf(results)) })},
		summary("mean", "The average.", "mean([1, 2, 6])", "3", numberType, mean),
		summary("median", "The middle number, or the average of the middle two.", "median([1, 2, 6, 10])", "4", numberType,
			func(numbers []decimal.Decimal) value { return quantile(sorted(numbers), decimal.New(5, -1)) }),
		summary("min", "The smallest.", "min([3, 1, 2])", "1", numberType, func(numbers []decimal.Decimal) value { return quantile(sorted(numbers), decimal.Zero) }),
		summary("max", "The largest.", "max([3, 1, 2])", "3", numberType, func(numbers []decimal.Decimal) value { return quantile(sorted(numbers), num.One) }),
		summary("stdev", "The standard deviation of a sample, dividing by n − 1.", "stdev([1, 3, 5])", "2", numberType,
			func(numbers []decimal.Decimal) value { return root(covariance(numbers, numbers, len(numbers)-1)) }),
		summary("streak", "How many times in a row the numbers rose, counting back from the last.", "streak([3, 1, 2, 4])", "2", numberType,
			func(numbers []decimal.Decimal) value { return intValue(rises(numbers)) }),
		summary("rising", "Whether each number is above the one before.", "rising([1, 2, 2])", "false", booleanType,
			func(numbers []decimal.Decimal) value { return booleanValue(rises(numbers) >= len(numbers)-1) }),
	}
}

func nth(items []value, place int) value {
	if place < 1 || place > len(items) {
		return missing("no such item in the list")
	}
	return items[place-1]
}

// eachItem builds a function that evaluates its second argument for each item
// of its first. One missing result makes the whole missing.
func eachItem(conclude func(items, results []value) value) func(*checker, []*node) func(*frame) value {
	return func(_ *checker, args []*node) func(*frame) value {
		return func(f *frame) value {
			v := args[0].eval(f)
			if v.missing {
				return v
			}
			if !f.spend(args[1], len(v.list.items)) {
				return stopped
			}
			inner, results := f.looping(), make([]value, len(v.list.items))
			for i, item := range v.list.items {
				inner.item = item
				if results[i] = args[1].run(inner); results[i].missing {
					return results[i]
				}
			}
			return conclude(v.list.items, results)
		}
	}
}

// stopped is the value of anything evaluated after the run has failed.
var stopped = missing("the run has stopped")

// summary builds a function of a list of numbers.
func summary(name, doc, example, gives string, result valueType, fn func([]decimal.Decimal) value) *builtin {
	return &builtin{name: name, doc: doc, example: example, gives: gives, params: []param{{"numbers", numbersType}}, result: result, pure: true,
		apply: func(_ *frame, args []value) value {
			l := args[0].list
			if known, ok := l.summaries[name]; ok {
				return known
			}
			if i := slices.IndexFunc(l.items, func(v value) bool { return v.missing }); i >= 0 {
				return l.items[i]
			}
			v := fn(numbersOf(l.items))
			if l.summaries != nil {
				l.summaries[name] = v
			}
			return v
		}}
}

func numbersOf(items []value) []decimal.Decimal {
	numbers := make([]decimal.Decimal, len(items))
	for i, item := range items {
		numbers[i] = item.number
	}
	return numbers
}
