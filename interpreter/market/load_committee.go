package market

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/table"
)

func (l *loader) readDisruptions() error {
	l.disruptions = map[disruption]bool{}
	return l.eachFile(disruptionsTable, func(r *rowReader) {
		dates, ids := r.dates(r.column(dateNames)), r.column(idNames)
		for r.next() {
			d, known := disruption{r.date(dates), NoSecurity}, true
			if _, isID := l.Lookup(ID(ids.Text(r.row))); isID || !table.IsMissingText(ids.Text(r.row)) {
				d.security, known = r.security(ids, d.date)
			}
			if known {
				l.disruptions[d] = true
			}
		}
	})
}

func (l *loader) readDecisions() error {
	var all []Decision
	err := l.eachFile(decisionsTable, func(r *rowReader) { all = l.appendDecisions(all, r) })
	if err != nil {
		return err
	}
	slices.SortStableFunc(all, func(a, b Decision) int {
		return cmp.Or(int(a.Date-b.Date), cmp.Compare(a.ID, b.ID), cmp.Compare(a.Kind, b.Kind),
			strings.Compare(a.Index, b.Index), strings.Compare(a.Note, b.Note))
	})
	// Two decisions clash if they answer one question: in or out of the next
	// selection, in or out of the index, or at what price.
	question := [...]DecisionKind{Exclude: Exclude, Include: Exclude, Remove: Remove, Replace: Remove, Keep: Keep, Price: Price}
	type key struct {
		date     date.Date
		id       ID
		question DecisionKind
		index    string
	}
	answers := map[key]Decision{}
	for _, d := range all {
		k := key{d.Date, d.ID, question[d.Kind], d.Index}
		first, answered := answers[k]
		switch {
		case !answered:
			answers[k], l.decisions = d, append(l.decisions, d)
		case first.Kind != d.Kind || first.Successor != d.Successor || first.Price.Valid != d.Price.Valid || !first.Price.Decimal.Equal(d.Price.Decimal):
			return disagreement(first.Place, d.Place, "the decision for %s on %s", d.ID, d.Date)
		}
	}
	return nil
}

func (l *loader) appendDecisions(all []Decision, r *rowReader) []Decision {
	dates, ids, kinds := r.dates(r.column(dateNames)), r.column(idNames), r.column([]string{"decision"})
	values, notes, indices := r.optional([]string{"value"}), r.optional([]string{"note"}), r.optional([]string{"index"})
	// The value column also holds ids, which say nothing about the form of its numbers.
	prices := r.numbers(values.Where(func(row int) bool { return table.Key(kinds.Text(row)) != Replace.String() }), percentIf(l.needs.Bonds))
	for r.next() {
		d := Decision{Date: r.date(dates), Note: notes.Text(r.row), Place: r.place()}
		d.ID = ID(r.id(ids, d.Date))
		if index := indices.Text(r.row); !table.IsMissingText(index) {
			d.Index = index
		}
		kind := slices.Index(decisionNames, table.Key(kinds.Text(r.row)))
		if kind < 0 {
			r.failf(kinds, "%s is not a decision; write one of %s", table.Quote(kinds.Text(r.row)), strings.Join(decisionNames, ", "))
		}
		problem := ""
		switch d.Kind = DecisionKind(kind); d.Kind {
		case Remove, Price:
			if d.Price = r.number(prices); d.Price.Decimal.IsNegative() || d.Kind == Price && !d.Price.Valid {
				problem = "needs a price that is not negative"
			}
		case Replace:
			if d.Successor = ID(r.otherID(values, d.Date)); d.Successor == "" || d.Successor == d.ID {
				problem = "needs the id of another security"
			}
		}
		if problem != "" {
			r.fail(r.part.Errorf(r.row, "value", "the decision %s %s in value", d.Kind, problem))
		}
		all = append(all, d)
	}
	return all
}
