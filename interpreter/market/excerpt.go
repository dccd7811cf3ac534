package market

import (
	"encoding/json"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

// The tables that only excerpts have.
const (
	volumesTable = "volumes"
	fieldsTable  = "fields"
	listsTable   = "lists"
)

// Excerpt is one table's rows of one date, written so that the same facts give
// the same bytes whatever files they came from. Ledgers store excerpts, so a
// later version must go on writing and reading this form.
type Excerpt struct {
	// Table is prices, volumes, actions, fx, withholding, rates, disruptions,
	// decisions, securities, fields or lists.
	Table string
	// Date is zero for rows that have none.
	Date date.Date
	// Rows are lines of cells with tabs between them. The first cell says whose
	// row it is, the last is the value, and any others say what it is the value of.
	Rows []byte
}

var (
	escaper   = strings.NewReplacer("\\", `\\`, "\t", `\t`, "\n", `\n`)
	unescaper = strings.NewReplacer(`\\`, "\\", `\t`, "\t", `\n`, "\n")
)

// Excerpts returns the wanted parts of all that a spec with these needs can
// see, by table and then date. [Rebuild] makes a market of them again.
func (m *Market) Excerpts(needs Needs, wanted func(table string, day date.Date) bool) iter.Seq[Excerpt] {
	return func(yield func(Excerpt) bool) {
		w := &excerpter{Market: m, needs: needs, wanted: wanted, yield: yield, rows: map[date.Date][]byte{}}
		w.writeGrid(pricesTable, &m.closes)
		if needs.Volume {
			w.writeGrid(volumesTable, &m.volumes)
		}
		w.write(actionsTable, w.writeActions)
		w.write(fxTable, w.writeExchangeRates)
		if needs.Withholding {
			w.write(withholdingTable, func() { w.writeSeries(m.withholding) })
		}
		if needs.Rates {
			w.write(ratesTable, func() { w.writeSeries(m.interest) })
		}
		w.write(disruptionsTable, w.writeDisruptions)
		w.write(decisionsTable, w.writeDecisions)
		w.write(securitiesTable, w.writeSecurities)
		w.write(fieldsTable, func() { w.writeFields(true) })
		w.write(listsTable, w.writeLists)
	}
}

type excerpter struct {
	*Market
	needs   Needs
	wanted  func(string, date.Date) bool
	yield   func(Excerpt) bool
	stopped bool
	table   string
	rows    map[date.Date][]byte
}

func (w *excerpter) send(table string, day date.Date, rows []byte) {
	w.stopped = w.stopped || len(rows) > 0 && !w.yield(Excerpt{table, day, rows})
}

func (w *excerpter) write(table string, addRows func()) {
	w.table = table
	addRows()
	for _, day := range slices.Sorted(maps.Keys(w.rows)) {
		w.send(table, day, w.rows[day])
	}
	clear(w.rows)
}

func (w *excerpter) wants(day date.Date) bool { return !w.stopped && w.wanted(w.table, day) }

func (w *excerpter) add(day date.Date, cells ...string) {
	rows := w.rows[day]
	for _, cell := range cells {
		rows = append(append(rows, escaper.Replace(cell)...), '\t')
	}
	rows[len(rows)-1] = '\n'
	w.rows[day] = rows
}

func (w *excerpter) name(s Security) string {
	if s == NoSecurity {
		return ""
	}
	return string(w.ids[s])
}

// writeGrid sends each date as soon as it is written, since there may be millions of prices.
func (w *excerpter) writeGrid(table string, g *grid) {
	starts := make([]string, w.Len())
	for s, id := range w.ids {
		starts[s] = escaper.Replace(string(id)) + "\t"
	}
	size := 0
	for day := g.whole.first; day <= g.whole.last && !w.stopped; day++ {
		row := g.row(day)
		if len(row) == 0 || !w.wanted(table, day) {
			continue
		}
		rows := make([]byte, 0, size+size/8)
		for s, slot := range w.slots {
			if n, ok := g.number(at(row, slot)); ok {
				rows = append(appendScaled(append(rows, starts[s]...), n), '\n')
			}
		}
		size = len(rows)
		w.send(table, day, rows)
	}
}

// appendScaled appends what n.String returns, with no allocation for an ordinary price.
func appendScaled(text []byte, n num.Scaled) []byte {
	units, exponent, ok := n.Parts()
	for ; exponent < 0 && units%10 == 0; exponent++ {
		units /= 10
	}
	var room [24]byte
	if !ok || units < 0 || exponent > 0 || int(-exponent) > len(room)-2 {
		return num.Append(text, n.Decimal())
	}
	at, point := len(room), len(room)+int(exponent)
	for rest := uint64(units); rest > 0 || at >= point; rest /= 10 {
		if at == point && exponent < 0 {
			at--
			room[at] = '.'
		}
		at--
		room[at] = '0' + byte(rest%10)
	}
	return append(text, room[at:]...)
}

func numberText(d decimal.Decimal) string { return string(num.Append(nil, d)) }

func (w *excerpter) writeActions() {
	for _, a := range w.actions.byDate {
		if w.wants(a.Date) {
			w.add(a.Date, w.name(a.Security), a.Kind.String(), w.name(a.Other), termsText(a))
		}
	}
}

// actionTerms points at an action's columns by name, for writing and for reading.
type actionTerms struct {
	numbers [5]named[decimal.Decimal]
	dates   [2]named[date.Date]
	flags   [3]named[bool]
}

type named[T any] struct {
	name  string
	value *T
}

const priceTerm = "price"

func termsOf(a *Action) actionTerms {
	return actionTerms{
		[...]named[decimal.Decimal]{{"new", &a.New}, {"old", &a.Old}, {"rights", &a.Rights}, {"amount", &a.Amount}, {"fraction", &a.Fraction}},
		[...]named[date.Date]{{"until", &a.Until}, {"announced", &a.Announced}},
		[...]named[bool]{{"recommended", &a.Recommended}, {"optional", &a.Optional}, {"ad_hoc", &a.AdHoc}},
	}
}

// termsText writes the columns that are set, as "new=2 old=1".
func termsText(a *Action) string {
	text, terms := make([]byte, 0, 64), termsOf(a)
	start := func(name string) []byte { return append(append(append(text, ' '), name...), '=') }
	for _, term := range terms.numbers {
		if !term.value.IsZero() {
			text = num.Append(start(term.name), *term.value)
		}
	}
	if a.Price.Valid {
		text = num.Append(start(priceTerm), a.Price.Decimal)
	}
	for _, term := range terms.dates {
		if !term.value.IsZero() {
			text = term.value.Append(start(term.name))
		}
	}
	for _, term := range terms.flags {
		if *term.value {
			text = append(start(term.name), "true"...)
		}
	}
	return string(text[min(1, len(text)):])
}

func (w *excerpter) writeExchangeRates() {
	byName := map[string]series{}
	for pair, rates := range w.fx.quoted {
		byName[string(pair.from+"/"+pair.to)] = rates
	}
	w.writeSeries(byName)
}

func (w *excerpter) writeSeries(byName map[string]series) {
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		for _, r := range byName[name] {
			if w.wants(r.date) {
				w.add(r.date, name, numberText(r.rate))
			}
		}
	}
}

func (w *excerpter) writeDisruptions() {
	for _, d := range slices.SortedFunc(maps.Keys(w.disruptions), func(a, b disruption) int { return int(a.security - b.security) }) {
		if w.wants(d.date) {
			w.add(d.date, w.name(d.security), "disrupted")
		}
	}
}

func (w *excerpter) writeDecisions() {
	for _, d := range w.decisions {
		value := string(d.Successor)
		if d.Price.Valid {
			value = numberText(d.Price.Decimal)
		}
		if w.wants(d.Date) {
			w.add(d.Date, string(d.ID), d.Kind.String(), d.Index, d.Note, value)
		}
	}
}

// quotedIn labels a security's currency, which no field can be called.
const quotedIn = "quoted in"

func (w *excerpter) writeSecurities() {
	if !w.wants(0) {
		return
	}
	for s, id := range w.ids {
		w.add(0, string(id), quotedIn, string(w.currencies[s]))
	}
	w.writeFields(false)
}

// fieldsByLabel names each field by its name, and by its kind too if it is needed in two.
func (n Needs) fieldsByLabel() map[string]Field {
	return byLabel(union(n.Fields, n.Optional), func(f Field) (string, string) { return f.Name, f.Name + " as " + f.Kind.String() })
}

func (n Needs) listsByLabel() map[string]List {
	return byLabel(n.Lists, func(l List) (string, string) { return l.Name, l.key() })
}

func byLabel[T any](items []T, labels func(T) (short, long string)) map[string]T {
	uses, labelled := map[string]int{}, map[string]T{}
	for _, item := range items {
		short, _ := labels(item)
		uses[short]++
	}
	for _, item := range items {
		label, long := labels(item)
		if uses[label] > 1 {
			label = long
		}
		labelled[label] = item
	}
	return labelled
}

// writeFields writes a cleared value as an empty one.
func (w *excerpter) writeFields(dated bool) {
	fields := w.needs.fieldsByLabel()
	for _, label := range slices.Sorted(maps.Keys(fields)) {
		column := w.columns[fields[label]]
		if column == nil {
			continue
		}
		for s, changes := range column.changes {
			for _, c := range changes {
				if c.date.IsZero() == dated || !w.wants(c.date) {
					continue
				}
				text := ""
				if c.value != 0 {
					text = column.values.value(c.value).text(column.values.kind)
				}
				w.add(c.date, string(w.ids[s]), label, text)
			}
		}
	}
}

func (v Value) text(kind Kind) string {
	switch kind {
	case Number:
		return numberText(v.Number)
	case Boolean:
		return strconv.FormatBool(v.Boolean)
	case Date:
		return v.Date.String()
	case Rating:
		return v.Rating.String()
	}
	return v.Text
}

// writeLists writes all of a security's rows of a date as one value, in JSON.
func (w *excerpter) writeLists() {
	lists := w.needs.listsByLabel()
	for _, label := range slices.Sorted(maps.Keys(lists)) {
		list := w.List(lists[label])
		if list == nil {
			continue
		}
		for s, editions := range list.editions {
			for _, e := range editions {
				if w.wants(e.date) {
					w.add(e.date, string(w.ids[s]), label, listText(e.rows, lists[label].Columns))
				}
			}
		}
	}
}

func listText(rows [][]Cell, columns []Field) string {
	texts := make([]string, len(rows))
	for i, row := range rows {
		cells := make([]*string, len(row))
		for k, cell := range row {
			if cell.Known {
				cells[k] = new(cell.text(columns[k].Kind))
			}
		}
		text, _ := json.Marshal(cells) // Strings cannot fail.
		texts[i] = string(text)
	}
	slices.Sort(texts) // The market's own order tells 1.5 from 1.50.
	return "[" + strings.Join(texts, ",") + "]"
}
