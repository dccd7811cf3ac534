package explain

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/rules"
)

// published is the change between the two levels as they are published.
func (m *Move) published() decimal.Decimal {
	return m.Level.Round(m.Places).Sub(m.Previous.Round(m.Places))
}

func (m *Move) direction() string {
	change, way := m.published(), "up"
	if change.IsZero() {
		return "unchanged from"
	} else if change.IsNegative() {
		way = "down"
	}
	if !m.Previous.IsPositive() {
		return way + " from"
	}
	return fmt.Sprintf("%s %s (%s) from", way, document.Fixed(change.Abs(), m.Places), document.Percent(num.Div(m.Change.Abs(), m.Previous), 2))
}

// moveTable writes rows of points, and keeps their total as printed, so that the column adds up for a reader too.
type moveTable struct {
	*document.Table
	places  int32
	printed decimal.Decimal
}

func (t *moveTable) row(points decimal.Decimal, cause string, figures ...string) {
	t.printed = t.printed.Add(points.Round(t.places))
	t.Row(slices.Concat([]string{cause}, figures, make([]string, 4-len(figures)), []string{t.points(points)})...)
}

func (t *moveTable) points(points decimal.Decimal) string {
	return document.Signed(document.Fixed(points, t.places))
}

func (m *Move) tabulate(d *document.Document, today date.Date, inFull bool) {
	const extraPlaces = 2
	if m.Of != "" {
		d.Paragraphf("It is calculated from %s, whose members and events are shown in its own points.", m.Of)
	}
	t := &moveTable{places: m.Places + extraPlaces, Table: d.Table(document.Left("Cause"), document.Right("Weight"),
		document.Right("Opened at"), document.Right("Close"), document.Right("Change"), document.Right("Points"))}
	m.addMembers(t, inFull)
	m.addEvents(t, today, inFull)
	if rounding := m.published().Sub(t.printed); !rounding.IsZero() {
		t.row(rounding, "rounding")
	}
	t.Total("change in the published level", "", "", "", "", t.points(m.published()))
}

// pricePoints is the part of a member's points that its own price made.
func (m *MemberMove) pricePoints() decimal.Decimal { return m.Points.Sub(m.Interest).Sub(m.Currency) }

func (m *Move) addMembers(t *moveTable, inFull bool) {
	members := slices.Clone(m.Members)
	slices.SortStableFunc(members, func(a, b MemberMove) int { return b.pricePoints().Abs().Cmp(a.pricePoints().Abs()) })
	shown := len(members)
	if !inFull && shown > mostRows+1 {
		shown = mostRows
	}
	var interest, currency, others, othersWeight decimal.Decimal
	for i, member := range members {
		if interest, currency = interest.Add(member.Interest), currency.Add(member.Currency); i >= shown {
			others, othersWeight = others.Add(member.pricePoints()), othersWeight.Add(member.Weight)
			continue
		}
		change := ""
		if member.From.IsPositive() {
			change = document.Signed(document.Percent(num.Div(member.Close.Sub(member.From), member.From), 2))
		}
		t.row(member.pricePoints(), string(member.ID), document.Percent(member.Weight, 2), price(member.From), price(member.Close), change)
	}
	if rest := len(members) - shown; rest > 0 {
		t.row(others, fmt.Sprintf("the other %d members", rest), document.Percent(othersWeight, 2))
	}
	if !interest.IsZero() {
		t.row(interest, "interest accrued")
	}
	if !currency.IsZero() {
		t.row(currency, "exchange rates")
	}
}

// addEvents gives each event a row, except that a short table gives one to many that are alike.
func (m *Move) addEvents(t *moveTable, today date.Date, inFull bool) {
	const few = 5
	alike := map[string][]decimal.Decimal{}
	for _, e := range m.Events {
		alike[m.cause(e, today)] = append(alike[m.cause(e, today)], e.Points)
	}
	for _, e := range m.Events {
		switch cause := m.cause(e, today); {
		case alike[cause] == nil:
		case inFull || len(alike[cause]) <= few:
			t.row(e.Points, joined(": ", string(e.ID), cause))
		default:
			t.row(num.Total(alike[cause]), fmt.Sprintf("%d members: %s", len(alike[cause]), cause))
			delete(alike, cause)
		}
	}
}

func (m *Move) cause(e EventMove, today date.Date) string {
	what := kindWords(e.Kind)
	kind, _ := action.ParseKind(string(e.Kind))
	switch lostDividend := kind.IsDividend() && e.Points.IsNegative(); {
	case e.Kind == ownFormula:
		return "the formula of " + e.Rule.String()
	case e.Kind == dividendRates:
		return "exchange rates on dividends not yet reinvested"
	case e.Date != today:
		return fmt.Sprintf("removed after the close of %s at a decided price", e.Date)
	case e.Kind == interpreter.Coupon:
		return "coupon paid, and the day's interest"
	case e.Kind == interpreter.Matured:
		return "repaid at maturity"
	case lostDividend && m.returns == rules.PriceReturns && kind == action.Dividend:
		return "dividend, which a price index does not reinvest"
	case lostDividend && m.returns == rules.NetReturns:
		what += ", the part lost to tax"
	case lostDividend:
		what += ", the part not reinvested"
	case kind.IsDividend() && e.Points.IsPositive():
		what += ", reinvested in shares that are rounded up"
	}
	return what + inBrackets(clauseOf(e.Rule))
}

// price writes two to four decimals, or more for a very small price.
func price(p decimal.Decimal) string {
	rounded := p.Round(4)
	if p.Abs().LessThan(num.One.Shift(-1)) && !p.IsZero() {
		return document.Number(p)
	} else if rounded.Equal(p.Round(2)) {
		return document.Fixed(p, 2)
	}
	return document.Exact(rounded)
}
