package interpreter

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// fixShares turns weights into shares at the fixing day's closes. The shares
// formula needs that only for their proportions, and only ahead of the effective day.
func (x *Index) fixShares(p *pendingReview) {
	if !x.formula.sharesAreFree() && p.Fixing == p.Effective {
		return
	}
	view, notional := x.view(p.Fixing, p.Effective), x.plan.On(p.Fixing).Calculation.Notional
	for i := range p.Targets {
		t := &p.Targets[i]
		if unit := x.targetUnitValue(view, p.Fixing, t); x.err == nil {
			t.Shares = x.fixingPlaces().Round(num.MulDiv(t.Weight, notional, unit))
		}
	}
	p.SharesOf = p.Fixing
}

func (x *Index) fixingPlaces() rules.Places {
	if x.formula.sharesAreFree() {
		return x.edition.Calculation.Shares
	}
	return rules.Unrounded
}

// targetUnitValue is what one share is worth on the view's day, in the index's
// currency. A stock that is held goes at its own price, since it may have no close.
func (x *Index) targetUnitValue(view *rules.View, day date.Date, t *target) decimal.Decimal {
	s, price := x.lookup(t.ID), t.Price
	if p := x.lead().bySecurity[s]; p != nil && day == x.priceDay && p.Price.Sign() > 0 && x.plan.Formula != rules.BondFormula {
		price = decimal.NewNullDecimal(p.Price.Decimal())
	}
	var unit decimal.Decimal
	var err error
	if price.Valid {
		unit, err = x.env.Rate(x.env.CurrencyOf(s), x.plan.Currency, day)
		unit = unit.Mul(price.Decimal)
	} else {
		unit, err = view.UnitValue(s)
	}
	if x.ok(err) && !unit.IsPositive() {
		x.fail(fmt.Errorf("%s cannot be bought on %s at a value of %s", t.ID, day, unit))
	}
	return unit
}

// shareSpinOffs splits the weight of each name that spun a company off after
// one day and up to another, by their values per parent share on the second.
func (x *Index) shareSpinOffs(p *pendingReview, after, day date.Date) {
	if !p.review.ShareSpinOffs || x.err != nil {
		return
	}
	view, parents := x.view(day, p.Effective), len(p.Targets)
	for i := range parents {
		children, units := x.spunOff(view, p.Targets[i], after, day)
		if len(children) == 0 {
			continue
		}
		own := x.targetUnitValue(view, day, &p.Targets[i])
		whole, weight := num.Add(own, num.Total(units)), p.Targets[i].Weight
		for k := 0; k < len(children) && x.err == nil; k++ {
			p.Targets[i].Weight, children[k].Weight = num.MulDiv(weight, own, whole), num.MulDiv(weight, units[k], whole)
			x.note(children[k].ID, cause{Joined, p.review.Rule, "spun off by " + string(p.Targets[i].ID)})
		}
		p.Targets = append(p.Targets, children...)
	}
	p.Targets = merged(p.Targets)
}

// merged puts targets in order of id, and adds up those for one security.
func merged(targets []target) []target {
	slices.SortStableFunc(targets, func(a, b target) int { return cmp.Compare(a.ID, b.ID) })
	for i := len(targets) - 1; i > 0; i-- {
		if first, second := &targets[i-1], targets[i]; first.ID == second.ID {
			first.Weight, first.Shares = num.Add(first.Weight, second.Weight), num.Add(first.Shares, second.Shares)
			targets = slices.Delete(targets, i, i+1)
		}
	}
	return targets
}

// spunOff returns the companies that a parent spun off, and what each is worth per parent share.
func (x *Index) spunOff(view *rules.View, parent target, after, day date.Date) (children []target, units []decimal.Decimal) {
	s := x.lookup(parent.ID)
	for _, a := range x.market.Actions(s) {
		if a.Kind != action.SpinOff || a.Date <= after || a.Date > day || view.Ending(a.Other, day) != "" {
			continue
		}
		child := target{ID: x.market.ID(a.Other), Factor: parent.Factor}
		if _, err := view.Price(a.Other); err != nil {
			child.Price = a.Price
		}
		perShare := num.Div(x.env.Recount(a.Other, a.New, a.Date, day), x.env.Recount(s, a.Old, a.Date, day))
		child.Shares = num.Mul(parent.Shares, perShare)
		children, units = append(children, child), append(units, perShare.Mul(x.targetUnitValue(view, day, &child)))
	}
	return children, units
}

// takeEffect makes a review's composition the index's, at today's closes.
func (x *Index) takeEffect(p *pendingReview) {
	if fixed := !p.SharesOf.IsZero(); fixed {
		for i, t := range p.Targets {
			p.Targets[i].Shares = x.recounted(p, t)
		}
		x.shareSpinOffs(p, p.SharesOf, x.today)
	}
	x.warnOfReturns(p)
	view, why := x.view(x.today, x.today), cause{kind: Rebalanced, rule: cmp.Or(p.review.Rule, x.edition.Weighting.Rule)}
	for _, b := range x.held() {
		d := &dealing{book: b, why: why}
		if x.begin(d); x.Date().IsZero() {
			d.before = b.worth
		}
		x.takeCash(b, why, func(cash) bool { return true })
		for _, held := range b.Positions {
			x.thaw(held, view, p.review.Selects)
		}
		x.recompose(d, view, p.Targets, nil, x.sizer(b, view, p))
	}
	if x.day.Review, x.state.Phase = p.record(), nil; p.review.Selects {
		x.state.Barred = nil
	}
}

// recounted follows a target's shares through the share-count changes since they were fixed.
// Given shares pass over those that the spec would not follow in a member, as in a price-weighted index.
func (x *Index) recounted(p *pendingReview, t target) decimal.Decimal {
	shares, given := t.Shares, x.plan.On(p.Weighting).Weighting.ByShares
	for _, a := range x.market.Actions(x.lookup(t.ID)) {
		if a.Date <= p.SharesOf || a.Date > x.today || !a.Kind.ChangesShareCount() {
			continue
		}
		handling, err := x.openView(x.lead()).Handle(a, x.lead().variant)
		if x.ok(err) && (!given || !handling.Ignore && (handling.Received != rules.Sell || handling.Proceeds == rules.IntoSecurity)) {
			shares = x.fixingPlaces().Round(a.ShareRatio().Of(shares))
		}
	}
	return shares
}

// thaw ends whatever set a position apart until this review.
func (x *Index) thaw(p *position, view *rules.View, selected bool) {
	if p.PriceWithoutClose.Valid {
		if price, err := view.Price(p.security); err == nil {
			p.Price = num.ScaledFrom(price)
		}
	}
	p.Frozen, p.PriceWithoutClose, p.Release, p.Kept = false, decimal.NullDecimal{}, release{}, p.Kept && !selected
}

// sizer returns how a review's targets become one book's shares.
func (x *Index) sizer(b *book, view *rules.View, p *pendingReview) func(*position, *target) decimal.Decimal {
	switch {
	case x.formula.sharesAreFree():
		return func(_ *position, t *target) decimal.Decimal { return t.Shares }
	case p.SharesOf.IsZero():
		return func(held *position, t *target) decimal.Decimal {
			return x.sharesWeighing(b, held, t.Weight, b.worth)
		}
	}
	cost := decimal.Zero
	for _, t := range p.Targets {
		cost = num.Add(cost, t.Shares.Mul(x.unitValue(b, x.positionFor(b, view, x.lookup(t.ID), t.Price))))
	}
	return func(_ *position, t *target) decimal.Decimal {
		if !cost.IsPositive() {
			return decimal.Zero
		}
		return num.MulDiv(t.Shares, b.worth, cost)
	}
}

// recompose sells what is not a target, sizes what is, and keeps the level
// where it was. Positions that spare is true of stay as they are.
func (x *Index) recompose(d *dealing, view *rules.View, targets []target, spare func(*position) bool, size func(*position, *target) decimal.Decimal) {
	if x.err != nil {
		return
	}
	b := d.book
	if len(targets) == 0 {
		x.fail(fmt.Errorf("nothing is left for the index to hold on %s", x.today))
	}
	wanted := make(map[market.Security]bool, len(targets))
	for i := range targets {
		t := &targets[i]
		p := x.positionFor(b, view, x.lookup(t.ID), t.Price)
		if wanted[p.security] = true; x.err == nil && (spare == nil || !spare(p)) {
			p.Target, p.Factor = t.Weight, t.Factor
			x.setShares(b, p, size(p, t), d.why)
		}
	}
	for _, p := range slices.Clone(b.Positions) {
		if !wanted[p.security] && (spare == nil || !spare(p)) {
			x.setShares(b, p, decimal.Zero, d.why)
		}
	}
	if before := num.Add(d.before, d.gain); x.formula.sharesAreFree() && before.IsPositive() && x.err == nil {
		b.worth = x.value(b)
		x.setDivisor(b, num.MulDiv(b.Divisor, b.worth, before), d.why)
	}
}
