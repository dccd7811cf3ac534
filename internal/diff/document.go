package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/output"
)

// Document returns the result for a person. Unless all is set, it shortens the impact's long lists.
func (r *Result) Document(all bool) *document.Document {
	d := document.New("Changes to " + r.Name)
	d.Paragraph(document.Plain("Old: "), document.Code(r.Old), document.Plain(". New: "), document.Code(r.New), document.Plain("."))
	r.addVerdict(d)
	for _, w := range r.Warnings {
		d.Warning(document.Plain(w.Text))
	}
	r.addAmendments(d)
	addChanges(d, "Changes of meaning", r.Changes, document.Code)
	addChanges(d, "Changes of wording only", r.Wording, document.Plain)
	if r.Impact != nil {
		r.Impact.addTo(d, all)
		if !r.Impact.ProForma && slices.ContainsFunc(r.Changes, func(c Change) bool { return c.From > r.Impact.To }) {
			d.Paragraph(document.Plain("A change that starts after the data ends has no part in this. "), document.Code("--pro-forma"),
				document.Plain(" shows what it would have done in the past."))
		}
		history.AddDataWarnings(d, r.Impact.Warnings)
	} else if r.ImpactError != "" {
		d.Heading("Impact")
		d.Warning(document.Plain("The impact could not be measured, because of an error in the rules or the data."))
	}
	return d
}

func (r *Result) addVerdict(d *document.Document) {
	verdict := document.Line{document.Strong("No change of meaning.")}
	if r.Differs() {
		verdict[0] = document.Strong(output.Count(len(r.Changes), "change") + " of meaning.")
	}
	if len(r.Wording) > 0 {
		verdict = append(verdict, document.Plainf(" %s of wording only.", output.Count(len(r.Wording), "change")))
	}
	if r.Impact != nil {
		verdict = append(verdict, document.Plain(" "+r.Impact.headline()))
	}
	d.Paragraph(verdict...)
}

func (r *Result) addAmendments(d *document.Document) {
	if len(r.Amendments) == 0 {
		return
	}
	d.Heading("New amendments")
	t := d.Table(document.Left("In force from"), document.Left("Announced"), document.Left("Note"))
	for _, a := range r.Amendments {
		announced := a.Announced.String()
		if announced == "" {
			announced = "not stated"
		}
		t.Row(a.From.String(), announced, a.Note)
	}
}

func addChanges(d *document.Document, heading string, changes []Change, style func(string) document.Span) {
	if len(changes) > 0 {
		d.Heading(heading)
	}
	for _, c := range changes {
		d.Subheading(strings.ToUpper(string(c.Kind[:1])) + string(c.Kind[1:]) + ": " + c.Rule.cited() + c.period())
		c.addValues(d, style)
		c.addReach(d)
	}
}

func (r Rule) cited() string {
	if r.Clause == "" {
		return r.String()
	}
	return fmt.Sprintf("%s (clause %s)", r, r.Clause)
}

func (c Change) period() string {
	switch {
	case c.From.IsZero() && c.Until.IsZero():
		return ""
	case c.Until.IsZero():
		return ", from " + c.From.String()
	case c.From.IsZero():
		return ", before " + c.Until.String()
	}
	return fmt.Sprintf(", from %s to %s", c.From, c.Until.AddDays(-1))
}

func (c Change) addValues(d *document.Document, style func(string) document.Span) {
	const longList, longNumber = 60, 10_000
	if len(c.Values) == 0 {
		return
	}
	cell := func(v Value, text string) document.Line {
		if text == "" {
			return document.Line{document.Plain("not set")}
		} else if v.Attribute == placeAttribute {
			return document.Line{document.Plain(text)}
		} else if number, err := num.Parse(text); err == nil && number.String() == text && number.Abs().Cmp(num.Int(longNumber)) >= 0 {
			text = document.Exact(number)
		}
		return document.Line{style(text)}
	}
	columns := []document.Column{document.Left("Setting"), document.Left("Old"), document.Left("New")}
	if c.Kind == Added || c.Kind == Removed {
		columns = []document.Column{document.Left("Setting"), document.Left("Value")}
	}
	t := d.Table(columns...)
	for _, v := range c.Values {
		name := document.Line{document.Plain(v.Attribute)}
		switch {
		case c.Kind == Added:
			t.Cells(name, cell(v, v.New))
		case c.Kind == Removed:
			t.Cells(name, cell(v, v.Old))
		case len(v.Gained)+len(v.Lost) > 0 && len(v.Old) > longList:
			t.Cells(name, onlyHere(v.Lost, style), onlyHere(v.Gained, style))
		default:
			t.Cells(name, cell(v, v.Old), cell(v, v.New))
		}
	}
}

// onlyHere shows a long list by what sets it apart.
func onlyHere(items []string, style func(string) document.Span) document.Line {
	if len(items) == 0 {
		return document.Line{document.Plain("the items that both have")}
	}
	return document.Line{document.Plain("the items that both have, and "), style(strings.Join(items, ", "))}
}

func (c Change) addReach(d *document.Document) {
	if !c.Rule.isName() {
		return
	} else if len(c.Reaches) == 0 {
		d.Paragraphf("No rule uses it.")
		return
	}
	var users []string
	for _, r := range c.Reaches {
		users = append(users, r.cited())
	}
	d.Paragraphf("It reaches %s.", strings.Join(users, "; "))
}
