package explain

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Move is one variant's change from the business day before. The points of its
// members and events, and its rounding, add up to exactly Change.
type Move struct {
	Variant string `json:"variant"`
	// Of is the variant that a derived one follows. It then has that one's members and events, in its own points.
	Of string `json:"of,omitempty"`
	// Previous and Level are unrounded, and published with Places decimals.
	Previous decimal.Decimal `json:"previous_level"`
	Level    decimal.Decimal `json:"level"`
	Places   int32           `json:"places"`
	Change   decimal.Decimal `json:"change"`
	// Members are in order of the size of their points.
	Members []MemberMove `json:"members"`
	Events  []EventMove  `json:"events"`
	// Rounding is what the rounding of shares, prices and divisors did.
	Rounding decimal.Decimal `json:"rounding"`

	returns rules.Returns
}

// MemberMove is what one member's own day did to the level.
type MemberMove struct {
	ID market.ID `json:"id"`
	// Weight and From, the previous close, are after the open's actions.
	Weight decimal.Decimal `json:"weight"`
	From   decimal.Decimal `json:"from"`
	Close  decimal.Decimal `json:"close"`
	Points decimal.Decimal `json:"points"`
	// Interest and Currency are the parts of Points that a bond accrued, and that an exchange rate made.
	Interest decimal.Decimal `json:"interest,omitzero"`
	Currency decimal.Decimal `json:"currency,omitzero"`
}

// EventMove is what an action, a decision or a formula did to the level.
type EventMove struct {
	// Date is the day before's for a removal after that close, which shows in this day's level.
	Date   date.Date             `json:"date"`
	ID     market.ID             `json:"id,omitempty"`
	Kind   interpreter.EventKind `json:"event"`
	Rule   *funnel.Rule          `json:"rule,omitempty"`
	Points decimal.Decimal       `json:"points"`
}

// The causes of a move that are no event of the interpreter's.
const (
	ownFormula    interpreter.EventKind = "formula"
	dividendRates interpreter.EventKind = "dividend_exchange_rate"
)

// dayAccount is what the moves of a day are worked out from.
type dayAccount struct {
	today    date.Date
	previous interpreter.Day
	levels   []interpreter.Level
	// lastClose, open and close are the portfolios at the previous close, after the open, and at the close.
	lastClose, open, close []interpreter.Portfolio
	impacts                []interpreter.Impact
	// exits are the prices that leavers were given after the previous close.
	exits []interpreter.Event
	// priceUnit is how many quoted prices one share is worth: a hundredth for a bond.
	priceUnit decimal.Decimal
}

func (a *dayAccount) moves(plan *rules.Plan) []Move {
	var moves []Move
	for i, v := range plan.Variants {
		m := Move{Variant: v.Name, Previous: a.previous.Levels[i].Value, Level: a.levels[i].Value, Places: a.levels[i].Places, Members: []MemberMove{}, Events: []EventMove{}, returns: v.Returns}
		if m.Change = m.Level.Sub(m.Previous); v.Of != nil {
			m.follow(&moves[slices.Index(plan.Variants, v.Of)], EventMove{Date: a.today, Kind: ownFormula, Rule: funnel.Cite(v.Rule)})
		} else {
			a.addExits(&m)
			a.addHoldings(&m)
		}
		m.Rounding = m.Change.Sub(m.explained())
		moves = append(moves, m)
	}
	return moves
}

func (m *Move) explained() decimal.Decimal {
	total := decimal.Zero
	for _, member := range m.Members {
		total = total.Add(member.Points)
	}
	for _, e := range m.Events {
		total = total.Add(e.Points)
	}
	return total
}

// follow gives a derived variant the underlying's return, part by part, and its own formula the rest.
func (m *Move) follow(underlying *Move, formula EventMove) {
	m.Of, m.returns, formula.Points = underlying.Variant, underlying.returns, m.Change
	if underlying.Previous.IsPositive() {
		scaled := func(points decimal.Decimal) decimal.Decimal {
			return num.MulDiv(points, m.Previous, underlying.Previous)
		}
		for _, member := range underlying.Members {
			member.Points, member.Interest, member.Currency = scaled(member.Points), scaled(member.Interest), scaled(member.Currency)
			m.Members = append(m.Members, member)
		}
		for _, e := range underlying.Events {
			e.Points = scaled(e.Points)
			m.Events = append(m.Events, e)
		}
		formula.Points = num.Keep(m.Change.Sub(scaled(underlying.Change)))
	}
	m.Events = append(m.Events, formula)
}

func portfolioOf(portfolios []interpreter.Portfolio, variant string) *interpreter.Portfolio {
	return &portfolios[slices.IndexFunc(portfolios, func(p interpreter.Portfolio) bool { return p.Variant == variant })]
}

func holdingOf(p *interpreter.Portfolio, id market.ID) *interpreter.Holding {
	if at, held := slices.BinarySearchFunc(p.Holdings, id, func(h interpreter.Holding, id market.ID) int { return cmp.Compare(h.ID, id) }); held {
		return &p.Holdings[at]
	}
	return nil
}

func (a *dayAccount) addExits(m *Move) {
	before := portfolioOf(a.lastClose, m.Variant)
	for _, e := range a.exits {
		if h := holdingOf(before, e.ID); e.Variant == m.Variant && h != nil {
			gain := e.After.Sub(e.Before).Mul(h.Shares).Mul(h.Rate).Mul(a.priceUnit)
			m.Events = append(m.Events, EventMove{e.Date, e.ID, e.Kind, funnel.Cite(e.Rule), num.Div(gain, before.Divisor)})
		}
	}
}

func (a *dayAccount) addHoldings(m *Move) {
	interest := map[market.ID]decimal.Decimal{}
	for _, impact := range a.impacts {
		if impact.Variant == m.Variant && impact.Kind == "" {
			interest[impact.ID] = impact.Points
		} else if impact.Variant == m.Variant {
			m.Events = append(m.Events, EventMove{a.today, impact.ID, impact.Kind, funnel.Cite(impact.Rule), impact.Points})
		}
	}
	// Nothing is bought or sold between the open and the close.
	opened, closed := portfolioOf(a.open, m.Variant), portfolioOf(a.close, m.Variant)
	for i, from := range opened.Holdings {
		to := closed.Holdings[i]
		member := MemberMove{ID: from.ID, Weight: from.Weight, From: from.Price, Close: to.Price, Interest: interest[from.ID]}
		member.Points = num.Keep(num.Div(to.Value.Sub(from.Value), closed.Divisor).Add(member.Interest))
		if !to.Rate.Equal(from.Rate) {
			member.Currency = num.MulDiv(to.Value, to.Rate.Sub(from.Rate), to.Rate.Mul(closed.Divisor))
		}
		m.Members = append(m.Members, member)
	}
	slices.SortStableFunc(m.Members, func(a, b MemberMove) int { return b.Points.Abs().Cmp(a.Points.Abs()) })
	if change := closed.Cash.Sub(opened.Cash); !change.IsZero() {
		m.Events = append(m.Events, EventMove{Date: a.today, Kind: dividendRates, Points: num.Div(change, closed.Divisor)})
	}
}
