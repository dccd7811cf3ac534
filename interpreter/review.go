package interpreter

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// schedule is the reviews of the next few years.
type schedule struct {
	occurrences []rules.Occurrence
	renewOn     date.Date
}

// upcoming returns the reviews that take effect from today on, as far ahead as one can be selected.
func (x *Index) upcoming() []rules.Occurrence {
	const renewAfterMonths, longestLeadMonths = 60, 36
	if s := &x.schedule; x.today >= s.renewOn {
		s.renewOn = x.today.AddMonths(renewAfterMonths)
		var err error
		s.occurrences, err = x.plan.Schedule(x.today, s.renewOn.AddMonths(longestLeadMonths))
		x.fail(err)
	}
	return x.schedule.occurrences
}

// advanceReviews does what today is for in each review: select, weigh, fix, take effect.
func (x *Index) advanceReviews() {
	var waiting []rules.Occurrence
	for _, o := range x.upcoming() {
		switch {
		case o.Selection != x.today || o.Effective <= x.state.Start:
		case o.Review.When.IsSet() && o.Effective > x.today:
			// Today's rebalance may yet remove the drift that would trigger it.
			waiting = append(waiting, o)
		case x.isTriggered(o):
			x.state.Pending = append(x.state.Pending, x.selectFor(o))
		}
	}
	due := x.reviewDue(false)
	for _, p := range x.state.Pending {
		x.advance(p)
	}
	// A reweighting lapses if the index is all cash.
	if due != nil && len(due.Names) > 0 && x.err == nil {
		x.takeEffect(due)
	}
	x.state.Pending = slices.DeleteFunc(x.state.Pending, func(p *pendingReview) bool { return p.Effective <= x.today })
	for _, o := range waiting {
		if !x.isUnderWay(o.Review.Name) && x.isTriggered(o) {
			p := x.selectFor(o)
			x.state.Pending = append(x.state.Pending, p)
			x.advance(p)
		}
	}
}

func (x *Index) isUnderWay(review string) bool {
	return x.state.Phase != nil && x.state.Phase.Review == review ||
		slices.ContainsFunc(x.state.Pending, func(p *pendingReview) bool { return p.Review == review })
}

// reviewDue returns the review, phased or not, that takes effect today. Of
// several, one that selects wins, then the first written; the others lapse.
func (x *Index) reviewDue(phased bool) *pendingReview {
	var due *pendingReview
	competes := func(p *pendingReview) bool { return p.Effective == x.today && (p.review.PhaseDays > 0) == phased }
	for _, p := range x.state.Pending {
		if competes(p) && (due == nil || p.outranks(due)) {
			due = p
		}
	}
	// One that began to be phased in at this open has the day.
	if !phased && x.day.Review != nil {
		due = nil
	}
	x.state.Pending = slices.DeleteFunc(x.state.Pending, func(p *pendingReview) bool { return competes(p) && p != due })
	return due
}

func (p *pendingReview) outranks(other *pendingReview) bool {
	if p.review.Selects != other.review.Selects {
		return p.review.Selects
	}
	return p.review.Block.Range.Start < other.review.Block.Range.Start
}

func (x *Index) isTriggered(o rules.Occurrence) bool {
	return !o.Review.When.IsSet() || len(x.matching(x.view(x.today, o.Effective), o.Review.When, x.members((*position).isSetAside))) > 0
}

func (x *Index) selectFor(o rules.Occurrence) *pendingReview {
	p := &pendingReview{Review: baseReview, Selection: o.Selection, Weighting: o.Weighting, Fixing: o.Fixing, Effective: o.Effective, review: o.Review}
	if o.Review.Rule != nil {
		p.Review = o.Review.Name
	}
	if !o.Review.Selects || x.err != nil {
		return p
	}
	x.day.reviewed = true
	x.note("", cause{Selecting, o.Review.Rule, "takes effect on " + o.Effective.String()})
	var overrides rules.Overrides
	if p.foreseen = x.foreseen(o); p.foreseen != nil {
		x.retell(p.foreseen.selected)
		p.Names = x.ids(p.foreseen.names)
	} else {
		view := x.view(o.Selection, o.Effective)
		if o.Selection < x.state.Start { // Nothing was held then.
			view = x.env.AtClose(o.Selection, o.Effective, &seenByRules{x: x, book: x.lead(), earlier: new([]market.ID)})
		}
		overrides = x.overrides(view, x.selectionDecisions(o.Selection))
		names, err := view.Select(overrides)
		x.fail(err)
		p.Names, p.Included = x.ids(names), x.ids(overrides.Include)
	}
	if o.Review.Successors {
		if p.Excluded = x.ids(overrides.Exclude); o.Selection >= x.state.Start {
			p.Members = x.ids(x.members(nil))
		}
	}
	x.state.Selected = max(x.state.Selected, o.Selection)
	x.lookAhead()
	return p
}

// advance brings a review up to date, if today is one of its days.
func (x *Index) advance(p *pendingReview) {
	if !p.review.Selects && x.today >= p.Weighting {
		x.followMembers(p)
	}
	if x.today != p.Weighting && x.today != p.Fixing && x.today != p.Effective || x.err != nil {
		return
	}
	x.day.reviewed = true
	if gained := x.prune(p); len(p.Names) == 0 {
		return
	} else if gained || x.today == p.Weighting {
		if p.SharesOf = 0; p.foreseen != nil && len(p.Dropped) == 0 {
			x.retell(p.foreseen.weighed)
			p.Targets = x.targets(p.foreseen.targets)
		} else {
			p.Targets = x.weigh(x.view(p.Weighting, p.Effective), x.securities(p.Names))
		}
		if x.plan.On(p.Weighting).Weighting.ByShares {
			x.shareSpinOffs(p, p.Selection, p.Weighting)
			p.SharesOf = p.Weighting
		}
	}
	if p.SharesOf.IsZero() && x.today >= p.Fixing {
		x.shareSpinOffs(p, p.Selection, p.Fixing)
		x.fixShares(p)
	}
}

// followMembers gives a reweighting the names that the index holds. If one has
// joined since the weights were set, they are set again today.
func (x *Index) followMembers(p *pendingReview) {
	isKnown := func(id market.ID) bool {
		_, named := slices.BinarySearch(p.Names, id)
		return named || slices.Contains(p.Dropped, id)
	}
	held := x.ids(x.members((*position).isTemporary))
	if x.today == p.Weighting || slices.ContainsFunc(held, func(id market.ID) bool { return !isKnown(id) }) {
		p.Names, p.Dropped, p.Weighting, p.Fixing = held, nil, x.today, max(p.Fixing, x.today)
	}
}

// prune drops the names that can no longer be bought, and reports whether any successors joined.
func (x *Index) prune(p *pendingReview) (gained bool) {
	view := x.view(x.today, p.Effective)
	for unchecked := x.securities(p.Names); len(unchecked) > 0 && x.err == nil; {
		unwanted := x.matching(view, p.review.Drop, unchecked)
		opened := 0
		for _, s := range unchecked {
			if reason := x.dropReason(p, view, s, unwanted); reason != "" {
				id := x.market.ID(s)
				x.note(id, cause{Dropped, p.review.Rule, reason})
				p.Names, p.Dropped = slices.DeleteFunc(p.Names, func(name market.ID) bool { return name == id }), append(p.Dropped, id)
				opened++
			}
		}
		if opened == 0 {
			break
		}
		p.Targets = rescaled(p.Targets, func(t target) bool { return slices.Contains(p.Dropped, t.ID) })
		unchecked = x.successors(p, opened)
		gained = gained || len(unchecked) > 0
	}
	if len(p.Names) == 0 && p.review.Selects {
		x.fail(fmt.Errorf("every name of the review %q, selected on %s, has ended or been dropped by %s", p.Review, p.Selection, x.today))
	}
	x.fail(view.Err())
	return gained
}

func (x *Index) dropReason(p *pendingReview, view *rules.View, s market.Security, unwanted []market.Security) string {
	if held := x.lead().bySecurity[s]; !p.review.Selects && !x.holds(s) {
		return "no longer a member"
	} else if how := view.Ending(s, x.today); how != "" && (p.review.Selects || held == nil || !held.Kept) {
		return how
	}
	if slices.Contains(unwanted, s) && !slices.Contains(p.Included, x.market.ID(s)) {
		return p.review.Block.Get("drop").Meaning()
	}
	return ""
}

// successors runs the selection day's ranking again for the places that have opened.
func (x *Index) successors(p *pendingReview, opened int) []market.Security {
	if !p.review.Successors {
		return nil
	}
	view := x.env.AtClose(p.Selection, p.Effective, &seenByRules{x: x, book: x.lead(), earlier: &p.Members})
	found, err := view.Refill(rules.Overrides{Include: x.securities(p.Included), Exclude: x.securities(p.Excluded)},
		rules.Vacancies{Staying: x.securities(p.Names), Barred: x.securities(p.Dropped), Opened: opened})
	x.fail(err)
	for _, id := range x.ids(found) {
		x.note(id, cause{Succeeded, p.review.Rule, "next in the ranking of " + p.Selection.String()})
		p.Names = append(p.Names, id)
	}
	slices.Sort(p.Names)
	return found
}

// rescaled returns the targets less some, with weights that total 1 again.
func rescaled(targets []target, drop func(target) bool) []target {
	kept := slices.DeleteFunc(slices.Clone(targets), drop)
	if len(kept) == len(targets) {
		return targets
	}
	var total num.Sum
	for _, t := range kept {
		total.Add(t.Weight)
	}
	for i, whole := 0, total.Total(); i < len(kept) && whole.IsPositive(); i++ {
		kept[i].Weight = num.Div(kept[i].Weight, whole)
	}
	return kept
}

func (x *Index) weigh(view *rules.View, names []market.Security) []target {
	if x.err != nil {
		return nil
	}
	weighed, err := view.Weigh(names)
	x.fail(err)
	return x.targets(weighed)
}

func (x *Index) targets(weighed []rules.Target) []target {
	targets := make([]target, len(weighed))
	for i, t := range weighed {
		targets[i] = target{ID: x.market.ID(t.Security), Weight: t.Weight, Shares: t.Shares, Factor: t.Factor}
	}
	return targets
}

func (p *pendingReview) record() *Review {
	review := &Review{Name: p.Review, Selection: p.Selection, Effective: p.Effective, Members: make([]Member, len(p.Targets))}
	for i, t := range p.Targets {
		review.Members[i] = Member{t.ID, t.Weight}
	}
	return review
}

// Pending returns the reviews that have selected their names and not yet taken
// effect. Where the weighting day is still to come, the weights are today's.
func (x *Index) Pending() ([]Review, error) {
	defer x.silenced()()
	var reviews []Review
	for _, saved := range x.state.Pending {
		p, view := *saved, x.view(x.priceDay, saved.Effective)
		if p.Targets == nil {
			names := x.securities(p.Names)
			if !p.review.Selects {
				names = x.members(nil)
			}
			weighed, err := view.Weigh(slices.DeleteFunc(names, func(s market.Security) bool { return view.Ending(s, x.priceDay) != "" }))
			if err != nil {
				return nil, err
			}
			p.Targets = x.targets(weighed)
		}
		p.Targets = rescaled(p.Targets, func(t target) bool { return view.Ending(x.lookup(t.ID), x.priceDay) != "" })
		reviews = append(reviews, *p.record())
	}
	slices.SortStableFunc(reviews, func(a, b Review) int { return cmp.Compare(a.Effective, b.Effective) })
	return reviews, x.err
}
