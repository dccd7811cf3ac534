package document

import (
	_ "embed"
	"fmt"
	"html"
	"io"
	"strings"
)

// Stylesheet is the look of every page that the program writes. It styles what
// is inside <main>, and names its colours as variables.
//
//go:embed style.css
var Stylesheet string

const page = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<main>
%s</main>
</body>
</html>
`

// WriteHTML writes the document as one page that needs no other file.
func (d *Document) WriteHTML(w io.Writer) error {
	_, err := fmt.Fprintf(w, page, html.EscapeString(d.title), Stylesheet, d.Fragment())
	return err
}

// Fragment returns the document as HTML, for a page that uses [Stylesheet].
func (d *Document) Fragment() string {
	var b strings.Builder
	if d.title != "" {
		heading{1, d.title}.html(&b)
	}
	for _, p := range d.parts {
		p.html(&b)
	}
	return b.String()
}

func (l Line) html() string {
	var b strings.Builder
	for _, s := range l {
		switch words := html.EscapeString(s.words); {
		case s.style == plain || words == "":
			b.WriteString(words)
		case s.style == strong:
			b.WriteString("<strong>" + words + "</strong>")
		default:
			b.WriteString("<code>" + words + "</code>")
		}
	}
	return b.String()
}

func (h heading) html(b *strings.Builder) {
	fmt.Fprintf(b, "<h%d>%s</h%[1]d>\n", h.depth, html.EscapeString(h.words))
}

func (p paragraph) html(b *strings.Builder) { b.WriteString("<p>" + Line(p).html() + "</p>\n") }

func (w warning) html(b *strings.Builder) {
	b.WriteString(`<p class="warning"><strong>Warning:</strong> ` + Line(w).html() + "</p>\n")
}

func (l list) html(b *strings.Builder) {
	b.WriteString("<ul>\n")
	for _, item := range l {
		if b.WriteString("<li>" + item.Line.html()); len(item.Under) > 0 {
			list(item.Under).html(b)
		}
		b.WriteString("</li>\n")
	}
	b.WriteString("</ul>\n")
}

func (c codeBlock) html(b *strings.Builder) {
	b.WriteString("<pre><code>" + html.EscapeString(strings.Join(c, "\n")) + "</code></pre>\n")
}

func (t *Table) html(b *strings.Builder) {
	writeRow := func(tag string, row []Line) {
		b.WriteString("<tr>")
		for i, cell := range row {
			class := ""
			if t.columns[i].right {
				class = ` class="number"`
			}
			fmt.Fprintf(b, "<%s%s>%s</%[1]s>", tag, class, cell.html())
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString("<div class=\"table\"><table>\n")
	if header, titled := t.header(); titled {
		b.WriteString("<thead>")
		writeRow("th", header)
		b.WriteString("</thead>\n")
	}
	b.WriteString("<tbody>\n")
	for _, row := range t.rows {
		writeRow("td", row)
	}
	b.WriteString("</tbody></table></div>\n")
}
