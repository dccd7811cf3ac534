package market

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/table"
)

// slotTable gives each id a slot in order of first appearance. Which slot an id
// gets depends on timing, and nothing outside the grids depends on that.
type slotTable struct {
	mutex sync.Mutex
	byID  map[string]int32
	ids   []string
}

func (t *slotTable) of(id string) int32 {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	slot, known := t.byID[id]
	if !known {
		id, slot = strings.Clone(id), int32(len(t.ids))
		t.byID[id], t.ids = slot, append(t.ids, id)
	}
	return slot
}

// priceRow is a row of the prices table. A zero number is an empty cell.
type priceRow struct {
	close, volume packed
	date          date.Date
	slot          int32
}

// priceBatch is a run of rows from one file.
type priceBatch struct {
	rows  []priceRow
	place func(i int) Place
}

// priceScan hands over all the rows of the prices table, in the files' order.
// It can be run again, which is how the earlier of two clashing rows is found
// without keeping a row number for every price.
type priceScan func(take func(priceBatch) error) error

// priceLoad is the prices table on its way into the grids.
type priceLoad struct {
	slots           slotTable
	closes, volumes grid
	// parts are the table's files; only their headers if they were streamed.
	parts []*table.Table
	// adjusted says, by slot, what data.hcl declares of a security's closes.
	adjusted map[int32]datamap.Adjustment

	volumeError error
	volumeClash *clash
}

// clash is a row that gives another number than an earlier row with its key.
type clash struct {
	row    priceRow
	place  Place
	volume bool
}

func (*clash) Error() string { return "two prices clash" }

func newPriceLoad() *priceLoad {
	return &priceLoad{slots: slotTable{byID: map[string]int32{}}, adjusted: map[int32]datamap.Adjustment{}}
}

// readPrices tries the fast path, and then the general one.
func (l *loader) readPrices() (*priceLoad, error) {
	p := newPriceLoad()
	err := p.fill(func(take func(priceBatch) error) error { return l.streamPrices(p, take) })
	if errors.Is(err, datamap.ErrNotPlain) {
		p = newPriceLoad()
		var files []datamap.File
		if files, err = l.folder.Read(pricesTable); err == nil {
			err = p.fill(func(take func(priceBatch) error) error { return l.scanTables(p, files, take) })
		}
	}
	if err == nil && l.needs.Volume {
		l.settle(volumeColumn, p.volumeShortfall())
	}
	return p, err
}

func (p *priceLoad) volumeShortfall() error {
	switch {
	case len(p.parts) == 0:
		return missingTable(pricesTable, "date,id,close,volume")
	case p.volumeError != nil, slices.ContainsFunc(p.parts, func(t *table.Table) bool { return t.Has(volumeNames...) }):
		return p.volumeError
	}
	_, err := p.parts[0].Need(volumeNames...)
	return err
}

// fill runs a scan into the grids.
func (p *priceLoad) fill(scan priceScan) error {
	err := scan(p.store)
	if c, ok := errors.AsType[*clash](err); ok {
		return p.explain(c, scan)
	}
	if err == nil && p.volumeClash != nil {
		p.volumeError = p.explain(p.volumeClash, scan)
	}
	return err
}

func (p *priceLoad) store(batch priceBatch) error {
	for i := 0; i < len(batch.rows); i++ {
		if i += p.closes.putRun(batch.rows[i:]); i == len(batch.rows) {
			break
		}
		row := batch.rows[i]
		if row.close != 0 && !p.closes.put(row.date, row.slot, row.close) {
			return &clash{row, batch.place(i), false}
		}
		if row.volume != 0 && !p.volumes.put(row.date, row.slot, row.volume) && p.volumeClash == nil {
			p.volumeClash = &clash{row, batch.place(i), true}
		}
	}
	if p.closes.isTooLarge() || p.volumes.isTooLarge() {
		return fmt.Errorf("%s: the number of dates times the number of ids is over the limit of %d; check that those are the right columns", batch.place(0).File, int64(maxExtent))
	}
	return nil
}

// putRun stores closes for as long as they are of one date, and go into empty cells of pages that exist. It returns how many.
func (g *grid) putRun(rows []priceRow) int {
	day := rows[0].date
	pages := g.row(day)
	for i := range rows {
		row := &rows[i]
		page := uint(row.slot >> pageBits)
		if row.date != day || row.close == 0 || row.volume != 0 || page >= uint(len(pages)) || pages[page] == nil || pages[page][row.slot&(pageSize-1)] != 0 {
			return i
		}
		pages[page][row.slot&(pageSize-1)] = row.close
		g.spans[row.slot].include(day)
	}
	return len(rows)
}

// put stores a number, and returns false if a different one is there already.
func (g *grid) put(d date.Date, slot int32, number packed) bool {
	cell := g.cell(d, slot)
	if *cell == 0 {
		*cell = number
		return true
	}
	kept, ok := g.long.agree(*cell, number)
	if ok {
		*cell = kept
	}
	return ok
}

// explain finds the row that c clashes with.
func (p *priceLoad) explain(c *clash, scan priceScan) error {
	name, numbers, of := "close", &p.closes, func(r priceRow) packed { return r.close }
	if c.volume {
		name, numbers, of = volumeColumn, &p.volumes, func(r priceRow) packed { return r.volume }
	}
	id, parts := p.slots.ids[c.row.slot], p.parts
	defer func() { p.parts = parts }()
	err := scan(func(batch priceBatch) error {
		for i, row := range batch.rows {
			if row.date == c.row.date && row.slot == c.row.slot && of(row) != 0 {
				return disagreement(batch.place(i), c.place, "the %s of %s on %s (%s and %s)",
					name, id, row.date, numbers.long.unpack(of(row)), numbers.long.unpack(of(c.row)))
			}
		}
		return nil
	})
	if err == nil {
		return fmt.Errorf("%s changed while it was being read; try again", c.place.File)
	}
	return err
}

// scanTables is the priceScan for files in any form.
func (l *loader) scanTables(p *priceLoad, files []datamap.File, take func(priceBatch) error) error {
	p.parts = nil
	for _, file := range files {
		p.parts = append(p.parts, file.Table)
		if err := l.scanTable(p, file, take); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) scanTable(p *priceLoad, file datamap.File, take func(priceBatch) error) error {
	const batchSize = 4096
	// Volumes have a reader of their own, since their faults stop only some specs.
	part := file.Table
	r, v := l.rowsOf(pricesTable, part), l.rowsOf(pricesTable, part)
	dates, ids := r.dates(r.column(dateNames)), r.column(idNames)
	closes := r.numbers(r.column(closeNames), percentIf(l.needs.Bonds))
	noteAdjustment(file, closes.Column)
	var volumes table.Numbers
	if l.needs.Volume {
		volumes = v.numbers(v.optional(volumeNames), table.AsDecimal)
	}
	first := 0
	batch := priceBatch{place: func(i int) Place { return Place{part.File, part.Row(first + i)} }}
	for r.next() {
		v.row = r.row
		row := priceRow{date: r.date(dates), close: r.packed(closes, &p.closes.long), volume: v.packed(volumes, &p.volumes.long)}
		if row.slot = p.slots.of(r.id(ids, row.date)); file.Adjusted != datamap.AsTraded {
			p.adjusted[row.slot] = max(p.adjusted[row.slot], file.Adjusted)
		}
		if batch.rows = append(batch.rows, row); r.err == nil && (len(batch.rows) == batchSize || r.row == part.Len()-1) {
			r.fail(take(batch))
			batch.rows, first = batch.rows[:0], r.row+1
		}
	}
	if p.volumeError == nil {
		p.volumeError = v.err
	}
	return r.err
}

func noteAdjustment(file datamap.File, closes *table.Column) {
	switch {
	case file.Adjusted == datamap.ForSplits:
		file.Table.Notef("the closes are adjusted for splits, so dividends and share counts must be too")
	case file.Adjusted == datamap.ForSplitsAndDividends:
		file.Table.Notef("the closes are adjusted for splits and dividends, so every variant is a gross total return")
	case closes != nil && table.LooksAdjusted(closes.Header):
		file.Table.Warnf("%s looks adjusted, so actions would count twice; set adjusted = \"splits_and_dividends\" %s", table.Quote(closes.Header), file.Table.Settings)
	}
}

func (r *rowReader) packed(numbers table.Numbers, long *longNumbers) packed {
	if r.err != nil {
		return 0
	}
	n, given, err := numbers.At(r.row)
	if r.fail(err); !given {
		return 0
	}
	return long.pack(n)
}
