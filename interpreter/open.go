package interpreter

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// opening is one book's open.
type opening struct {
	dealing
	view    *rules.View
	actions []*market.Action
}

func (x *Index) open() {
	x.phaseIn()
	actions := x.actionsDue()
	if x.edition.Leavers.Proceeds == rules.ToReplacement {
		before := x.places()
		defer func() { x.day.vacated = max(before-x.places(), 0) }()
	}
	for _, b := range x.held() {
		o := &opening{dealing: dealing{book: b}, view: x.openView(b), actions: actions}
		x.formula.applyActions(x, o)
		x.releaseKept(o)
		x.fail(o.view.Err())
		x.finish(&o.dealing)
	}
}

func (x *Index) places() (count int) {
	for _, p := range x.lead().Positions {
		if p.isLasting() {
			count++
		}
	}
	return count
}

func (x *Index) openView(b *book) *rules.View {
	return x.env.AtOpen(x.today, x.day.previous, &seenByRules{x: x, book: b})
}

// actionsDue returns this open's actions in the order in which they apply.
func (x *Index) actionsDue() []*market.Action {
	var due []*market.Action
	for _, a := range x.market.ActionsBetween(x.day.previous, x.today) {
		// Dividends come ahead of any action by which a security joins; the rest may concern a newcomer.
		if !x.putOff(a, x.day.previous) && (x.holds(a.Security) || !a.Kind.IsDividend()) {
			due = append(due, a)
		}
	}
	x.state.Deferred = slices.DeleteFunc(x.state.Deferred, func(d deferredAction) bool {
		if s, known := x.market.Lookup(d.ID); known && d.Due <= x.today {
			a := &market.Action{Terms: d.Terms, Date: d.Date, Security: s, Other: market.NoSecurity, Place: market.Place{File: "actions"}}
			if d.Other != "" {
				a.Other = x.lookup(d.Other)
			}
			due = append(due, a)
		}
		return d.Due <= x.today
	})
	slices.SortStableFunc(due, func(a, b *market.Action) int {
		return cmp.Or(cmp.Compare(a.Kind.Order(), b.Kind.Order()), cmp.Compare(a.Security, b.Security), cmp.Compare(a.Date, b.Date))
	})
	return due
}

// putOff sets an action aside if the first variant's rule applies it after
// today. That goes for non-members too, which may have joined by then.
func (x *Index) putOff(a *market.Action, previous date.Date) bool {
	if !x.edition.Defers(a.Kind) {
		return false
	}
	handling, err := x.env.AtOpen(max(a.Date, previous.AddDays(1)), previous, &seenByRules{x: x, book: x.lead()}).Handle(a, x.lead().variant)
	if !x.ok(err) || handling.Ignore || handling.Due <= x.today {
		return false
	}
	deferred := deferredAction{Due: handling.Due, Date: a.Date, ID: x.market.ID(a.Security), Terms: a.Terms}
	if a.Other != market.NoSecurity {
		deferred.Other = x.market.ID(a.Other)
	}
	if x.state.Deferred = append(x.state.Deferred, deferred); x.holds(a.Security) {
		x.note(deferred.ID, cause{EventKind(a.Kind.String()), handling.Rule, "applies at the open of " + handling.Due.String()})
	}
	return true
}

// handle returns the position that an action concerns and its rule's handling,
// and false if there is nothing more to do.
func (x *Index) handle(o *opening, a *market.Action) (*position, rules.Handling, cause, bool) {
	p := o.book.bySecurity[a.Security]
	// A payout that has been put off is not for those who bought without it.
	if p == nil || x.err != nil || a.Kind.AdjustsPrice() && p.Since >= a.Date {
		return nil, rules.Handling{}, cause{}, false
	}
	handling, err := o.view.Handle(a, o.book.variant)
	if !x.ok(err) {
		return nil, handling, cause{}, false
	}
	why := cause{kind: EventKind(a.Kind.String()), rule: handling.Rule}
	switch {
	case handling.Ignore:
		x.noteIn(o.book, p, why, "ignored")
	case p.Frozen && !a.Kind.AdjustsPrice():
		x.noteIn(o.book, p, why, "already frozen")
	case handling.Then == rules.Freeze:
		p.Frozen, p.PriceWithoutClose = true, handling.PriceWithoutClose
		x.day.leavers = slices.DeleteFunc(x.day.leavers, func(l leaver) bool { return l.security == p.security })
		x.noteIn(o.book, p, why, "frozen until the next review")
		return p, handling, why, a.Kind.AdjustsPrice()
	case (handling.Then == rules.Leave || ends(a.Kind)) && !p.Frozen && x.keeps(p.security, a.Date):
		p.Kept = true
		return p, handling, why, a.Kind.AdjustsPrice()
	case handling.Then == rules.Leave && !p.Frozen:
		x.day.leavers = append(x.day.leavers, leaver{security: p.security, why: cause{Left, handling.Rule, a.Kind.String()}})
		return p, handling, why, a.Kind.AdjustsPrice()
	default:
		return p, handling, why, true
	}
	return p, handling, why, false
}

// ends reports whether applying an action takes the security out of the index.
func ends(kind action.Kind) bool {
	return kind.EndsStock() || kind == action.TenderOffer || kind == action.Redemption || kind == action.Exchange || kind == action.Default
}

func (x *Index) noteIn(b *book, p *position, why cause, note string) {
	x.emit(Event{Variant: b.Variant, ID: p.ID, Kind: why.kind, Rule: why.rule, Note: note})
}

// route sends an action's proceeds, in the book's currency, anywhere but into the security.
func (x *Index) route(o *opening, p *position, handling *rules.Handling, amount decimal.Decimal, why cause) {
	switch handling.Proceeds {
	case rules.IntoCash:
		x.addCash(o.book, cash{Amount: amount, For: p.ID, Release: releaseOf(handling)}, why)
	case rules.Nowhere:
		o.lost = o.lost.Add(amount)
	default:
		o.spread(amount, handling.Rule)
	}
}

func releaseOf(handling *rules.Handling) release {
	if handling.Release.IsZero() {
		return release{}
	}
	return release{handling.Release, handling.Name}
}

// releaseKept sends across the index whatever was kept until today.
func (x *Index) releaseKept(o *opening) {
	isDue := func(r release) bool { return !r.Day.IsZero() && r.Day <= x.today }
	for i := 0; i < len(o.book.Positions); i++ {
		if p := o.book.Positions[i]; isDue(p.Release) {
			why := x.releaseCause(p.Release)
			x.begin(&o.dealing)
			o.spread(x.worthOf(o.book, p), why.rule)
			x.setShares(o.book, p, decimal.Zero, why)
			i--
		}
	}
	for _, c := range slices.Clone(o.book.Cash) {
		if isDue(c.Release) {
			why := x.releaseCause(c.Release)
			why.note = "held for " + string(c.For)
			x.begin(&o.dealing)
			o.spread(x.takeCash(o.book, why, func(other cash) bool { return other.For == c.For && other.Release == c.Release }), why.rule)
		}
	}
}

func (x *Index) releaseCause(r release) cause {
	for _, rule := range x.edition.Rules {
		if rule.Type == "action" && rule.Name == r.Rule {
			return cause{kind: Released, rule: rule}
		}
	}
	return cause{kind: Released}
}
