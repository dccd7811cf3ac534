package golden

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/output"
)

// Report is the outcome of all cases, by file and then as written.
type Report struct {
	Passed int       `json:"passed"`
	Failed int       `json:"failed"`
	Cases  []*Result `json:"cases"`
	Cover  *Cover    `json:"cover,omitempty"`
}

// Result is the outcome of one case. It has no name if its file cannot be read.
type Result struct {
	Name string `json:"name"`
	Place
	Passed bool `json:"passed"`
	// Failures start with the first difference.
	Failures []Failure `json:"failures,omitempty"`
	// Updated are the golden files that were written.
	Updated []string `json:"updated,omitempty"`

	coverage coverage
}

// Failure is one way in which a run is not as expected.
type Failure struct {
	Place
	Date    date.Date `json:"date,omitzero"`
	Message string    `json:"message"`
	Causes  []Cause   `json:"causes,omitempty"`
}

// Place is a line of a file, or with no line the whole of it.
type Place struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

func placeOf(at dsl.Range) Place {
	line, _ := at.Position()
	return Place{at.Source.Path, line}
}

func (p Place) text() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// String returns the rule as `screen "large_cap", section 2.1 (my-index.hcl:12)`.
func (r Rule) String() string {
	text := r.Name
	if r.Type != "" && r.Type != r.Name {
		text = fmt.Sprintf("%s %q", r.Type, r.Name)
	}
	if r.Clause != "" {
		text += ", section " + r.Clause
	}
	if r.File != "" {
		text += " (" + r.text() + ")"
	}
	return text
}

func (r *Report) conclude(options Options) {
	for _, result := range r.Cases {
		if result.Passed {
			r.Passed++
		} else {
			r.Failed++
		}
	}
	if options.Cover {
		r.Cover = coverOf(r.Cases)
	}
}

func (r *Result) title() string { return strings.TrimSuffix(r.File+": "+r.Name, ": ") }

// Explanation words the first failure, with the rules behind it.
func (r *Result) Explanation() string {
	first := r.Failures[0]
	lines := []string{first.Message}
	if !strings.Contains(first.Message, first.text()) {
		lines = []string{first.text(), first.Message}
	}
	for _, cause := range first.Causes {
		lines = append(lines, "Rule: "+cause.Rule.String(), "      "+cause.Did)
	}
	if more := len(r.Failures) - 1; more > 0 {
		lines = append(lines, "And "+output.Count(more, "more difference")+".")
	}
	return strings.Join(lines, "\n")
}

// WriteText prints a line for each case, the failures, the idle rules and the totals.
func (r *Report) WriteText(w io.Writer) error {
	var text strings.Builder
	for _, result := range r.Cases {
		if result.Passed {
			fmt.Fprintf(&text, "ok    %s\n", result.title())
		} else {
			fmt.Fprintf(&text, "FAIL  %s\n", result.title())
			for line := range strings.SplitSeq(result.Explanation(), "\n") {
				fmt.Fprintln(&text, strings.TrimRight("      "+line, " "))
			}
		}
		for _, file := range result.Updated {
			fmt.Fprintf(&text, "      wrote %s\n", file)
		}
	}
	if r.Cover != nil {
		fmt.Fprintf(&text, "\n%d of %s decided something.\n", r.Cover.Rules-len(r.Cover.Idle), output.Count(r.Cover.Rules, "rule"))
		for _, rule := range r.Cover.Idle {
			fmt.Fprintf(&text, "idle  %s\n", rule)
		}
	}
	fmt.Fprintf(&text, "\n%d passed, %d failed\n", r.Passed, r.Failed)
	_, err := io.WriteString(w, printable(text.String()))
	return err
}

// printable keeps names in the data from steering a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
