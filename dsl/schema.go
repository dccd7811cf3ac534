package dsl

import "slices"

// Form is the shape that an attribute's value must have.
type Form string

// The forms of attribute.
const (
	TextForm       Form = "text"
	TextsForm      Form = "list of text"
	WholeForm      Form = "whole number"
	NumberForm     Form = "number"
	BooleanForm    Form = "true or false"
	DateForm       Form = "date"
	ExpressionForm Form = "expression"
	PhraseForm     Form = "date phrase"
	RankingForm    Form = "ranking"
	ObjectForm     Form = "object"
	LiteralForm    Form = "value"
)

// AttributeSchema describes an attribute of a block.
type AttributeSchema struct {
	Name string
	Form Form
	Doc  string
	// Choices are the texts allowed, or the keys of an object; empty allows any.
	Choices  []string
	Required bool
	// Default is the value in force when the attribute is left out, in spec syntax.
	Default string
	// Wording marks an attribute that no result depends on, such as a note.
	Wording bool

	fallback *Attribute
}

// BlockSchema describes a type of block.
type BlockSchema struct {
	Type string
	Doc  string
	// Label says what the label is; empty for a block that has none and stands once.
	Label      string
	Attributes []*AttributeSchema
	Blocks     []*BlockSchema
	// Sequence names the run of blocks in which this one's place matters; empty if it does not.
	Sequence string
	// Open marks a block whose attribute names are the user's.
	Open bool
}

// Attribute returns the schema of an attribute, or nil.
func (s *BlockSchema) Attribute(name string) *AttributeSchema {
	if i := slices.IndexFunc(s.Attributes, func(a *AttributeSchema) bool { return a.Name == name }); i >= 0 {
		return s.Attributes[i]
	}
	return nil
}

// Block returns the schema of a nested block, or nil.
func (s *BlockSchema) Block(blockType string) *BlockSchema {
	if i := slices.IndexFunc(s.Blocks, func(b *BlockSchema) bool { return b.Type == blockType }); i >= 0 {
		return s.Blocks[i]
	}
	return nil
}

// Empty returns a block of this type with every attribute at its default.
func (s *BlockSchema) Empty() *Block { return &Block{Type: s.Type, Schema: s} }

func attribute(name string, form Form, doc string) *AttributeSchema {
	return &AttributeSchema{Name: name, Form: form, Doc: doc}
}

func (a *AttributeSchema) required() *AttributeSchema {
	a.Required = true
	return a
}

func (a *AttributeSchema) wording() *AttributeSchema {
	a.Wording = true
	return a
}

func (a *AttributeSchema) oneOf(choices ...string) *AttributeSchema {
	a.Choices = choices
	return a
}

func (a *AttributeSchema) otherwise(literal string) *AttributeSchema {
	a.Default = literal
	return a
}

// readDefaults parses every default once, so that [Block.Get] can return it.
func (s *BlockSchema) readDefaults() *BlockSchema {
	for _, a := range s.Attributes {
		if a.Default == "" || a.fallback != nil {
			continue
		}
		r := reader{source: &Source{Text: []byte(a.Name + " = " + a.Default)}}
		block := s.Empty()
		r.attributes(block, r.parse())
		a.fallback = block.Attribute(a.Name)
		a.fallback.Range = Range{}
	}
	for _, nested := range s.Blocks {
		nested.readDefaults()
	}
	return s
}
