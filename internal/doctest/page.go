// Package doctest runs the manual, so that it cannot drift from the program.
//
// A page's fenced blocks are taken in order, in one temporary folder that
// starts with a copy of specs and testdata:
//
//   - A block with title="path" is written to that file. A diff block is
//     applied to it instead.
//   - A console block holds "$ command" lines, each followed by its output. A
//     line of just … stands for any lines left out. An error cannot be left out.
//   - An hcl block with index and variant blocks, or index and include, must
//     compile. Any other is a fragment, which must be sound as far as it goes.
//     The word fragment after the language marks a fragment that looks whole,
//     and the word invalid a deliberate mistake.
//
// Relative links must lead to a file, and to a heading if they name one.
//
//	go test ./internal/doctest -run TestManual/tutorial
//	go test ./internal/doctest -run TestManual/tutorial -update
//
// The second rewrites the output that the page shows.
package doctest

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// Page is a Markdown file of the manual.
type Page struct {
	path    string
	source  []byte
	blocks  []block
	links   []link
	anchors []string
}

// block is a fenced block.
type block struct {
	// line is the opening fence's, from 1, and indent is what stands before the fence.
	line   int
	indent string
	// words follow the fence: the language, then marks.
	words []string
	title string
	lines []string
}

func (b block) has(word string) bool { return slices.Contains(b.words, word) }
func (b block) text() []byte         { return []byte(strings.Join(b.lines, "\n") + "\n") }

// Read parses a page.
func Read(path string) (*Page, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	p := &Page{path: path, source: source}
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	return p, ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering {
			p.collect(node)
		}
		return ast.WalkContinue, nil
	})
}

func (p *Page) collect(node ast.Node) {
	switch n := node.(type) {
	case *ast.FencedCodeBlock:
		if n.Info != nil {
			p.blocks = append(p.blocks, p.block(n))
		}
	case *ast.Heading:
		p.addAnchor(p.plainText(n))
	case *ast.Link:
		p.links = append(p.links, link{p.lineAt(n.Pos()), string(n.Destination)})
	case *ast.Image:
		p.links = append(p.links, link{p.lineAt(n.Pos()), string(n.Destination)})
	}
}

var titleMark = regexp.MustCompile(`title="([^"]*)"`)

func (p *Page) block(n *ast.FencedCodeBlock) block {
	info, start := string(n.Info.Segment.Value(p.source)), n.Info.Segment.Start
	fence := p.source[bytes.LastIndexByte(p.source[:start], '\n')+1 : start]
	b := block{line: p.lineAt(start), indent: string(fence[:bytes.IndexAny(fence, "`~")]), words: strings.Fields(titleMark.ReplaceAllString(info, ""))}
	if title := titleMark.FindStringSubmatch(info); title != nil {
		b.title = title[1]
	}
	for i := range n.Lines().Len() {
		line := n.Lines().At(i)
		b.lines = append(b.lines, strings.TrimRight(string(line.Value(p.source)), "\r\n"))
	}
	return b
}

func (p *Page) plainText(node ast.Node) string {
	if t, ok := node.(*ast.Text); ok {
		return string(t.Value(p.source))
	}
	var all strings.Builder
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		all.WriteString(p.plainText(child))
	}
	return all.String()
}

func (p *Page) lineAt(offset int) int {
	return bytes.Count(p.source[:max(offset, 0)], []byte("\n")) + 1
}

func (p *Page) errorAt(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", p.path, line, err)
}
