package explain

import (
	"fmt"
	"io"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// SnapshotAnswer is what the rules give on one day's data, with nothing held before.
type SnapshotAnswer struct {
	Subject
	Funnel *funnel.Funnel `json:"funnel"`
	// Members are in order of weight, largest first.
	Members []SnapshotMember `json:"members"`
	// Security is set if one was asked about.
	Security *SnapshotSecurity `json:"security,omitempty"`
	Warnings []string          `json:"warnings,omitempty"`
	// Incomplete marks an answer that goes only as far as the rules got before an error.
	Incomplete bool `json:"incomplete,omitempty"`
}

// SnapshotMember is a member with its weight before and after the bounds.
type SnapshotMember struct {
	ID     market.ID           `json:"id"`
	Weight decimal.Decimal     `json:"weight"`
	Raw    decimal.NullDecimal `json:"raw_weight"`
	// Bound is the cap, floor or fix that last moved its weight, if no later stage moved it again.
	Bound *funnel.Rule `json:"bound,omitempty"`
}

// SnapshotSecurity is one security's way through the rules.
type SnapshotSecurity struct {
	ID        market.ID    `json:"id"`
	Outcome   funnel.Fate  `json:"outcome"`
	Checks    []Check      `json:"rules"`
	Weighting []WeightStep `json:"weighting,omitempty"`

	passage *Passage
}

// Snapshot applies the selection and weighting rules to one day, and explains a
// security if id is not empty. If a rule fails, it returns with the error an
// Incomplete answer where there is anything to tell.
func Snapshot(q Question, id market.ID) (*SnapshotAnswer, error) {
	options, followed := q.Options, trail{id: id}
	if id != "" {
		if err := q.checkID(id); err != nil {
			return nil, err
		}
		options.Explain = []market.ID{id}
	}
	a := &SnapshotAnswer{Subject: q.subject(q.Date), Members: []SnapshotMember{}}
	var recorder funnel.Recorder
	weighed := map[market.ID]SnapshotMember{}
	options.Verdicts, options.Listen = true, func(e interpreter.Event) {
		recorder.Event(e)
		followed.hear(&e)
		a.hear(&e, weighed)
	}
	review, err := interpreter.Compose(q.Plan, q.Data, q.Date, options)
	if err == nil {
		a.Funnel = recorder.Conclude(review)
		a.addMembers(review, weighed)
	} else if begun := recorder.Pending(q.Date.AddDays(-1)); len(begun) > 0 && len(begun[0].Steps) > 1 {
		a.Funnel, a.Incomplete = begun[0], true
	} else {
		return nil, err
	}
	if id != "" {
		p := followed.passage(a.Funnel)
		a.Security = &SnapshotSecurity{ID: id, Outcome: p.Fate, Checks: p.Checks, passage: p}
		if p.Fate.In && len(followed.weighings) > 0 {
			a.Security.Weighting = followed.weighings[0]
		}
	}
	return a, err
}

func (a *SnapshotAnswer) hear(e *interpreter.Event, weighed map[market.ID]SnapshotMember) {
	if e.Kind == interpreter.Warning {
		a.Warnings = append(a.Warnings, joined(": ", string(e.ID), e.Note))
	} else if e.Quantity == interpreter.Weight {
		member := weighed[e.ID]
		if member.Bound = nil; e.Verdict.Outcome == rules.Bounded {
			member.Bound = funnel.Cite(e.Rule)
		} else if e.Verdict.Outcome == rules.Weighed && e.Note == "" {
			member.Raw = decimal.NewNullDecimal(e.After)
		}
		weighed[e.ID] = member
	}
}

func (a *SnapshotAnswer) addMembers(review *interpreter.Review, weighed map[market.ID]SnapshotMember) {
	for _, m := range review.Members {
		a.Members = append(a.Members, SnapshotMember{m.ID, m.Weight, weighed[m.ID].Raw, weighed[m.ID].Bound})
	}
	slices.SortStableFunc(a.Members, func(x, y SnapshotMember) int { return num.Cmp(y.Weight, x.Weight) })
}

// Document writes the answer for people: about the security if there is one, else about all.
func (a *SnapshotAnswer) Document() *document.Document {
	title := fmt.Sprintf("%s as of %s", a.Name, a.Date)
	if a.Security != nil {
		title = fmt.Sprintf("%s and %s", a.Security.ID, title)
	}
	d := a.document(title)
	status, reason := a.headline()
	d.Paragraph(document.Strong(status), document.Plain(reason))
	d.Paragraphf("These are the rules applied to that day's data alone, as if the index held nothing before.")
	for _, warning := range a.Warnings {
		d.Warning(document.Plain(warning))
	}
	if d.Heading("The selection"); a.Security != nil {
		a.Security.passage.tabulate(d)
		tabulateWeighting(d, a.Security.Weighting)
	} else if a.Funnel.Tabulate(d); !a.Incomplete {
		d.Heading("Members")
		a.tabulateMembers(d)
	}
	return d
}

func (a *SnapshotAnswer) headline() (status, reason string) {
	s := a.Security
	switch {
	case s != nil && !s.Outcome.In:
		return fmt.Sprintf("%s is not selected.", s.ID), " It is left out" + s.passage.cause() + "."
	case a.Incomplete:
		return "The review cannot be completed.", ""
	case s != nil:
		return fmt.Sprintf("%s is selected, with a weight of %s.", s.ID, document.Percent(s.Weighting[len(s.Weighting)-1].Weight, weightPlaces)), ""
	}
	return fmt.Sprintf("The rules select %s.", output.Count(len(a.Members), "member")), ""
}

func (a *SnapshotAnswer) tabulateMembers(d *document.Document) {
	columns := []document.Column{document.Right("No."), document.Left("Security"), document.Right("Weight")}
	if slices.ContainsFunc(a.Members, func(m SnapshotMember) bool { return !m.Raw.Decimal.Equal(m.Weight) }) {
		columns = append(columns, document.Right("Raw weight"), document.Left("Held by"))
	}
	d.List(a.boundsInForce()...)
	table := d.Table(columns...)
	for i, m := range a.Members {
		raw, held := "", "takes what the caps leave over"
		if m.Raw.Valid {
			raw, held = document.Percent(m.Raw.Decimal, weightPlaces), m.Bound.Label()
		}
		table.Row(fmt.Sprint(i+1), string(m.ID), document.Percent(m.Weight, weightPlaces), raw, held)
	}
}

func (a *SnapshotAnswer) boundsInForce() []document.Item {
	var bounds []*funnel.Rule
	held := map[*funnel.Rule]int{}
	for _, m := range a.Members {
		if held[m.Bound]++; m.Bound != nil && held[m.Bound] == 1 {
			bounds = append(bounds, m.Bound)
		}
	}
	items := make([]document.Item, len(bounds))
	for i, bound := range bounds {
		items[i] = document.Bullet(document.Plainf("The %s holds %s.", bound, output.Count(held[bound], "member")))
	}
	return items
}

// WriteCSV writes a row for each member.
func (a *SnapshotAnswer) WriteCSV(w io.Writer) error {
	table := output.NewCSV(w, "date", "id", "weight", "raw_weight", "bound")
	for _, m := range a.Members {
		table.Date(a.Date).Text(string(m.ID)).Fixed(m.Weight, output.WeightPlaces)
		raw, bound := "", ""
		if m.Raw.Valid {
			raw = m.Raw.Decimal.StringFixed(output.WeightPlaces)
		}
		if m.Bound != nil {
			bound = m.Bound.Name
		}
		table.Plain(raw).Text(bound).EndRow()
	}
	return table.Flush()
}
