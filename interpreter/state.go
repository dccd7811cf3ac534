package interpreter

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// stateFormat is the version of a saved State.
const stateFormat = 1

// state is everything that one day hands to the next. Its JSON form is stored
// in ledgers, so a later version must go on reading these names.
type state struct {
	Format int       `json:"format"`
	Start  date.Date `json:"start"`
	// Date is the last day that is done.
	Date    date.Date        `json:"date"`
	Books   []*book          `json:"books"`
	Pending []*pendingReview `json:"pending,omitempty"`
	Phase   *phase           `json:"phase,omitempty"`
	// Deferred has the actions that are dated but not yet applied.
	Deferred []deferredAction `json:"deferred,omitempty"`
	// Barred names have left since the last selection took effect, and replace nobody.
	Barred []market.ID `json:"barred,omitempty"`
	// Selected is the last day on which a selection used up the committee's choices.
	Selected date.Date `json:"selected,omitzero"`
}

// book is one variant's holdings and levels. A derived variant has only levels.
type book struct {
	Variant   string          `json:"variant"`
	Positions []*position     `json:"positions,omitempty"` // in order of id
	Cash      []cash          `json:"cash,omitempty"`
	Divisor   decimal.Decimal `json:"divisor,omitzero"`
	// Levels are the latest unrounded levels, oldest first.
	Levels []decimal.Decimal `json:"levels"`
	// Carried, in the first book, has the carry blocks' numbers. It is replaced, never changed.
	Carried map[string]decimal.Decimal `json:"carried,omitempty"`

	variant    *rules.Variant
	bySecurity []*position
	// worth is what the book was worth at the close: what a review has to spend.
	worth decimal.Decimal
}

type position struct {
	// What the daily loop reads comes first, and shares a line of the cache.
	security market.Security
	currency int // its place in Index.currencies
	wide     num.Wide

	ID     market.ID       `json:"id"`
	Shares decimal.Decimal `json:"shares"`
	// Price is the last close, adjusted for the actions since.
	Price num.Scaled `json:"price"`
	// Since is the first close of an unbroken holding.
	Since date.Date `json:"since"`
	// Target is the last review's weight, and Factor its capping factor on given shares.
	Target decimal.Decimal `json:"target,omitzero"`
	Factor decimal.Decimal `json:"factor,omitzero"`
	// Frozen positions stay as they are until the next review.
	Frozen            bool                `json:"frozen,omitzero"`
	PriceWithoutClose decimal.NullDecimal `json:"price_without_close,omitzero"`
	// Kept marks a security that has ended, and that the committee keeps.
	Kept    bool    `json:"kept,omitzero"`
	Release release `json:"release,omitzero"`

	interest *interest
}

// release says when something held for a while goes across the index, and by which action rule.
type release struct {
	Day  date.Date `json:"day"`
	Rule string    `json:"rule"`
}

type cash struct {
	Amount decimal.Decimal `json:"amount"`
	// For and Release are set for cash that stands in for a security for a while.
	For     market.ID `json:"for,omitempty"`
	Release release   `json:"release,omitzero"`
}

func (c cash) isFree() bool { return c.Release.Day.IsZero() }

type deferredAction struct {
	Due   date.Date    `json:"due"`
	Date  date.Date    `json:"date"`
	ID    market.ID    `json:"id"`
	Other market.ID    `json:"other_id,omitempty"`
	Terms action.Terms `json:"terms"`
}

// pendingReview is a review between its selection day and its effective day.
type pendingReview struct {
	Review    string    `json:"review"`
	Selection date.Date `json:"selection"`
	Weighting date.Date `json:"weighting"`
	Fixing    date.Date `json:"fixing"`
	Effective date.Date `json:"effective"`
	// Names are the selected ones that are left, in order.
	Names   []market.ID `json:"names"`
	Dropped []market.ID `json:"dropped,omitempty"`
	// Members, Included and Excluded let the selection be run again for successors.
	Members  []market.ID `json:"members,omitempty"`
	Included []market.ID `json:"included,omitempty"`
	Excluded []market.ID `json:"excluded,omitempty"`
	Targets  []target    `json:"targets,omitempty"`
	// SharesOf is the day whose share counts the targets' shares are in, once they are fixed.
	SharesOf date.Date `json:"shares_of,omitzero"`

	review   *rules.Review
	foreseen *foresight
}

type target struct {
	ID     market.ID       `json:"id"`
	Weight decimal.Decimal `json:"weight"`
	Shares decimal.Decimal `json:"shares,omitzero"`
	Factor decimal.Decimal `json:"factor,omitzero"`
	// Price stands in for the close of a new company that has none yet.
	Price decimal.NullDecimal `json:"price,omitzero"`
}

// phase is a review that is being phased in.
type phase struct {
	Review    string    `json:"review"`
	Selection date.Date `json:"selection"`
	Done      int       `json:"done"`
	// From has the starting weights by variant.
	From    map[string][]target `json:"from"`
	Targets []target            `json:"targets"`
	Held    []market.ID         `json:"held,omitempty"`

	review *rules.Review
}

func (b *book) level() decimal.Decimal { return b.Levels[len(b.Levels)-1] }

func (b *book) insert(p *position) {
	at, _ := slices.BinarySearchFunc(b.Positions, p, byID)
	b.Positions, b.bySecurity[p.security] = slices.Insert(b.Positions, at, p), p
}

func (b *book) remove(p *position) {
	at, _ := slices.BinarySearchFunc(b.Positions, p, byID)
	b.Positions, b.bySecurity[p.security] = slices.Delete(b.Positions, at, at+1), nil
}

func byID(a, b *position) int { return cmp.Compare(a.security, b.security) }

func (b *book) totalCash() decimal.Decimal {
	total := decimal.Zero
	for _, c := range b.Cash {
		total = num.Add(total, c.Amount)
	}
	return total
}

// clone copies the book deeply enough for a close to be tried on it.
func (b *book) clone() *book {
	copied := *b
	copied.Positions, copied.Levels, copied.Cash = make([]*position, len(b.Positions)), slices.Clone(b.Levels), slices.Clone(b.Cash)
	copied.bySecurity = make([]*position, len(b.bySecurity))
	for i, p := range b.Positions {
		own := *p
		copied.Positions[i], copied.bySecurity[p.security] = &own, &own
	}
	return &copied
}

// isLasting is false for a position that an action rule keeps only until a set day.
func (p *position) isLasting() bool { return p.Release.Day.IsZero() }

func (p *position) isTemporary() bool { return !p.isLasting() }

// isSetAside reports whether monitors and reweightings leave the position alone.
func (p *position) isSetAside() bool { return p.Frozen || p.isTemporary() }
