package operate

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/output"
)

func firstFew[T string | Finding](all []T, most int) (items []document.Item) {
	for _, one := range all[:min(most, len(all))] {
		items = append(items, document.Bullet(document.Plainf("%s", one)))
	}
	if len(all) > most {
		items = append(items, document.Bullet(document.Plainf("and %d more", len(all)-most)))
	}
	return items
}

// WriteText writes the last levels, and whatever the close let pass.
func (c *Closed) WriteText(w io.Writer) error {
	doc := document.New("")
	if c.Days == 0 {
		doc.Paragraphf("%s: %s is already closed.", c.Index, c.Date)
	} else {
		doc.Paragraphf("%s: closed %s, up to %s.", c.Index, output.Count(c.Days, "day"), c.Date)
	}
	var levels []DatedLevel
	for _, l := range c.Levels {
		levels = append(levels, DatedLevel{Date: c.Date, Level: l})
	}
	describeLevels(doc, levels)
	if c.Noted > 0 {
		doc.Paragraphf("Noted %s with no effect on a closed day.", output.Count(c.Noted, "changed input"))
	}
	if len(c.Accepted) > 0 {
		doc.Paragraphf("Accepted %s:", output.Count(len(c.Accepted), "finding"))
		doc.List(firstFew(c.Accepted, 10)...)
	}
	for _, warning := range c.Warnings {
		doc.Warning(document.Plain(warning))
	}
	if c.Files != "" {
		doc.Paragraphf("The day's files are in %s.", c.Files)
	}
	return doc.WriteText(w)
}

func describeLevels(doc *document.Document, levels []DatedLevel) {
	columns := []document.Column{document.Left("date"), document.Left("variant"), document.Right("level")}
	hasDivisor := slices.ContainsFunc(levels, func(l DatedLevel) bool { return l.Divisor != "" })
	if hasDivisor {
		columns = append(columns, document.Right("divisor"))
	}
	if columns = append(columns, document.Left("status")); slices.ContainsFunc(levels, func(l DatedLevel) bool { return len(l.RevisedBy) > 0 }) {
		columns = append(columns, document.Left("revision"))
	}
	table := doc.Table(columns...)
	for _, l := range levels {
		cells := []string{l.Date.String(), l.Variant, l.Level.Level}
		if hasDivisor {
			cells = append(cells, l.Divisor)
		}
		table.Row(append(cells, l.Status, l.revisers())...)
	}
}

func (l DatedLevel) revisers() string {
	numbers := make([]string, len(l.RevisedBy))
	for i, entry := range l.RevisedBy {
		numbers[i] = strconv.Itoa(entry)
	}
	return strings.Join(numbers, " ")
}

func (c *Changes) describe(doc *document.Document, most int) {
	if c.Count == 0 {
		return
	}
	short := func(value string) string {
		const longest = 60
		if runes := []rune(value); len(runes) > longest {
			return string(runes[:longest]) + "…"
		}
		return cmp.Or(value, "-")
	}
	table, shown := doc.Table(document.Left("input"), document.Left("date"), document.Left("of"), document.Left("was"), document.Left("is")), min(most, len(c.Listed))
	for _, change := range c.Listed[:shown] {
		table.Row(change.Table, cmp.Or(change.Date.String(), "-"), strings.TrimSpace(change.ID+" "+change.What), short(change.Old), short(change.New))
	}
	if c.Count > shown {
		doc.Paragraphf("And %d more.", c.Count-shown)
	}
}

func describeLevelChanges(doc *document.Document, changes []LevelChange, before, after string) {
	columns := []document.Column{document.Left("date"), document.Left("variant"), document.Right(before), document.Right(after), document.Right("difference")}
	if slices.ContainsFunc(changes, func(c LevelChange) bool { return c.besides() != "" }) {
		columns = append(columns, document.Left("also"))
	}
	table := doc.Table(columns...)
	for _, c := range changes {
		table.Row(c.Date.String(), c.Variant, cmp.Or(c.Old.Level, "-"), cmp.Or(c.New.Level, "-"), c.difference(), c.besides())
	}
}

func (c LevelChange) difference() string {
	was, wasAbsent := num.Parse(c.Old.Level)
	is, isAbsent := num.Parse(c.New.Level)
	if wasAbsent != nil || isAbsent != nil {
		return ""
	}
	_, decimals, _ := strings.Cut(c.New.Level, ".")
	return document.Signed(is.Sub(was).StringFixed(int32(len(decimals))))
}

func (c LevelChange) besides() string {
	switch {
	case c.Old.Level == "" || c.New.Level == "":
	case c.Old.Status != c.New.Status:
		return c.Old.Status + " to " + c.New.Status
	case c.Old.Divisor != c.New.Divisor:
		return "divisor " + c.Old.Divisor + " to " + c.New.Divisor
	}
	return ""
}

var policyWords = map[ledger.Kind]string{
	ledger.Note:          "no closed day is altered",
	ledger.Restate:       "history is calculated again",
	ledger.RestateLevels: "levels are calculated again, with the shares as they were",
	ledger.FixForward:    "published levels stand, and the next is right",
	ledger.Leave:         "published levels stand, and the index goes on as it is",
	Ask:                  "choose with --policy restate, restate_levels, fix_forward or leave",
}

// WriteText writes each correction's inputs, policy and levels.
func (c *Corrected) WriteText(w io.Writer) error {
	doc := document.New("")
	for _, correction := range c.Corrections {
		correction.describe(doc, c)
	}
	switch {
	case len(c.Corrections) == 0:
		doc.Paragraphf("%s: the spec and data are as the ledger has them. There is nothing to correct.", c.Index)
	case c.Applied:
		doc.Paragraphf("This is now recorded in the ledger.")
	default:
		doc.Paragraphf(`Nothing has been changed. To record this, add --apply --reason "…".`)
	}
	return doc.WriteText(w)
}

func (c *Correction) describe(doc *document.Document, all *Corrected) {
	if c.Policy == ledger.Note {
		doc.Paragraphf("%s: a change with no effect on a closed day.", all.Index)
		c.Changes.describe(doc, 20)
		return
	}
	doc.Paragraphf("%s: an error from %s, found %s later on %s.", all.Index, c.First, output.Count(c.Age, "business day"), all.Discovered)
	c.Changes.describe(doc, 20)
	source := "No correction rule covers it"
	if c.Rule != "" {
		source = fmt.Sprintf("The rule is %q", c.Rule)
	}
	if c.Clause != "" {
		source += " (section " + c.Clause + ")"
	}
	if c.Chosen {
		source += ", so the choice is yours"
	}
	doc.Paragraphf("%s. Policy %s: %s.", source, c.Policy, policyWords[c.Policy])
	switch {
	case len(c.Levels) == 0:
		doc.Paragraphf("No published level differs.")
	case c.Policy == ledger.Restate || c.Policy == ledger.RestateLevels:
		describeLevelChanges(doc, c.Levels, "published", "restated")
	default:
		describeLevelChanges(doc, c.Levels, "published", "without the error")
	}
}

// WriteText writes the levels, then the revisions and acceptances.
func (h *History) WriteText(w io.Writer) error {
	doc := document.New("")
	doc.Paragraphf("%s: levels %s.", h.Index, map[bool]string{false: "as they stand", true: "as first published"}[h.AsPublished])
	describeLevels(doc, h.Levels)
	for _, r := range h.Revisions {
		doc.Paragraphf("Revision %d, found on %s: %s", r.Entry, r.Discovered, r.Reason)
		doc.Paragraphf("Policy %s: %s.", r.Policy, policyWords[r.Policy])
		if r.Changes.describe(doc, 20); len(r.Levels) > 0 {
			describeLevelChanges(doc, r.Levels, "before", "after")
		}
	}
	for _, a := range h.Acceptances {
		doc.Paragraphf("Accepted: %s", a.Reason)
		doc.List(firstFew(a.Findings, len(a.Findings))...)
	}
	return doc.WriteText(w)
}

// WriteCSV writes the levels with the columns of a run's levels.csv.
func (h *History) WriteCSV(w io.Writer) error {
	table := output.NewLevels(w)
	for _, l := range h.Levels {
		table.Date(l.Date).Text(l.Variant).Plain(l.Level.Level).Plain(l.Divisor).Plain(l.Status).EndRow()
	}
	return table.Flush()
}

// WriteText says what has been verified.
func (v *Verified) WriteText(w io.Writer) error {
	doc := document.New("")
	doc.Paragraphf("%s: verified %s from %s to %s, with %s.", v.Index, output.Count(v.Days, "day"), v.From, v.To, output.Count(v.Corrections, "correction"))
	if v.Unnoted > 0 {
		doc.Paragraphf("The data has %s with no effect on a closed day, which the next close will note.", output.Count(v.Unnoted, "changed input"))
	}
	return doc.WriteText(w)
}

// WriteText says where the files are.
func (f *Written) WriteText(w io.Writer) error {
	doc := document.New("")
	if last := f.Folders[len(f.Folders)-1]; len(f.Folders) == 1 {
		doc.Paragraphf("%s: the day's files are in %s.", f.Index, last)
	} else {
		doc.Paragraphf("%s: the files of %d days are in %s to %s.", f.Index, len(f.Folders), f.Folders[0], last)
	}
	return doc.WriteText(w)
}
