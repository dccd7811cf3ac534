package backtest

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Summary is what a run says when it ends.
type Summary struct {
	Index string `json:"index"`
	Name  string `json:"name"`
	// Invented marks a run on the sample market.
	Invented bool             `json:"invented"`
	From     date.Date        `json:"from"`
	To       date.Date        `json:"to"`
	Days     int              `json:"days"`
	Variants []VariantSummary `json:"variants"`
	Members  int              `json:"members"`
	Reviews  int              `json:"reviews"`
	Warnings []string         `json:"warnings"`
	Out      string           `json:"out,omitempty"`
	Report   string           `json:"report,omitempty"`

	first, last []interpreter.Level
	doubts      []*doubts
	lacking     map[lack]bool
}

// VariantSummary is a variant's last level, and its return over the run as a fraction.
type VariantSummary struct {
	Variant string          `json:"variant"`
	Level   string          `json:"level"`
	Return  decimal.Decimal `json:"return"`
}

// doubts counts the warnings of one kind.
type doubts struct {
	title string
	count int
	ids   map[market.ID]bool
	first interpreter.Event
}

type lack struct {
	id         market.ID
	rule, note string
}

func newSummary(job *Job) *Summary {
	return &Summary{Index: job.Plan.ID, Name: job.Plan.Name, Invented: job.Arguments.Sample, Out: job.Out, Warnings: []string{}, lacking: map[lack]bool{}}
}

func (s *Summary) add(day interpreter.Day) {
	if s.Days++; s.first == nil {
		s.From, s.first = day.Date, day.Levels
	}
	if s.To, s.last = day.Date, day.Levels; day.Review != nil {
		s.Reviews++
	}
}

// hear counts a warning, and reports whether the event belongs in the log: a
// monitor's complaint about a missing value does only the first time.
func (s *Summary) hear(e *interpreter.Event) bool {
	var title string
	switch e.Kind {
	case interpreter.Warning:
		title, _, _ = strings.Cut(e.Note, ":")
	case interpreter.Lacking:
		if title = "left out by " + e.Rule.String() + " for a missing value"; e.Rule.Type == "monitor" || e.Rule.Type == "review" {
			title = "not tested by " + e.Rule.String() + " for a missing value"
			if s.lacking[lack{e.ID, e.Rule.Name, e.Note}] {
				return false
			}
			s.lacking[lack{e.ID, e.Rule.Name, e.Note}] = true
		}
	default:
		return true
	}
	for _, d := range s.doubts {
		if d.title == title {
			d.count, d.ids[e.ID] = d.count+1, true
			return true
		}
	}
	s.doubts = append(s.doubts, &doubts{title, 1, map[market.ID]bool{e.ID: true}, *e})
	return true
}

func (s *Summary) conclude(report *quality.Report) {
	const returnPlaces = 6
	for i, l := range s.last {
		s.Variants = append(s.Variants, VariantSummary{l.Variant, l.String(), num.Div(l.Value, s.first[i].Value).Sub(num.One).Round(returnPlaces)})
	}
	for _, d := range s.doubts {
		extent := output.Count(d.count, "time")
		if d.first.ID != "" {
			extent = output.Count(len(d.ids), "security") + ", " + extent
		}
		detail := strings.TrimPrefix(d.first.Note, d.title+": ")
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s: %s; first %s (%s)", d.title, extent, strings.TrimSpace(string(d.first.ID)+" on "+d.first.Date.String()), detail))
	}
	for _, line := range report.Warnings() {
		s.Warnings = append(s.Warnings, "data: "+line)
	}
}

func (s *Summary) strictError() error {
	return &dsl.Diagnostic{Summary: "Warnings under --strict", Detail: "  " + strings.Join(s.Warnings, "\n  "), Remedy: "Mend the data, or run without --strict."}
}

// WriteText writes the summary for a person.
func (s *Summary) WriteText(w io.Writer) error {
	fmt.Fprintln(w, s.Name)
	if s.Invented {
		fmt.Fprintln(w, history.Invented)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\n  period\t%s to %s, %s\n", s.From, s.To, output.Count(s.Days, "business day"))
	for _, v := range s.Variants {
		fmt.Fprintf(table, "  %s\t%s, a return of %s%%\n", v.Variant, v.Level, v.Return.Shift(2).StringFixed(2))
	}
	fmt.Fprintf(table, "  members\t%d, after %s\n", s.Members, output.Count(s.Reviews, "review"))
	if s.Out != "" {
		fmt.Fprintf(table, "  output\t%s\n", s.Out)
	} else {
		fmt.Fprintln(table, "  output\tnone; add --out DIR for the files")
	}
	if s.Report != "" {
		fmt.Fprintf(table, "  report\t%s\n", s.Report)
	}
	if len(s.Warnings) == 0 {
		fmt.Fprintln(table, "  warnings\tnone")
	} else {
		fmt.Fprintf(table, "  warnings\t%d\n", len(s.Warnings))
	}
	err := table.Flush()
	for _, warning := range s.Warnings {
		fmt.Fprintf(w, "    - %s\n", warning)
	}
	return err
}
