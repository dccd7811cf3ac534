package rules

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
)

var (
	usableName    = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)
	reservedWords = strings.Fields("true false nil and or not in if else let matches contains startsWith endsWith")
)

// checkName reports a name that an expression could not refer to.
func (c *compiler) checkName(b *dsl.Block, name string, at dsl.Range) {
	if !usableName.MatchString(name) || slices.Contains(reservedWords, name) {
		c.report(b, at, "Invalid name", fmt.Sprintf("An expression could not refer to %q.", name), "Use letters, digits and underscores, like market_cap.")
	}
}

func (c *editionCompiler) declareNames() {
	for _, b := range dsl.OfType(c.edition.Blocks, "param", "define", "carry") {
		c.checkName(b, b.Label, b.Header)
		_, isField := c.fields[b.Label]
		if isField || c.params[b.Label] != nil || c.definitions[b.Label] != nil || c.carried[b.Label] != nil {
			c.report(b, b.Header, "Name given twice", fmt.Sprintf("%s is already a field, param or definition.", b.Label), "Rename one.")
			continue
		}
		switch rule := c.rule(b, nil); b.Type {
		case "define":
			c.definitions[b.Label] = rule
		case "carry":
			c.carried[b.Label] = rule
		default:
			c.params[b.Label] = c.param(rule)
		}
	}
}

func (c *editionCompiler) param(rule *Rule) *node {
	literal := rule.Block.Get("default").Value
	if literal.Kind == 0 {
		return brokenNode
	}
	if text, ok := c.options.Set[rule.Name]; ok {
		override, err := overridden(literal, text)
		if err != nil {
			c.report(rule.Block, literal.Range, "Invalid param value", fmt.Sprintf("%s cannot be set: %v.", rule.Name, err), "Give it a value like its default.")
			return brokenNode
		}
		literal = override
	}
	return (&checker{editionCompiler: c, rule: rule}).check(literal.AsExpression())
}

// overridden reads text as a value of the same kind as the default.
func overridden(v dsl.Value, text string) (_ dsl.Value, err error) {
	switch v.Kind {
	case dsl.NumberValue:
		v.Number, err = num.Parse(strings.ReplaceAll(text, "_", ""))
	case dsl.BooleanValue:
		if v.Boolean = text == "true"; !v.Boolean && text != "false" {
			err = fmt.Errorf("%q is neither true nor false", text)
		}
	case dsl.TextValue:
		v.Text = text
	case dsl.ListValue:
		model := dsl.Value{Kind: dsl.TextValue, Range: v.Range}
		if len(v.Items) > 0 {
			model = v.Items[0]
		}
		v.Items = nil
		for part := range strings.SplitSeq(text, ",") {
			item, err := overridden(model, strings.TrimSpace(part))
			if err != nil {
				return v, err
			}
			v.Items = append(v.Items, item)
		}
	default:
		err = fmt.Errorf("it is an object, which only the spec can give")
	}
	return v, err
}
