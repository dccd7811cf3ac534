package market

import (
	"cmp"
	"errors"
	"slices"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/table"
)

var (
	actionDateNames = slices.Concat([]string{"date", "ex_date", "ex_dividend_date", "effective_date"}, dateNames[1:])
	actionTypeNames = []string{"type", "action", "action_type", "event", "event_type"}
	// vendorKinds has other names for a type, by their table.Key.
	vendorKinds = map[string]string{
		"cashdividend": "dividend", "regulardividend": "dividend", "ordinarydividend": "dividend", "specialcashdividend": "special_dividend",
		"stocksplit": "split", "reversesplit": "split", "bonusissue": "stock_dividend", "rightsissue": "rights", "nationalization": "nationalisation",
	}
)

func (l *loader) readActions(parts []*table.Table, adjusted map[int32]datamap.Adjustment) error {
	var all []*Action
	for _, part := range parts {
		r := l.rowsOf(actionsTable, part)
		columns := findActionColumns(r)
		rows, leftOut := make([]Action, part.Len()), 0
		for all = slices.Grow(all, len(rows)); r.next(); {
			if a := &rows[r.row]; columns.read(r, a) {
				if isWorkedIn(a.Kind, adjusted[l.slots[a.Security]]) {
					leftOut++
					continue
				}
				all = append(all, a)
			}
		}
		if leftOut > 0 {
			part.Notef("%d rows are left out, as the closes are already adjusted for them", leftOut)
		}
		if r.err != nil {
			return r.err
		}
	}
	slices.SortStableFunc(all, compareActions)
	distinct := all[:0]
	for _, a := range all {
		if n := len(distinct); n == 0 || compareActions(distinct[n-1], a) != 0 {
			distinct = append(distinct, a)
		} else if first := distinct[n-1]; !sameTerms(first, a) {
			return disagreement(first.Place, a.Place, "the %s of %s on %s", a.Kind, l.ID(a.Security), a.Date)
		}
	}
	l.actions = indexActions(distinct, l.Len())
	return nil
}

// isWorkedIn reports whether a vendor's adjusted closes allow for an action already.
func isWorkedIn(kind action.Kind, adjusted datamap.Adjustment) bool {
	return kind.ChangesShareCount() && adjusted >= datamap.ForSplits || kind.IsDividend() && adjusted == datamap.ForSplitsAndDividends
}

func sameTerms(a, b *Action) bool {
	return a.Amount.Equal(b.Amount) && a.New.Equal(b.New) && a.Old.Equal(b.Old) && a.Rights.Equal(b.Rights) &&
		a.Price.Valid == b.Price.Valid && a.Price.Decimal.Equal(b.Price.Decimal) && a.Portion().Equal(b.Portion()) &&
		a.Until == b.Until && a.Announced == b.Announced &&
		a.Recommended == b.Recommended && a.Optional == b.Optional && a.AdHoc == b.AdHoc
}

// actionColumns are one file's columns. An absent one reads as empty.
type actionColumns struct {
	id, kind, other, recommended, mandatory, adHoc *table.Column
	date, announced, until                         table.Dates
	amount, new, old, rights, price, fraction      table.Numbers
	kinds                                          map[string]action.Kind
}

func findActionColumns(r *rowReader) *actionColumns {
	named := func(names ...string) *table.Column { return r.optional(names) }
	number := func(name string) table.Numbers { return r.numbers(named(name), table.AsDecimal) }
	return &actionColumns{
		date: r.dates(r.column(actionDateNames)), id: r.column(idNames), kind: r.column(actionTypeNames),
		other: r.optional(otherIDNames), recommended: named("recommended"), mandatory: named("mandatory"), adHoc: named("ad_hoc"),
		announced: r.dates(named("announced")), until: r.dates(named("until")),
		amount: number("amount"), new: number("new"), old: number("old"), rights: number("rights"), fraction: number("fraction"),
		price: r.numbers(named("price"), percentIf(r.loader.needs.Bonds)),
		kinds: map[string]action.Kind{},
	}
}

// read fills a from the current row, and returns false if the row does not count.
func (c *actionColumns) read(r *rowReader, a *Action) bool {
	a.Date, a.Place = r.date(c.date), r.place()
	var known bool
	if a.Security, known = r.security(c.id, a.Date); !known {
		return false
	}
	amount, fraction := r.number(c.amount), r.number(c.fraction)
	a.Terms = action.Terms{
		Kind: c.readKind(r), Amount: amount.Decimal, Fraction: fraction.Decimal, Price: r.number(c.price),
		New: r.number(c.new).Decimal, Old: r.number(c.old).Decimal, Rights: r.number(c.rights).Decimal,
		Until:       r.optionalDate(c.until),
		Recommended: r.boolean(c.recommended, false), Optional: !r.boolean(c.mandatory, true), AdHoc: r.boolean(c.adHoc, false),
	}
	a.Announced, a.Other = r.optionalDate(c.announced), NoSecurity
	if id := r.otherID(c.other, a.Date); id != "" {
		a.Other, _ = r.loader.Lookup(ID(id))
	}
	if r.err != nil {
		return false
	}
	if fault := faultIn(a, amount.Valid, fraction.Valid); fault != nil {
		r.fail(r.part.Errorf(r.row, fault.Column, "%s", fault.Problem))
	}
	return r.err == nil
}

func (c *actionColumns) readKind(r *rowReader) action.Kind {
	text := r.key(c.kind)
	kind, seen := c.kinds[text]
	if seen {
		return kind
	}
	name := cmp.Or(vendorKinds[table.Key(text)], text)
	if i := slices.IndexFunc(action.KindNames(), func(n string) bool { return table.Key(n) == table.Key(text) }); i >= 0 {
		name = action.KindNames()[i]
	}
	kind, err := action.ParseKind(name)
	if err != nil {
		r.failf(c.kind, "%v", err)
	}
	c.kinds[text] = kind
	return kind
}

func faultIn(a *Action, hasAmount, hasFraction bool) *action.TermsError {
	if fault, ok := errors.AsType[*action.TermsError](a.Check(a.Other != NoSecurity)); ok {
		return fault
	}
	switch {
	case a.Kind.IsDividend() && !hasAmount:
		return &action.TermsError{Column: "amount", Problem: "a dividend needs the cash paid on one share in amount"}
	case a.Kind.IsForBonds() && hasFraction && a.Fraction.IsZero():
		return &action.TermsError{Column: "fraction", Problem: "a fraction of 0 takes nothing; leave it empty for the whole issue, or delete the row"}
	case a.Other == a.Security:
		return &action.TermsError{Column: "other_id", Problem: "the action names its own security; give the other one's id"}
	case a.Kind == action.Flat && !a.Until.IsZero() && a.Until < a.Date:
		return &action.TermsError{Column: "until", Problem: "flat trading ends before it starts; correct until or date"}
	}
	return nil
}
