package describe

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/internal/document"
)

// Document writes the description for people.
func (d *Description) Document() *document.Document {
	page := document.New(d.Name)
	page.Paragraphf("These are the rules in force on %s, as written in %s. A default is what applies where the spec says nothing.",
		d.AsOf, strings.Join(d.Files, " and "))
	for _, section := range d.Sections {
		if page.Heading(section.Title); section.lead != "" {
			page.Paragraphf("%s", section.lead)
		}
		page.List(items(section.Rules)...)
	}
	d.addReviews(page)
	d.addData(page)
	d.addAmendments(page)
	return page
}

func items(rules []Rule) []document.Item {
	items := make([]document.Item, len(rules))
	for i := range rules {
		items[i] = rules[i].item("")
	}
	return items
}

// typeNames are the types of block that a reader knows by another word.
var typeNames = map[string]string{"param": "", "define": "", "action": "", "correction": "", "select": "ranking", "fix": "fixed weight",
	"phase_in": "phase-in", "parent": "parent index", "weight": "weighting", "checks": "limits", "live": "hours"}

func (r *Rule) title() string {
	kind, renamed := typeNames[r.Type]
	if !renamed {
		kind = r.Type
	}
	if kind == "" {
		return r.Name
	}
	return strings.TrimSpace(capitalised(kind) + " " + r.Name)
}

func (r *Rule) origin() string {
	var origin []string
	if r.Default {
		origin = append(origin, "default")
	}
	if r.Clause != "" {
		origin = append(origin, "clause "+r.Clause)
	}
	if !r.Since.IsZero() {
		origin = append(origin, "since the amendment of "+r.Since.String())
	}
	if r.File != "" {
		origin = append(origin, "from "+r.File)
	}
	if len(origin) == 0 {
		return ""
	}
	return " (" + strings.Join(origin, "; ") + ")"
}

// item is a rule's title and stated settings, with its defaults, note and parts under them.
func (r *Rule) item(lead string) document.Item {
	item := document.Bullet(document.Plain(lead), document.Strong(r.title()), document.Plain(r.origin()+"."))
	var defaults document.Line
	for _, s := range r.Settings {
		sentence := append(document.Line{document.Plain(" ")}, s.line...)
		switch {
		case s.Says == "":
		case r.Type == "review" && slices.Contains([]string{"selection", "weighting", "fixing", "effective"}, s.Name):
			// A review's days read best in their order, each on a line.
			if s.Default {
				sentence = append(sentence, document.Plain(" This is the default."))
			}
			item.Under = append(item.Under, document.Bullet(sentence[1:]...))
		case r.Type == "index":
			item.Under = append(item.Under, document.Bullet(s.line...))
		case s.Default && !r.Default:
			defaults = append(defaults, sentence...)
		default:
			item.Line = append(item.Line, sentence...)
		}
	}
	if len(defaults) > 0 {
		item.Under = append(item.Under, document.Bullet(append(document.Line{document.Plain("By default:")}, defaults...)...))
	}
	if r.Note != "" {
		item.Under = append(item.Under, document.Bullet(document.Plain("Note: "+r.Note)))
	}
	item.Under = append(item.Under, items(r.Parts)...)
	return item
}

func (d *Description) addReviews(page *document.Document) {
	if page.Heading("Coming reviews"); len(d.Reviews) == 0 {
		page.Paragraphf("No review takes effect in the year from %s.", d.AsOf)
		return
	}
	table := page.Table(document.Left("Review"), document.Left("Selection"), document.Left("Weighting"), document.Left("Fixing"), document.Left("Effective"))
	shown, listed := 0, map[string]int{}
	for _, r := range d.Reviews {
		effective := r.Effective.String()
		if !r.PhasedUntil.IsZero() {
			effective += " to " + r.PhasedUntil.String()
		}
		if r.Conditional {
			effective += ", if triggered"
		}
		// One that may happen on any day would crowd the others out.
		const mostOfOne = 13
		if listed[r.Review]++; listed[r.Review] <= mostOfOne {
			table.Row(r.Review, r.Selection.String(), r.Weighting.String(), r.Fixing.String(), effective)
			shown++
		}
	}
	if rest := len(d.Reviews) - shown; rest > 0 {
		page.Paragraphf("The year has %d more, which the schedule command lists.", rest)
	}
}

func (d *Description) addData(page *document.Document) {
	needed := map[bool]string{true: "yes", false: "if any"}
	page.Heading("Data needed")
	tables := page.Table(document.Left("Table"), document.Left("Needed"), document.Left("Columns"), document.Left("What it holds"))
	for _, t := range d.Tables {
		tables.Row(t.Name, needed[t.Required], strings.Join(t.Columns, ", "), t.Purpose)
	}
	if len(d.Fields) == 0 {
		return
	}
	page.Paragraphf("Each of these fields is a column of the securities table or, if it changes, of any table with a date and an id.")
	fields := page.Table(document.Left("Field"), document.Left("Needed"), document.Left("Type"), document.Left("Used by"))
	for _, f := range d.Fields {
		fields.Row(f.Name, needed[f.Required], f.typeWords(), cmp.Or(strings.Join(f.UsedBy, ", "), "—"))
	}
}

func (d *Description) addAmendments(page *document.Document) {
	if page.Heading("Amendments"); len(d.Amendments) == 0 {
		page.Paragraphf("There are none: these rules hold for the whole history of the index.")
	}
	for _, a := range d.Amendments {
		page.Subheading("From " + a.From.String())
		page.Paragraphf("%s", a.summary())
		var changes []document.Item
		for _, c := range a.Changes {
			switch {
			case c.After == nil:
				changes = append(changes, c.Before.item("Repealed: "))
			case c.Before == nil:
				changes = append(changes, c.After.item("Added: "))
			default:
				changes = append(changes, c.Before.item("Before: "), c.After.item("After: "))
			}
		}
		page.List(changes...)
	}
}

func (a *Amendment) summary() string {
	sentences := []string{"It is not yet in force, so the rules above do not include it."}
	if a.InForce {
		sentences[0] = "It is in force."
	}
	if !a.Announced.IsZero() {
		sentences = append(sentences, "It was announced on "+a.Announced.String()+".")
	}
	if a.Clause != "" {
		sentences = append(sentences, "It is made under clause "+a.Clause+".")
	}
	return strings.TrimSpace(strings.Join(append(sentences, a.Note), " "))
}
