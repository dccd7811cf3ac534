package market

import (
	"cmp"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/builtins/rating"
)

// Rebuild makes the market that excerpts were taken from, for the same needs.
func Rebuild(needs Needs, excerpts []Excerpt) (*Market, error) {
	excerpts = slices.SortedStableFunc(slices.Values(excerpts), func(a, b Excerpt) int { return cmp.Compare(a.Date, b.Date) })
	r := &rebuilder{Market: emptyMarket(needs, idsIn(excerpts)), fields: needs.fieldsByLabel(), listed: needs.listsByLabel(), quoted: map[currencyPair]series{}}
	readers := map[string]struct {
		cells int
		read  func([]string)
	}{
		pricesTable:      {2, func(cells []string) { r.readPrice(&r.closes, cells) }},
		volumesTable:     {2, func(cells []string) { r.readPrice(&r.volumes, cells) }},
		actionsTable:     {4, r.readAction},
		fxTable:          {2, r.readExchangeRate},
		withholdingTable: {2, func(cells []string) { r.withholding[cells[0]] = r.withRate(r.withholding[cells[0]], cells[1]) }},
		ratesTable:       {2, func(cells []string) { r.interest[cells[0]] = r.withRate(r.interest[cells[0]], cells[1]) }},
		disruptionsTable: {2, r.readDisruption},
		decisionsTable:   {5, r.readDecision},
		securitiesTable:  {3, r.readField},
		fieldsTable:      {3, r.readField},
		listsTable:       {3, r.readList},
	}
	for _, e := range excerpts {
		reader := readers[e.Table]
		r.day, r.place = e.Date, Place{File: "the recorded " + e.Table + on(e.Date)}
		for cells := range e.cells() {
			if r.place.Row++; len(cells) != reader.cells {
				return nil, fmt.Errorf("%s cannot be read", r.place)
			}
			if reader.read(cells); r.err != nil {
				return nil, fmt.Errorf("%s cannot be read: %w", r.place, r.err)
			}
		}
	}
	slices.SortFunc(r.sorted, compareActions)
	r.actions, r.fx = indexActions(r.sorted, r.Len()), newExchangeRates(r.quoted)
	return r.Market, nil
}

// cells yields each row's cells, in a slice that it uses again.
func (e Excerpt) cells() iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		var cells []string
		for line := range strings.Lines(string(e.Rows)) {
			cells = cells[:0]
			for cell := range strings.SplitSeq(strings.TrimSuffix(line, "\n"), "\t") {
				if strings.Contains(cell, `\`) {
					cell = unescaper.Replace(cell)
				}
				cells = append(cells, cell)
			}
			if !yield(cells) {
				return
			}
		}
	}
}

// idsIn finds the securities where loading does, since the excerpts may be of different ages.
func idsIn(excerpts []Excerpt) []ID {
	found := map[ID]bool{}
	for _, e := range excerpts {
		column, namesSecurities := map[string]int{securitiesTable: 0, pricesTable: 0, actionsTable: 2}[e.Table]
		if !namesSecurities {
			continue
		}
		for cells := range e.cells() {
			if column < len(cells) && cells[column] != "" && !found[ID(cells[column])] {
				found[ID(strings.Clone(cells[column]))] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// emptyMarket supplies all that is needed, with no rows.
func emptyMarket(needs Needs, ids []ID) *Market {
	m := &Market{ids: ids, numbers: map[ID]Security{}, currencies: make([]Currency, len(ids)), columns: map[Field]*Column{}, lists: map[string]*Rows{},
		withholding: map[string]series{}, interest: map[string]series{}, disruptions: map[disruption]bool{}}
	m.shortfalls = shortfalls{map[Field]error{}, map[string]error{}, map[string]error{volumeColumn: nil, withholdingTable: nil, ratesTable: nil}}
	for s, id := range ids {
		m.numbers[id], m.slots = Security(s), append(m.slots, int32(s))
	}
	for _, f := range union(needs.Fields, needs.Optional) {
		m.columns[f], m.shortfalls.fields[f] = &Column{values: valueStore{kind: f.Kind}, changes: make([][]change, len(ids)), files: []string{"the recorded fields"}}, nil
	}
	for _, l := range needs.Lists {
		m.lists[l.key()], m.shortfalls.lists[l.key()] = &Rows{editions: make([][]edition, len(ids))}, nil
	}
	return m
}

// rebuilder reads rows in order of date. Like a loader, it passes over those of unknown securities.
type rebuilder struct {
	*Market
	fields map[string]Field
	listed map[string]List
	quoted map[currencyPair]series
	sorted []*Action

	day   date.Date
	place Place
	err   error
}

func (r *rebuilder) fail(err error) { r.err = cmp.Or(r.err, err) }

func (r *rebuilder) number(text string) decimal.Decimal {
	d, err := num.Parse(text)
	r.fail(err)
	return d
}

func (r *rebuilder) value(kind Kind, text string) (v Value) {
	var err error
	switch kind {
	case Number:
		v.Number, err = num.Parse(text)
	case Boolean:
		v.Boolean = text == "true"
	case Date:
		v.Date, err = date.Parse(text)
	case Rating:
		v.Rating, err = rating.Parse(text)
	default:
		v.Text = text
	}
	r.fail(err)
	return v
}

func (r *rebuilder) readPrice(g *grid, cells []string) {
	if s, known := r.Lookup(ID(cells[0])); known {
		*g.cell(r.day, int32(s)) = g.long.pack(num.ScaledFrom(r.number(cells[1])))
	}
}

func (r *rebuilder) readAction(cells []string) {
	s, known := r.Lookup(ID(cells[0]))
	if !known {
		return
	}
	a := &Action{Date: r.day, Security: s, Place: r.place}
	a.Other, _ = r.Lookup(ID(cells[2]))
	a.Kind, r.err = action.ParseKind(cells[1])
	terms := termsOf(a)
	for term := range strings.FieldsSeq(cells[3]) {
		name, text, _ := strings.Cut(term, "=")
		if name == priceTerm {
			a.Price = decimal.NewNullDecimal(r.number(text))
		}
		setNamed(terms.numbers[:], name, func() decimal.Decimal { return r.number(text) })
		setNamed(terms.dates[:], name, func() date.Date { return r.value(Date, text).Date })
		setNamed(terms.flags[:], name, func() bool { return true })
	}
	r.sorted = append(r.sorted, a)
}

func setNamed[T any](terms []named[T], name string, read func() T) {
	for _, term := range terms {
		if term.name == name {
			*term.value = read()
		}
	}
}

func (r *rebuilder) withRate(rates series, text string) series {
	return append(rates, datedRate{r.day, r.number(text)})
}

func (r *rebuilder) readExchangeRate(cells []string) {
	from, to, _ := strings.Cut(cells[0], "/")
	pair := currencyPair{Currency(from), Currency(to)}
	r.quoted[pair] = r.withRate(r.quoted[pair], cells[1])
}

func (r *rebuilder) readDisruption(cells []string) {
	if s, known := r.Lookup(ID(cells[0])); known || cells[0] == "" {
		r.disruptions[disruption{r.day, s}] = true
	}
}

func (r *rebuilder) readDecision(cells []string) {
	kind := slices.Index(decisionNames, cells[1])
	d := Decision{Date: r.day, ID: ID(cells[0]), Kind: DecisionKind(kind), Index: cells[2], Note: cells[3], Place: r.place}
	switch {
	case kind < 0:
		r.fail(fmt.Errorf("%q is not a decision", cells[1]))
	case d.Kind == Replace:
		d.Successor = ID(cells[4])
	case cells[4] != "":
		d.Price = decimal.NewNullDecimal(r.number(cells[4]))
	}
	r.decisions = append(r.decisions, d)
}

func (r *rebuilder) readField(cells []string) {
	s, known := r.Lookup(ID(cells[0]))
	field, needed := r.fields[cells[1]]
	if known && cells[1] == quotedIn {
		r.currencies[s] = Currency(cells[2])
	} else if known && needed {
		column, c := r.columns[field], change{date: r.day, security: s, row: int32(r.place.Row)}
		if cells[2] != "" {
			c.value = column.values.pack(r.value(field.Kind, cells[2]))
		}
		column.changes[s] = append(column.changes[s], c)
	}
}

// pack is the opposite of [valueStore.value].
func (v *valueStore) pack(value Value) packed {
	switch v.kind {
	case Number:
		return v.long.pack(num.ScaledFrom(value.Number))
	case Boolean:
		if value.Boolean {
			return 2
		}
		return 1
	case Date:
		return packed(value.Date) + 1
	case Rating:
		return packed(value.Rating) + 1
	}
	v.texts = append(v.texts, value.Text)
	return packed(len(v.texts))
}

func (r *rebuilder) readList(cells []string) {
	s, known := r.Lookup(ID(cells[0]))
	list, needed := r.listed[cells[1]]
	if !known || !needed {
		return
	}
	var texts [][]*string
	r.fail(json.Unmarshal([]byte(cells[2]), &texts))
	e := edition{date: r.day}
	for _, rowTexts := range texts {
		row := make([]Cell, len(list.Columns))
		for k, text := range rowTexts[:min(len(rowTexts), len(row))] {
			if text != nil {
				row[k] = Cell{r.value(list.Columns[k].Kind, *text), true}
			}
		}
		e.rows = append(e.rows, row)
	}
	slices.SortFunc(e.rows, func(a, b []Cell) int { return slices.CompareFunc(a, b, compareCells) })
	r.List(list).editions[s] = append(r.List(list).editions[s], e)
}
