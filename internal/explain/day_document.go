package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
)

// mostRows is how many members, and how many changes, a short answer lists.
const mostRows = 10

// Document writes the answer for people. Unless it is to be in full, it sums up the smaller moves and the older changes.
func (a *DayAnswer) Document(inFull bool) *document.Document {
	d := a.document(fmt.Sprintf("%s on %s", a.Name, a.Date))
	d.List(a.headlines()...)
	a.listNotes(d, inFull)
	for i := range a.Moves {
		d.Heading("What moved " + a.Moves[i].Variant)
		a.Moves[i].tabulate(d, a.Date, inFull)
	}
	if slices.ContainsFunc(a.Moves, func(m Move) bool { return len(m.Events) > 0 && m.Of == "" }) {
		d.Paragraphf("A member opens at its previous close, adjusted for the day's events. An event with no points did not move the level.")
	}

	d.Heading("The review in force")
	d.Paragraphf("%s", a.timing(a.Review))
	a.Review.Tabulate(d)
	a.tabulateTurnover(d, inFull)
	if !a.Reweighted.IsZero() {
		d.Paragraphf("The members were last reweighted, with no new selection, on %s.", a.Reweighted)
	}
	a.tabulateChanges(d, inFull)
	for _, f := range a.Pending {
		d.Heading("The coming review")
		d.Paragraphf("%s", a.timing(f))
		f.Tabulate(d)
	}
	return d
}

func (a *DayAnswer) headlines() []document.Item {
	var lines []string
	for i, level := range a.Levels {
		line := fmt.Sprintf("%s starts at %s: this is the base date", level.Variant, level.Level)
		if len(a.Moves) > 0 {
			m := &a.Moves[i]
			line = fmt.Sprintf("%s closed at %s, %s %s on %s", m.Variant, document.Fixed(m.Level, m.Places), m.direction(), document.Fixed(m.Previous, m.Places), a.PreviousDate)
		}
		if level.Disrupted {
			line += ", and is marked as disrupted"
		}
		lines = append(lines, line+".")
	}
	return document.Bullets(append(lines, fmt.Sprintf("After the close the index has %s.", output.Count(a.Members, "member")))...)
}

// listNotes tells in one sentence the notes that differ only in their security.
func (a *DayAnswer) listNotes(d *document.Document, inFull bool) {
	var sentences []string
	for rest := slices.Clone(a.Notes); len(rest) > 0; {
		first := rest[0]
		var ids []string
		rest = slices.DeleteFunc(rest, func(n Happening) bool {
			alike := n.Kind == first.Kind && n.Rule == first.Rule && n.Note == first.Note
			if alike && n.ID != "" {
				ids = append(ids, string(n.ID))
			}
			return alike
		})
		if !inFull && len(ids) > mostRows+1 {
			ids = append(ids[:mostRows], fmt.Sprintf("and %d more", len(ids)-mostRows))
		}
		sentences = append(sentences, first.sentence(strings.Join(ids, ", ")))
	}
	if len(sentences) > 0 {
		d.Heading("On the day")
		d.List(document.Bullets(sentences...)...)
	}
}

func (a *DayAnswer) tabulateTurnover(d *document.Document, inFull bool) {
	if len(a.Turnover) == 0 {
		return
	}
	d.Subheading("In and out at that review")
	table := d.Table(document.Left("Security"), document.Left("Change"), document.Left("Why"))
	for _, joining := range []bool{true, false} {
		listed, verb := 0, ""
		for _, c := range a.Turnover {
			if c.Joined != joining {
				continue
			}
			if listed, verb = listed+1, c.verb(); inFull || listed <= mostRows {
				table.Row(string(c.ID), verb, c.Note)
			}
		}
		if !inFull && listed > mostRows {
			table.Row(fmt.Sprintf("%d more", listed-mostRows), verb, "--all lists every one")
		}
	}
}

func (a *DayAnswer) tabulateChanges(d *document.Document, inFull bool) {
	changes := a.Changes
	if len(changes) == 0 {
		return
	}
	d.Subheading("Joined and left since")
	if !inFull && len(changes) > mostRows {
		d.Paragraphf("These are the last %d of %d changes; --all lists every one.", mostRows, len(changes))
		changes = changes[len(changes)-mostRows:]
	}
	table := d.Table(document.Left("Date"), document.Left("Security"), document.Left("Change"), document.Left("Rule"), document.Left("Clause"))
	for _, c := range changes {
		table.Row(c.Date.String(), string(c.ID), joined(": ", c.verb(), c.cause()), c.Rule.Label(), c.Rule.Source())
	}
}

func (c *Change) verb() string {
	if c.Joined {
		return "joined"
	}
	return "left"
}

// cause says what the rule's name does not, or returns "".
func (c *Change) cause() string {
	switch c.Kind {
	case interpreter.Left, interpreter.Joined, interpreter.Rebalanced:
		return noteWords(c.Note)
	case interpreter.Reweighted:
		if c.Joined {
			return "as a replacement"
		}
	}
	return kindWords(c.Kind)
}
