// Package describe writes a spec as a methodology for people to read: its rules
// in order, the defaults that it leaves in force, the data that it needs, its
// coming reviews and its amendments. Start with [Of].
package describe

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/rules"
)

// Description is a methodology as it stands on a day.
type Description struct {
	Index string    `json:"index"`
	Name  string    `json:"name"`
	AsOf  date.Date `json:"as_of"`
	// Files are the spec's own, then those that it takes in, relative to the first.
	Files      []string    `json:"files"`
	Sections   []Section   `json:"sections"`
	Tables     []Table     `json:"tables"`
	Fields     []Field     `json:"fields"`
	Reviews    []Review    `json:"reviews"`
	Amendments []Amendment `json:"amendments"`
}

// Section is the rules on one topic, in the order in which they apply.
type Section struct {
	Title string `json:"title"`
	Rules []Rule `json:"rules"`

	lead string
}

// Rule is a block of the spec, or one that stands in for a block that it leaves out.
type Rule struct {
	Type   string `json:"type"`
	Name   string `json:"name,omitempty"`
	Clause string `json:"clause,omitempty"`
	Note   string `json:"note,omitempty"`
	// Default marks a rule that the spec does not state.
	Default bool `json:"default,omitempty"`
	// File is set for a rule from an included file, and Since for one from an amendment.
	File     string    `json:"file,omitempty"`
	Since    date.Date `json:"since,omitzero"`
	Settings []Setting `json:"settings"`
	// UsedBy names the rules that reach a param or a definition.
	UsedBy []string `json:"used_by,omitempty"`
	Parts  []Rule   `json:"parts,omitempty"`
}

// Setting is an attribute in force.
type Setting struct {
	Name string `json:"name"`
	// Value is empty for a default that has no spelling in the language.
	Value   string `json:"value,omitempty"`
	Default bool   `json:"default,omitempty"`
	// Says is the setting in words, or empty if it adds nothing to the rule.
	Says string `json:"says,omitempty"`

	line document.Line
}

// Review is the days of one coming review.
type Review struct {
	Review    string    `json:"review"`
	Selection date.Date `json:"selection"`
	Weighting date.Date `json:"weighting"`
	Fixing    date.Date `json:"fixing"`
	Effective date.Date `json:"effective"`
	// PhasedUntil is the last day of a phased review.
	PhasedUntil date.Date `json:"phased_until,omitzero"`
	Conditional bool      `json:"conditional,omitempty"`
}

// Amendment is a dated change of the rules.
type Amendment struct {
	From      date.Date `json:"from"`
	Announced date.Date `json:"announced,omitzero"`
	InForce   bool      `json:"in_force"`
	Clause    string    `json:"clause,omitempty"`
	Note      string    `json:"note,omitempty"`
	Changes   []Change  `json:"changes"`
}

// Change is a rule before and after an amendment. One that is added has no Before, and one that is repealed no After.
type Change struct {
	Before *Rule `json:"before,omitempty"`
	After  *Rule `json:"after,omitempty"`
}

// topics put every type of block that bears on the index in a section. Where
// the spec has no block of the type otherwise, one with its defaults is shown.
var topics = []struct {
	title, lead string
	types       []string
	otherwise   string
}{
	{title: "The index", types: []string{"index", "calendar"}},
	{title: "Terms", lead: "The rules below use these names.", types: []string{"param", "define"}},
	{title: "Selection", types: []string{"parent", "component", "screen", "select"},
		lead: "The steps run in this order, each on the names that the one before leaves. A name that lacks a value for a step is left out and reported."},
	{title: "Weights", types: []string{"weight"}},
	{title: "Reviews", types: []string{"review"},
		lead: "Changes are made after the close of the effective day, unless they are phased in. A selected name that ends before then is dropped."},
	{title: "Between reviews", types: []string{"monitor", "leavers"}, otherwise: "leavers"},
	{title: "Corporate actions", types: []string{"action"},
		lead: "The first rule that matches an action applies. Unless a rule says otherwise, it is for every variant, and applies at the open of the action's date."},
	{title: "The level", types: []string{"calculation", "variant", "carry"}, otherwise: "calculation"},
	{title: "Daily checks", types: []string{"checks"}, otherwise: "checks", lead: "A daily close that fails one of these waits until someone accepts it."},
	{title: "Corrections", types: []string{"correction"}, lead: "The first rule that matches an error applies."},
	{title: "Levels during the day", types: []string{"live"}, otherwise: "live"},
}

// reader reads the blocks of one edition.
type reader struct {
	plan    *rules.Plan
	edition *rules.Edition
}

// Of describes the rules in force on a day. The reviews are those to list as coming.
func Of(plan *rules.Plan, day date.Date, reviews []Review) *Description {
	r := reader{plan, plan.On(day)}
	d := &Description{Index: plan.ID, Name: cmp.Or(plan.Name, plan.ID), AsOf: day, Reviews: append([]Review{}, reviews...),
		Tables: tablesOf(plan), Fields: r.fields(), Amendments: []Amendment{}}
	for _, source := range plan.Spec.Sources {
		d.Files = append(d.Files, r.relative(source))
	}
	for _, topic := range topics {
		section := Section{Title: topic.title, lead: topic.lead}
		for _, b := range dsl.OfType(r.edition.Blocks, topic.types...) {
			section.Rules = append(section.Rules, r.rule(b))
		}
		if topic.otherwise != "" && len(dsl.OfType(r.edition.Blocks, topic.otherwise)) == 0 {
			section.Rules = append(section.Rules, r.defaultRule(r.edition.Block(topic.otherwise)))
		}
		if section.Rules = r.complete(topic.types[0], section.Rules); len(section.Rules) > 0 {
			d.Sections = append(d.Sections, section)
		}
	}
	for i, e := range plan.Editions[1:] {
		d.Amendments = append(d.Amendments, amendmentOf(reader{plan, plan.Editions[i]}, reader{plan, e}, day))
	}
	return d
}

// complete adds to a topic's rules those that no block states, and puts first what applies first.
func (r reader) complete(topic string, stated []Rule) []Rule {
	first := func(types ...string) {
		slices.SortStableFunc(stated, func(a, b Rule) int { return slices.Index(types, b.Type) - slices.Index(types, a.Type) })
	}
	switch topic {
	case "parent":
		first("parent", "component")
		return append([]Rule{r.universe()}, stated...)
	case "action":
		return append(stated, r.usualActionRules()...)
	case "correction":
		if !slices.ContainsFunc(dsl.OfType(r.edition.Blocks, topic), coversEveryError) {
			return append(stated, otherErrors())
		}
	case "index", "calculation", "param", "monitor":
		first(topic)
	}
	return stated
}

func (r reader) relative(source *dsl.Source) string {
	path, err := filepath.Rel(filepath.Dir(r.plan.Spec.Sources[0].Path), source.Path)
	if err != nil {
		path = source.Path
	}
	return filepath.ToSlash(path)
}

func (r reader) rule(b *dsl.Block) Rule {
	rule := r.part(b)
	if source := b.Range.Source; source != r.plan.Spec.Sources[0] && slices.Contains(r.plan.Spec.Sources, source) {
		rule.File = r.relative(source)
	}
	for _, e := range r.plan.Editions[1:] {
		if slices.Contains(e.Amendment.Blocks, b) {
			rule.Since = e.From
		}
	}
	if b.Type == "param" || b.Type == "define" {
		rule.UsedBy = r.usersOf(b.Label)
	}
	return rule
}

func (r reader) part(b *dsl.Block) Rule {
	rule := Rule{Type: b.Type, Name: b.Label, Clause: b.Get("clause").Text, Note: oneLine(b.Get("note").Text), Settings: r.settings(b)}
	for _, nested := range b.Blocks {
		rule.Parts = append(rule.Parts, r.part(nested))
	}
	if b.Type == "weight" { // Bounds outside any stage come last.
		slices.SortStableFunc(rule.Parts, func(x, y Rule) int {
			return slices.Index([]string{"stage"}, y.Type) - slices.Index([]string{"stage"}, x.Type)
		})
	}
	return rule
}

func (r reader) defaultRule(b *dsl.Block) Rule {
	rule := r.part(b)
	rule.Default = true
	return rule
}

// usersOf names the rules that reach a param, a definition or a field.
func (r reader) usersOf(name string) []string {
	var users []string
	for _, rule := range r.edition.Rules {
		if rule.Type != "define" && slices.Contains(rule.Uses, name) && !slices.Contains(users, rule.String()) {
			users = append(users, rule.String())
		}
	}
	return users
}

func amendmentOf(before, after reader, day date.Date) Amendment {
	b := after.edition.Amendment
	a := Amendment{From: after.edition.From, Announced: b.Get("announced").Date, InForce: after.edition.From <= day,
		Clause: b.Get("clause").Text, Note: oneLine(b.Get("note").Text), Changes: []Change{}}
	for _, old := range before.edition.Blocks {
		if !slices.ContainsFunc(after.edition.Blocks, old.IsNamesake) && !slices.Contains(after.edition.Blocks, old) {
			repealed := before.part(old)
			a.Changes = append(a.Changes, Change{Before: &repealed})
		}
	}
	for _, block := range b.Blocks {
		now := after.part(block)
		change := Change{After: &now}
		if at := slices.IndexFunc(before.edition.Blocks, block.IsNamesake); at >= 0 {
			old := before.part(before.edition.Blocks[at])
			change.Before = &old
		}
		a.Changes = append(a.Changes, change)
	}
	return a
}
