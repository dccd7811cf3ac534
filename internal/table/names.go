package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agext/levenshtein"
)

// The usual names of the key columns, the proper one first. An adjusted close
// is not among them.
var (
	IDNames = []string{
		"id", "security_id", "ticker", "symbol", "ticker_symbol", "identifier", "isin", "cusip", "sedol", "figi", "ric", "permno",
	}
	DateNames = []string{
		"date", "timestamp", "datetime", "trade_date", "trading_date", "price_date", "as_of", "as_of_date",
		"close_of_business_date", "observation_date",
	}
	CloseNames = []string{
		"close", "close_price", "closing_price", "close_last", "clean_price", "px_last", "last_price", "last", "price",
	}
	VolumeNames = []string{"volume", "vol", "px_volume"}
)

// Key is what is left of a name without its case, spacing and punctuation.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// matches returns the columns with the first of the names that any has.
func (t *Table) matches(names []string) (found []*Column) {
	for _, name := range names {
		key := Key(name)
		for _, c := range t.Columns {
			if Key(c.Name) == key && key != "" {
				found = append(found, c)
			}
		}
		exact := slices.DeleteFunc(slices.Clone(found), func(c *Column) bool { return c.Name != name })
		if len(exact) > 0 {
			return exact
		}
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// Has reports whether a column has one of the names, in any case and spacing.
func (t *Table) Has(names ...string) bool { return len(t.matches(names)) > 0 }

// Find returns the column with the first of the names that any has, or nil. Two
// columns of that name are an error, unless they hold the same cells.
func (t *Table) Find(names ...string) (*Column, error) {
	found := t.matches(names)
	if len(found) == 0 {
		return nil, nil
	}
	c := found[0]
	for _, other := range found[1:] {
		if other.cells.text != c.cells.text || !slices.Equal(other.cells.ends, c.cells.ends) {
			return nil, fmt.Errorf("%s: the columns %s and %s could both be %s; rename or delete one of them",
				t.File, Quote(c.Header), Quote(other.Header), names[0])
		}
	}
	if Key(c.Header) != Key(names[0]) {
		t.Notef("%s is the column %s", names[0], Quote(c.Header))
	}
	return c, nil
}

// keyHints are for the columns that a download often does without.
var keyHints = map[string]string{
	"id":   `for a file of one security, set constants = { id = "AAPL" } there, and for one column a security, wide = { headers = "id", cells = "close" }`,
	"date": `for a snapshot, set constants = { date = "2024-12-31" } there`,
}

// LooksAdjusted reports whether a header names a close that is adjusted for actions.
func LooksAdjusted(header string) bool {
	key := Key(header)
	return strings.Contains(key, "adj") && !strings.Contains(key, "unadj")
}

// Need is [Table.Find] for a column that must be there.
func (t *Table) Need(names ...string) (*Column, error) {
	c, err := t.Find(names...)
	if c != nil || err != nil {
		return c, err
	}
	remedy := "rename the right one"
	if near := t.Nearest(names[0]); near != "" && !LooksAdjusted(near) {
		remedy = fmt.Sprintf("if %s is meant, rename it", Quote(near))
	}
	remedy = t.remedy(fmt.Sprintf(`columns = { %s = "…" }`, names[0]), remedy)
	if hint := keyHints[names[0]]; hint != "" && t.Settings != "" {
		remedy += "; " + hint
	}
	return nil, fmt.Errorf("%s has no column %s; it has %s; %s", t.File, Quote(names[0]), t.Headers(), remedy)
}

// Headers lists the first few columns for a message.
func (t *Table) Headers() string {
	headers := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		headers[i] = Quote(c.Header)
	}
	return Some(headers)
}

// Nearest returns the header that is most like a name, or "" if none is close.
func (t *Table) Nearest(name string) (nearest string) {
	const shortestPart = 4
	key := Key(name)
	best := len(key)/5 + 2
	for _, c := range t.Columns {
		other := Key(c.Name)
		if len(other) > 4*len(key)+shortestPart {
			continue
		}
		distance := levenshtein.Distance(key, other, nil)
		if min(len(key), len(other)) >= shortestPart && (strings.Contains(other, key) || strings.Contains(key, other)) {
			distance = min(distance, 2)
		}
		if distance < best && distance < len(key) {
			best, nearest = distance, c.Header
		}
	}
	return nearest
}

// HeaderOf returns the header of a column with one of the names, or "" if there is none.
func (t *Table) HeaderOf(names ...string) string {
	if found := t.matches(names); len(found) > 0 {
		return found[0].Header
	}
	return ""
}
