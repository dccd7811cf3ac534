package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/rules"
)

const weightPlaces = 4

// Document writes the answer for people.
func (a *SecurityAnswer) Document() *document.Document {
	d := a.document(fmt.Sprintf("%s and %s on %s", a.ID, a.Name, a.Date))
	status := fmt.Sprintf("%s is not a member.", a.ID)
	if a.Member {
		status = fmt.Sprintf("%s is a member, with %s of the index.", a.ID, document.Percent(a.Weight, weightPlaces))
	}
	d.Paragraph(document.Strong(status))
	d.List(document.Bullets(a.reasons()...)...)

	d.Heading("The review in force")
	d.Paragraphf("%s", a.timing(a.Review.funnel))
	a.Review.tabulate(d)
	tabulateWeighting(d, a.Weighting)
	a.tabulateEvents(d)
	for _, p := range a.Pending {
		d.Heading("The coming review")
		d.Paragraphf("%s", a.timing(p.funnel))
		p.tabulate(d)
	}
	return d
}

// reasons are the few sentences that answer the question.
func (a *SecurityAnswer) reasons() []string {
	review, change := a.Review, a.LastChange
	name := "The " + reviewName(review.Review) + " of " + review.Effective.String()
	var sentences []string
	switch {
	case review.Fate.In && review.Fate.Note != "" && review.Fate.Stage != funnel.Selecting:
		sentences = append(sentences, name+" took it in: "+review.Fate.Note+".")
	case review.Fate.In:
		sentences = append(sentences, name+" chose it.")
	case change != nil && !change.Joined && change.Kind != interpreter.Rebalanced && review.Fate.Stage == funnel.Universe:
		// How it left says it all.
	default:
		sentences = append(sentences, name+" left it out"+review.cause()+".")
	}
	// What happened last is the answer, so it comes first.
	if change != nil && change.Kind != interpreter.Rebalanced && change.Date >= review.Effective {
		sentences = slices.Insert(sentences, 0, a.changeSentence())
	} else if change != nil {
		sentences = append(sentences, a.changeSentence())
	}
	if a.Member && !review.Fate.In && change.Date < review.Effective {
		sentences = append(sentences, "The index has yet to sell all of it.")
	} else if !a.Member && review.Fate.In && (change == nil || change.Date < review.Selection) {
		sentences = append(sentences, "The index has not bought it; see the events below.")
	}
	for _, p := range a.Pending {
		sentences = append(sentences, a.outlook(p))
	}
	return sentences
}

func (a *SecurityAnswer) changeSentence() string {
	c := a.LastChange
	if c.Joined && c.Kind == interpreter.Rebalanced {
		return fmt.Sprintf("It has been a member since %s.", c.Date)
	} else if c.Kind == interpreter.Rebalanced {
		return fmt.Sprintf("It was a member until %s.", c.Date)
	}
	text, cause := fmt.Sprintf("It %s %s of %s", c.verb(), stageWords(c.Stage), c.Date), c.cause()
	for _, e := range a.Events {
		if e.Date == c.Date && e.Rule == c.Rule && len(e.Evidence) > 0 {
			cause = findings(e.Evidence)
		}
	}
	if c.Rule != nil {
		text += ", under " + c.Rule.String()
	}
	return joined(": ", text, cause) + "."
}

func (a *SecurityAnswer) outlook(p *Passage) string {
	name := fmt.Sprintf("The coming %s, of %s,", reviewName(p.Review), p.Effective)
	for _, e := range a.Events {
		if e.Date >= p.Selection && e.Kind == interpreter.Dropped {
			return fmt.Sprintf("%s has dropped it: %s.", name, e.Note)
		} else if e.Date >= p.Selection && e.Kind == interpreter.Succeeded {
			return name + " has chosen it as a successor."
		}
	}
	if p.Lapsed {
		return name + " chose it, but it has since ended or has no weight."
	} else if p.Fate.In {
		return name + " has chosen it."
	}
	return fmt.Sprintf("%s leaves it out%s.", name, p.cause())
}

// cause goes on from "left it out" with the check that did, and what that saw.
func (p *Passage) cause() string {
	var last Check
	for _, check := range p.Checks {
		if check.Result == Failed || check.Result == Lacked {
			last = check
		}
	}
	switch last.Stage {
	case funnel.Universe:
		return ": " + last.brief
	case funnel.Selecting:
		return fmt.Sprintf(" under %s: %s", funnel.Cite(topOf((*rules.Rule)(last.Rule))), last.brief)
	default:
		return fmt.Sprintf(": it was %s%s", last.title, inBrackets(last.brief))
	}
}

func (p *Passage) tabulate(d *document.Document) {
	table := d.Table(document.Left("Rule"), document.Left("Clause"), document.Left("Result"), document.Left("What it saw"))
	for _, check := range p.Checks {
		result := document.Plain(strings.ReplaceAll(string(check.Result), "_", " "))
		if check.Result == Failed || check.Result == Lacked {
			result = document.Strong(strings.ToUpper(string(check.Result)))
		}
		table.Cells(document.Line{document.Plain(check.title)}, document.Line{document.Plain(check.Rule.Source())},
			document.Line{result}, document.Line{document.Plain(check.Detail)})
	}
}

func tabulateWeighting(d *document.Document, steps []WeightStep) {
	if len(steps) == 0 {
		return
	}
	d.Heading("How its weight came about")
	table := d.Table(document.Left("Date"), document.Left("Step"), document.Right("Weight"), document.Left("Clause"), document.Left("How"))
	for _, s := range steps {
		how := s.Detail
		if s.Rule != nil && boundSteps[s.Rule.Type] != "" {
			how = joined(": ", "by "+s.Rule.Label(), how)
		}
		table.Row(s.Date.String(), string(s.Step), document.Percent(s.Weight, weightPlaces), s.Rule.Source(), how)
	}
}

func (a *SecurityAnswer) tabulateEvents(d *document.Document) {
	if len(a.Events) == 0 {
		return
	}
	d.Heading("Events since the selection")
	if len(a.plan.Variants) > 1 {
		d.Paragraphf("The figures are those of the variant %s.", a.plan.Variants[0].Name)
	}
	table := d.Table(document.Left("Date"), document.Left("Event"), document.Left("Clause"), document.Left("Effect"))
	for _, e := range a.Events {
		what := kindWords(e.Kind)
		if e.Times > 1 {
			what += fmt.Sprintf(", %d times up to %s", e.Times, e.Until)
		}
		if e.Rule != nil && e.Rule.Type == "monitor" && e.Kind != interpreter.EventKind(rules.Matched) {
			what += " by " + e.Rule.Label()
		}
		table.Row(e.Date.String(), what, e.Rule.Source(), e.detail(a.plan.Formula))
	}
}
