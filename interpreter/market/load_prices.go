package market

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/rulebook/rulebook/builtins/date"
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
	// parts are the table's files, if they were read whole.
	parts []*table.Table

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

func newPriceLoad() *priceLoad { return &priceLoad{slots: slotTable{byID: map[string]int32{}}} }

func (l *loader) readPrices() (*priceLoad, error) {
	p := newPriceLoad()
	var err error
	if p.parts, err = l.folder.Read(pricesTable); err != nil {
		return nil, err
	}
	if len(p.parts) == 0 {
		p.volumeError = errors.New("the spec uses volumes, but the data has no prices table")
	}
	err = p.fill(func(take func(priceBatch) error) error { return l.scanTables(p, take) })
	if l.needs.Volume {
		l.settle(volumeColumn, p.volumeError)
	}
	return p, err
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
	for i, row := range batch.rows {
		if row.close != 0 && !p.closes.put(row.date, row.slot, row.close) {
			return &clash{row, batch.place(i), false}
		}
		if row.volume != 0 && !p.volumes.put(row.date, row.slot, row.volume) && p.volumeClash == nil {
			p.volumeClash = &clash{row, batch.place(i), true}
		}
	}
	return nil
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
	id := p.slots.ids[c.row.slot]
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
func (l *loader) scanTables(p *priceLoad, take func(priceBatch) error) error {
	const batchSize = 4096
	hasVolumes := false
	for _, part := range p.parts {
		r, v := l.rowsOf(pricesTable, part), l.rowsOf(pricesTable, part)
		dates, ids := r.dates(r.column(dateNames)), r.column(idNames)
		closes := r.numbers(r.column(closeNames), percentIf(l.needs.Bonds))
		var volumes table.Numbers
		if l.needs.Volume {
			volumes = v.numbers(v.optional(volumeNames), table.AsDecimal)
			hasVolumes = hasVolumes || volumes.Column != nil
		}
		first := 0
		batch := priceBatch{place: func(i int) Place { return Place{part.File, part.Row(first + i)} }}
		for r.next() {
			v.row = r.row
			batch.rows = append(batch.rows, priceRow{
				date: r.date(dates), slot: p.slots.of(r.key(ids)),
				close: r.packed(closes, &p.closes.long), volume: v.packed(volumes, &p.volumes.long),
			})
			if r.err == nil && (len(batch.rows) == batchSize || r.row == part.Len()-1) {
				r.fail(take(batch))
				batch.rows, first = batch.rows[:0], r.row+1
			}
		}
		if r.err != nil {
			return r.err
		}
		if p.volumeError == nil {
			p.volumeError = v.err
		}
	}
	if l.needs.Volume && !hasVolumes && p.volumeError == nil {
		_, p.volumeError = p.parts[0].Need(volumeNames...)
	}
	return nil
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
