package document

import (
	"io"
	"slices"
	"strings"

	"github.com/rivo/uniseg"
)

const (
	pageWidth = 100
	// tableWidth is more generous, since a row reads better on one line.
	tableWidth      = 120
	narrowestColumn = 24
	gutter          = "  "
)

// WriteText writes the document for a terminal.
func (d *Document) WriteText(w io.Writer) error {
	var b strings.Builder
	if d.title != "" {
		underline(&b, d.title, "=")
	}
	return d.write(w, &b, part.text)
}

// write adds the parts to what b holds, with a blank line before each.
func (d *Document) write(w io.Writer, b *strings.Builder, render func(part, *strings.Builder)) error {
	for _, p := range d.parts {
		if b.Len() > 0 {
			b.WriteByte('\n')
		}
		render(p, b)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func underline(b *strings.Builder, words, stroke string) {
	b.WriteString(words + "\n" + strings.Repeat(stroke, min(uniseg.StringWidth(words), pageWidth)) + "\n")
}

func (h heading) text(b *strings.Builder) {
	if h.depth == 2 {
		underline(b, h.words, "-")
	} else {
		b.WriteString(h.words + "\n")
	}
}

func (p paragraph) text(b *strings.Builder) { hang(b, "", Line(p)) }
func (w warning) text(b *strings.Builder)   { hang(b, "Warning: ", Line(w)) }
func (l list) text(b *strings.Builder)      { l.textAt(b, gutter) }

func (l list) textAt(b *strings.Builder, indent string) {
	for _, item := range l {
		hang(b, indent+"- ", item.Line)
		list(item.Under).textAt(b, indent+gutter)
	}
}

func (c codeBlock) text(b *strings.Builder) {
	for _, line := range c {
		b.WriteString(strings.TrimRight("    "+line, " ") + "\n")
	}
}

// hang writes a line after a lead, and indents what runs over by as much.
func hang(b *strings.Builder, lead string, l Line) {
	for _, line := range wrap(l.String(), pageWidth-len(lead)) {
		b.WriteString(lead + line + "\n")
		lead = strings.Repeat(" ", len(lead))
	}
}

// wrap breaks text at spaces. A word that is too long keeps a line to itself.
func wrap(text string, width int) []string {
	if uniseg.StringWidth(text) <= width {
		return []string{text}
	}
	lines, used := []string{""}, 0
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' }) {
		switch size := uniseg.StringWidth(word); {
		case used == 0:
			lines[len(lines)-1], used = word, size
		case used+1+size > width:
			lines, used = append(lines, word), size
		default:
			lines[len(lines)-1] += " " + word
			used += 1 + size
		}
	}
	return lines
}

func (t *Table) text(b *strings.Builder) {
	rows := t.rows
	if header, titled := t.header(); titled {
		rows = append([][]Line{header}, rows...)
	}
	widths := t.widths(rows)
	for _, row := range rows {
		cells, height := make([][]string, len(row)), 0
		for i, cell := range row {
			cells[i] = wrap(cell.String(), widths[i])
			height = max(height, len(cells[i]))
		}
		for n := range height {
			line := ""
			for i, cell := range cells {
				words := ""
				if n < len(cell) {
					words = cell[n]
				}
				if padding := strings.Repeat(" ", max(widths[i]-uniseg.StringWidth(words), 0)); t.columns[i].right {
					line += gutter + padding + words
				} else {
					line += gutter + words + padding
				}
			}
			b.WriteString(strings.TrimRight(line, " ") + "\n")
		}
	}
}

// widths fits each column to its cells, then narrows the widest columns of text until the table fits.
func (t *Table) widths(rows [][]Line) []int {
	widths, spare := make([]int, len(t.columns)), make([]int, len(t.columns))
	total := 0
	for i, c := range t.columns {
		least := narrowestColumn
		for _, row := range rows {
			cell := row[i].String()
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
			for word := range strings.SplitSeq(cell, " ") {
				least = max(least, uniseg.StringWidth(word))
			}
		}
		if total += len(gutter) + widths[i]; !c.right {
			spare[i] = widths[i] - least
		}
	}
	for ; total > tableWidth && slices.Max(spare) > 0; total-- {
		i := slices.Index(spare, slices.Max(spare))
		widths[i]--
		spare[i]--
	}
	return widths
}
