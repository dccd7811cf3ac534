package document

import (
	"io"
	"regexp"
	"strings"
)

// WriteMarkdown writes the document as GitHub reads Markdown.
func (d *Document) WriteMarkdown(w io.Writer) error {
	var b strings.Builder
	if d.title != "" {
		heading{1, d.title}.markdown(&b)
	}
	return d.write(w, &b, part.markdown)
}

var (
	// markup is what means something anywhere in a line, with the starts of bare links.
	markup = regexp.MustCompile("[\\\\`*_\\[\\]<>|~&#$@]|:/|(?i:www)\\.")
	// blockMarker is what starts a list or a rule at the head of a line.
	blockMarker = regexp.MustCompile(`^(\d+[.)]( |$)|[-+=])`)
	backticks   = regexp.MustCompile("`+")
)

func escapeMarkdown(text string) string {
	return markup.ReplaceAllStringFunc(text, func(found string) string {
		return found[:len(found)-1] + `\` + found[len(found)-1:]
	})
}

// fence returns more backticks than the text has in a row.
func fence(text string, least int) string {
	for _, run := range backticks.FindAllString(text, -1) {
		least = max(least, len(run)+1)
	}
	return strings.Repeat("`", least)
}

func (s Span) markdown(inTable bool) string {
	words := strings.TrimSpace(s.words)
	if s.style == plain || words == "" {
		return escapeMarkdown(s.words)
	}
	before, after, _ := strings.Cut(s.words, words)
	switch {
	case s.style == strong:
		words = "**" + escapeMarkdown(words) + "**"
	case strings.Contains(words, "`") || inTable && strings.Contains(words, "|"):
		// A code span cannot hold these in every position; a tag can.
		words = "<code>" + escapeMarkdown(words) + "</code>"
	default:
		words = "`" + words + "`"
	}
	return before + words + after
}

func (l Line) markdown(inTable bool) string {
	var b strings.Builder
	for i := 0; i < len(l); {
		// Neighbours in one style are joined, or their markers would run together.
		joined := Span{style: l[i].style}
		for ; i < len(l) && (l[i].style == joined.style || l[i].words == ""); i++ {
			joined.words += l[i].words
		}
		b.WriteString(joined.markdown(inTable))
	}
	text := strings.TrimSpace(b.String())
	if inTable {
		return text
	}
	return blockMarker.ReplaceAllStringFunc(text, func(found string) string {
		at := strings.IndexAny(found, ".)-+=")
		return found[:at] + `\` + found[at:]
	})
}

func (h heading) markdown(b *strings.Builder) {
	b.WriteString(strings.Repeat("#", h.depth) + " " + escapeMarkdown(h.words) + "\n")
}

func (p paragraph) markdown(b *strings.Builder) { b.WriteString(Line(p).markdown(false) + "\n") }

func (w warning) markdown(b *strings.Builder) {
	b.WriteString("> [!WARNING]\n> " + Line(w).markdown(false) + "\n")
}

func (l list) markdown(b *strings.Builder) { l.markdownAt(b, "") }

func (l list) markdownAt(b *strings.Builder, indent string) {
	for _, item := range l {
		b.WriteString(indent + "- " + item.Line.markdown(false) + "\n")
		list(item.Under).markdownAt(b, indent+"  ")
	}
}

func (c codeBlock) markdown(b *strings.Builder) {
	text := strings.Join(c, "\n")
	b.WriteString(fence(text, 3) + "\n" + text + "\n" + fence(text, 3) + "\n")
}

func (t *Table) markdown(b *strings.Builder) {
	writeRow := func(row []Line) {
		for _, cell := range row {
			b.WriteString("| " + cell.markdown(true) + " ")
		}
		b.WriteString("|\n")
	}
	header, _ := t.header()
	writeRow(header)
	for _, c := range t.columns {
		if c.right {
			b.WriteString("| ---: ")
		} else {
			b.WriteString("| --- ")
		}
	}
	b.WriteString("|\n")
	for _, row := range t.rows {
		writeRow(row)
	}
}
