package table

import (
	"slices"
	"strings"
	"unicode"
)

// record is a row of a file. A zero row means that there are no more.
type record struct {
	row   int
	cells []string
	// unfinished marks a last line with no line end.
	unfinished bool
}

// nextRecord returns the next record, whose cells are good until the next call.
type nextRecord func() (record, error)

// filled returns the number of cells that are not empty, and the first of them.
func (r record) filled() (count int, first string) {
	for _, cell := range r.cells {
		if cell != "" {
			if count++; count == 1 {
				first = cell
			}
		}
	}
	return count, first
}

// The header is looked for in this many rows, or fewer if they are large.
const (
	headerRows  = 50
	headerBytes = 256 << 10
)

// sample returns the first records that are not blank, and any error that cut it short.
func sample(next nextRecord, options Options) (records []record, err error) {
	for size := 0; len(records) < headerRows && size < headerBytes; {
		r, err := next()
		if err != nil || r.row == 0 {
			return records, err
		}
		if count, _ := r.filled(); count == 0 || r.row < options.HeaderRow {
			continue
		}
		r.cells = slices.Clone(r.cells)
		if records = append(records, r); options.HeaderRow > 0 {
			break
		}
		for _, cell := range r.cells {
			size += len(cell) + 1
		}
	}
	return records, nil
}

// knownHeader is added to the score of a row that has a name we know.
const knownHeader = 2 * MaxColumns

var usualKeys = keysOf(slices.Concat(IDNames, DateNames, []string{"close", "country"}))

func keysOf(names []string) map[string]bool {
	keys := map[string]bool{}
	for _, name := range names {
		keys[Key(name)] = true
	}
	return keys
}

// findHeader returns the record that is most like a header: it has a name we
// know, and the most cells that are words. A title has fewer, and a row of data
// no more. The score is zero if no record could be one.
func findHeader(records []record, options Options) (index, best int) {
	expected := keysOf(options.Expect)
	for i, r := range records {
		words, known, dated := map[string]bool{}, false, false
		for _, cell := range r.cells {
			const longestName = 200
			if isWords(cell) {
				words[cell] = true
			} else if !dated {
				dated = parseDate(cell).isWritten()
			}
			if len(cell) <= longestName && cell != "" && !known {
				key := Key(cell)
				known = usualKeys[key] || expected[key]
			}
		}
		score := len(words)
		if known || options.HeaderRow > 0 {
			score += knownHeader
		} else if dated {
			score = 0
		}
		if score > best {
			index, best = i, score
		}
	}
	return index, best
}

// isWords reports whether a cell is text, and not a number, date or missing value.
func isWords(cell string) bool {
	if !strings.ContainsFunc(cell, unicode.IsLetter) || IsMissing(cell) {
		return false
	}
	if !strings.ContainsFunc(cell, unicode.IsDigit) {
		return true
	}
	_, isNumber := splitNumber(cell)
	return !isNumber && !parseDate(cell).isWritten()
}
