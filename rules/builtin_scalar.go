package rules

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/rules/internal/keyword"
)

func scalarBuiltins() []*builtin {
	x := []param{{"x", numberType}}
	exact := func(name, doc, example, gives string, fn func(decimal.Decimal) decimal.Decimal) *builtin {
		return &builtin{name: name, doc: doc, example: example, gives: gives, params: x, result: numberType, pure: true,
			apply: func(_ *frame, args []value) value { return numberValue(fn(args[0].number)) }}
	}
	partial := func(name, doc, example, gives string, fn func(decimal.Decimal) (decimal.Decimal, error)) *builtin {
		return &builtin{name: name, doc: doc, example: example, gives: gives, params: x, result: numberType, pure: true,
			apply: func(_ *frame, args []value) value { return computedOrWhy(fn(args[0].number)) }}
	}
	two := []param{{"a", numberType}, {"b", numberType}}
	return []*builtin{
		{name: "known", doc: "Whether the value is there. Never missing itself.", example: "known(close)",
			params: []param{{"x", anyType}}, result: booleanType, pure: true,
			build: func(_ *checker, args []*node) func(*frame) value {
				return func(f *frame) value { return booleanValue(!args[0].eval(f).missing) }
			}},
		{name: "min", doc: "The smallest.", example: "min(0.05, 0.2)", gives: "0.05", params: two, variadic: true, result: numberType, pure: true,
			apply: func(_ *frame, args []value) value { return extreme(args, -1) }},
		{name: "max", doc: "The largest.", example: "max(1, 2.5, 2)", gives: "2.5", params: two, variadic: true, result: numberType, pure: true,
			apply: func(_ *frame, args []value) value { return extreme(args, 1) }},
		{name: "first_positive", doc: "The first that is above zero, or 0. Later ones are not looked at.", example: "first_positive(0, 225, 50)", gives: "225",
			params: two, variadic: true, result: numberType, pure: true, build: firstPositive},
		exact("abs", "The number without its sign.", "abs(-2.5)", "2.5", decimal.Decimal.Abs),
		exact("floor", "The whole number at or below.", "floor(2.7)", "2", decimal.Decimal.Floor),
		exact("ceil", "The whole number at or above.", "ceil(2.1)", "3", decimal.Decimal.Ceil),
		{name: "round", doc: "Rounds half away from zero, to a whole number or to decimal places.", example: "round(2.345, 2)", gives: "2.35",
			params: []param{{"x", numberType}, {"places", numberType}}, optional: 1, result: numberType, pure: true, apply: rounded},
		partial("sqrt", "The square root.", "sqrt(6.25)", "2.5", num.Sqrt),
		partial("ln", "The natural logarithm.", "round(ln(2), 6)", "0.693147", num.Ln),
		partial("exp", "e to the power x.", "round(exp(1), 6)", "2.718282", num.Exp),
		{name: "lower", doc: "The text in lower case.", example: "lower('NYSE')", gives: "nyse", params: []param{{"text", textType}}, result: textType, pure: true,
			apply: func(_ *frame, args []value) value { return textValue(strings.ToLower(args[0].text)) }},
		{name: "mentions", doc: "Whether the text has one of the keywords as whole words. Case, line breaks, hyphens between words, " +
			"and a regular plural make no difference. It does not search by meaning.",
			example: "mentions('Two launch-vehicles flew.', ['Launch Vehicle'])", gives: "true",
			params: []param{{"text", textType}, {"keywords", listOf(textType)}}, result: booleanType, pure: true, build: mentions},
	}
}

func extreme(numbers []value, side int) value {
	best := numbers[0]
	for _, v := range numbers[1:] {
		if num.Cmp(v.number, best.number) == side {
			best = v
		}
	}
	return best
}

func firstPositive(_ *checker, args []*node) func(*frame) value {
	return func(f *frame) value {
		for _, arg := range args {
			if v := arg.eval(f); v.missing || v.number.IsPositive() {
				return v
			}
		}
		return intValue(0)
	}
}

func rounded(_ *frame, args []value) value {
	places, ok := 0, true
	if len(args) > 1 {
		places, ok = args[1].count(num.Digits)
	}
	if !ok {
		return missing(fmt.Sprintf("places must be a whole number from 0 to %d", num.Digits))
	}
	return numberValue(args[0].number.Round(int32(places)))
}

func mentions(c *checker, args []*node) func(*frame) value {
	const shownMatches = 10
	if !args[1].constant {
		c.refuse(args[1].syntax, "Wrong arguments", "The keywords cannot depend on data.", "Write them out, or keep them in a param.")
		return nil
	}
	keywords := keyword.New(textsOf(args[1].fixed))
	return func(f *frame) value {
		text, limit := args[0].eval(f), 1
		if text.missing {
			return text
		}
		if f.trace != nil {
			limit = shownMatches
		}
		found := keywords.Find(text.text, limit)
		result := booleanValue(len(found) > 0)
		result.text = strings.Join(found, ", ")
		return result
	}
}
