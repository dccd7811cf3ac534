package market

import (
	"cmp"
	"slices"
	"sort"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
)

// Action is a row of the actions table. Callers must not change one, nor the
// slices in which a [Market] returns them.
type Action struct {
	action.Terms
	// Date is the ex-date or effective date. Announced is zero if not given.
	Date, Announced date.Date
	// Other is [NoSecurity] if the row has no other_id.
	Security, Other Security
	Place           Place
}

type actionIndex struct {
	byDate     []*Action
	bySecurity [][]*Action
	byKind     map[action.Kind][]*Action
}

// compareActions is zero for two rows with the same key.
func compareActions(a, b *Action) int {
	if a.Date != b.Date {
		return int(a.Date - b.Date)
	}
	if a.Security != b.Security {
		return int(a.Security - b.Security)
	}
	return cmp.Or(a.Kind.Order()-b.Kind.Order(), int(a.Kind)-int(b.Kind), int(a.Other-b.Other))
}

func indexActions(sorted []*Action, securities int) actionIndex {
	index := actionIndex{byDate: sorted, byKind: map[action.Kind][]*Action{}}
	index.bySecurity = groupBy(sorted, securities, func(a **Action) Security { return (*a).Security })
	for _, a := range sorted {
		index.byKind[a.Kind] = append(index.byKind[a.Kind], a)
	}
	return index
}

// groupBy sorts items by security, keeping their order within each.
func groupBy[T any](items []T, securities int, security func(*T) Security) [][]T {
	counts := make([]int, securities)
	for i := range items {
		counts[security(&items[i])]++
	}
	groups, room := make([][]T, securities), make([]T, len(items))
	for s, count := range counts {
		groups[s], room = room[:0:count], room[count:]
	}
	for i := range items {
		s := security(&items[i])
		groups[s] = append(groups[s], items[i])
	}
	return groups
}

// Actions returns a security's actions by date, and within a date in the order
// in which an open applies them.
func (m *Market) Actions(s Security) []*Action { return m.actions.bySecurity[s] }

// ActionsBetween returns the actions dated after one day, up to and including
// another: by date, then security, then as [Market.Actions] orders them.
func (m *Market) ActionsBetween(after, upTo date.Date) []*Action {
	all := m.actions.byDate
	all = all[sort.Search(len(all), func(i int) bool { return all[i].Date > after }):]
	return slices.Clip(all[:sort.Search(len(all), func(i int) bool { return all[i].Date > upTo })])
}

// ActionsOf returns the actions of one kind, by date and then security.
func (m *Market) ActionsOf(kind action.Kind) []*Action { return slices.Clip(m.actions.byKind[kind]) }
