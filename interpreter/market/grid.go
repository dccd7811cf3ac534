package market

import (
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
)

// A grid holds one number for each date and slot. A slot is a security's place
// in order of first appearance, so the grid can be filled while the file is
// still being read. A date's row is cut into pages, and only pages that hold a
// number exist: bonds that live for a part of the history cost only that part.
type grid struct {
	origin date.Date // the date of rows[0]
	rows   [][]*page
	spans  []span // by slot
	dates  int    // how many rows are in use
	whole  span
	long   longNumbers
	spare  []page
	batch  int // how many pages were last allocated
}

const (
	pageBits = 6
	pageSize = 1 << pageBits
	// Pages are allocated together, since there may be a million of them:
	// a few at first, and 16 MiB at a time in the end.
	fewPages, manyPages = 64, 32768
)

// maxExtent bounds dates times securities, since even an empty page costs a pointer.
const maxExtent = 2e9

func (g *grid) isTooLarge() bool { return int64(g.dates)*int64(len(g.spans)) > maxExtent }

type page [pageSize]packed

// span is a first and a last date, both zero if there is none.
type span struct{ first, last date.Date }

func (s *span) include(d date.Date) {
	if d < s.first || s.first == 0 {
		s.first = d
	}
	s.last = max(s.last, d)
}

func (g *grid) row(d date.Date) []*page {
	if i := uint(d - g.origin); i < uint(len(g.rows)) {
		return g.rows[i]
	}
	return nil
}

func at(row []*page, slot int32) packed {
	if i := uint(slot >> pageBits); i < uint(len(row)) && row[i] != nil {
		return row[i][slot&(pageSize-1)]
	}
	return 0
}

// cell returns where the number for a date and slot goes, making room for it.
func (g *grid) cell(d date.Date, slot int32) *packed {
	row, i := g.row(d), int(slot>>pageBits)
	if i >= len(row) || row[i] == nil {
		row = g.addPage(d, i)
	}
	g.spans[slot].include(d)
	return &row[i][slot&(pageSize-1)]
}

func (g *grid) addPage(d date.Date, i int) []*page {
	if len(g.rows) == 0 {
		g.origin = d
	}
	if d < g.origin {
		// Doubling keeps a file that runs from new to old linear.
		extra := max(g.origin.DaysSince(d), min(len(g.rows), int(g.origin)))
		g.rows, g.origin = append(make([][]*page, extra, extra+len(g.rows)), g.rows...), g.origin.AddDays(-extra)
	}
	g.rows = extend(g.rows, d.DaysSince(g.origin)+1)
	g.spans = extend(g.spans, (i+1)*pageSize)
	g.whole.include(d)
	if len(g.spare) == 0 {
		g.batch = min(max(8*g.batch, fewPages), manyPages)
		if g.spare = make([]page, g.batch); g.batch == manyPages {
			preferHugePages(g.spare)
		}
	}
	g.spare[0][0] = 0 // fresh memory faults twice if it is read before it is written
	if len(g.row(d)) == 0 {
		g.dates++
	}
	row := extend(g.row(d), i+1)
	row[i], g.spare = &g.spare[0], g.spare[1:]
	g.rows[d-g.origin] = row
	return row
}

func (g *grid) span(slot int32) span {
	if int(slot) < len(g.spans) {
		return g.spans[slot]
	}
	return span{}
}

// extend lengthens a slice with zeros to at least n.
func extend[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return append(s, make([]T, n-len(s))...)
}

// fork returns a grid that shares every page with g. Call own before writing.
func (g *grid) fork() grid {
	return grid{origin: g.origin, rows: slices.Clone(g.rows), spans: slices.Clone(g.spans), dates: g.dates, whole: g.whole, long: slices.Clip(g.long)}
}

// own makes a forked grid's page for a date and slot its own.
func (g *grid) own(parent *grid, d date.Date, slot int32) {
	row, shared, i := g.row(d), parent.row(d), int(slot>>pageBits)
	if len(shared) > 0 && &row[0] == &shared[0] {
		row = slices.Clone(row)
		g.rows[d-g.origin] = row
	}
	if i < len(shared) && shared[i] != nil && row[i] == shared[i] {
		row[i] = new(*shared[i])
	} else if i >= len(row) || row[i] == nil {
		g.spare = make([]page, 1)
	}
}
