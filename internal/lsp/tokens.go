package lsp

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	signToken tokenKind = iota
	wordToken
	textToken
	commentToken
	newlineToken
)

type token struct {
	kind tokenKind
	span
	// inside is a text without its quotes, or the part of a comment in which a cursor is within it.
	inside span
}

var heredocStart = regexp.MustCompile(`^<<-?([\pL_][\pL\pN_-]*)\r?\n`)

func isWordChar(char rune) bool {
	return char == '_' || unicode.IsLetter(char) || unicode.IsDigit(char)
}

// tokenize differs from HCL's lexer in ending an unclosed text with its line, which saves the rest of the file.
func tokenize(text string) (tokens []token) {
	for at := 0; at < len(text); {
		if strings.IndexByte(" \t\r", text[at]) >= 0 {
			at++
			continue
		}
		kind, size, inside := nextToken(text[at:])
		tokens = append(tokens, token{kind, span{at, at + size}, span{at + inside.start, at + inside.end}})
		at += size
	}
	return tokens
}

func nextToken(rest string) (kind tokenKind, size int, inside span) {
	upTo := func(found int) int {
		if found < 0 {
			return len(rest)
		}
		return found
	}
	char, size := utf8.DecodeRuneInString(rest)
	switch {
	case char == '\n':
		return newlineToken, 1, span{}
	case char == '#' || strings.HasPrefix(rest, "//"):
		size = upTo(strings.IndexByte(rest, '\n'))
		return commentToken, size, span{1, size}
	case strings.HasPrefix(rest, "/*"):
		size = min(upTo(strings.Index(rest[2:], "*/"))+4, len(rest))
		return commentToken, size, span{1, size - 1}
	case char == '"':
		return quoted(rest)
	case isWordChar(char):
		return wordToken, upTo(strings.IndexFunc(rest, func(c rune) bool { return !isWordChar(c) })), span{}
	case strings.HasPrefix(rest, "<<"):
		if opening := heredocStart.FindStringSubmatch(rest); opening != nil {
			return heredoc(rest, len(opening[0]), opening[1])
		}
	}
	return signToken, size, span{}
}

func quoted(rest string) (tokenKind, int, span) {
	for i := 1; i < len(rest); i++ {
		switch {
		case rest[i] == '"':
			return textToken, i + 1, span{1, i}
		case rest[i] == '\n' || rest[i] == '\r':
			return textToken, i, span{1, i}
		case strings.HasPrefix(rest[i:], `\"`) || strings.HasPrefix(rest[i:], `\\`):
			i++
		}
	}
	return textToken, len(rest), span{1, len(rest)}
}

func heredoc(rest string, start int, marker string) (tokenKind, int, span) {
	at := start
	for line := range strings.Lines(rest[start:]) {
		if strings.TrimSpace(line) == marker {
			return textToken, at + len(strings.TrimRight(line, "\r\n")), span{start, at}
		}
		at += len(line)
	}
	return textToken, len(rest), span{start, len(rest)}
}
