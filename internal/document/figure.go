package document

import (
	"html/template"
	"strings"
)

type figure template.HTML

// Figure adds a drawing that the program has made. It appears only in HTML.
func (d *Document) Figure(drawing template.HTML) { d.parts = append(d.parts, figure(drawing)) }

func (f figure) html(b *strings.Builder)     { b.WriteString(string(f)) }
func (f figure) markdown(b *strings.Builder) { f.text(b) }

// text takes back the blank line that was written ahead of the figure.
func (figure) text(b *strings.Builder) {
	written := strings.TrimSuffix(b.String(), "\n")
	b.Reset()
	b.WriteString(written)
}
