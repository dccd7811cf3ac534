package datamap

import (
	"io/fs"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // so that a zone is known on every machine

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/table"
)

const settingsFile = "data.hcl"

// settings is what data.hcl says.
type settings struct {
	mappings []*mapping
	renames  map[string][]rename
}

// CheckSettings reports the faults in the text of a data.hcl, without its folder.
func CheckSettings(source []byte) error {
	_, err := parseSettings(source)
	return err
}

func parseSettings(source []byte) (*settings, error) {
	d := &decoder{}
	s := &settings{renames: map[string][]rename{}}
	body := d.parse(source)
	if body == nil {
		return nil, d.err()
	}
	d.attributes(body, map[string]func(hclsyntax.Expression){
		"version": func(e hclsyntax.Expression) {
			if d.text(e) != "1" {
				d.fail(e.Range(), "this program reads version 1 of %s; use a newer one", settingsFile)
			}
		},
	})
	for _, block := range body.Blocks {
		switch {
		case block.Type != "table" && block.Type != "rename":
			d.fail(block.TypeRange, "%q is not a kind of block; write table or rename", block.Type)
		case len(block.Labels) != 1 || block.Labels[0] == "":
			d.fail(block.TypeRange, `the block needs one name, as in table "prices" { … } or rename "FB" { … }`)
		case len(block.Body.Blocks) > 0:
			inner := block.Body.Blocks[0]
			d.fail(inner.TypeRange, "a %s holds no blocks; write %s = { … }", block.Type, inner.Type)
		case block.Type == "table":
			s.mappings = append(s.mappings, d.mapping(block))
		default:
			d.rename(block, s.renames)
		}
	}
	return s, d.err()
}

func (d *decoder) mapping(block *hclsyntax.Block) *mapping {
	m := &mapping{table: TableName(block.Labels[0]), where: place(block.TypeRange)}
	o := &m.options
	type expr = hclsyntax.Expression
	d.attributes(block.Body, map[string]func(expr){
		"file":       func(e expr) { m.files = d.patterns(e) },
		"sheet":      func(e expr) { o.Sheet = d.text(e) },
		"encoding":   func(e expr) { o.Encoding = d.encoding(e) },
		"separator":  func(e expr) { o.Separator = ",;\t|: ~^"[d.choice(e, ",", ";", "\t", "|", ":", " ", "~", "^")] },
		"header_row": func(e expr) { o.HeaderRow = d.row(e) },
		"first_row":  func(e expr) { o.FirstRow = d.row(e) },
		"last_row":   func(e expr) { o.LastRow = d.row(e) },
		"decimal":    func(e expr) { o.Form.Decimal = ".,"[d.choice(e, ".", ",")] },
		"dates":      func(e expr) { o.Form.Order = table.DateOrder(1 + d.choice(e, table.OrderNames[1:]...)) },
		"time_zone":  func(e expr) { o.Form.Zone = d.zone(e) },
		"columns":    func(e expr) { m.columns = object(d, e, d.text) },
		"constants":  func(e expr) { m.constants = object(d, e, d.text) },
		"units":      func(e expr) { m.units = object(d, e, d.unit) },
		"keep":       func(e expr) { m.keep = object(d, e, d.texts) },
		"drop":       func(e expr) { m.drop = object(d, e, d.texts) },
		"ignore":     func(e expr) { m.ignore = d.texts(e) },
		"wide":       func(e expr) { m.wideNames, m.wideValues = d.wide(e) },
		"actions":    func(e expr) { m.actions = d.actionColumns(e, m) },
		"adjusted": func(e expr) {
			if m.adjusted = Adjustment(d.choice(e, adjustmentNames...)); m.table != "prices" {
				d.fail(e.Range(), `adjusted describes closes; move it under table "prices"`)
			}
		},
	})
	for name := range block.Body.Attributes {
		m.beyondNames = m.beyondNames || name != "file" && name != "columns"
	}
	if m.wideNames != "" && len(m.actions) > 0 {
		d.fail(block.TypeRange, "a table has wide or actions, not both; for a wide table of dividends, set constants = { type = \"dividend\" }")
	}
	if o.LastRow > 0 && o.LastRow < max(o.FirstRow, o.HeaderRow) {
		d.fail(block.TypeRange, "last_row lies above the table's start; correct it")
	}
	for _, name := range sortedKeys(m.columns) {
		o.Expect = append(o.Expect, m.columns[name])
		if _, both := m.constants[name]; both {
			d.fail(block.TypeRange, "%s is in both columns and constants; keep one", name)
		}
	}
	return m
}

func (d *decoder) patterns(e hclsyntax.Expression) []string {
	patterns := d.texts(e)
	for i, pattern := range patterns {
		if patterns[i] = strings.TrimPrefix(pattern, "./"); !fs.ValidPath(patterns[i]) || strings.Contains(pattern, `\`) {
			d.fail(e.Range(), "%s is not a path inside the data folder; write it from there, with forward slashes", table.Quote(pattern))
		}
	}
	return patterns
}

func (d *decoder) encoding(e hclsyntax.Expression) string {
	name := d.text(e)
	if !table.KnowsEncoding(name) {
		d.fail(e.Range(), "%s is not an encoding; write one such as utf-8, windows-1251 or shift_jis", table.Quote(name))
	}
	return name
}

func (d *decoder) zone(e hclsyntax.Expression) *time.Location {
	name := d.text(e)
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" {
		d.fail(e.Range(), "%s is not a time zone; write one such as Asia/Tokyo", table.Quote(name))
	}
	return zone
}

func (d *decoder) unit(e hclsyntax.Expression) table.Unit {
	var names []string
	for _, unit := range table.UnitNames {
		names = append(names, string(unit))
	}
	return table.UnitNames[d.choice(e, names...)]
}

func (d *decoder) wide(e hclsyntax.Expression) (names, values string) {
	parts := object(d, e, d.text)
	if names, values = parts["headers"], parts["cells"]; len(parts) != 2 || names == "" || values == "" || names == values {
		d.fail(e.Range(), `wide says what the headers and the cells are, as in wide = { headers = "id", cells = "close" }`)
	}
	return names, values
}

func (d *decoder) actionColumns(e hclsyntax.Expression, m *mapping) map[string]string {
	columns := object(d, e, d.text)
	for _, kind := range sortedKeys(columns) {
		if !slices.Contains([]string{"dividend", "special_dividend", "split"}, kind) {
			d.fail(e.Range(), "%s cannot be a column; only dividend, special_dividend and split can", table.Quote(kind))
		}
	}
	if m.table != "actions" {
		d.fail(e.Range(), `actions makes rows of the actions table; move it under a table "actions" that names the same file`)
	}
	return columns
}

func (d *decoder) rename(block *hclsyntax.Block, renames map[string][]rename) {
	id, r := block.Labels[0], rename{until: date.Max}
	d.attributes(block.Body, map[string]func(hclsyntax.Expression){
		"to":    func(e hclsyntax.Expression) { r.to = d.text(e) },
		"from":  func(e hclsyntax.Expression) { r.from = d.date(e) },
		"until": func(e hclsyntax.Expression) { r.until = d.date(e) },
	})
	switch {
	case r.to == "":
		d.fail(block.TypeRange, `a rename needs the id that the security keeps, as in to = "META"`)
	case r.until < r.from:
		d.fail(block.TypeRange, "until lies before from; swap them")
	case slices.ContainsFunc(renames[id], func(other rename) bool { return other.from <= r.until && r.from <= other.until }):
		d.fail(block.TypeRange, "two renames of %s cover the same days; part them with from and until", table.Quote(id))
	}
	renames[id] = append(renames[id], r)
}
