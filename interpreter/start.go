package interpreter

import (
	"slices"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// baseReview names the base date's own selection.
const baseReview = "base"

// start builds the first composition. If a full review takes effect on the base
// date, it has its own days; otherwise everything happens on the base date.
func (x *Index) start() {
	start := x.today
	x.priceDay, x.interestDay = start, start
	x.skipOldChoices()
	first := rules.Occurrence{Review: &rules.Review{Selects: true}, Selection: start, Weighting: start, Fixing: start, Effective: start}
	scheduled, err := x.plan.Schedule(start, start)
	if i := slices.IndexFunc(scheduled, func(o rules.Occurrence) bool { return o.Review.Selects && !o.Review.When.IsSet() }); x.ok(err) && i >= 0 {
		first = scheduled[i]
	}
	for _, b := range x.held() {
		b.worth, b.Divisor = x.options.BaseLevel, num.One
	}
	unused := x.state.Selected
	p := x.catchUp(first)
	announced := p.record()
	if x.advance(p); x.err == nil {
		x.takeEffect(p)
	}
	if first.Review.PhaseDays > 0 { // Its record is the same on whichever day the index starts.
		x.day.Review = announced
	}
	for _, o := range x.upcoming() {
		if o.Selection < start && o.Effective > start && !o.Review.When.IsSet() {
			// The committee's choices hold for this selection as for the base date's.
			x.state.Selected = unused
			x.state.Pending = append(x.state.Pending, x.catchUp(o))
			x.state.Selected = max(x.state.Selected, first.Selection)
		}
	}
	x.lookAhead()
	x.deferEarlierActions()
	x.calculateLevels()
}

// catchUp takes a review through its selection, and those of its other days that precede the base date.
func (x *Index) catchUp(o rules.Occurrence) *pendingReview {
	today := x.today
	defer func() { x.today = today }()
	x.today = o.Selection
	p := x.selectFor(o)
	for _, day := range slices.Compact([]date.Date{o.Weighting, o.Fixing, o.Effective}) {
		if x.today = day; day < today {
			x.advance(p)
		}
	}
	return p
}

// skipOldChoices passes over the includes and excludes that a selection between
// the spec's base date and a later start would have used up.
func (x *Index) skipOldChoices() {
	if len(x.decisions) == 0 || x.today <= x.plan.BaseDate {
		return
	}
	x.state.Selected = x.plan.BaseDate
	past, _ := x.plan.Schedule(x.plan.BaseDate, x.today.AddDays(-1)) // A fault in days that are not run is no fault.
	for _, o := range past {
		if o.Review.Selects && !o.Review.When.IsSet() {
			x.state.Selected = max(x.state.Selected, o.Selection)
		}
	}
}

// deferEarlierActions finds those that are dated by the base date and apply after it.
func (x *Index) deferEarlierActions() {
	first, _ := x.plan.Calendar.Range()
	for _, name := range action.KindNames() {
		if kind, _ := action.ParseKind(name); x.edition.Defers(kind) {
			for _, a := range x.market.ActionsOf(kind) {
				if a.Date > first && a.Date <= x.today {
					x.putOff(a, a.Date.AddDays(-1))
				}
			}
		}
	}
}

// Compose returns the members and weights that the plan's rules give on one
// day's data, with no history run and nothing held before.
func Compose(plan *rules.Plan, data *market.Market, day date.Date, options Options) (*Review, error) {
	var err error
	if options.Start, err = plan.Calendar.Preceding(day); err != nil {
		return nil, err
	}
	options.To = day
	x, err := New(plan, data, options)
	if err != nil {
		return nil, err
	}
	x.today, x.priceDay, x.interestDay, x.edition = day, day, day, plan.On(day)
	x.skipOldChoices()
	p := x.selectFor(rules.Occurrence{Review: &rules.Review{Selects: true}, Selection: day, Weighting: day, Fixing: day, Effective: day})
	if x.err == nil {
		p.Targets = x.weigh(x.view(day, day), x.securities(p.Names))
	}
	return p.record(), x.err
}
