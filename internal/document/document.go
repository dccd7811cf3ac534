// Package document builds a page for people to read, and writes it as terminal
// text, GitHub Markdown or HTML. Whatever text goes in comes out as text: no
// string is ever taken for markup.
package document

import (
	"fmt"
	"strings"
	"unicode"
)

// Document is a title and the parts under it, in the order that they were added.
type Document struct {
	title string
	parts []part
}

// part is a heading, paragraph, list, table, code block or warning.
type part interface {
	text(*strings.Builder)
	markdown(*strings.Builder)
	html(*strings.Builder)
}

type (
	heading struct {
		depth int
		words string
	}
	paragraph Line
	warning   Line
	list      []Item
	codeBlock []string
)

// New starts a document. With an empty title, it starts with its first part.
func New(title string) *Document { return &Document{title: printable(title)} }

// Heading starts a section.
func (d *Document) Heading(text string) { d.parts = append(d.parts, heading{2, printable(text)}) }

// Subheading starts a part of a section.
func (d *Document) Subheading(text string) { d.parts = append(d.parts, heading{3, printable(text)}) }

// Paragraph adds running text.
func (d *Document) Paragraph(spans ...Span) { d.parts = append(d.parts, paragraph(spans)) }

// Paragraphf adds running text with no emphasis.
func (d *Document) Paragraphf(format string, args ...any) { d.Paragraph(Plainf(format, args...)) }

// Warning adds a paragraph that stands out and starts with the word "Warning".
func (d *Document) Warning(spans ...Span) { d.parts = append(d.parts, warning(spans)) }

// List adds a bullet list, unless it is empty.
func (d *Document) List(items ...Item) {
	if len(items) > 0 {
		d.parts = append(d.parts, list(items))
	}
}

// CodeBlock adds text whose lines and spacing are kept.
func (d *Document) CodeBlock(text string) {
	text = strings.NewReplacer("\r\n", "\n", "\t", "    ").Replace(text)
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	d.parts = append(d.parts, codeBlock(lines))
}

// Table adds a table and returns it, for its rows to be added.
func (d *Document) Table(columns ...Column) *Table {
	t := &Table{columns: columns}
	d.parts = append(d.parts, t)
	return t
}

type style int

const (
	plain style = iota
	strong
	code
)

// Span is a run of text in one style. Line breaks in it become spaces.
type Span struct {
	words string
	style style
}

// Plain is ordinary text.
func Plain(text string) Span { return Span{printable(text), plain} }

// Plainf is ordinary text from a format.
func Plainf(format string, args ...any) Span { return Plain(fmt.Sprintf(format, args...)) }

// Strong is text in bold.
func Strong(text string) Span { return Span{printable(text), strong} }

// Code is text as it stands in a spec or a command.
func Code(text string) Span { return Span{printable(text), code} }

// Line is spans that follow one another, with no space added between them.
type Line []Span

// String returns the words without their styles.
func (l Line) String() string {
	var b strings.Builder
	for _, s := range l {
		b.WriteString(s.words)
	}
	return b.String()
}

// Item is a bullet, with the bullets under it.
type Item struct {
	Line  Line
	Under []Item
}

// Bullet returns an item with nothing under it.
func Bullet(spans ...Span) Item { return Item{Line: spans} }

// Bullets returns an item of ordinary text for each string.
func Bullets(texts ...string) []Item {
	items := make([]Item, len(texts))
	for i, text := range texts {
		items[i] = Bullet(Plain(text))
	}
	return items
}

// Column is a table's column.
type Column struct {
	title string
	right bool
}

// Left is a column of text.
func Left(title string) Column { return Column{printable(title), false} }

// Right is a column of numbers.
func Right(title string) Column { return Column{printable(title), true} }

// Table is rows under column titles. A table whose titles are all empty has no header.
type Table struct {
	columns []Column
	rows    [][]Line
}

// Row adds a row of ordinary text.
func (t *Table) Row(cells ...string) { t.styledRow(Plain, cells) }

// Total adds a row in bold.
func (t *Table) Total(cells ...string) { t.styledRow(Strong, cells) }

func (t *Table) styledRow(span func(string) Span, cells []string) {
	lines := make([]Line, len(cells))
	for i, cell := range cells {
		lines[i] = Line{span(cell)}
	}
	t.Cells(lines...)
}

// Cells adds a row with styles of its own. A short row is filled with empty cells.
func (t *Table) Cells(cells ...Line) {
	row := make([]Line, len(t.columns))
	copy(row, cells)
	t.rows = append(t.rows, row)
}

// header returns the titles as a row, and whether any of them has words.
func (t *Table) header() (row []Line, titled bool) {
	for _, c := range t.columns {
		row, titled = append(row, Line{Plain(c.title)}), titled || c.title != ""
	}
	return row, titled
}

// printable turns line breaks and tabs into spaces, and spells out the
// characters that would command a terminal or reverse the text around them.
func printable(text string) string {
	var b strings.Builder
	for _, r := range strings.ReplaceAll(text, "\r\n", "\n") {
		switch {
		case r == '\n', r == '\r', r == '\t', unicode.In(r, unicode.Zl, unicode.Zp):
			b.WriteByte(' ')
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
