package output

import (
	"io"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter"
)

// WeightPlaces is the number of decimals in a written weight.
const WeightPlaces = 12

// Levels writes levels.csv.
type Levels struct{ *CSV }

// NewLevels starts the table.
func NewLevels(w io.Writer) Levels {
	return Levels{NewCSV(w, "date", "variant", "level", "divisor", "status")}
}

// Add adds a day's levels.
func (t Levels) Add(day date.Date, levels []interpreter.Level) {
	for _, l := range levels {
		t.Date(day).Text(l.Variant).Fixed(l.Value, l.Places).Optional(l.Divisor).Plain(Status(l)).EndRow()
	}
}

// Status returns "official" or "disrupted".
func Status(l interpreter.Level) string {
	if l.Disrupted {
		return "disrupted"
	}
	return "official"
}

// Reviews writes reviews.csv.
type Reviews struct{ *CSV }

// NewReviews starts the table.
func NewReviews(w io.Writer) Reviews {
	return Reviews{NewCSV(w, "selection_date", "effective_date", "review", "id", "weight")}
}

// Add adds a review's members.
func (t Reviews) Add(r *interpreter.Review) {
	for _, m := range r.Members {
		t.Date(r.Selection).Date(r.Effective).Text(r.Name).Text(string(m.ID)).Fixed(m.Weight, WeightPlaces).EndRow()
	}
}

// Events writes events.csv.
type Events struct{ *CSV }

// NewEvents starts the table.
func NewEvents(w io.Writer) Events {
	return Events{NewCSV(w, "date", "variant", "id", "event", "rule", "clause", "stage", "quantity", "before", "after", "note")}
}

// Add adds an event.
func (t Events) Add(e *interpreter.Event) {
	t.Date(e.Date).Text(e.Variant).Text(string(e.ID)).Plain(string(e.Kind))
	if e.Rule != nil {
		t.Text(e.Rule.Name).Text(e.Rule.Clause)
	} else {
		t.Plain("").Plain("")
	}
	if t.Plain(string(e.Stage)).Plain(string(e.Quantity)); e.Quantity != "" {
		t.Number(e.Before).Number(e.After)
	} else {
		t.Plain("").Plain("")
	}
	t.Text(e.Note).EndRow()
}

// Holdings writes holdings.csv. Cash is a row with no id.
type Holdings struct{ *CSV }

// NewHoldings starts the table.
func NewHoldings(w io.Writer) Holdings {
	return Holdings{NewCSV(w, "date", "variant", "id", "shares", "price", "weight", "currency", "fx_rate", "accrued_interest", "coupon_due", "value")}
}

// Add adds a day's portfolios.
func (t Holdings) Add(day date.Date, portfolios []interpreter.Portfolio) {
	for _, p := range portfolios {
		for _, h := range p.Holdings {
			t.Date(day).Text(p.Variant).Text(string(h.ID)).Number(h.Shares).Number(h.Price).Fixed(h.Weight, WeightPlaces).
				Text(string(h.Currency)).Number(h.Rate).Number(h.Accrued).Number(h.CouponDue).Number(num.Keep(h.Value)).EndRow()
		}
		if !p.Cash.IsZero() && p.Value.IsPositive() {
			t.Date(day).Text(p.Variant).Plain("").Number(num.Keep(p.Cash)).Plain("1").Fixed(num.Div(p.Cash, p.Value), WeightPlaces).
				Text(string(p.Currency)).Plain("1").Plain("0").Plain("0").Number(num.Keep(p.Cash)).EndRow()
		}
	}
}
