// Package funnel says how each review got from the universe to its members:
// how many names each rule left out, and which rule decided about each name.
// Start with [Recorder].
package funnel

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Funnel is one selection.
type Funnel struct {
	Review    string    `json:"review"`
	Selection date.Date `json:"selection"`
	Effective date.Date `json:"effective"`
	// Securities is how many the data has, which is where the steps start.
	Securities int    `json:"securities"`
	Steps      []Step `json:"steps"`
	// Fates has every security of the data, in order of id.
	Fates []Fate `json:"-"`
}

// Stage is the part of a review that a step belongs to.
type Stage string

// The stages, in order. The last three are steps only where they change something.
const (
	Universe  Stage = "universe"
	Selecting Stage = "selection"
	// Dropping is for selected names that could no longer be bought.
	Dropping Stage = "dropped"
	// Weighing is for selected names that got no weight.
	Weighing Stage = "weighting"
	// Adding is for successors, spun-off companies and the security that takes a remainder.
	Adding Stage = "added"
)

// Step is one narrowing of the names.
type Step struct {
	Stage Stage `json:"stage"`
	// Rule is nil for the universe.
	Rule *Rule `json:"rule,omitempty"`
	// Lacking is how many of those LeftOut lacked a value.
	LeftOut   int `json:"left_out"`
	Lacking   int `json:"lacking"`
	Added     int `json:"added,omitempty"`
	Remaining int `json:"remaining"`
	// Reasons count the names for which there is more to say than that they failed, commonest first.
	Reasons []Reason `json:"reasons,omitempty"`
}

// Reason is a cause that some of a step's names share.
type Reason struct {
	Text  string `json:"text"`
	Count int    `json:"count"`
}

// Fate is what a review made of one security.
type Fate struct {
	ID market.ID `json:"id"`
	In bool      `json:"in"`
	// Lacking marks a name that is out for want of a value, which Note names.
	Lacking bool `json:"lacking,omitempty"`
	// Stage is where it was last decided.
	Stage Stage `json:"stage"`
	// Rule put the name out, or is the last ranking, tier or limit that took it.
	// It is nil where the universe or the committee decided, or there are only screens to pass.
	Rule *Rule  `json:"rule,omitempty"`
	Note string `json:"note,omitempty"`
	// Rank is its place among Ranked names under Rule, of which Places are taken (0 for no fixed number).
	Rank   int32 `json:"rank,omitempty"`
	Ranked int32 `json:"ranked,omitempty"`
	Places int32 `json:"places,omitempty"`
}

// Fate returns what became of a security, and false if the data does not have it.
func (f *Funnel) Fate(id market.ID) (Fate, bool) {
	if fate := f.find(id); fate != nil {
		return *fate, true
	}
	return Fate{ID: id, Note: "not in the data"}, false
}

func (f *Funnel) find(id market.ID) *Fate {
	if at, found := slices.BinarySearchFunc(f.Fates, id, func(fate Fate, id market.ID) int { return cmp.Compare(fate.ID, id) }); found {
		return &f.Fates[at]
	}
	return nil
}

// Remaining is how many names are in after the last step.
func (f *Funnel) Remaining() int {
	if len(f.Steps) == 0 {
		return f.Securities
	}
	return f.Steps[len(f.Steps)-1].Remaining
}

// Rule is a rule as an explanation cites it.
type Rule rules.Rule

// Cite returns the rule for citing, or nil for nil.
func Cite(rule *rules.Rule) *Rule { return (*Rule)(rule) }

// Label returns the type and name, as `screen "large_cap"`, or "" for nil.
func (r *Rule) Label() string {
	if r == nil {
		return ""
	}
	return r.Block.Name()
}

// Source returns the clause, "default" for a rule that the spec does not state, or "".
func (r *Rule) Source() string {
	switch {
	case r == nil:
		return ""
	case r.Clause == "" && r.Implicit:
		return "default"
	}
	return r.Clause
}

// String returns the rule with its clause, as `screen "large_cap" (clause 2.1)`, or "" for nil.
func (r *Rule) String() string {
	switch {
	case r == nil || r.Source() == "":
		return r.Label()
	case r.Clause == "":
		return r.Label() + " (a default)"
	}
	return fmt.Sprintf("%s (clause %s)", r.Label(), r.Clause)
}

// MarshalJSON writes the type, name and clause.
func (r *Rule) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Type    string `json:"type"`
		Name    string `json:"name"`
		Clause  string `json:"clause,omitempty"`
		Default bool   `json:"default,omitempty"`
	}{r.Type, r.Name, r.Clause, r.Implicit})
}
