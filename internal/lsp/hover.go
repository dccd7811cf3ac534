package lsp

import (
	"fmt"
	"path"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

func markdown(text string) *protocol.MarkupContent {
	return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text}
}

// description explains what the cursor is on, in Markdown, or is empty.
func (c *cursor) description() string {
	if s, forms := c.meaning(); s != nil {
		return c.describeSymbol(*s)
	} else if len(forms) > 0 {
		return describeBuiltin(forms...)
	}
	if b := c.header(); b != nil && b.schema != nil && b.typeAt.holds(c.offset) {
		return describeBlock(b.schema)
	}
	for _, a := range c.block.attributes {
		if a.nameAt.holds(c.offset) && c.block.schema != nil && c.block.schema.Attribute(a.name) != nil {
			return describeAttribute(c.block.schema.Attribute(a.name))
		}
	}
	return ""
}

// fenced keeps a user's text from being read as Markdown, whatever backticks it has.
func fenced(language, code string) string {
	fence := "```"
	for strings.Contains(code, fence) {
		fence += "`"
	}
	return fence + language + "\n" + code + "\n" + fence + "\n"
}

func (c *cursor) describeSymbol(s symbol) string {
	const mostLines = 30
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(s.file.at(s.whole), "\r", "")), "\n")
	if len(lines) > mostLines {
		lines = append(lines[:mostLines], "…")
	}
	if s.file != c.file {
		lines = append([]string{"# " + path.Base(s.file.path)}, lines...)
	}
	return fenced("hcl", strings.Join(lines, "\n"))
}

func describeBuiltin(forms ...rules.Builtin) string {
	parts := make([]string, len(forms))
	for i, b := range forms {
		parts[i] = fmt.Sprintf("%s%s\n\nExample: `%s`", fenced("", b.Signature), b.Doc, b.Example)
		if b.Result != "" {
			parts[i] += fmt.Sprintf(" gives `%s`", b.Result)
		}
	}
	return strings.Join(parts, "\n\n")
}

func describeBlock(b *dsl.BlockSchema) string {
	header := b.Type
	if b.Label != "" {
		header += fmt.Sprintf(" %q", b.Label)
	}
	return fenced("hcl", header+" { … }") + b.Doc
}

func describeAttribute(a *dsl.AttributeSchema) string {
	text := fenced("", fmt.Sprintf("%s: %s", a.Name, a.Form)) + a.Doc
	if len(a.Choices) > 0 {
		text += "\n\nChoices: `" + strings.Join(a.Choices, "`, `") + "`."
	}
	if a.Required {
		text += "\n\nRequired."
	} else if a.Default != "" {
		text += "\n\nDefault: `" + a.Default + "`."
	}
	return text
}
