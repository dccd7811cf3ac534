package interpreter

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Portfolio is what one variant holds.
type Portfolio struct {
	Variant  string
	Holdings []Holding
	// Cash and Value, which includes it, are in Currency.
	Currency    market.Currency
	Cash, Value decimal.Decimal
	// Divisor turns Value into the level. It is 1 under the shares formula.
	Divisor decimal.Decimal
}

// Holding is one security in a portfolio.
type Holding struct {
	ID market.ID
	// Shares is a bond's face amount.
	Shares decimal.Decimal
	// Price is in Currency, one of which costs Rate. A bond's is clean, per 100 of face.
	Price    decimal.Decimal
	Currency market.Currency
	Rate     decimal.Decimal
	// Accrued and CouponDue are a bond's interest, and the coupon that it is owed ex-dividend.
	Accrued, CouponDue decimal.Decimal
	Value, Weight      decimal.Decimal
}

// Portfolios returns what each variant with holdings holds now: after [Index.Open]
// at the adjusted previous closes, and after [Index.Close] or [Index.Step] at the day's.
func (x *Index) Portfolios() ([]Portfolio, error) {
	defer x.silenced()()
	var all []Portfolio
	for _, b := range x.held() {
		due := x.dividendsDue(b)
		portfolio := Portfolio{Variant: b.Variant, Currency: b.variant.Currency, Cash: b.totalCash().Add(due), Value: x.value(b).Add(due), Divisor: x.formula.divisor(b)}
		portfolio.Holdings = slices.Grow(portfolio.Holdings, len(b.Positions))
		for _, p := range b.Positions {
			h := Holding{ID: p.ID, Shares: p.Shares, Price: p.Price.Decimal(), Currency: x.currencies[p.currency], Rate: x.rate(b, p.currency), Value: x.worthOf(b, p)}
			if h.Accrued, h.CouponDue = x.interestOn(b, p, x.interestDay); portfolio.Value.IsPositive() {
				h.Weight = num.Div(h.Value, portfolio.Value)
			}
			portfolio.Holdings = append(portfolio.Holdings, h)
		}
		all = append(all, portfolio)
	}
	return all, x.err
}

// silenced turns events off until the function that it returns is called, so that looking changes no log.
func (x *Index) silenced() func() {
	listen := x.options.Listen
	x.options.Listen = nil
	return func() { x.options.Listen = listen }
}

// members returns what any variant holds, in order, less the positions that skip is true of.
func (x *Index) members(skip func(*position) bool) []market.Security {
	var members []market.Security
	for _, b := range x.held() {
		for _, p := range b.Positions {
			if skip == nil || !skip(p) {
				members = append(members, p.security)
			}
		}
	}
	slices.Sort(members)
	return slices.Compact(members)
}

func (x *Index) holds(s market.Security) bool {
	return slices.ContainsFunc(x.state.Books, func(b *book) bool { return b.bySecurity[s] != nil })
}

// seenByRules answers the rules' questions about a book.
type seenByRules struct {
	x    *Index
	book *book
	// earlier, if set, has the members of a day that is past, in order.
	earlier *[]market.ID
	total   decimal.NullDecimal
}

func (h *seenByRules) Holds(s market.Security) bool {
	if h.earlier != nil {
		_, held := slices.BinarySearch(*h.earlier, h.x.market.ID(s))
		return held
	}
	return h.book.bySecurity[s] != nil
}

func (h *seenByRules) Weight(s market.Security) decimal.Decimal {
	if !h.total.Valid {
		h.total = decimal.NewNullDecimal(h.x.value(h.book))
	}
	if p := h.book.bySecurity[s]; p != nil && h.total.Decimal.IsPositive() {
		return num.Div(h.x.worthOf(h.book, p), h.total.Decimal)
	}
	return decimal.Zero
}

func (h *seenByRules) TargetWeight(s market.Security) decimal.Decimal {
	if p := h.book.bySecurity[s]; p != nil {
		return p.Target
	}
	return decimal.Zero
}

func (h *seenByRules) UncappedShares(s market.Security) decimal.Decimal {
	switch p := h.book.bySecurity[s]; {
	case p == nil:
		return decimal.Zero
	case p.Factor.IsPositive():
		return num.Div(p.Shares, p.Factor)
	default:
		return p.Shares
	}
}

func (h *seenByRules) HeldSince(s market.Security) date.Date {
	if p := h.book.bySecurity[s]; p != nil {
		return p.Since
	}
	return 0
}

func (h *seenByRules) ParentWeights(day date.Date) (map[market.Security]decimal.Decimal, error) {
	return h.x.parentWeights(day)
}

func (h *seenByRules) PhasingIn() bool { return h.x.day.phasingIn }
