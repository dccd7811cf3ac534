package table

import "strings"

// IsMissingText reports whether a cell of a text column marks a missing value.
// "NA" does not: it is Namibia, North America and a ticker.
func IsMissingText(text string) bool {
	switch text {
	case "", "-", "--", "–", "—", ".", "N/A", "n/a", "#N/A", "#N/A N/A", "null", "NULL", "NaN", "nan", "<NA>", `\N`:
		return true
	}
	return false
}

// IsMissing reports whether a cell that should hold a number, date, boolean or
// rating marks a missing value.
func IsMissing(text string) bool {
	if IsMissingText(text) {
		return true
	}
	switch strings.ToLower(text) {
	case "na", "n/a", "n.a.", "#n/a", "#na", "null", "nan", "nat", "none", "nil":
		return true
	}
	return false
}

// Boolean reads row i as true or false. given is false for a missing value.
func (c *Column) Boolean(i int) (yes, given bool, err error) {
	text := c.Text(i)
	if text == "" {
		return false, false, nil
	}
	switch strings.ToLower(text) {
	case "true", "t", "yes", "y", "1", "1.0", "on", "x", "✓", "✔", "wahr", "vrai", "verdadero", "ja", "oui":
		return true, true, nil
	case "false", "f", "no", "n", "0", "0.0", "off", "falsch", "faux", "falso", "nein", "non":
		return false, true, nil
	}
	if IsMissing(text) {
		return false, false, nil
	}
	return false, false, c.Errorf(i, "%s is neither true nor false; write true or false, or leave the cell empty", Quote(text))
}
