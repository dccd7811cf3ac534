package golden

import (
	"slices"

	"github.com/rulebook/rulebook/dsl"
)

// The format of a test file. Users keep these files, so it may only grow.

type attributes = []*dsl.AttributeSchema

// settings may stand in a case, or at the top of the file for all its cases.
var settings = attributes{
	{Name: "spec", Form: dsl.TextForm},
	{Name: "data", Form: dsl.TextForm},
	{Name: "sample", Form: dsl.BooleanForm},
	{Name: "start", Form: dsl.DateForm},
	{Name: "to", Form: dsl.DateForm},
	{Name: "base_level", Form: dsl.NumberForm},
	{Name: "set", Form: dsl.ObjectForm},
	{Name: "golden", Form: dsl.TextsForm, Choices: goldenNames},
}

// variantFacts are about the first variant, unless they stand in a variant block.
var variantFacts = attributes{
	{Name: "level", Form: dsl.NumberForm},
	{Name: "divisor", Form: dsl.NumberForm},
	{Name: "status", Form: dsl.TextForm, Choices: []string{"official", "disrupted"}},
	{Name: "members", Form: dsl.TextsForm},
	{Name: "weights", Form: dsl.ObjectForm},
	{Name: "shares", Form: dsl.ObjectForm},
	{Name: "cash", Form: dsl.NumberForm},
	{Name: "events", Form: dsl.LiteralForm},
}

var indexFacts = attributes{
	{Name: "targets", Form: dsl.ObjectForm},
	{Name: "out", Form: dsl.ObjectForm},
}

var tablesBlock = &dsl.BlockSchema{Type: "tables", Open: true}

var testFile = &dsl.BlockSchema{Type: "test file", Attributes: settings, Blocks: []*dsl.BlockSchema{tablesBlock, {
	Type: "case", Label: "name",
	Attributes: slices.Concat(settings, attributes{{Name: "error", Form: dsl.TextForm}}),
	Blocks: []*dsl.BlockSchema{tablesBlock, {
		Type: "on", Label: "date",
		Attributes: slices.Concat(variantFacts, indexFacts, attributes{{Name: "decimals", Form: dsl.WholeForm}}),
		Blocks:     []*dsl.BlockSchema{{Type: "variant", Label: "name", Attributes: variantFacts}},
	}},
}}}

// The keys of a stated event.
var (
	eventTexts   = []string{"event", "id", "rule", "quantity", "note"}
	eventNumbers = []string{"before", "after"}
)
