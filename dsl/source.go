package dsl

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"unicode/utf8"

	"github.com/rulebook/rulebook/internal/table"
)

// Source is one file of a spec.
type Source struct {
	Path string
	// Text is in UTF-8, whatever the file was saved in.
	Text []byte

	saved []byte
}

// newSource takes a file as editors save it. HCL would run a comment on past a lone carriage return.
func newSource(path string, saved []byte) *Source {
	s := &Source{Path: path, Text: saved, saved: saved}
	hasLoneReturn := bytes.Count(saved, []byte("\r")) > bytes.Count(saved, []byte("\r\n"))
	if hasLoneReturn || !utf8.Valid(saved) || bytes.IndexByte(saved, 0) >= 0 {
		s.Text = []byte(table.Text(saved))
	}
	return s
}

// SHA256 returns the digest of the file as it was saved, in hexadecimal.
func (s *Source) SHA256() string {
	if s.saved == nil {
		return fmt.Sprintf("%x", sha256.Sum256(s.Text))
	}
	return fmt.Sprintf("%x", sha256.Sum256(s.saved))
}

// Range is a run of bytes in a source. The zero Range is nowhere.
type Range struct {
	Source     *Source
	Start, End int
}

// Position returns the line and column of the start, from 1, in characters.
func (r Range) Position() (line, column int) {
	if r.Source == nil {
		return 0, 0
	}
	before := r.Source.Text[:r.Start]
	return bytes.Count(before, []byte("\n")) + 1, utf8.RuneCount(before[r.lineStart():]) + 1
}

// Text returns the characters as they are written.
func (r Range) Text() string {
	if r.Source == nil {
		return ""
	}
	return string(r.Source.Text[r.Start:r.End])
}

func (r Range) lineStart() int { return bytes.LastIndexByte(r.Source.Text[:r.Start], '\n') + 1 }

// line returns the first line of the range, split around the range's part of it.
func (r Range) line() (before, within, after []rune) {
	text := r.Source.Text
	end := len(text)
	if i := bytes.IndexAny(text[r.Start:], "\r\n"); i >= 0 {
		end = r.Start + i
	}
	stop := min(r.End, end)
	return bytes.Runes(text[r.lineStart():r.Start]), bytes.Runes(text[r.Start:stop]), bytes.Runes(text[stop:end])
}
