package lsp

import (
	"strings"

	"github.com/rulebook/rulebook/dsl"
)

// outline is the shape of a file, as far as it can be made out.
type outline struct {
	// blocks has the file itself, then every block in the order in which they open.
	blocks   []*block
	comments []span
}

type block struct {
	typ, label string
	// whole runs from the type to the closing brace; body lies between the braces.
	typeAt, labelAt, whole, body span
	parent                       *block
	// schema is nil for a block that cannot stand where it does.
	schema     *dsl.BlockSchema
	attributes []*attribute
}

type attribute struct {
	name            string
	nameAt, valueAt span
	value           []token
}

func (b *block) attribute(name string) *attribute {
	for _, a := range b.attributes {
		if a.name == name {
			return a
		}
	}
	return nil
}

// within returns the nearest block of a type that is or holds this one, or nil.
func (b *block) within(typ string) *block {
	for b != nil && b.typ != typ {
		b = b.parent
	}
	return b
}

type outliner struct {
	outline
	text   string
	tokens []token
	next   int
	open   *block
}

func outlineOf(text string) outline {
	everything := span{0, len(text)}
	o := &outliner{text: text, open: &block{whole: everything, body: everything, schema: dsl.Language()}}
	o.blocks = []*block{o.open}
	for _, t := range tokenize(text) {
		if t.kind == commentToken {
			o.comments = append(o.comments, t.inside)
		} else {
			o.tokens = append(o.tokens, t)
		}
	}
	for o.next < len(o.tokens) {
		switch t := o.tokens[o.next]; {
		case o.isSign(o.next, "}"):
			o.close(t.span)
			o.next++
		case t.kind == wordToken && o.isSign(o.next+1, "="):
			o.readAttribute()
		case o.braceOfHeader(o.next) > 0:
			o.readHeader()
		default:
			o.next++
		}
	}
	return o.outline
}

func (o *outliner) isSign(i int, signs string) bool {
	return i < len(o.tokens) && o.tokens[i].kind == signToken && strings.Contains(signs, o.written(o.tokens[i].span))
}

func (o *outliner) written(s span) string { return o.text[s.start:s.end] }

// braceOfHeader returns the place of the opening brace if a block starts at a token, and otherwise 0.
func (o *outliner) braceOfHeader(i int) int {
	switch {
	case o.tokens[i].kind != wordToken:
		return 0
	case o.isSign(i+1, "{"):
		return i + 1
	case o.isSign(i+2, "{") && (o.tokens[i+1].kind == textToken || o.tokens[i+1].kind == wordToken):
		return i + 2
	}
	return 0
}

func (o *outliner) close(brace span) {
	if o.open.parent != nil {
		o.open.body.end, o.open.whole.end = brace.start, brace.end
		o.open = o.open.parent
	}
}

func (o *outliner) readHeader() {
	first, brace := o.tokens[o.next], o.braceOfHeader(o.next)
	b := &block{typ: o.written(first.span), typeAt: first.span, whole: span{first.start, len(o.text)}, body: span{o.tokens[brace].end, len(o.text)}}
	if label := o.tokens[brace-1]; label.kind == textToken {
		b.labelAt = label.inside
	} else if label != first {
		b.labelAt = label.span
	}
	b.label = o.written(b.labelAt)
	// A block at the margin that belongs at the top shows that those before it lack their closing braces.
	if first.start > 0 && o.text[first.start-1] == '\n' && dsl.Language().Block(b.typ) != nil {
		for o.open.parent != nil && (o.open.schema == nil || o.open.schema.Block(b.typ) == nil) {
			o.close(span{first.start - 1, first.start - 1})
		}
	}
	if b.parent = o.open; b.parent.schema != nil {
		b.schema = b.parent.schema.Block(b.typ)
	}
	o.blocks, o.open, o.next = append(o.blocks, b), b, brace+1
}

func (o *outliner) readAttribute() {
	name := o.tokens[o.next].span
	a := &attribute{name: o.written(name), nameAt: name, valueAt: span{o.tokens[o.next+1].end, len(o.text)}}
	o.open.attributes = append(o.open.attributes, a)
	depth, braces := 0, 0
	for o.next += 2; o.next < len(o.tokens); o.next++ {
		t := o.tokens[o.next]
		endsLine := t.kind == newlineToken && (depth <= 0 || o.startsStatement(o.next+1, braces > 0))
		if endsLine || braces == 0 && o.isSign(o.next, "}") {
			a.valueAt.end = t.start
			return
		}
		switch a.value = append(a.value, t); {
		case o.isSign(o.next, "{"):
			depth, braces = depth+1, braces+1
		case o.isSign(o.next, "}"):
			depth, braces = depth-1, braces-1
		case o.isSign(o.next, "[("):
			depth++
		case o.isSign(o.next, "])"):
			depth--
		}
	}
}

// startsStatement reports whether a line cannot go on with a value whose brackets are still open.
func (o *outliner) startsStatement(i int, inObject bool) bool {
	return i < len(o.tokens) && (o.braceOfHeader(i) > 0 || !inObject && o.tokens[i].kind == wordToken && o.isSign(i+1, "="))
}
