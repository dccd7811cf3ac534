package rules

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// crowd is the securities that reach a rule, which functions across securities compare.
type crowd struct {
	members []market.Security
	// weights, while bounds are applied, are the weights so far.
	weights map[market.Security]decimal.Decimal
	groups  map[nodeOnDay]map[string]*peers
	within  map[nodeOnDay]*crowd
}

type nodeOnDay struct {
	node *node
	day  date.Date
}

// peers are the members of one group that have a value.
type peers struct {
	securities []market.Security
	values     list
	// results has a function's answer for each, once it has been asked.
	results map[market.Security]value
}

var outsideCrowd = missing("not among the names compared")

func crowdBuiltins() []*builtin {
	x, group := param{"x", numberType}, param{"group", anyType}
	relative := func(name, doc, example string, fn func(numbers []decimal.Decimal) []value) *builtin {
		return &builtin{name: name, doc: doc, example: example, params: []param{x, group}, optional: 1, result: numberType,
			build: func(_ *checker, args []*node) func(*frame) value { return amongPeers(args[0], args[1:], fn) }}
	}
	return []*builtin{
		{name: "across", doc: "The values of x for all names that reach this rule, or for those in this name's group. Missing ones are left out.",
			example: "sum(across(close, currency))", params: []param{{"x", anyType}, group}, optional: 1, result: listOf(anyType),
			build: func(_ *checker, args []*node) func(*frame) value {
				x := *args[0]
				return func(f *frame) value {
					p, why := f.peers(&x, args[1:])
					if p == nil {
						return why
					}
					return value{list: &p.values}
				}
			}},
		relative("rank", "1 for the highest x, overall or in the group. Ties fall to the id.", "rank(close) <= 10", ranks),
		relative("percentile", "The part of the other names that have a lower x: 0 for the lowest, 1 for the highest.", "percentile(close) >= 0.8", percentiles),
		relative("zscore", "Standard deviations from the mean, dividing by n. It is 0 where all are equal.", "zscore(close, currency)", zscores),
		relative("coverage", "The part of the total of x held by the names ranked above. Under 0.85 keeps the top 85%, with the name that crosses the line.",
			"coverage(close) < 0.85", coverages),
		{name: "winsorize", doc: "x, held between two quantiles of all values of x, which are interpolated.", example: "winsorize(close, 0.05, 0.95)",
			params: []param{x, {"low", numberType}, {"high", numberType}, group}, optional: 1, result: numberType, build: winsorize},
		{name: "among", doc: "Works x out across the universe's names that pass a test, instead of those that reach this rule.",
			example: "among(true, sum(across(close)))", params: []param{{"test", booleanType}, {"x", anyType}}, result: anyType, build: among},
	}
}

// peers returns the frame's security's group, or nil and the reason why it has none.
func (f *frame) peers(x *node, group []*node) (*peers, value) {
	keyOf := func(f *frame) value {
		if len(group) == 0 {
			return textValue("")
		}
		v := group[0].eval(f)
		if v.missing {
			return v
		}
		return textValue(group[0].typ.key(v))
	}
	own := keyOf(f)
	if own.missing {
		return nil, own
	}
	groups, done := f.crowd.groups[nodeOnDay{x, f.day}]
	if !done {
		groups = map[string]*peers{}
		f.forEach(f.crowd.members, func(inner *frame) {
			if key, v := keyOf(inner), x.run(inner); !key.missing && !v.missing {
				p := cmp.Or(groups[key.text], &peers{values: list{summaries: map[string]value{}}})
				p.securities, p.values.items = append(p.securities, inner.security), append(p.values.items, v)
				groups[key.text] = p
			}
		})
		if f.crowd.groups == nil {
			f.crowd.groups = map[nodeOnDay]map[string]*peers{}
		}
		f.crowd.groups[nodeOnDay{x, f.day}] = groups
	}
	return cmp.Or(groups[own.text], &peers{}), value{}
}

// forEach visits securities, each with its own allowance of work.
func (f *frame) forEach(securities []market.Security, visit func(*frame)) {
	inner, spent := f.looping(), f.view.steps
	for _, s := range securities {
		if inner.security, f.view.steps = s, 0; f.view.err == nil {
			visit(inner)
		}
	}
	f.view.steps = spent
}

// amongPeers builds a function that gives each name of a group a result from all of their values.
func amongPeers(arg *node, group []*node, fn func([]decimal.Decimal) []value) func(*frame) value {
	x := *arg // A copy of its own, since results are remembered by node.
	return func(f *frame) value {
		if f.trace != nil {
			x.eval(f)
		}
		p, why := f.peers(&x, group)
		if p == nil {
			return why
		}
		if p.results == nil && len(p.securities) > 0 {
			p.results = map[market.Security]value{}
			for i, result := range fn(numbersOf(p.values.items)) {
				p.results[p.securities[i]] = result
			}
		}
		if result, ok := p.results[f.security]; ok {
			return result
		}
		if own := x.run(f.looping()); own.missing {
			return own
		}
		return outsideCrowd
	}
}

// descending returns the places of the numbers from the highest down, equal ones in their own order.
func descending(numbers []decimal.Decimal) []int {
	places, order := make([]int, len(numbers)), make([]int64, len(numbers))
	for i, d := range numbers {
		places[i], order[i] = i, num.Order(d)
	}
	slices.SortFunc(places, func(a, b int) int {
		if order[a] != order[b] {
			return cmp.Compare(order[b], order[a])
		}
		return cmp.Or(num.Cmp(numbers[b], numbers[a]), cmp.Compare(a, b))
	})
	return places
}

func ranks(numbers []decimal.Decimal) []value {
	results := make([]value, len(numbers))
	for rank, i := range descending(numbers) {
		results[i] = intValue(rank + 1)
	}
	return results
}

func percentiles(numbers []decimal.Decimal) []value {
	if len(numbers) == 1 {
		return []value{intValue(1)}
	}
	results, ascending := make([]value, len(numbers)), sorted(numbers)
	for i, d := range numbers {
		lower, _ := slices.BinarySearchFunc(ascending, d, num.Cmp)
		results[i] = quotient(num.Int(lower), num.Int(len(numbers)-1))
	}
	return results
}

func zscores(numbers []decimal.Decimal) []value {
	results := make([]value, len(numbers))
	average, spread := mean(numbers), root(covariance(numbers, numbers, len(numbers)))
	for i, d := range numbers {
		switch {
		case spread.missing:
			results[i] = spread
		case spread.number.IsZero():
			results[i] = intValue(0)
		default:
			results[i] = quotient(num.Sub(d, average.number), spread.number)
		}
	}
	return results
}

func coverages(numbers []decimal.Decimal) []value {
	results, whole, above := make([]value, len(numbers)), num.Total(numbers), decimal.Zero
	for _, i := range descending(numbers) {
		results[i], above = quotient(above, whole), num.Add(above, numbers[i])
	}
	return results
}

func winsorize(c *checker, args []*node) func(*frame) value {
	low, high := args[1].fixed.number, args[2].fixed.number
	if !args[1].constant || !args[2].constant || low.IsNegative() || high.LessThan(low) || high.GreaterThan(num.One) {
		c.refuse(args[1].syntax, "Wrong arguments", "The two quantiles are constants from 0 to 1, the lower first.", "For example, winsorize(x, 0.05, 0.95).")
		return nil
	}
	return amongPeers(args[0], args[3:], func(numbers []decimal.Decimal) []value {
		results, ascending := make([]value, len(numbers)), sorted(numbers)
		least, most := quantile(ascending, low).number, quantile(ascending, high).number
		for i, d := range numbers {
			results[i] = numberValue(decimal.Min(decimal.Max(d, least), most))
		}
		return results
	})
}

func among(_ *checker, args []*node) func(*frame) value {
	test := *args[0]
	return func(f *frame) value {
		key := nodeOnDay{&test, f.day}
		chosen := f.crowd.within[key]
		if chosen == nil {
			chosen = &crowd{weights: f.crowd.weights}
			everyone := *f
			everyone.crowd = &crowd{members: f.view.universeOn(f.day, f.priceDay), weights: f.crowd.weights}
			everyone.forEach(everyone.crowd.members, func(inner *frame) {
				if test.run(inner).isTrue() {
					chosen.members = append(chosen.members, inner.security)
				}
			})
			if f.crowd.within == nil {
				f.crowd.within = map[nodeOnDay]*crowd{}
			}
			f.crowd.within[key] = chosen
		}
		inner := *f
		inner.crowd = chosen
		return args[1].eval(&inner)
	}
}

// usesItem reports whether an expression depends on the item of a list function around it.
func usesItem(e *dsl.Expression) bool {
	if e.Kind == dsl.Call && slices.Contains(itemFunctions, e.Text) && len(e.Operands) > 0 {
		return usesItem(e.Operands[0])
	}
	return e.Kind == dsl.Item || slices.ContainsFunc(e.Operands, usesItem)
}
