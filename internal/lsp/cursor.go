package lsp

import (
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
)

// cursor is a place in a file, with all that surrounds it.
type cursor struct {
	workspace workspace
	file      *file
	family    []*file
	offset    int
	// word is the run of letters and digits at the cursor, which may be empty.
	word      span
	inComment bool
	// block is the innermost one whose body holds the cursor.
	block *block
	// attribute is set in its value, with its schema if it has one; text, inside quotes or a heredoc there.
	attribute *attribute
	schema    *dsl.AttributeSchema
	text      *span
}

func newCursor(w workspace, f *file, offset int) *cursor {
	c := &cursor{workspace: w, file: f, offset: offset}
	c.family, _ = w.family(f)
	c.word = span{len(strings.TrimRightFunc(f.text[:offset], isWordChar)), len(f.text) - len(strings.TrimLeftFunc(f.text[offset:], isWordChar))}
	c.inComment = slices.ContainsFunc(f.comments, func(s span) bool { return s.holds(offset) })
	for _, b := range f.blocks {
		if b.body.holds(offset) {
			c.block = b
		}
	}
	for _, a := range c.block.attributes {
		if a.valueAt.holds(offset) {
			c.attribute = a
		}
	}
	if c.attribute == nil {
		return c
	}
	if c.block.schema != nil {
		c.schema = c.block.schema.Attribute(c.attribute.name)
	}
	for _, t := range c.attribute.value {
		if t.kind == textToken && t.inside.holds(offset) {
			c.text = &t.inside
		}
	}
	return c
}

// inExpression is false within an expression's own quoted text.
func (c *cursor) inExpression() bool {
	if c.text == nil || c.schema == nil || c.schema.Form != dsl.ExpressionForm && c.schema.Form != dsl.RankingForm {
		return false
	}
	var quote byte
	for before := c.file.text[c.text.start:c.offset]; before != ""; before = before[1:] {
		switch char := before[0]; {
		case char == '\\' && strings.HasPrefix(strings.TrimLeft(before, `\`), "'"):
			before = strings.TrimLeft(before, `\`)
		case char == quote:
			quote = 0
		case quote == 0 && (char == '\'' || char == '"'):
			quote = char
		}
	}
	return quote == 0
}

// afterDot reports whether the word is a column of a list's item.
func (c *cursor) afterDot() bool { return strings.HasSuffix(c.file.text[:c.word.start], ".") }

func (c *cursor) isCall() bool {
	return strings.HasPrefix(strings.TrimLeft(c.file.text[c.word.end:], " "), "(")
}

// header returns the block whose type or label the cursor is on, or nil.
func (c *cursor) header() *block {
	for _, b := range c.file.blocks[1:] {
		if b.whole.start <= c.offset && c.offset < b.body.start {
			return b
		}
	}
	return nil
}
