package rules

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// field is a declared field. Its place in Plan.fields finds its column in an Env.
type field struct {
	name    string
	place   int
	typ     valueType
	stored  storedAs
	columns []storedAs // of a list
}

// storedAs is how a type of field is kept in the data, and brought up to a day.
type storedAs struct {
	kind    market.Kind
	restate func(f *frame, of *field, amount decimal.Decimal, dated date.Date) value
}

var storage = map[string]storedAs{
	"text": {kind: market.Text}, "number": {kind: market.Number}, "boolean": {kind: market.Boolean},
	"date": {kind: market.Date}, "rating": {kind: market.Rating},
	"money":       {market.Number, func(f *frame, _ *field, amount decimal.Decimal, _ date.Date) value { return f.inIndexCurrency(amount) }},
	"share_count": {market.Number, restateShares},
	"face_amount": {market.Number, addTranches},
}

func (c *compiler) declareFields() {
	c.fields = map[string]*field{}
	for _, b := range dsl.OfType(c.plan.Spec.Blocks, "fields") {
		for _, a := range b.Attributes {
			c.checkName(b, a.Name, a.NameRange)
			if c.fields[a.Name] = nil; !a.Invalid {
				c.fields[a.Name] = c.declareField(b, a)
			}
		}
	}
}

func (c *compiler) declareField(b *dsl.Block, a *dsl.Attribute) *field {
	f, declared := &field{name: a.Name, place: len(c.plan.fields)}, a.Value
	wraps := func(word string) bool { return declared.Text == word && len(declared.Items) == 1 }
	var needs market.Needs
	if wraps("list") && declared.Items[0].Kind == dsl.ObjectValue {
		row := valueType{kind: rowKind}
		for i, column := range declared.Items[0].Items {
			stored, ok := c.storageOf(b, column, "share_count", "face_amount")
			if !ok {
				return nil
			}
			f.columns, row.columns = append(f.columns, stored), append(row.columns, market.Field{Name: declared.Items[0].Keys[i].Text, Kind: stored.kind})
		}
		f.typ, needs.Lists = listOf(row), []market.List{{Name: f.name, Columns: row.columns}}
	} else {
		wanted, ok := &needs.Fields, false
		if wraps("optional") {
			wanted, declared = &needs.Optional, declared.Items[0]
		}
		if f.stored, ok = c.storageOf(b, declared); !ok {
			return nil
		}
		f.typ, *wanted = fieldTypes[f.stored.kind], []market.Field{{Name: f.name, Kind: f.stored.kind}}
	}
	c.plan.fields, c.plan.Needs = append(c.plan.fields, f), c.plan.Needs.Merge(needs)
	return f
}

func (c *compiler) storageOf(b *dsl.Block, declared dsl.Value, barred ...string) (storedAs, bool) {
	known := slices.DeleteFunc(slices.Collect(maps.Keys(storage)), func(name string) bool { return slices.Contains(barred, name) })
	if declared.Kind == dsl.WordValue && len(declared.Items) == 0 && slices.Contains(known, declared.Text) {
		return storage[declared.Text], true
	}
	remedy := dsl.Suggest(cmp.Or(meantByType[declared.Text], declared.Text), known)
	if slices.Contains(known, declared.Text) {
		remedy = fmt.Sprintf("Write the bare word: %s.", declared.Text)
	} else if declared.Text == "list" {
		remedy = "Give the list its columns: list({ kind = text, amount = number })."
	}
	c.report(b, declared.Range, "Unknown type", fmt.Sprintf("%s is not a type that can stand here.", declared.Range.Text()), remedy)
	return storedAs{}, false
}

func (d *field) read(f *frame) value {
	if d.columns != nil {
		return d.readList(f)
	}
	v, dated, ok := f.view.columns[d.place].At(f.security, f.day)
	if !ok {
		return missing("no " + d.name)
	}
	return d.valueOf(f, d.stored, v, dated)
}

func (d *field) valueOf(f *frame, stored storedAs, v market.Value, dated date.Date) value {
	switch {
	case stored.restate != nil:
		return stored.restate(f, d, v.Number, dated)
	case stored.kind == market.Rating && v.Rating == rating.None:
		return missing("no " + d.name)
	}
	return fromMarket(v, stored.kind)
}

func (d *field) readList(f *frame) value {
	rows, ok := f.view.lists[d.place].At(f.security, f.day)
	if !ok {
		return missing("no " + d.name)
	}
	items := make([]value, len(rows))
	for i, row := range rows {
		cells := make([]value, len(row))
		for k, cell := range row {
			if cells[k] = missing(fmt.Sprintf("no %s in a row of %s", d.typ.item.columns[k].Name, d.name)); cell.Known {
				cells[k] = d.valueOf(f, d.columns[k], cell.Value, 0)
			}
		}
		items[i] = listValue(cells)
	}
	return listValue(items)
}

// restateShares follows the share-count changes after the count's own row, as far as closes are in sight.
func restateShares(f *frame, _ *field, count decimal.Decimal, dated date.Date) value {
	return numberValue(f.view.Recount(f.security, count, dated, f.priceDay))
}

// addTranches adds the tranches that merged into a bond after its own row.
func addTranches(f *frame, d *field, amount decimal.Decimal, dated date.Date) value {
	for _, merged := range f.view.tranches[f.security] {
		if merged.Date > dated && merged.Date <= f.day {
			tranche, _, _ := f.view.columns[d.place].At(merged.Security, f.day)
			amount = num.Add(amount, tranche.Number)
		}
	}
	return numberValue(amount)
}
