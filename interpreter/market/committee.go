package market

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
)

// disruption is a security's on a date, or the whole market's with NoSecurity.
type disruption struct {
	date     date.Date
	security Security
}

// Disrupted reports whether the disruptions table lists a day for a security or
// for the whole market.
func (m *Market) Disrupted(s Security, day date.Date) bool {
	return m.disruptions[disruption{day, s}] || m.MarketDisrupted(day)
}

// MarketDisrupted reports whether the whole market was disrupted on a day.
func (m *Market) MarketDisrupted(day date.Date) bool {
	return m.disruptions[disruption{day, NoSecurity}]
}

// DecisionKind is what a committee decided.
type DecisionKind uint8

// The kinds of decision.
const (
	// Exclude and Include put a security out of, or in, the next selection.
	Exclude DecisionKind = iota
	Include
	// Remove takes it out after the day's close; Replace gives its value to a successor.
	Remove
	Replace
	// Keep overrules the ending or monitor that would remove it that day.
	Keep
	// Price sets its close that day.
	Price
)

var decisionNames = []string{"exclude", "include", "remove", "replace", "keep", "price"}

func (k DecisionKind) String() string {
	if k > Price {
		return ""
	}
	return decisionNames[k]
}

// Decision is a row of the decisions table. Its ids need not be securities.
type Decision struct {
	Date date.Date
	ID   ID
	Kind DecisionKind
	// Price is set for Price, and may be for Remove.
	Price decimal.NullDecimal
	// Successor is set for Replace.
	Successor ID
	// Index names the one index that the decision is for; "" means every index.
	Note, Index string
	Place       Place
}

// Decisions returns the committee's decisions by date, id, kind and index.
// Callers must not change the slice.
func (m *Market) Decisions() []Decision { return m.decisions }
