package interpreter

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Options changes a run. The zero Options runs the plan as written, to the last price.
type Options struct {
	// Start and BaseLevel replace the spec's base date and level.
	Start     date.Date
	BaseLevel decimal.Decimal
	// To is the last day that [Run] calculates, and that component indices are calculated to.
	To date.Date
	// Listen receives the events. Without it they cost nearly nothing.
	Listen func(Event)
	// Verdicts adds an event for every outcome of every screen, selection and bound.
	Verdicts bool
	// Explain adds those about some securities, with the values that each rule saw.
	Explain []market.ID
}

// Day is one business day's results.
type Day struct {
	Date   date.Date
	Levels []Level
	// Review is the review that took effect, or began to; else nil.
	Review *Review
}

// Level is one variant's level.
type Level struct {
	Variant string
	// Value is unrounded. It is published with Places decimals.
	Value  decimal.Decimal
	Places int32
	// Divisor is the one that the level was calculated with, under the divisor formula.
	Divisor   decimal.NullDecimal
	Disrupted bool
}

// String returns the level as it is published.
func (l Level) String() string { return l.Value.StringFixed(l.Places) }

// Review is the composition that a review sets.
type Review struct {
	// Name is the review block's, or "base" for the base date's own selection.
	Name                 string
	Selection, Effective date.Date
	// Members are in order of id.
	Members []Member
}

// Member is a security with its target weight.
type Member struct {
	ID     market.ID
	Weight decimal.Decimal
}

// Index is a plan running on data. It is not safe for concurrent use, and
// once a method has failed, every later one fails with the same error.
type Index struct {
	state   state
	plan    *rules.Plan
	options Options
	formula formula
	env     *rules.Env
	// market has the securities; data is what was given, which differs for an index of indices.
	market, data *market.Market
	decisions    []*decision
	schedule     schedule
	next         *foresight
	parent       *parentRun
	currencies   []market.Currency

	stage   Stage
	edition *rules.Edition
	today   date.Date
	// priceDay is the day of the positions' prices and exchange rates; interestDay, of their accrued interest.
	priceDay, interestDay date.Date
	day                   dayInProgress
	warned                map[doubt]bool
	err                   error
}

// dayInProgress is what one stage of a day hands to the next.
type dayInProgress struct {
	Day
	previous  date.Date
	phasingIn bool
	// reviewed is set once a review has looked at the day's data.
	reviewed  bool
	decisions []*decision
	leavers   []leaver
	// vacated counts the places that the open's endings left, where the spec fills them.
	vacated   int
	dividends []dividendDue
}

// New returns an index that is about to calculate its base date.
func New(plan *rules.Plan, data *market.Market, options Options) (*Index, error) {
	if err := data.Supplies(plan.Needs); err != nil {
		return nil, err
	}
	options.Start = cmp.Or(options.Start, plan.BaseDate)
	if options.BaseLevel.IsZero() {
		options.BaseLevel = plan.BaseLevel
	} else if options.BaseLevel.IsNegative() {
		return nil, errors.New("the base level must be above zero")
	}
	if next, err := plan.Calendar.Following(options.Start); err != nil {
		return nil, err
	} else if next != options.Start {
		return nil, fmt.Errorf("the index cannot start on %s, when %s is closed; the next business day is %s", options.Start, plan.Calendar.Name(), next)
	}
	x := &Index{plan: plan, options: options, data: data, formula: formulas[plan.Formula], stage: AfterClose, warned: map[doubt]bool{},
		state: state{Format: stateFormat, Start: options.Start}}
	var err error
	if x.market, err = x.securitiesOf(data); err != nil {
		return nil, err
	}
	if err := x.readDecisions(); err != nil {
		return nil, err
	}
	if x.env, err = rules.NewEnv(plan, x.market, data, x.observer()); err != nil {
		return nil, err
	}
	for _, v := range plan.Variants {
		x.state.Books = append(x.state.Books, &book{Variant: v.Name, variant: v, bySecurity: make([]*position, x.market.Len())})
	}
	return x, nil
}

// Run calculates every business day from the base date to options.To, or to the last price.
func Run(plan *rules.Plan, data *market.Market, options Options) ([]Day, error) {
	x, err := New(plan, data, options)
	if err != nil {
		return nil, err
	}
	calendar, err := x.DaysLeft()
	var days []Day
	for i := 0; i < len(calendar) && err == nil; i++ {
		var day Day
		if day, err = x.Step(); err == nil {
			days = append(days, day)
		}
	}
	return days, err
}

// Date returns the last day that is done, or zero before the base date.
func (x *Index) Date() date.Date { return x.state.Date }

// DaysLeft returns the business days after [Index.Date], up to the options' To or the last price.
func (x *Index) DaysLeft() ([]date.Date, error) {
	first, last := x.data.PriceRange()
	to := cmp.Or(x.options.To, last)
	if x.Date().IsZero() && to < x.state.Start {
		problem := &dsl.Diagnostic{Summary: "Nothing to calculate", Remedy: "Supply later prices, or start earlier with --start.",
			Detail: fmt.Sprintf("The index starts on %s, and the prices run from %s to %s.", x.state.Start, first, last)}
		if last.IsZero() {
			problem.Detail, problem.Remedy = "The data has no prices.", "Add a prices table with the columns date, id and close."
		} else if !x.options.To.IsZero() {
			problem.Detail, problem.Remedy = fmt.Sprintf("The index starts on %s, which is after %s.", x.state.Start, to), "Ask for a later day."
		}
		return nil, problem
	}
	return x.plan.Calendar.Days(max(x.Date().AddDays(1), x.state.Start), to)
}

// Open starts the next business day and applies its actions. It does nothing if a day is under way.
func (x *Index) Open() error {
	if x.stage != AfterClose || x.err != nil {
		return x.err
	}
	today := x.state.Start
	if !x.Date().IsZero() {
		var err error
		if today, err = x.plan.Calendar.Add(x.Date(), 1); !x.ok(err) {
			return x.err
		}
	}
	clear(x.warned)
	x.today, x.stage, x.day = today, AtOpen, dayInProgress{Day: Day{Date: today}, previous: x.Date()}
	x.turnEdition()
	x.takeDecisions()
	if !x.Date().IsZero() {
		x.open()
	}
	return x.err
}

// Close values the day, opening it first if need be. Monitors and reviews are still to come.
func (x *Index) Close() ([]Level, error) {
	if x.Open() == nil && x.stage == AtOpen {
		if x.stage = AtClose; x.Date().IsZero() {
			x.start()
		} else {
			x.close()
		}
	}
	return x.day.Levels, x.err
}

// Step calculates the next business day, or the rest of the one under way.
func (x *Index) Step() (Day, error) {
	if _, err := x.Close(); err != nil {
		return Day{}, err
	}
	x.stage = AfterClose
	x.reinvestDividends()
	x.maintain()
	x.advanceReviews()
	x.reportIdleDecisions()
	if x.err != nil {
		return Day{}, x.err
	}
	x.state.Date = x.today
	return x.day.Day, nil
}

func (x *Index) turnEdition() {
	next := x.plan.On(x.today)
	if x.edition != nil && next != x.edition {
		x.note("", cause{kind: Amended, note: cmp.Or(next.Amendment.Get("note").Text, "the amendment of "+next.From.String()+" is in force")})
	}
	x.edition = next
}

// fail records the first fault. Whatever runs after it is thrown away, but must not panic.
func (x *Index) fail(err error) {
	if x.err == nil {
		x.err = err
	}
}

// ok records a fault, and reports whether the run is still sound.
func (x *Index) ok(err error) bool {
	x.fail(err)
	return x.err == nil
}

// held returns the books that have holdings.
func (x *Index) held() []*book {
	books := make([]*book, 0, len(x.state.Books))
	for _, b := range x.state.Books {
		if b.variant.Of == nil {
			books = append(books, b)
		}
	}
	return books
}

// lead is the book that rules see.
func (x *Index) lead() *book { return x.state.Books[0] }

// view returns the rules' view of a day's close.
func (x *Index) view(day, effective date.Date) *rules.View {
	return x.env.AtClose(day, effective, &seenByRules{x: x, book: x.lead()})
}
