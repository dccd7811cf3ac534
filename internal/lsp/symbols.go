package lsp

import (
	"slices"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

// symbol is a name that a spec gives: a block's label, a field, or a list's column.
type symbol struct {
	name string
	// kind is a block's type, fieldSymbol or columnSymbol.
	kind          string
	file          *file
	nameAt, whole span
	// block is the symbol's own, or the fields block that it stands in.
	block *block
}

const (
	fieldSymbol  = "field"
	columnSymbol = "column"
)

func (f *file) symbols() (symbols []symbol) {
	for _, b := range f.blocks {
		if b.label != "" {
			symbols = append(symbols, symbol{b.label, b.typ, f, b.labelAt, b.whole, b})
		}
		for _, a := range b.attributes {
			if b.typ != "fields" {
				break
			}
			whole := span{a.nameAt.start, a.valueAt.end}
			symbols = append(symbols, symbol{a.name, fieldSymbol, f, a.nameAt, whole, b})
			for i, t := range a.value {
				if t.kind == wordToken && i+1 < len(a.value) && f.at(a.value[i+1].span) == "=" {
					symbols = append(symbols, symbol{f.at(t.span), columnSymbol, f, t.span, whole, b})
				}
			}
		}
	}
	return symbols
}

// symbols returns each name of some kinds once, as it stands where the cursor is: that of the latest
// amendment up to the cursor's own, else that of the spec's own file, else an included one.
func (c *cursor) symbols(kinds ...string) (visible []symbol) {
	from := func(b *block) string {
		if amendment := b.within("amendment"); amendment != nil {
			return amendment.label
		}
		return ""
	}
	places := map[string]int{}
	for _, f := range c.family {
		for _, s := range f.symbols() {
			if !slices.Contains(kinds, s.kind) || from(s.block) > from(c.block) {
				continue
			}
			if i, seen := places[s.name]; !seen {
				places[s.name], visible = len(visible), append(visible, s)
			} else if from(s.block) > from(visible[i].block) {
				visible[i] = s
			}
		}
	}
	return visible
}

// expressionSymbols returns the spec's names that the expression at the cursor can use.
func (c *cursor) expressionSymbols() []symbol {
	switch {
	case c.afterDot():
		return c.symbols(columnSymbol)
	case c.block.typ == "variant" || c.block.typ == "carry":
		return c.symbols("param", "define", "carry")
	case c.block.typ == "define":
		return c.symbols("param", "define", "carry", fieldSymbol)
	}
	return c.symbols("param", "define", fieldSymbol)
}

// labelSymbols returns the blocks that the text at the cursor can name.
func (c *cursor) labelSymbols() []symbol {
	if c.schema == nil {
		return nil
	}
	switch c.schema.Name {
	case "calendar", "open_on_all", "open_on_any":
		return c.symbols("calendar")
	case "of", "variants":
		return c.symbols("variant")
	case "before":
		var peers []string
		for _, schema := range dsl.Language().Blocks {
			if schema.Sequence == c.block.schema.Sequence {
				peers = append(peers, schema.Type)
			}
		}
		return c.symbols(peers...)
	}
	return nil
}

const inActionRules = "an action rule"

// builtins returns those that the expression at the cursor can use. A definition can be for any place.
func (c *cursor) builtins() []rules.Builtin {
	typ := c.block.typ
	if typ == "carry" {
		typ = "variant"
	}
	allowed := map[string]bool{
		"any expression": true, "a tier": typ == "tier", inActionRules: typ == "action", "a variant's level": typ == "variant",
		"rules about securities": typ != "variant", "rules about securities, other than screens": typ != "variant" && typ != "screen",
	}
	return slices.DeleteFunc(rules.Builtins(), func(b rules.Builtin) bool { return c.afterDot() || typ != "define" && !allowed[b.Where] })
}

// meaning returns what the cursor is on: one of the spec's names, or the forms of a built-in.
func (c *cursor) meaning() (own *symbol, forms []rules.Builtin) {
	name, candidates := c.file.at(c.word), []symbol(nil)
	if c.inExpression() {
		forms = slices.DeleteFunc(c.builtins(), func(b rules.Builtin) bool { return b.Name != name || b.IsFunction != c.isCall() })
		// As in the compiler, the spec's names win, except over an action's columns in an action rule.
		if isColumn := len(forms) > 0 && c.block.typ == "action" && forms[0].Where == inActionRules; !c.isCall() && !isColumn {
			candidates = c.expressionSymbols()
		}
	} else if c.text != nil {
		name, candidates = c.file.at(*c.text), c.labelSymbols()
	}
	if i := slices.IndexFunc(candidates, func(s symbol) bool { return s.name == name }); i >= 0 {
		return &candidates[i], nil
	}
	return nil, forms
}

// definition returns where the name or file at the cursor is defined, or nil.
func (c *cursor) definition() (*file, span) {
	for _, l := range c.file.links() {
		if l.at.holds(c.offset) {
			return c.workspace.file(l.path), span{}
		}
	}
	if s, _ := c.meaning(); s != nil {
		return s.file, s.nameAt
	}
	return nil, span{}
}
