package rules

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Builtin describes a name or function of the expression language.
type Builtin struct {
	Name       string `json:"name"`
	IsFunction bool   `json:"is_function"`
	// Signature gives the arguments and the type of the result.
	Signature string `json:"signature"`
	Topic     string `json:"topic"`
	Doc       string `json:"doc"`
	// Where says which expressions may use it.
	Where   string `json:"where"`
	Example string `json:"example"`
	// Result is the example's value, where that needs no data.
	Result string `json:"result,omitempty"`
}

// Builtins returns every built-in name and function, by topic.
func Builtins() []Builtin {
	var all []Builtin
	for _, b := range allBuiltins {
		all = append(all, Builtin{b.name, b.read == nil, b.signature(), b.topic, b.doc, b.where.String(), b.example, b.gives})
	}
	return all
}

// builtin is a name, which has read, or one form of a function, which has apply or build.
type builtin struct {
	name, topic, doc string
	example, gives   string
	where            place
	needs            *market.Needs
	needsParent      bool
	// ofHoldings marks a name about what the index holds now; looksBack, a function that works its arguments out on earlier days.
	ofHoldings, looksBack bool

	params []param
	// optional is how many of the last params may be left out; the last may repeat if variadic.
	optional int
	variadic bool
	// result's anyKind stands for the type of the first argument that is one.
	result valueType

	read func(*frame) value
	// apply gets its arguments evaluated, and is not called if one is missing.
	apply func(f *frame, args []value) value
	// build is for a function that evaluates its own arguments.
	build func(c *checker, args []*node) func(*frame) value
	// pure marks a function of its arguments alone.
	pure bool
}

type param struct {
	name string
	typ  valueType
}

var (
	allBuiltins      []*builtin
	builtinNames     = map[string]*builtin{}
	builtinFunctions = map[string][]*builtin{}
)

const crowdTopic = "Across securities"

// The tables refer to the checker and it to them, so they are joined up at run time.
func init() {
	for _, topic := range []struct {
		name     string
		where    place
		builtins []*builtin
	}{
		{"Securities", onSecurity, securityBuiltins()}, {"Numbers and text", anywhere, scalarBuiltins()},
		{"Dates", anywhere, dateBuiltins()}, {"Lists", anywhere, listBuiltins()},
		{crowdTopic, onSecurity, crowdBuiltins()}, {"History", onSecurity, historyBuiltins()},
		{"Bonds", onSecurity, bondBuiltins()}, {"Actions", inAction, actionBuiltins()}, {"Derived variants", inVariant, seriesBuiltins()},
	} {
		for _, b := range topic.builtins {
			if b.topic = topic.name; b.where == 0 {
				b.where = topic.where
			}
			if allBuiltins = append(allBuiltins, b); b.read != nil {
				builtinNames[b.name] = b
			} else {
				builtinFunctions[b.name] = append(builtinFunctions[b.name], b)
			}
		}
	}
}

func (b *builtin) signature() string {
	if b.read != nil {
		return fmt.Sprintf("%s: %s", b.name, b.result)
	}
	params := make([]string, len(b.params))
	for i, p := range b.params {
		if params[i] = fmt.Sprintf("%s: %s", p.name, p.typ); i >= len(b.params)-b.optional {
			params[i] = "[" + params[i] + "]"
		}
	}
	if b.variadic {
		params = append(params, "…")
	}
	return fmt.Sprintf("%s(%s): %s", b.name, strings.Join(params, ", "), b.result)
}

// The second argument of these is evaluated for each item of the first.
var itemFunctions = []string{"filter", "map", "sum", "count", "any", "all"}

func (c *checker) call(e *dsl.Expression) *node {
	forms := builtinFunctions[e.Text]
	if len(forms) == 0 {
		remedy := dsl.Suggest(e.Text, slices.Collect(maps.Keys(builtinFunctions)))
		if builtinNames[e.Text] != nil || c.definitions[e.Text] != nil {
			remedy = "It is a name: write it without parentheses."
		} else if usual, ok := meantByName[strings.ToLower(e.Text)]; ok {
			remedy = usual
		} else if remedy == "" {
			remedy = "To list them: rulebook functions"
		}
		return c.refuse(e, "Unknown function", fmt.Sprintf("There is no function called %s.", e.Text), remedy)
	}
	args := make([]*node, len(e.Operands))
	for i, operand := range e.Operands {
		inner := *c
		if i == 1 && slices.Contains(itemFunctions, e.Text) {
			if inner.item = args[0].typ.item; inner.item == nil {
				inner.item = &valueType{}
			}
		}
		args[i] = inner.check(operand)
	}
	for _, form := range forms {
		if converted, ok := c.fit(form, args); ok {
			return c.invoke(e, form, converted)
		}
	}
	given, wanted := make([]string, len(args)), make([]string, len(forms))
	for i, arg := range args {
		given[i] = arg.typ.String()
	}
	for i, form := range forms {
		wanted[i] = fmt.Sprintf("    %s\n        as in %s", form.signature(), form.example)
	}
	remedy := "It takes:\n" + strings.Join(wanted, "\n")
	if _, fits := c.fit(forms[len(forms)-1], []*node{{typ: numbersType}}); len(args) == 1 && args[0].typ.kind == numberKind && (fits || e.Text == "sum") {
		remedy = fmt.Sprintf("Over securities, write %s(across(%s)); over time, %[1]s(history(%[2]s, months(3))).", e.Text, args[0].syntax)
	}
	return c.refuse(e, "Wrong arguments", fmt.Sprintf("%s cannot take (%s).", e.Text, strings.Join(given, ", ")), remedy)
}

func (c *checker) fit(form *builtin, args []*node) ([]*node, bool) {
	if len(args) < len(form.params)-form.optional || len(args) > len(form.params) && !form.variadic {
		return nil, false
	}
	converted := make([]*node, len(args))
	for i, arg := range args {
		p := form.params[min(i, len(form.params)-1)]
		if converted[i] = c.convert(arg, p.typ); !p.typ.accepts(converted[i].typ) || p.name == "group" && !arg.typ.isScalar() {
			return nil, false
		}
	}
	return converted, true
}

func (c *checker) invoke(e *dsl.Expression, form *builtin, args []*node) *node {
	if !c.allowed(e, form) || slices.ContainsFunc(args, func(n *node) bool { return n.typ.kind == brokenKind }) {
		return brokenNode
	}
	if form.topic == crowdTopic && usesItem(e) {
		return c.refuse(e, "Wrong arguments", e.Text+" is worked out once for all names, so it cannot use a list's item.", "")
	}
	for _, arg := range args {
		if form.looksBack && arg.present != nil {
			return c.refuse(e, "Name not available here", fmt.Sprintf("%s is known for today only, so %s cannot look back on it.", arg.present.Text, e.Text),
				"Test it outside that function. held_since says when a member joined.")
		}
	}
	run := func(f *frame) value {
		values := make([]value, len(args))
		for i, arg := range args {
			if values[i] = arg.eval(f); values[i].missing {
				return values[i]
			}
		}
		return form.apply(f, values)
	}
	if form.build != nil {
		if run = form.build(c, args); run == nil {
			return brokenNode
		}
	}
	if form.pure {
		return c.pureNode(e, form.resultFor(args), run, args...)
	}
	return c.dataNode(e, form.resultFor(args), run, args...).fractionIf(slices.Contains(fractions, e.Text))
}

func (b *builtin) resultFor(args []*node) valueType {
	var actual valueType
	// A plain "value" argument wins over a list's items, as in map.
	for i, p := range slices.Backward(b.params[:min(len(args), len(b.params))]) {
		if p.typ.kind == anyKind && p.name != "group" {
			actual = args[i].typ
			break
		} else if p.typ.kind == listKind && p.typ.item.kind == anyKind {
			actual = *args[i].typ.item
		}
	}
	switch {
	case b.result.kind == anyKind:
		return actual
	case b.result.kind == listKind && b.result.item.kind == anyKind:
		return listOf(actual)
	}
	return b.result
}
