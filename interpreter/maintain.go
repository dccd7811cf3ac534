package interpreter

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// leaver is a member that goes after the close.
type leaver struct {
	security market.Security
	why      cause
	// price is the committee's exit price. A successor takes the leaver's value.
	price      decimal.NullDecimal
	successor  *market.Security
	succession cause
}

// change is a security that a monitor adds or updates.
type change struct {
	rules.Target
	why cause
}

// maintain carries out what happens between reviews: the committee's removals,
// the monitors, and the rule for leavers.
func (x *Index) maintain() {
	x.decidedLeavers()
	var entrants, updates []change
	if !x.Date().IsZero() { // The base date's members have only just been chosen.
		entrants, updates = x.runMonitors()
	}
	if len(x.day.leavers)+len(entrants)+len(updates)+x.day.vacated == 0 || x.err != nil {
		return
	}
	view, reweighting := x.view(x.today, x.today), false
	if x.edition.Leavers.Proceeds == rules.ToReplacement {
		entrants, reweighting = x.replace(view, entrants)
	}
	for _, l := range x.day.leavers {
		x.leavePhase(l)
	}
	var targets []target
	if reweighting {
		targets = x.weigh(view, x.staying(entrants, (*position).isSetAside))
	} else {
		entrants = x.sizeEntrants(view, entrants)
	}
	for _, b := range x.held() {
		d := &dealing{book: b}
		x.begin(d)
		for _, l := range x.day.leavers {
			x.leave(d, view, l)
		}
		if b.worth = num.Add(b.worth, d.gain); reweighting {
			x.reweight(d, view, targets)
		} else {
			x.resize(d, view, entrants, updates)
			x.finish(d)
		}
	}
}

func (x *Index) isLeaving(s market.Security) bool {
	return slices.ContainsFunc(x.day.leavers, func(l leaver) bool { return l.security == s })
}

func (x *Index) decidedLeavers() {
	var leavers []leaver
	for _, d := range x.day.decisions {
		if d.Kind != market.Remove && d.Kind != market.Replace || !x.holds(d.security) {
			continue
		}
		l := leaver{security: d.security, why: cause{Left, x.edition.Leavers.Rule, "by decision"}, price: d.Price}
		if d.used = true; d.Kind == market.Replace {
			l.successor, l.why.rule, l.succession = &d.successor, nil, cause{kind: Joined, note: "by decision, for " + string(d.ID)}
			if how := x.view(x.today, x.today).Ending(d.successor, x.today); how != "" || d.successor == d.security {
				x.fail(fmt.Errorf("%s: %s cannot take the place of %s, since it is the same or has ended; name another", d.Place, d.Successor, d.ID))
			}
		}
		leavers = append(leavers, l)
	}
	// Each leaves once, and the committee's terms come first.
	all := slices.Concat(leavers, x.day.leavers)
	x.day.leavers = nil
	for _, l := range all {
		if !x.isLeaving(l.security) && x.holds(l.security) {
			x.day.leavers = append(x.day.leavers, l)
		}
	}
}

func (x *Index) runMonitors() (entrants, updates []change) {
	for _, m := range x.edition.Monitors {
		if !m.RunsOn(x.plan.Calendar, x.today) {
			continue
		}
		// A monitor sees the members as those above it leave them.
		view, members := x.view(x.today, x.today), x.staying(entrants, (*position).isSetAside)
		for _, s := range x.matching(view, m.Remove, members) {
			if !x.holds(s) {
				entrants = slices.DeleteFunc(entrants, func(c change) bool { return c.Security == s })
			} else if !x.keeps(s, x.today) {
				x.day.leavers = append(x.day.leavers, leaver{security: s, why: cause{kind: Left, rule: m.Rule}})
			}
		}
		for _, s := range x.matching(view, m.UpdateShares, members) {
			if shares, ok := view.GivenShares(s, members); ok {
				updates = append(updates, change{rules.Target{Security: s, Shares: shares}, cause{kind: Updated, rule: m.Rule}})
			}
		}
		if m.Add.IsSet() {
			universe, err := view.Universe()
			x.fail(err)
			for _, s := range x.matching(view, m.Add, universe) {
				if !x.holds(s) && !slices.ContainsFunc(entrants, func(c change) bool { return c.Security == s }) {
					entrants = append(entrants, change{rules.Target{Security: s}, cause{kind: Joined, rule: m.Rule}})
				}
			}
		}
		x.fail(view.Err())
	}
	return entrants, updates
}

func (x *Index) matching(view *rules.View, test rules.Test, securities []market.Security) []market.Security {
	matching, err := view.Matching(test, securities)
	x.fail(err)
	return matching
}

func (x *Index) leave(d *dealing, view *rules.View, l leaver) {
	b := d.book
	p := b.bySecurity[l.security]
	if p == nil {
		return
	}
	if before := x.worthOf(b, p); l.price.Valid {
		x.setPrice(b, p, l.price.Decimal, l.why)
		d.gain = num.Add(d.gain, num.Sub(x.worthOf(b, p), before))
	}
	value := x.worthOf(b, p)
	x.setShares(b, p, decimal.Zero, l.why)
	switch {
	case l.successor != nil:
		next := x.positionFor(b, view, *l.successor, decimal.NullDecimal{})
		next.Target = num.Add(next.Target, p.Target)
		x.setShares(b, next, num.Add(next.Shares, x.sharesWorth(b, next, value)), l.succession)
	case x.edition.Leavers.Proceeds == rules.IntoCash:
		x.addCash(b, cash{Amount: value, For: p.ID}, cause{kind: Left, rule: x.edition.Leavers.Rule})
	default:
		d.spread(value, x.edition.Leavers.Rule)
	}
}

// staying returns the members after today's leavers and entrants, in order, less those that skip is true of.
func (x *Index) staying(entrants []change, skip func(*position) bool) []market.Security {
	names := slices.DeleteFunc(x.members(skip), x.isLeaving)
	for _, c := range entrants {
		names = append(names, c.Security)
	}
	for _, l := range x.day.leavers {
		if l.successor != nil {
			names = append(names, *l.successor)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// sizeEntrants gives each entrant what the weight block would give it among the members.
func (x *Index) sizeEntrants(view *rules.View, entrants []change) []change {
	if len(entrants) == 0 {
		return nil
	}
	targets, err := view.Weigh(x.staying(entrants, (*position).isSetAside))
	x.fail(err)
	var sized []change
	for _, t := range targets {
		if i := slices.IndexFunc(entrants, func(c change) bool { return c.Security == t.Security }); i >= 0 {
			sized = append(sized, change{t, entrants[i].why})
		}
	}
	return sized
}

// resize buys the entrants and updates shares, with money that the dealing then takes from across the index.
func (x *Index) resize(d *dealing, view *rules.View, entrants, updates []change) {
	b := d.book
	trade := func(p *position, shares decimal.Decimal, why cause) {
		before := x.worthOf(b, p)
		x.setShares(b, p, shares, why)
		d.spread(num.Sub(before, x.worthOf(b, p)), why.rule)
	}
	for _, c := range updates {
		if p := b.bySecurity[c.Security]; p != nil && p.Factor.IsPositive() {
			trade(p, num.Mul(c.Shares, p.Factor), c.why)
		} else if p != nil {
			trade(p, c.Shares, c.why)
		}
	}
	rest := num.One
	for _, c := range entrants {
		rest = num.Sub(rest, c.Weight)
	}
	// The whole is what the members are worth once they are the rest of it.
	whole := b.worth
	if members := x.valueOf(b, nil); members.IsPositive() && rest.IsPositive() {
		whole = num.Div(members, rest)
	} else if len(entrants) > 0 {
		d.spread(x.takeCash(b, entrants[0].why, cash.isFree), entrants[0].why.rule)
		whole = whole.Sub(b.totalCash())
	}
	for _, c := range entrants {
		p := x.positionFor(b, view, c.Security, decimal.NullDecimal{})
		if p.Target, p.Factor = c.Weight, c.Factor; !x.edition.Weighting.ByShares {
			c.Shares = x.sharesWeighing(b, p, c.Weight, whole)
		}
		trade(p, c.Shares, c.why)
	}
}
