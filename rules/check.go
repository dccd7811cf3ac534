package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/dsl"
)

// place is where in a spec an expression stands, which decides the names that it may use.
type place uint8

const (
	inScreen place = 1 << iota
	inRule         // any other rule about a security
	inTier
	inAction
	inVariant

	onSecurity = inScreen | inRule | inTier | inAction
	anywhere   = onSecurity | inVariant
)

func (p place) String() string {
	return map[place]string{
		inTier: "a tier", inAction: "an action rule", inVariant: "a variant's level", anywhere: "any expression",
		onSecurity: "rules about securities", onSecurity &^ inScreen: "rules about securities, other than screens",
	}[p]
}

// Definitions can double an expression's cost at each use, and nest without end.
const (
	maxCost            = 200_000
	maxDefinitionDepth = 100
)

// checker type-checks the expressions of one rule, and compiles them.
type checker struct {
	*editionCompiler
	rule  *Rule
	place place
	// item is the type of # inside a list function.
	item *valueType
}

var brokenNode = &node{run: func(*frame) value { return missing("an error in the spec") }}

func (c *checker) refuse(e *dsl.Expression, summary, detail, remedy string) *node {
	c.report(c.rule.Block, e.Range, summary, detail, remedy)
	return brokenNode
}

// expression compiles an attribute of a rule, or returns nil if it is absent.
func (c *editionCompiler) expression(rule *Rule, attribute string, where place, want ...valueType) *node {
	e := rule.Block.Get(attribute).Expression
	if e == nil {
		return nil
	}
	return (&checker{editionCompiler: c, rule: rule, place: where}).checkAs(e, attribute, want...)
}

func (c *checker) checkAs(e *dsl.Expression, role string, want ...valueType) *node {
	n := c.check(e)
	var names []string
	for _, t := range want {
		if t.accepts(n.typ) && (t.kind != anyKind || n.typ.isScalar()) {
			return n
		}
		names = append(names, strings.Replace(t.String(), "value", "single value", 1))
	}
	remedy := ""
	if want[0].kind == booleanKind {
		remedy = "Compare it with something, as in x > 0."
	}
	return c.refuse(e, "Wrong type", fmt.Sprintf("%s needs a %s, and this is a %s.", role, strings.Join(names, " or a "), n.typ), remedy)
}

func (c *checker) check(e *dsl.Expression) *node {
	switch e.Kind {
	case dsl.NumberLiteral:
		return constantNode(e, numberType, numberValue(e.Number))
	case dsl.TextLiteral:
		return constantNode(e, textType, textValue(e.Text))
	case dsl.BooleanLiteral:
		return constantNode(e, booleanType, booleanValue(e.Boolean))
	case dsl.Name:
		return c.name(e)
	case dsl.Item:
		return c.currentItem(e)
	case dsl.Call:
		return c.call(e)
	}
	operands := make([]*node, len(e.Operands))
	for i, operand := range e.Operands {
		operands[i] = c.check(operand)
	}
	if slices.Contains(operands, brokenNode) {
		return brokenNode
	}
	switch e.Kind {
	case dsl.Unary:
		return c.unary(e, operands[0])
	case dsl.Binary:
		return c.binary(e, operands[0], operands[1])
	case dsl.Conditional:
		return c.conditional(e, operands[0], operands[1], operands[2])
	case dsl.Lookup:
		return c.lookup(e, operands[0], operands[1])
	default:
		return c.collection(e, operands)
	}
}

func constantNode(e *dsl.Expression, t valueType, v value) *node {
	return &node{syntax: e, typ: t, constant: true, fixed: v, cost: 1, run: func(*frame) value { return v }}
}

// dataNode builds a node whose value depends on the data.
func (c *checker) dataNode(e *dsl.Expression, t valueType, run func(*frame) value, operands ...*node) *node {
	n := &node{syntax: e, typ: t, run: run, cost: 1}
	for _, operand := range operands {
		n.cost, n.present = n.cost+operand.cost, cmp.Or(n.present, operand.present)
	}
	if n.cost > maxCost {
		return c.refuse(e, "Expression too costly",
			fmt.Sprintf("With its definitions written out, it has more than %d parts.", maxCost), "Use each definition fewer times.")
	}
	return n
}

// pureNode builds a node that depends on its operands alone, and works it out now if they are constant.
func (c *checker) pureNode(e *dsl.Expression, t valueType, run func(*frame) value, operands ...*node) *node {
	if slices.ContainsFunc(operands, func(n *node) bool { return !n.constant }) {
		return c.dataNode(e, t, run, operands...)
	}
	v := run(&frame{})
	if v.missing {
		return c.refuse(e, "Expression has no value", "The reason: "+v.text+".", "")
	}
	return constantNode(e, t, v)
}

func (c *checker) name(e *dsl.Expression) *node {
	builtin, isBuiltin := builtinNames[e.Text]
	// A spec's own names win, so that a new built-in never breaks a spec. Only
	// an action rule's columns come first, and only in the rule itself.
	if ownsName := isBuiltin && builtin.where == inAction && c.rule.Block.Type == "action"; !ownsName {
		if n := c.declaredName(e); n != nil {
			return n
		}
	}
	if !isBuiltin {
		return c.unknownName(e)
	}
	if !c.allowed(e, builtin) {
		return brokenNode
	}
	n := c.dataNode(e, builtin.result, builtin.read)
	if builtin.ofHoldings {
		n.present, c.plan.ReadsHoldings = e, true
	}
	return n.fractionIf(slices.Contains(fractions, e.Text))
}

// allowed checks that a built-in may stand here, and notes the data that it needs.
func (c *checker) allowed(e *dsl.Expression, b *builtin) bool {
	if b.where&c.place == 0 {
		c.refuse(e, "Name not available here", fmt.Sprintf("%s can be used in %s.", e.Text, b.where), meantElsewhere[e.Text])
		return false
	}
	if b.needsParent && len(dsl.OfType(c.plan.Spec.Blocks, "parent")) == 0 {
		c.refuse(e, "Name not available here", e.Text+" needs a parent index.", `Add parent { spec = "…" }.`)
		return false
	}
	if b.needs != nil {
		c.plan.Needs = c.plan.Needs.Merge(*b.needs)
	}
	return true
}

func (c *checker) declaredName(e *dsl.Expression) *node {
	if p, ok := c.params[e.Text]; ok {
		c.rule.use(e.Text)
		if p == brokenNode {
			return p
		}
		return constantNode(e, p.typ, p.fixed)
	}
	if rule, ok := c.carried[e.Text]; ok {
		return c.carriedName(e, rule)
	}
	if f, ok := c.fields[e.Text]; ok {
		c.rule.use(e.Text)
		if c.place == inVariant {
			return c.refuse(e, "Name not available here", e.Text+" is a field of securities, and a variant's level is not about one.", "")
		}
		if f == nil {
			return brokenNode
		}
		return c.dataNode(e, f.typ, f.read)
	}
	if definition, ok := c.definitions[e.Text]; ok {
		body := c.definition(definition, e)
		c.rule.use(append([]string{e.Text}, definition.Uses...)...)
		if body == brokenNode {
			return body
		}
		return c.pureNode(e, body.typ, body.eval, body).fractionIf(body.isFraction)
	}
	return nil
}

type definitionUse struct {
	rule  *Rule
	place place
}

// definition compiles a definition for the place where it is used.
func (c *checker) definition(rule *Rule, usedAt *dsl.Expression) *node {
	use := definitionUse{rule, c.place}
	if body, ok := c.compiled[use]; ok {
		return body
	}
	if i := slices.Index(c.defining, rule.Name); i >= 0 {
		return c.refuse(usedAt, "Circular definition", strings.Join(append(slices.Clone(c.defining[i:]), rule.Name), " uses ")+".",
			"Write one of them without the other.")
	}
	if len(c.defining) > maxDefinitionDepth {
		return c.refuse(usedAt, "Expression too costly", fmt.Sprintf("Definitions may be nested %d deep.", maxDefinitionDepth), "")
	}
	body := brokenNode
	if e := rule.Block.Get("value").Expression; e != nil {
		c.defining = append(c.defining, rule.Name)
		body = (&checker{editionCompiler: c.editionCompiler, rule: rule, place: c.place}).check(e)
		c.defining = c.defining[:len(c.defining)-1]
	}
	c.compiled[use] = body
	return body
}

func (c *checker) currentItem(e *dsl.Expression) *node {
	switch {
	case c.item == nil:
		return c.refuse(e, "Name not available here", "An item can be named only inside a list function such as filter.", "")
	case c.item.kind == brokenKind:
		return brokenNode
	case e.Text == "":
		return c.dataNode(e, *c.item, func(f *frame) value { return f.item })
	}
	var names []string
	for i, column := range c.item.columns {
		if names = append(names, column.Name); column.Name == e.Text {
			return c.dataNode(e, fieldTypes[column.Kind], func(f *frame) value { return f.item.list.items[i] })
		}
	}
	return c.refuse(e, "Unknown name", fmt.Sprintf("The items of this list have no column called %s.", e.Text), dsl.Suggest(e.Text, names))
}

// convert reads constant text as the date or rating that is wanted. Anything else is returned as it is.
func (c *checker) convert(n *node, want valueType) *node {
	if !n.constant {
		return n
	}
	if want.kind == listKind && n.typ.kind == listKind && !want.accepts(n.typ) {
		items := make([]value, len(n.fixed.list.items))
		for i, item := range n.fixed.list.items {
			converted := c.convert(constantNode(n.syntax, *n.typ.item, item), *want.item)
			if converted == brokenNode {
				return brokenNode
			} else if !want.item.accepts(converted.typ) {
				return n
			}
			items[i] = converted.fixed
		}
		return constantNode(n.syntax, want, listValue(items))
	}
	switch {
	case n.typ.kind == textKind && want.kind == dateKind:
		d, err := date.Parse(n.fixed.text)
		if err != nil {
			return c.refuse(n.syntax, "Invalid date", err.Error()+".", "")
		}
		return constantNode(n.syntax, dateType, dateValue(d))
	case n.typ.kind == textKind && want.kind == ratingKind:
		r, err := rating.Parse(n.fixed.text)
		if err != nil || r == rating.None {
			return c.refuse(n.syntax, "Invalid rating", fmt.Sprintf("%q is not a rating.", n.fixed.text), "Write it like 'BBB-' or 'Baa3'. Test for having one with known().")
		}
		return constantNode(n.syntax, ratingType, value{whole: int32(r)})
	}
	return n
}
