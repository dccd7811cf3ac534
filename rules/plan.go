package rules

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Plan is a checked spec. It must not be changed, and any number of runs may share it.
type Plan struct {
	ID, Name  string
	Currency  market.Currency
	Calendar  *calendar.Calendar
	BaseDate  date.Date
	BaseLevel decimal.Decimal
	Formula   Formula
	// Variants are in the order written. The first has holdings, and is the one that rules see.
	Variants []*Variant
	// Editions are the original rules, then the rules after each amendment.
	Editions []*Edition
	// Parent and Components are other indices that this one is built on.
	Parent     *Underlying
	Components []*Underlying
	// Needs is what the data must supply, for those indices too.
	Needs market.Needs
	// ReadsHoldings is set if some expression asks about the index's own holdings.
	ReadsHoldings bool
	// LevelsKept is how many earlier levels the derived variants look back on.
	LevelsKept int
	Spec       *dsl.Spec
	// Sources is every file that the plan was made from.
	Sources []*dsl.Source

	fields []*field
}

// Formula is how holdings become a level.
type Formula string

// The formulas.
const (
	SharesFormula  Formula = "shares"
	DivisorFormula Formula = "divisor"
	BondFormula    Formula = "bond"
)

// Underlying is one variant of another index.
type Underlying struct {
	*Rule
	Plan    *Plan
	Variant *Variant
}

// Edition is the rules in force from one day on.
type Edition struct {
	// From is zero, and Amendment nil, for the original rules.
	From      date.Date
	Amendment *dsl.Block
	// Blocks are the spec's blocks with the amendments so far worked in.
	Blocks []*dsl.Block
	// Rules are the compiled blocks, nested ones and the usual action rules included.
	Rules []*Rule

	Reviews     []*Review
	Monitors    []*Monitor
	Leavers     Leavers
	Weighting   *Weighting
	Calculation Calculation

	steps      []step
	treatments []*Treatment
	levels     map[string]Test
	carries    []carry
}

// Rule is a block of a spec, as errors, events and explanations name it.
type Rule struct {
	// Name is the block's label, or its type if it has none.
	Type, Name, Clause string
	Block              *dsl.Block
	// Parent is the block that this one stands in, if any.
	Parent *Rule
	// Implicit marks a rule that the spec does not state: a default.
	Implicit bool
	// Uses are the params, definitions and fields that it reaches, in order of name.
	Uses []string
}

// String returns the type and name, as `screen "large_cap"`.
func (r *Rule) String() string { return r.Block.Name() }

func (r *Rule) use(names ...string) {
	r.Uses = slices.Compact(slices.Sorted(slices.Values(append(r.Uses, names...))))
}

// Calculation is how the level is worked out and rounded.
type Calculation struct {
	*Rule
	Level, Shares, Price, AdjustedPrice, Divisor, FX Places
	Notional                                         decimal.Decimal
	MarkDisrupted                                    bool

	recentClose int
}

// Places is a number of decimal places, or [Unrounded].
type Places int32

// Unrounded keeps 24 significant digits.
const Unrounded Places = -1

// Round rounds half away from zero.
func (p Places) Round(d decimal.Decimal) decimal.Decimal {
	if p == Unrounded {
		return num.Keep(d)
	}
	return num.Round(d, int32(p))
}

// RoundScaled rounds a price, and leaves it as it is if p is [Unrounded].
func (p Places) RoundScaled(s num.Scaled) num.Scaled {
	if p == Unrounded {
		return s
	}
	return s.Round(int32(p))
}

// On returns the edition in force on a day.
func (p *Plan) On(day date.Date) *Edition {
	for _, e := range slices.Backward(p.Editions) {
		if e.From <= day {
			return e
		}
	}
	return p.Editions[0]
}

// Block returns the edition's first block of a type, or one with every default.
func (e *Edition) Block(blockType string) *dsl.Block {
	if found := dsl.OfType(e.Blocks, blockType); len(found) > 0 {
		return found[0]
	}
	return dsl.Language().Block(blockType).Empty()
}
