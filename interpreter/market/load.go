package market

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/table"
)

// The tables that have a meaning of their own. Any other holds fields or a list.
const (
	securitiesTable  = "securities"
	pricesTable      = "prices"
	actionsTable     = "actions"
	fxTable          = "fx"
	withholdingTable = "withholding"
	ratesTable       = "rates"
	disruptionsTable = "disruptions"
	decisionsTable   = "decisions"

	volumeColumn = "volume"
)

// Load reads a folder of tables, as its data.hcl describes them if it has one.
//
// It fails on a fault that concerns every spec, such as a close that is not a
// number. A fault in something that only needs asks for is kept for
// [Market.Supplies], so that one load can serve many specs.
func Load(dir string, needs Needs) (*Market, error) {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("the data folder %s does not exist", dir)
	case err != nil:
		return nil, fmt.Errorf("the data folder cannot be read: %w", err)
	case !info.IsDir():
		return nil, fmt.Errorf("%s is a file; give the folder that holds the tables", dir)
	}
	m, err := LoadFS(os.DirFS(dir), needs)
	if err == nil && len(m.readings) == 0 {
		return nil, fmt.Errorf("there are no tables in %s; give the folder that holds prices.csv, or add a data.hcl that names the files", dir)
	}
	return m, err
}

// LoadFS is [Load] for the root of any file system.
func LoadFS(fsys fs.FS, needs Needs) (*Market, error) {
	folder, err := datamap.Open(fsys)
	if err != nil {
		return nil, err
	}
	return load(folder, needs)
}

// Table is a table in memory. Its cells are written as they would be in a file.
type Table struct {
	// Name is what the file would be called, less its extension: "prices".
	Name    string
	Columns []string
	Rows    [][]string
}

// Build makes a market from tables in memory, with all the checks of [Load].
// Errors count the column names as row 1. Tables of one name are joined.
func Build(needs Needs, tables ...Table) (*Market, error) {
	parts := make([]*table.Table, len(tables))
	for i, t := range tables {
		var err error
		if parts[i], err = table.New(t.Name, t.Columns, t.Rows); err != nil {
			return nil, err
		}
	}
	return load(datamap.InMemory(parts), needs)
}

// loader fills a Market. Its steps run side by side, each setting its own members.
type loader struct {
	*Market
	folder *datamap.Folder
	needs  Needs
	fields []Field

	mutex sync.Mutex // guards strays and shortfalls.tables
}

func load(folder *datamap.Folder, needs Needs) (*Market, error) {
	l := &loader{Market: &Market{}, folder: folder, needs: needs, fields: union(needs.Fields, needs.Optional)}
	l.shortfalls.tables = map[string]error{}
	var (
		prices              *priceLoad
		securities, actions []*table.Table
		others              []fieldSource
	)
	err := together(
		func() (err error) { securities, err = l.read(securitiesTable); return err },
		func() (err error) { prices, err = l.readPrices(); return err },
		func() (err error) { actions, err = l.read(actionsTable); return err },
		func() error { others = l.readOtherTables(); return nil },
	)
	if err == nil {
		err = l.numberSecurities(securities, prices, actions)
	}
	if err == nil {
		err = together(
			func() error { return l.readActions(actions, prices.adjusted) },
			func() error { return l.readFields(securities, prices.parts, others) },
			l.readFX, l.readDisruptions, l.readDecisions, l.readOptionalTables,
		)
	}
	if err != nil {
		return nil, err
	}
	l.warnOfUnreadColumns(securities, prices)
	l.describe()
	return l.Market, nil
}

// read returns the files of a table, and none if the data has no such table.
func (l *loader) read(name string) (parts []*table.Table, err error) {
	files, err := l.folder.Read(name)
	for _, file := range files {
		parts = append(parts, file.Table)
	}
	return parts, err
}

// together runs steps at once and joins their errors in the order given.
func together(steps ...func() error) error {
	failures := make([]error, len(steps))
	var running sync.WaitGroup
	for i, step := range steps {
		running.Go(func() { failures[i] = step() })
	}
	running.Wait()
	return errors.Join(failures...)
}

// numberSecurities settles which ids are securities, and their currencies.
func (l *loader) numberSecurities(securities []*table.Table, prices *priceLoad, actions []*table.Table) error {
	for _, part := range securities {
		r := l.rowsOf(securitiesTable, part)
		for ids := r.column(idNames); r.next(); {
			prices.slots.of(r.id(ids, 0))
		}
		if r.err != nil {
			return r.err
		}
	}
	for _, part := range actions {
		r := l.rowsOf(actionsTable, part)
		others := r.optional(otherIDNames)
		if others == nil {
			continue
		}
		// A fault here is reported when the actions are read.
		for dates := r.dates(r.column(actionDateNames)); r.next(); {
			if id := r.otherID(others, r.date(dates)); id != "" {
				prices.slots.of(id)
			}
		}
	}
	l.closes, l.volumes = prices.closes, prices.volumes
	l.numbers = make(map[ID]Security, len(prices.slots.byID))
	for s, id := range slices.Sorted(maps.Keys(prices.slots.byID)) {
		l.ids, l.slots = append(l.ids, ID(id)), append(l.slots, prices.slots.byID[id])
		l.numbers[ID(id)] = Security(s)
	}
	return l.readCurrencies(securities)
}

func (l *loader) readCurrencies(securities []*table.Table) error {
	l.currencies = make([]Currency, l.Len())
	var sources []fieldSource
	for _, part := range securities {
		sources = append(sources, fieldSource{table: securitiesTable, part: part})
	}
	column, err := l.readField(Field{"currency", Text}, sources)
	for s := range l.currencies {
		value, _, _ := column.At(Security(s), 0)
		l.currencies[s] = currencyFrom(value.Text)
	}
	return err
}

// describe records what was read.
func (l *loader) describe() {
	digests := l.folder.Digests()
	for _, path := range slices.Sorted(maps.Keys(digests)) {
		l.inputs = append(l.inputs, Input{path, digests[path]})
	}
	for _, reading := range l.folder.Readings() {
		l.readings = append(l.readings, Reading(reading))
	}
	slices.SortFunc(l.strays, func(a, b Stray) int {
		return cmp.Or(strings.Compare(a.Place.File, b.Place.File), a.Place.Row-b.Place.Row,
			strings.Compare(a.Table, b.Table), strings.Compare(string(a.ID), string(b.ID)))
	})
	l.strays = slices.Compact(l.strays)
}

// settle records how the reading of something that only some specs need went.
func (l *loader) settle(name string, err error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.shortfalls.tables[name] = err
}
