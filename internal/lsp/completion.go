package lsp

import (
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

var (
	fieldTypes = strings.Fields("text number boolean date rating money share_count face_amount list optional")
	operators  = strings.Fields("and or not in contains startsWith endsWith true false")
	directions = []string{string(dsl.Highest), string(dsl.Lowest), string(dsl.Prefer)}
	// Phrases show the forms that a date phrase takes, for a user to adapt.
	yearlyPhrases = []string{
		"last business day of every month", "last business day of every quarter", "first business day of january",
		"third friday of march, june, september, december, or the previous business day", "october 1, or the next business day", "every business day",
	}
	phrases = map[string][]string{
		"review":  append([]string{"5 business days before effective", "5 business days after selection"}, yearlyPhrases...),
		"monitor": yearlyPhrases,
		"action":  {"1 business day after date", "3 business days before until"},
	}
)

// offers collects completions that all replace one span, in the order in which they should be shown.
type offers struct {
	replaces protocol.Range
	snippets bool
	items    []protocol.CompletionItem
}

// offer is one completion. Its text is its label unless given; its snippet is used where the editor can.
type offer struct {
	kind                              protocol.CompletionItemKind
	label, text, snippet, detail, doc string
}

func (o *offers) add(next offer) {
	item := protocol.CompletionItem{Label: next.label, Kind: next.kind, SortText: protocol.NewOptional(fmt.Sprintf("%04d", len(o.items)))}
	edit := &protocol.TextEdit{Range: o.replaces, NewText: next.label}
	if o.snippets && next.snippet != "" {
		edit.NewText, item.InsertTextFormat = next.snippet, protocol.InsertTextFormatSnippet
	} else if next.text != "" {
		edit.NewText = next.text
	}
	if item.TextEdit = edit; next.detail != "" {
		item.Detail = protocol.NewOptional(next.detail)
	}
	if next.doc != "" {
		item.Documentation = markdown(next.doc)
	}
	o.items = append(o.items, item)
}

func (o *offers) addWords(kind protocol.CompletionItemKind, format string, words ...string) {
	for _, word := range words {
		o.add(offer{kind: kind, label: word, text: fmt.Sprintf(format, word)})
	}
}

func (c *cursor) completions(snippets bool) []protocol.CompletionItem {
	o := &offers{replaces: c.file.rangeOf(span{c.word.start, c.offset}), snippets: snippets}
	switch {
	case c.inComment || c.block.schema == nil:
	case c.inExpression():
		c.offerNames(o)
	case c.attribute == nil:
		if before := strings.TrimRight(c.file.text[:c.word.start], " \t"); before == "" || strings.ContainsAny(before[len(before)-1:], "\n{") {
			c.offerStatements(o)
		}
	case c.block.schema.Open && c.text == nil:
		o.addWords(protocol.CompletionItemKindTypeParameter, "%s", fieldTypes...)
	case c.schema != nil:
		c.offerValues(o)
	}
	return o.items
}

func (c *cursor) offerStatements(o *offers) {
	// A name that already has its value or body is only being retyped.
	rest := strings.TrimLeft(c.file.text[c.word.end:], " \t")
	isNew := rest == "" || !strings.ContainsAny(rest[:1], `="{`)
	for _, a := range c.block.schema.Attributes {
		if given := c.block.attribute(a.Name); given == nil || given.nameAt.holds(c.offset) {
			next := offer{kind: protocol.CompletionItemKindProperty, label: a.Name, detail: string(a.Form), doc: describeAttribute(a)}
			if isNew {
				next.text, next.snippet = a.Name+" = ", attributeSnippet(a, 1)
			}
			o.add(next)
		}
	}
	for _, b := range c.block.schema.Blocks {
		next := offer{kind: protocol.CompletionItemKindStruct, label: b.Type, detail: "block", doc: describeBlock(b)}
		if isNew {
			next.snippet = blockSnippet(b)
		}
		o.add(next)
	}
}

func attributeSnippet(a *dsl.AttributeSchema, stop int) string {
	shape := `"$%d"`
	switch a.Form {
	case dsl.TextsForm:
		shape = `["$%d"]`
	case dsl.RankingForm:
		shape = `[{ highest = "$%d" }]`
	case dsl.ObjectForm:
		shape = `{ $%d }`
	case dsl.WholeForm, dsl.NumberForm, dsl.BooleanForm, dsl.LiteralForm:
		shape = `$%d`
	}
	return a.Name + " = " + fmt.Sprintf(shape, stop)
}

func blockSnippet(b *dsl.BlockSchema) string {
	header, body, stop := b.Type, "", 1
	if b.Label != "" {
		header += fmt.Sprintf(` "${1:%s}"`, b.Label)
	}
	for _, a := range b.Attributes {
		if a.Required {
			stop++
			body += "\t" + attributeSnippet(a, stop) + "\n"
		}
	}
	switch {
	case len(b.Attributes) == 0 && !b.Open:
		return header + " {}"
	case body == "":
		body = "\t$0\n"
	}
	return header + " {\n" + body + "}"
}

func (c *cursor) offerValues(o *offers) {
	var texts []string
	switch c.schema.Form {
	case dsl.BooleanForm:
		if c.text == nil {
			o.addWords(protocol.CompletionItemKindKeyword, "%s", "true", "false")
		}
	case dsl.RankingForm, dsl.ObjectForm:
		keys := c.schema.Choices
		if c.schema.Form == dsl.RankingForm {
			keys = directions
		}
		if c.text == nil && c.isAtKey() {
			o.addWords(protocol.CompletionItemKindProperty, "%s = ", keys...)
		}
	case dsl.PhraseForm:
		texts = phrases[c.block.typ]
	case dsl.TextForm, dsl.TextsForm:
		texts = slices.Clone(c.schema.Choices)
		if c.schema.Name == "calendar" || c.block.typ == "calendar" && strings.HasPrefix(c.schema.Name, "open_on") {
			texts = calendar.Names()
		}
		for _, s := range c.labelSymbols() {
			if s.block != c.block {
				texts = append(texts, s.name)
			}
		}
	}
	if c.text == nil {
		o.addWords(protocol.CompletionItemKindEnumMember, `"%s"`, texts...)
	} else if c.file.positionOf(c.text.start).Line == o.replaces.End.Line {
		o.replaces.Start = c.file.positionOf(c.text.start)
		o.addWords(protocol.CompletionItemKindEnumMember, "%s", texts...)
	}
}

// isAtKey reports whether the cursor is where an object's next key goes.
func (c *cursor) isAtKey() bool {
	depth, last := 0, ""
	for _, t := range c.attribute.value {
		if t.end <= c.word.start {
			last = c.file.at(t.span)
			depth += map[string]int{"{": 1, "}": -1}[last]
		}
	}
	return depth > 0 && (last == "{" || last == "," || last == "\n")
}

var symbolKinds = map[string]protocol.CompletionItemKind{
	"param": protocol.CompletionItemKindConstant, "define": protocol.CompletionItemKindVariable, "carry": protocol.CompletionItemKindVariable,
	fieldSymbol: protocol.CompletionItemKindField, columnSymbol: protocol.CompletionItemKindField,
}

func (c *cursor) offerNames(o *offers) {
	if lead := strings.TrimSuffix(c.file.text[:c.word.start], "."); lead != strings.TrimRight(lead, "0123456789") {
		return // The cursor is in a number.
	}
	own := c.expressionSymbols()
	for _, s := range own {
		if s.block != c.block {
			o.add(offer{kind: symbolKinds[s.kind], label: s.name, detail: s.kind, doc: c.describeSymbol(s)})
		}
	}
	builtins := c.builtins()
	for i, b := range builtins {
		isForm := func(other rules.Builtin) bool { return other.Name == b.Name && other.IsFunction == b.IsFunction }
		if slices.IndexFunc(builtins, isForm) < i || !b.IsFunction && slices.ContainsFunc(own, func(s symbol) bool { return s.name == b.Name }) {
			continue
		}
		forms := slices.DeleteFunc(slices.Clone(builtins), func(other rules.Builtin) bool { return !isForm(other) })
		next := offer{kind: protocol.CompletionItemKindValue, label: b.Name, detail: b.Signature, doc: describeBuiltin(forms...)}
		if b.IsFunction {
			if next.kind = protocol.CompletionItemKindFunction; !c.isCall() {
				next.snippet = b.Name + "($1)"
			}
		}
		o.add(next)
	}
	if !c.afterDot() {
		o.addWords(protocol.CompletionItemKindKeyword, "%s", operators...)
	}
}
