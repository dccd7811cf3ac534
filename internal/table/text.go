package table

import (
	"fmt"
	"slices"
	"strings"
)

var separatorNames = map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", '|': "vertical bars"}

func (t *Table) readText(data []byte, options Options) error {
	text, err := t.decode(data, options.Encoding)
	if err != nil {
		return err
	}
	if start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 100)])); strings.HasPrefix(start, "<!doctype") ||
		strings.HasPrefix(start, "<html") || strings.HasPrefix(start, "<?xml") {
		return fmt.Errorf("%s is a web page or XML, not a table; download it again, or save it as CSV or xlsx", t.File)
	}
	start := splitter{table: t, text: text, row: 1, separator: options.Separator}
	if line, _, _ := strings.Cut(text[:min(len(text), 16)], "\n"); strings.HasPrefix(line, "sep=") && len(line) > len("sep=") {
		// Excel's way to declare the separator.
		if start.separator == 0 {
			start.separator = line[len("sep=")]
		}
		_, _ = start.next()
	}
	if start.separator == 0 {
		start.separator = start.sniffSeparator(options)
	}
	if t.separator = start.separator; t.separator != ',' && separatorNames[t.separator] != "" {
		t.Notef("cells are separated by %s", separatorNames[t.separator])
	}
	t.size = len(text)
	return t.readRecords(start.next, options, min(smallTable+textRatio*int64(len(data)), 2*MaxFile))
}

// sniffSeparator returns the separator under which the file has the best header.
func (s splitter) sniffSeparator(options Options) byte {
	best, bestScore := byte(','), -1
	// Trials cost more than reading a short file, and there may be one for each security.
	candidates := slices.DeleteFunc([]byte(",;\t|"), func(c byte) bool { return c != ',' && strings.IndexByte(s.text, c) < 0 })
	if len(candidates) == 1 {
		return best
	}
	for _, separator := range candidates {
		trial := s
		trial.separator, trial.cells = separator, nil
		records, _ := sample(trial.next, options)
		index, score := findHeader(records, options)
		if len(records) > 0 && len(records[index].cells) > 1 {
			score++
		} else if score < knownHeader {
			score = 0 // under a wrong separator, any line is one cell of words
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// splitter cuts text into records. encoding/csv will not do: it either refuses
// the stray quotation marks of real files or lets one swallow the rows below,
// and it does not know a lone carriage return as a line end.
type splitter struct {
	table     *Table
	text      string
	at, row   int
	separator byte
	cells     []string
}

func (s *splitter) next() (record, error) {
	if s.at >= len(s.text) {
		return record{}, nil
	}
	r := record{row: s.row}
	for s.cells = s.cells[:0]; len(s.cells) <= MaxColumns; s.at++ {
		cell, err := s.cell()
		if err != nil {
			return record{}, err
		}
		s.cells = append(s.cells, Tidy(cell))
		if r.unfinished = s.at == len(s.text); r.unfinished || s.text[s.at] != s.separator {
			break
		}
	}
	if strings.HasPrefix(s.text[min(s.at, len(s.text)):], "\r\n") {
		s.at++
	}
	s.at, s.row, r.cells = s.at+1, s.row+1, s.cells
	return r, nil
}

func (s *splitter) endsCell(i int) bool {
	return i == len(s.text) || s.text[i] == s.separator || s.text[i] == '\n' || s.text[i] == '\r'
}

func (s *splitter) skipSpaces(i int) int {
	for !s.endsCell(i) && s.text[i] == ' ' {
		i++
	}
	return i
}

// cell reads up to the next separator or line end outside quotation marks.
func (s *splitter) cell() (string, error) {
	start := s.skipSpaces(s.at)
	if start < len(s.text) && s.text[start] == '"' {
		if text, ok, err := s.quoted(start + 1); ok || err != nil {
			return unformula(text), err
		}
	}
	end := start
	for !s.endsCell(end) {
		end++
	}
	s.at = end
	return unformula(s.text[start:end]), nil
}

// quoted reads a quoted cell. It returns false for one that only starts with a
// quotation, like `"Big" Corp`.
func (s *splitter) quoted(start int) (string, bool, error) {
	for end := start; ; end += 2 {
		i := strings.IndexByte(s.text[end:], '"')
		if i < 0 {
			break
		}
		if end += i; strings.HasPrefix(s.text[end:], `""`) {
			continue
		}
		text, after := s.text[start:end], s.skipSpaces(end+1)
		if s.endsCell(after) {
			s.at, s.row = after, s.row+max(strings.Count(text, "\n"), strings.Count(text, "\r"))
			return strings.ReplaceAll(strings.ReplaceAll(text, `""`, `"`), "\r\n", "\n"), true, nil
		}
		if !strings.ContainsAny(text, "\r\n") && strings.IndexByte(text, s.separator) < 0 {
			return "", false, nil
		}
		break
	}
	return "", false, fmt.Errorf(`%s, row %d, column %d: the quotation mark that opens %s is not closed at the cell's end; close it, and write a mark inside a cell as ""`,
		s.table.File, s.row, len(s.cells)+1, Quote(s.text[start:]))
}

// unformula unwraps ="007", which exports write to keep Excel from dropping zeros.
func unformula(text string) string {
	if len(text) >= len(`=""`) && text[0] == '=' && text[1] == '"' && strings.IndexByte(text[2:], '"') == len(text)-3 {
		return text[2 : len(text)-1]
	}
	return text
}
