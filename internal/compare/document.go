package compare

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/chart"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/stats"
	"github.com/rulebook/rulebook/internal/table"
)

// Document returns the result for a person.
func (r *Result) Document() *document.Document {
	d := document.New("Our levels against the published ones")
	d.Paragraph(document.Plain("Ours: "), document.Code(r.Ours), document.Plain(". Published: the column "), document.Code(r.Column),
		document.Plain(" of "), document.Code(r.Published), document.Plain(". A gap is our level less the published one."))
	for _, warning := range r.Warnings {
		d.Warning(document.Plain(warning))
	}
	for _, v := range r.Variants {
		if v.Name != "" {
			d.Heading("Variant " + v.Name)
		}
		v.addVerdict(d, r.Tolerance)
		v.addGaps(d)
		v.addJumps(d, r.EventLog != "")
	}
	return d
}

func points(gap decimal.Decimal) string { return document.Signed(stats.Level(gap)) }

func (v *Variant) addVerdict(d *document.Document, tolerance Tolerance) {
	period := fmt.Sprintf("%s in common, %s to %s", output.Count(v.Days, "day"), v.From, v.To)
	if g := v.FirstApart; g == nil {
		d.Paragraph(document.Strong("The levels agree"), document.Plainf(" within %s on the %s.", tolerance, period))
	} else {
		d.Paragraph(document.Strong("The levels differ"), document.Plainf(" by more than %s on %d of the %s. The first day apart is %s: ours %s, published %s.",
			tolerance, v.DaysApart, period, g.Date, stats.Level(g.Ours), stats.Level(g.Published)))
	}
	lacking := func(whose string, days []date.Date) {
		var texts []string
		for _, day := range days {
			texts = append(texts, day.String())
		}
		if len(days) > 0 {
			d.Warning(document.Plainf("Only %s has a level on %s, which could not be compared: %s.", whose, output.Count(len(days), "day"), table.Some(texts)))
		}
	}
	lacking("our file", v.OnlyOurs)
	lacking("the published file", v.OnlyPublished)
}

func (v *Variant) addGaps(d *document.Document) {
	if len(v.Largest) == 0 {
		return
	}
	d.Paragraphf("The median size of the gap is %s, and on the last day it is %s. The tracking error is %s a year.",
		stats.Level(v.Median), points(v.Last.Gap), stats.Percent(v.TrackingError))
	d.Figure(chart.Chart{Title: "Gap in index points", Height: 220}.Areas(chart.Series{Points: v.gaps}))
	d.Subheading("Largest gaps")
	t := d.Table(document.Left("Date"), document.Right("Ours"), document.Right("Published"), document.Right("Gap"), document.Right("In percent"))
	for _, g := range v.Largest {
		relative := stats.Absent
		if g.Relative.Valid {
			relative = document.Signed(document.Percent(g.Relative.Decimal, 4))
		}
		t.Row(g.Date.String(), stats.Level(g.Ours), stats.Level(g.Published), points(g.Gap), relative)
	}
}

func (v *Variant) addJumps(d *document.Document, hasLog bool) {
	if v.JumpDays == 0 {
		if v.DaysApart > 0 {
			d.Paragraphf("The gap never jumps by more than rounding explains. Look for another base level, or a small daily difference such as a fee.")
		}
		return
	}
	d.Subheading("Days on which the gap jumps")
	if v.JumpDays > len(v.Jumps) {
		d.Paragraphf("These are the %d largest of %d.", len(v.Jumps), v.JumpDays)
	}
	columns := []document.Column{document.Left("Date"), document.Right("Jump"), document.Right("Gap after")}
	if hasLog {
		columns = append(columns, document.Left("Our events"))
	}
	t := d.Table(columns...)
	for _, j := range v.Jumps {
		t.Row(j.Date.String(), points(j.Size), points(j.Gap), j.describeEvents())
	}
	if !hasLog {
		d.Paragraphf("To see our events on those days, keep the run's events.csv beside its levels.")
	}
}

func (j *Jump) describeEvents() string {
	const mostNamed = 4
	var parts []string
	for _, e := range j.Events {
		text := strings.ReplaceAll(string(e.Kind), "_", " ")
		if len(e.IDs) > mostNamed {
			text += " of " + output.Count(len(e.IDs), "security")
		} else {
			for i, id := range e.IDs {
				text += []string{" of ", ", "}[min(i, 1)] + string(id)
			}
		}
		if e.Date != j.Date {
			text += " on " + e.Date.String()
		}
		if e.Clause != "" {
			text += fmt.Sprintf(" (%s, clause %s)", e.Rule, e.Clause)
		} else if e.Rule != "" {
			text += " (" + e.Rule + ")"
		}
		parts = append(parts, text)
	}
	if len(parts) == 0 {
		return "none"
	}
	return strings.Join(parts, "; ")
}
