package dsl

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
)

// Spec is the blocks of a spec in order, with included files spliced in.
type Spec struct {
	Blocks []*Block
	// Sources are the spec's own file, then the included ones.
	Sources []*Source
}

// Block is a block such as `screen "large_cap" { … }`.
type Block struct {
	Type, Label string
	// Header covers the type and label; Range covers the whole block.
	Header, Range Range
	Attributes    []*Attribute
	Blocks        []*Block
	Schema        *BlockSchema
}

// Attribute is one `name = value` line.
type Attribute struct {
	Name      string
	NameRange Range
	Value
	// Schema is nil in a block that takes any name, such as fields.
	Schema *AttributeSchema
	// Invalid marks a value that has been reported as wrong.
	Invalid bool
	// One of these is set, as the schema's form says.
	Expression *Expression
	Phrase     *Phrase
	Ranking    []RankKey
	Date       date.Date
}

// RankKey is one entry of rank_by, such as { highest = "market_cap" }.
type RankKey struct {
	Direction  Direction
	Expression *Expression
}

// Direction says which end of a ranking key comes first.
type Direction string

// The directions of a ranking key. Prefer puts true before false.
const (
	Highest Direction = "highest"
	Lowest  Direction = "lowest"
	Prefer  Direction = "prefer"
)

// ValueKind is the kind of a literal.
type ValueKind uint8

// The kinds of literal. A WordValue is a bare word such as share_count, with
// an argument in Items if it is written as a call.
const (
	TextValue ValueKind = iota + 1
	NumberValue
	BooleanValue
	ListValue
	ObjectValue
	WordValue
)

// Value is a literal.
type Value struct {
	Kind    ValueKind
	Range   Range
	Text    string
	Number  decimal.Decimal
	Boolean bool
	// Items are a list's items or an object's values; Keys are the object's keys.
	Items, Keys []Value
}

// Name returns the type and label, as `screen "large_cap"`.
func (b *Block) Name() string {
	if b.Label == "" {
		return b.Type
	}
	return fmt.Sprintf("%s %q", b.Type, b.Label)
}

// Attribute returns the attribute as written, or nil.
func (b *Block) Attribute(name string) *Attribute {
	if i := slices.IndexFunc(b.Attributes, func(a *Attribute) bool { return a.Name == name }); i >= 0 {
		return b.Attributes[i]
	}
	return nil
}

// Get returns the attribute if it is written and valid, else its default,
// else an empty one whose Kind is zero.
func (b *Block) Get(name string) *Attribute {
	if a := b.Attribute(name); a != nil && !a.Invalid {
		return a
	}
	if schema := b.Schema.Attribute(name); schema != nil && schema.fallback != nil {
		return schema.fallback
	}
	return &Attribute{Name: name}
}

// Problem returns a diagnostic for a place in this block.
func (b *Block) Problem(at Range, summary, detail, remedy string) *Diagnostic {
	if at.Source == nil {
		at = b.Header
	}
	return &Diagnostic{Summary: summary, Detail: detail, Remedy: remedy, Range: at, Rule: b.Name(), Clause: b.Get("clause").Text}
}

// OfType returns the blocks that have one of the types, in order.
func OfType(blocks []*Block, types ...string) []*Block {
	var found []*Block
	for _, b := range blocks {
		if slices.Contains(types, b.Type) {
			found = append(found, b)
		}
	}
	return found
}

// Int returns a whole number.
func (v *Value) Int() int { return int(v.Number.IntPart()) }

// Field returns an object's value for a key, or nil.
func (v *Value) Field(key string) *Value {
	if i := slices.IndexFunc(v.Keys, func(k Value) bool { return k.Text == key }); i >= 0 {
		return &v.Items[i]
	}
	return nil
}

// String writes the value in one way, whatever its layout: 13e9 as
// 13000000000, and an object's keys in order.
func (v *Value) String() string {
	items := make([]string, len(v.Items))
	for i := range v.Items {
		items[i] = v.Items[i].String()
		if v.Kind == ObjectValue {
			items[i] = strconv.Quote(v.Keys[i].Text) + " = " + items[i]
		}
	}
	switch v.Kind {
	case TextValue:
		return strconv.Quote(v.Text)
	case NumberValue:
		return v.Number.String()
	case BooleanValue:
		return strconv.FormatBool(v.Boolean)
	case ListValue:
		return "[" + strings.Join(items, ", ") + "]"
	case ObjectValue:
		slices.Sort(items)
		return "{ " + strings.Join(items, ", ") + " }"
	}
	if len(items) > 0 {
		return v.Text + "(" + strings.Join(items, ", ") + ")"
	}
	return v.Text
}

// Meaning writes the attribute's value so that two ways to say the same thing
// give the same text.
func (a *Attribute) Meaning() string {
	switch {
	case a.Expression != nil:
		return a.Expression.String()
	case a.Phrase != nil:
		return a.Phrase.String()
	case a.Ranking != nil:
		keys := make([]string, len(a.Ranking))
		for i, key := range a.Ranking {
			keys[i] = string(key.Direction) + " " + key.Expression.String()
		}
		return strings.Join(keys, ", then ")
	case a.Kind == TextValue:
		return a.Text
	case a.Schema != nil && a.Schema.Form == TextsForm:
		set := Value{Kind: ListValue, Items: slices.Clone(a.Items)}
		slices.SortFunc(set.Items, func(x, y Value) int { return strings.Compare(x.Text, y.Text) })
		return set.String()
	}
	return a.String()
}
