// Package keyword finds whole words and phrases in long text.
//
// Case, line breaks, hyphens between words, and singular against plural make
// no difference. Any other punctuation must match, so a phrase never spans two
// sentences. Nothing is matched by meaning.
package keyword

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Set is some keywords, ready for searching. It is safe for concurrent use.
type Set struct {
	// byFirstWord holds each phrase under every form of its first word.
	byFirstWord map[string][]phrase
	// lengths has a bit for each length of first word, by its first byte, so
	// that most words of a text are passed over without a lookup.
	lengths [256]uint64
}

// phrase is the forms of each word after the first.
type phrase [][]string

// New prepares keywords. One with no word in it never matches.
func New(keywords []string) *Set {
	set := &Set{byFirstWord: map[string][]phrase{}}
	for _, keyword := range keywords {
		var words phrase
		for start, end := nextWord(keyword, 0); start < end; start, end = nextWord(keyword, end) {
			words = append(words, forms(strings.ToLower(keyword[start:end])))
		}
		if len(words) == 0 {
			continue
		}
		for _, form := range words[0] {
			set.byFirstWord[form] = append(set.byFirstWord[form], words[1:])
			set.lengths[form[0]] |= 1 << (len(form) % 64)
		}
	}
	return set
}

// Find returns up to limit different matches, in the text's own words and order.
func (s *Set) Find(text string, limit int) []string {
	var found []string
	for start, end := nextWord(text, 0); start < end && len(found) < limit; start, end = nextWord(text, end) {
		if first := text[start]; first < utf8.RuneSelf && s.lengths[lower(first)]&(1<<((end-start)%64)) == 0 {
			continue
		}
		for _, rest := range s.byFirstWord[strings.ToLower(text[start:end])] {
			stop, ok := rest.follows(text, end)
			if !ok {
				continue
			}
			words := strings.Join(strings.Fields(text[start:stop]), " ")
			if len(found) < limit && !slices.ContainsFunc(found, func(seen string) bool { return strings.EqualFold(seen, words) }) {
				found = append(found, words)
			}
		}
	}
	return found
}

func (p phrase) follows(text string, at int) (end int, ok bool) {
	for _, forms := range p {
		start, end := nextWord(text, at)
		if !slices.Contains(forms, strings.ToLower(text[start:end])) {
			return 0, false
		}
		at = end
	}
	return at, true
}

func lower(b byte) byte {
	if b >= 'A' && b <= 'Z' {
		return b + 'a' - 'A'
	}
	return b
}

type class uint8

const (
	gap class = iota
	letter
	mark
)

func classOf(r rune) class {
	const softHyphen = '\u00ad'
	switch {
	case unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r):
		return letter
	case unicode.IsSpace(r) || r == '-' || r == '‐' || r == '‑' || r == softHyphen:
		return gap
	}
	return mark
}

var asciiClasses = func() (classes [utf8.RuneSelf]class) {
	for r := range classes {
		classes[r] = classOf(rune(r))
	}
	return classes
}()

// nextWord finds the next run of letters and digits, or the next single mark.
// At the end of the text, start equals end.
func nextWord(text string, at int) (start, end int) {
	start = at
	for at < len(text) {
		var kind class
		size := 1
		if b := text[at]; b < utf8.RuneSelf {
			kind = asciiClasses[b]
		} else {
			var r rune
			r, size = utf8.DecodeRuneInString(text[at:])
			kind = classOf(r)
		}
		switch {
		case kind == letter:
		case at > start:
			return start, at
		case kind == mark:
			return at, at + size
		default:
			start = at + size
		}
		at += size
	}
	return start, at
}

// forms returns a word with its regular English singular and plural.
func forms(word string) []string {
	endsIn := func(word string, endings ...string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(word, ending) })
	}
	hissing := []string{"s", "x", "z", "ch", "sh"}
	all := []string{word, word + "s"}
	if endsIn(word, hissing...) || endsIn(word, "o") {
		all = append(all, word+"es")
	}
	if stem, ok := strings.CutSuffix(word, "y"); ok {
		all = append(all, stem+"ies")
	}
	// "gas", "bus" and "analysis" are not plurals.
	if len(word) <= len("gas") || !endsIn(word, "s") || endsIn(word, "ss", "us", "is") {
		return all
	}
	all = append(all, word[:len(word)-1])
	if stem, ok := strings.CutSuffix(word, "ies"); ok {
		all = append(all, stem+"y")
	} else if stem, ok := strings.CutSuffix(word, "es"); ok && (endsIn(stem, hissing...) || len(stem) > 3 && endsIn(stem, "o")) {
		all = append(all, stem)
	}
	return all
}
