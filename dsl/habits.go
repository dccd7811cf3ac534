package dsl

import "regexp"

const percentRemedy = "Write a percentage as a fraction: 0.1 for 10%."

// habits are what people bring from spreadsheets and SQL into an expression that then does not parse.
var habits = []struct {
	written *regexp.Regexp
	remedy  string
}{
	{regexp.MustCompile(`\d\s*%`), percentRemedy},
	{regexp.MustCompile(`<>`), "Write !=."},
	{regexp.MustCompile(`\bin\s*\([^()]*,`), "Write a list in brackets: x in ['a', 'b']."},
	{regexp.MustCompile(`\d,\d{3}\b`), "Write a number without commas, like 3e6 or 3_000_000."},
	{regexp.MustCompile(`(?i)\bbetween\b`), "Write 5 <= x <= 10."},
	{regexp.MustCompile(`(?i)\bif\b`), "Write test ? a : b."},
}

var (
	quotedText    = regexp.MustCompile(`'[^']*'`)
	barePercent   = regexp.MustCompile(`=\s*[\d.]+\s*%`)
	quotesInQuote = regexp.MustCompile(`=\s*"[^"]*[=(\[,]\s*"[^"\s]`)
)

// habitOn returns a remedy for the line on which HCL stopped, or "".
func habitOn(at Range) string {
	before, within, after := at.line()
	switch line := string(before) + string(within) + string(after); {
	case quotesInQuote.MatchString(line):
		return `Inside an expression, text goes in single quotes: "sector == 'Energy'".`
	case barePercent.MatchString(line):
		return percentRemedy
	}
	return ""
}
