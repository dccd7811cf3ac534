package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Happening is the events of one cause on one day, taken together.
type Happening struct {
	Date date.Date `json:"date"`
	// Until is the last of Times days in a row of happenings that are alike.
	Until   date.Date             `json:"until,omitzero"`
	Times   int                   `json:"times,omitempty"`
	Stage   interpreter.Stage     `json:"stage"`
	ID      market.ID             `json:"id,omitempty"`
	Kind    interpreter.EventKind `json:"event"`
	Rule    *funnel.Rule          `json:"rule,omitempty"`
	Note    string                `json:"note,omitempty"`
	Effects []Effect              `json:"effects,omitempty"`
	// Evidence is what a condition saw.
	Evidence []*rules.Reading `json:"evidence,omitempty"`
}

// Effect is a change in one quantity.
type Effect struct {
	Quantity interpreter.Quantity `json:"quantity"`
	Before   decimal.Decimal      `json:"before"`
	After    decimal.Decimal      `json:"after"`
}

func happeningOf(e *interpreter.Event) Happening {
	h := Happening{Date: e.Date, Stage: e.Stage, ID: e.ID, Kind: e.Kind, Rule: funnel.Cite(e.Rule), Note: e.Note}
	if e.Quantity != "" {
		h.Effects = []Effect{{e.Quantity, e.Before, e.After}}
	}
	if e.Verdict != nil {
		h.Evidence = e.Verdict.Evidence
	}
	return h
}

var kindNames = map[interpreter.EventKind]string{
	"spin_off": "spin-off", "rights": "rights issue", "flat": "trades flat", "funge": "merged into another tranche", "price": "price set",
	interpreter.Dropped: "dropped from a selection", interpreter.Succeeded: "chosen as a successor", interpreter.Rebalanced: "rebalancing",
	interpreter.Stopped: "phase-in stopped", interpreter.Left: "removal", interpreter.Joined: "addition",
	interpreter.Reweighted: "reweighting after a removal", interpreter.Spread: "proceeds reinvested across the index",
	interpreter.Released: "end of a temporary holding", interpreter.Decided: "committee decision", interpreter.Lacking: "value missing",
	interpreter.EventKind(rules.Matched): "condition met",
}

func kindWords(kind interpreter.EventKind) string {
	return cmp.Or(kindNames[kind], strings.ReplaceAll(string(kind), "_", " "))
}

// noteWords puts a note that is an action's type in plain words.
func noteWords(note string) string {
	if slices.Contains(action.KindNames(), note) {
		return kindWords(interpreter.EventKind(note))
	}
	return note
}

func stageWords(stage interpreter.Stage) string {
	return map[interpreter.Stage]string{interpreter.AtOpen: "at the open", interpreter.AtClose: "at the close", interpreter.AfterClose: "after the close"}[stage]
}

// clauseOf cites a rule in few words, or returns "".
func clauseOf(rule *funnel.Rule) string {
	switch {
	case rule == nil:
		return ""
	case rule.Clause != "":
		return "clause " + rule.Clause
	case rule.Implicit:
		return "default treatment"
	}
	return rule.Label()
}

func inBrackets(text string) string {
	if text == "" {
		return ""
	}
	return " (" + text + ")"
}

// joined puts a separator between those of the texts that are not empty.
func joined(separator string, texts ...string) string {
	var kept []string
	for _, text := range texts {
		if text != "" {
			kept = append(kept, text)
		}
	}
	return strings.Join(kept, separator)
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// sentence tells a happening as a note on the day, for the securities named if any.
func (h *Happening) sentence(ids string) string {
	what := capitalised(kindWords(h.Kind))
	if ids != "" {
		what += " for " + ids
	} else if h.Kind != interpreter.Amended && h.Kind != interpreter.Warning {
		what += " " + stageWords(h.Stage)
	}
	if h.Rule != nil {
		what += ", by " + h.Rule.String()
	}
	return strings.TrimRight(joined(": ", what, h.Note), ". ") + "."
}

// detail tells what a happening did to one security.
func (h *Happening) detail(formula rules.Formula) string {
	parts := []string{noteWords(h.Note)}
	if h.Kind == interpreter.EventKind(rules.Matched) {
		parts = append(parts, findings(h.Evidence))
	}
	for _, e := range h.Effects {
		name := string(e.Quantity)
		before, after := document.Apart(e.Before, e.After)
		switch {
		case e.Quantity == interpreter.Cash:
			parts = append(parts, fmt.Sprintf("paid %s into cash", document.Number(e.After.Sub(e.Before))))
			continue
		case e.Quantity == interpreter.Price:
			before, after = price(e.Before), price(e.After)
		case formula == rules.BondFormula:
			name = "face amount"
		}
		parts = append(parts, fmt.Sprintf("%s from %s to %s", name, before, after))
	}
	return joined("; ", parts...)
}
