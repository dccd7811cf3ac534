package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

var arithmetic = map[string]func(a, b decimal.Decimal) value{
	"+": func(a, b decimal.Decimal) value { return computed(num.Add(a, b)) },
	"-": func(a, b decimal.Decimal) value { return computed(num.Sub(a, b)) },
	"*": func(a, b decimal.Decimal) value { return computed(num.Mul(a, b)) },
	"/": quotient,
	"^": func(a, b decimal.Decimal) value { return computedOrWhy(num.Pow(a, b)) },
}

// comparisons lists the results of compare for which each operator is true.
var comparisons = map[string][]int{"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}

var textTests = map[string]func(text, part string) bool{
	"contains": strings.Contains, "startsWith": strings.HasPrefix, "endsWith": strings.HasSuffix,
}

func (c *checker) unary(e *dsl.Expression, operand *node) *node {
	want, remedy := numberType, ""
	if e.Text == "not" {
		want, remedy = booleanType, "not binds tighter than a comparison: write not (a > b)."
	}
	if !want.accepts(operand.typ) {
		return c.refuse(e, "Wrong type", fmt.Sprintf("%s needs a %s, and %s is a %s.", e.Text, want, operand.syntax, operand.typ), remedy)
	}
	return c.pureNode(e, want, func(f *frame) value {
		switch v := operand.eval(f); {
		case v.missing || e.Text == "+":
			return v
		case e.Text == "not":
			return booleanValue(!v.isTrue())
		default:
			return numberValue(v.number.Neg())
		}
	}, operand)
}

// strictBinary builds an operator whose result is missing if either side is.
func (c *checker) strictBinary(e *dsl.Expression, t valueType, left, right *node, apply func(f *frame, a, b value) value) *node {
	return c.pureNode(e, t, func(f *frame) value { return applyToBoth(f, left, right, apply) }, left, right)
}

func applyToBoth(f *frame, left, right *node, apply func(f *frame, a, b value) value) value {
	a := left.eval(f)
	if a.missing {
		return a
	}
	b := right.eval(f)
	if b.missing {
		return b
	}
	return apply(f, a, b)
}

func (c *checker) binary(e *dsl.Expression, left, right *node) *node {
	op := e.Text
	if op == "in" || op == "not in" {
		return c.membership(e, left, right)
	}
	if right.typ.kind == periodKind {
		left = c.convert(left, dateType)
	}
	if left, right = c.convert(left, right.typ), c.convert(right, left.typ); left == brokenNode || right == brokenNode {
		return brokenNode
	}
	both := func(k kind) bool { return left.typ.kind == k && right.typ.kind == k }
	switch alike := left.typ.accepts(right.typ); {
	case op == "??" && alike:
		return c.fallback(e, left, right)
	case (op == "and" || op == "or") && both(booleanKind):
		return c.logic(e, left, right)
	case arithmetic[op] != nil && both(numberKind):
		apply := arithmetic[op]
		return c.strictBinary(e, numberType, left, right, func(_ *frame, a, b value) value { return apply(a.number, b.number) })
	case comparisons[op] != nil && alike && (left.typ.isOrdered() || both(booleanKind) && (op == "==" || op == "!=")):
		if c.isSurelyMistaken(e, left, right) || c.isSurelyMistaken(e, right, left) {
			return brokenNode
		}
		c.noteCompared(left, right)
		c.noteCompared(right, left)
		wanted := comparisons[op]
		return c.strictBinary(e, booleanType, left, right, func(_ *frame, a, b value) value {
			return booleanValue(slices.Contains(wanted, left.typ.compare(a, b)))
		})
	case textTests[op] != nil && both(textKind):
		test := textTests[op]
		return c.strictBinary(e, booleanType, left, right, func(_ *frame, a, b value) value { return booleanValue(test(a.text, b.text)) })
	case op == "+" && both(textKind):
		return c.strictBinary(e, textType, left, right, func(_ *frame, a, b value) value { return joined(a.text, b.text) })
	case op == "-" && both(dateKind):
		return c.strictBinary(e, numberType, left, right, func(_ *frame, a, b value) value { return intValue(a.date().DaysSince(b.date())) })
	case (op == "+" || op == "-") && left.typ.kind == dateKind && right.typ.kind == periodKind:
		sign := map[string]int{"+": 1, "-": -1}[op]
		apply := func(f *frame, a, b value) value { return f.shifted(a.date(), b, sign) }
		return c.dataNode(e, dateType, func(f *frame) value { return applyToBoth(f, left, right, apply) }, left, right)
	}
	remedy := ""
	if left.typ.kind == dateKind || right.typ.kind == dateKind {
		remedy = "Quote a date, as '2024-12-31', and move one by a period, as today + months(6)."
	}
	return c.refuse(e, "Wrong type", fmt.Sprintf("%s cannot take a %s (%s) and a %s (%s).", op, left.typ, left.syntax, right.typ, right.syntax), remedy)
}

func joined(a, b string) value {
	const longest = 10_000
	if len(a)+len(b) > longest {
		return missing(fmt.Sprintf("joined text longer than %d characters", longest))
	}
	return textValue(a + b)
}

// noteCompared records the texts that a field is tested for, so that the data
// can be searched for near misses.
func (c *checker) noteCompared(subject, literal *node) {
	if subject.syntax.Kind != dsl.Name || c.fields[subject.syntax.Text] == nil || subject.typ.kind != textKind || !literal.constant {
		return
	}
	texts := []string{literal.fixed.text}
	if literal.fixed.list != nil {
		texts = textsOf(literal.fixed)
	}
	c.plan.Needs = c.plan.Needs.Merge(market.Needs{Compared: map[string][]string{subject.syntax.Text: texts}})
}

func textsOf(list value) []string {
	var texts []string
	for _, item := range list.list.items {
		if !item.missing {
			texts = append(texts, item.text)
		}
	}
	return texts
}

func (c *checker) fallback(e *dsl.Expression, first, second *node) *node {
	return c.pureNode(e, first.typ, func(f *frame) value {
		if v := first.eval(f); !v.missing {
			return v
		}
		return second.eval(f)
	}, first, second)
}

// logic is three-valued: a side that settles the answer does so even if the other is missing.
func (c *checker) logic(e *dsl.Expression, left, right *node) *node {
	settling := e.Text == "or"
	return c.pureNode(e, booleanType, func(f *frame) value {
		a := left.eval(f)
		if !a.missing && a.isTrue() == settling {
			return a
		}
		if b := right.eval(f); !a.missing || !b.missing && b.isTrue() == settling {
			return b
		}
		return a
	}, left, right)
}

func (c *checker) membership(e *dsl.Expression, item, among *node) *node {
	if among = c.convert(among, listOf(item.typ)); among == brokenNode {
		return brokenNode
	}
	if !item.typ.isScalar() || !listOf(item.typ).accepts(among.typ) {
		return c.refuse(e, "Wrong type", fmt.Sprintf("in looks for a %s in a list of the same, and %s is a %s.", item.typ, among.syntax, among.typ),
			"Write a list in brackets: x in ['a', 'b'].")
	}
	c.noteCompared(item, among)
	wanted := e.Text == "in"
	return c.strictBinary(e, booleanType, item, among, func(_ *frame, a, b value) value {
		result := booleanValue(!wanted)
		for _, candidate := range b.list.items {
			if candidate.missing {
				result = candidate
			} else if item.typ.compare(a, candidate) == 0 {
				return booleanValue(wanted)
			}
		}
		return result
	})
}

func (c *checker) conditional(e *dsl.Expression, condition, yes, no *node) *node {
	if !booleanType.accepts(condition.typ) {
		return c.refuse(condition.syntax, "Wrong type", fmt.Sprintf("A condition is true or false, and this is a %s.", condition.typ), "")
	}
	if yes, no = c.convert(yes, no.typ), c.convert(no, yes.typ); yes == brokenNode || no == brokenNode {
		return brokenNode
	}
	if !yes.typ.accepts(no.typ) {
		return c.refuse(e, "Wrong type", fmt.Sprintf("One result is a %s and the other a %s.", yes.typ, no.typ), "Give both the same type.")
	}
	return c.pureNode(e, yes.typ, func(f *frame) value {
		switch v := condition.eval(f); {
		case v.missing:
			return v
		case v.isTrue():
			return yes.eval(f)
		}
		return no.eval(f)
	}, condition, yes, no)
}

func (c *checker) lookup(e *dsl.Expression, table, key *node) *node {
	if table.typ.kind != mapKind || !key.typ.isScalar() {
		return c.refuse(e, "Wrong type", fmt.Sprintf("Brackets look a single value up in a map, and this is a %s in a %s.", key.typ, table.typ),
			"Write it like {'a': 1, 'b': 2}[x]. For a list, use first, last or nth.")
	}
	return c.strictBinary(e, *table.typ.item, table, key, func(_ *frame, a, b value) value { return a.entry(key.typ.key(b)) })
}

func (v value) entry(key string) value {
	if i := slices.Index(v.list.keys, key); i >= 0 {
		return v.list.items[i]
	}
	return missing(fmt.Sprintf("no entry for %q", key))
}

// collection checks a list or map, whose items are all of one type.
func (c *checker) collection(e *dsl.Expression, items []*node) *node {
	itemType := textType
	for i, item := range items {
		if i == 0 {
			itemType = item.typ
		}
		if !itemType.accepts(item.typ) || !item.typ.isScalar() {
			return c.refuse(item.syntax, "Wrong type", fmt.Sprintf("Items are single values of one type; the first is a %s and this is a %s.", itemType, item.typ), "")
		}
	}
	t := listOf(itemType)
	if e.Kind == dsl.MapLiteral {
		t.kind = mapKind
	}
	return c.pureNode(e, t, func(f *frame) value {
		values := make([]value, len(items))
		for i, item := range items {
			values[i] = item.eval(f)
		}
		return value{list: &list{items: values, keys: e.Keys}}
	}, items...)
}
