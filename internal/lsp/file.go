package lsp

import (
	"path"
	"path/filepath"
	"sort"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rulebook/rulebook/dsl"
)

// span is a run of bytes in a file.
type span struct{ start, end int }

// holds counts both ends, as a cursor stands between characters.
func (s span) holds(offset int) bool { return s.start <= offset && offset <= s.end }

// file is a buffer in the editor, or a file on disk.
type file struct {
	uri        uri.URI
	path, text string
	version    int32
	// lines has the offset at which each line starts.
	lines []int
	outline
}

func newFile(address uri.URI, text string) *file {
	f := &file{uri: address, path: pathOf(address), text: text, lines: []int{0}, outline: outlineOf(text)}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i:], "\r\n") {
			f.lines = append(f.lines, i+1)
		}
	}
	return f
}

// pathOf gives a buffer that has no file yet its address for a path.
func pathOf(address uri.URI) string {
	if address.IsFile() {
		return path.Clean(filepath.ToSlash(address.FsPath()))
	}
	return string(address)
}

// isSpec is false for the HCL files that have languages of their own.
func (f *file) isSpec() bool {
	return path.Base(f.path) != "data.hcl" && !strings.HasSuffix(f.path, ".test.hcl")
}

func (f *file) source() *dsl.Source { return &dsl.Source{Path: f.path, Text: []byte(f.text)} }

func (f *file) at(s span) string { return f.text[s.start:s.end] }

// positionOf counts columns in UTF-16 units, as the protocol does.
func (f *file) positionOf(offset int) protocol.Position {
	offset = min(offset, len(f.text))
	line, column := sort.SearchInts(f.lines, offset+1)-1, 0
	for _, char := range f.text[f.lines[line]:offset] {
		column += utf16.RuneLen(char)
	}
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func (f *file) rangeOf(s span) protocol.Range {
	return protocol.Range{Start: f.positionOf(s.start), End: f.positionOf(s.end)}
}

// offsetOf takes a position past the end of its line to mean that end.
func (f *file) offsetOf(p protocol.Position) int {
	if int64(p.Line) >= int64(len(f.lines)) {
		return len(f.text)
	}
	start, column := f.lines[p.Line], uint32(0)
	for i, char := range f.text[start:] {
		if column >= p.Character || char == '\n' || char == '\r' {
			return start + i
		}
		column += uint32(utf16.RuneLen(char))
	}
	return len(f.text)
}
