package quality

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/rulebook/rulebook/interpreter/market"
)

// WriteText writes the whole report, for a person who is checking the data.
func (r *Report) WriteText(w io.Writer) error {
	var text strings.Builder
	text.WriteString("Files\n")
	writeFiles(&text, r.Files)
	if p := r.Prices; p.Closes > 0 {
		fmt.Fprintf(&text, "\nPrices\n  %s of %s, %s to %s\n", counted(p.Closes, "close", "closes"), counted(p.Securities, "security", "securities"), p.First, p.Last)
	}
	if len(r.Fields) > 0 {
		text.WriteString("\nFields on the last day\n")
		columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		for _, field := range r.Fields {
			fmt.Fprintf(columns, "  %s\t%s\t%d of %d%s\n", field.Name, field.Kind, field.Have, field.Of, field.remarks())
		}
		_ = columns.Flush() // a strings.Builder cannot fail
	}
	for _, finding := range r.Findings {
		text.WriteString("\n")
		finding.write(&text, map[Severity]string{Stop: "Error: ", Warning: "Warning: "}[finding.Severity])
	}
	if len(r.Findings) == 0 {
		text.WriteString("\nNothing looks wrong in the data.\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// Warnings returns one line for each finding that does not stop a run.
func (r *Report) Warnings() (lines []string) {
	for _, finding := range r.Findings {
		if finding.Severity == Warning {
			lines = append(lines, fmt.Sprintf("%s (%s; first: %s)", finding.Title, counted(finding.Count, "case", "cases"), finding.Examples[0]))
		}
	}
	return lines
}

// writeFiles gives one entry to a run of files that were read alike, as there
// may be one for each security.
func writeFiles(text *strings.Builder, files []market.Reading) {
	files = slices.Clone(files)
	slices.SortStableFunc(files, func(a, b market.Reading) int { return strings.Compare(a.Table, b.Table) })
	for len(files) > 0 {
		first, alike, rows := files[0], 0, 0
		for ; alike < len(files) && files[alike].Table == first.Table && files[alike].Used == first.Used && slices.Equal(files[alike].Notes, first.Notes); alike++ {
			rows += files[alike].Rows
		}
		name := printable(first.File)
		if files = files[alike:]; alike > 1 {
			name += fmt.Sprintf(" and %d more", alike-1)
		}
		if !first.Used {
			fmt.Fprintf(text, "  %s: not needed\n", name)
			continue
		}
		fmt.Fprintf(text, "  %s: %s of %s\n", name, counted(rows, "row", "rows"), printable(first.Table))
		for _, note := range first.Notes {
			fmt.Fprintf(text, "    %s\n", printable(note))
		}
	}
}

func (c Coverage) remarks() (text string) {
	if len(c.Files) > 0 {
		text = ", from " + few(c.Files, len(c.Files))
	}
	if len(c.Lacking) > 0 {
		text += "; none for " + few(c.Lacking, c.Of-c.Have)
	}
	return text
}

// few lists the first of a number of items.
func few[T ~string](items []T, of int) string {
	var shown []string
	for _, item := range items[:min(len(items), maxExamples)] {
		shown = append(shown, printable(string(item)))
	}
	if of > len(shown) {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), of-len(shown))
	}
	return strings.Join(shown, ", ")
}

func (f Finding) write(text *strings.Builder, label string) {
	fmt.Fprintf(text, "%s%s (%s)\n", label, f.Title, counted(f.Count, "case", "cases"))
	for _, example := range f.Examples {
		fmt.Fprintf(text, "  %s\n", example)
	}
	fmt.Fprintf(text, "  %s\n", f.Advice)
}

func (e Example) String() string {
	text := e.Detail
	if subject := strings.TrimSpace(e.Date.String() + " " + string(e.ID)); subject != "" {
		text = subject + ": " + text
	}
	if e.Place.File != "" {
		text += fmt.Sprintf(" [%s]", e.Place)
	}
	return printable(text)
}

// printable keeps the data's own text from steering a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
