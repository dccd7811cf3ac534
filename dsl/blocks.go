package dsl

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// file returns the top-level blocks, and false if the file cannot be checked further.
func (r *reader) file() ([]*Block, bool) {
	body := r.parse()
	if body == nil || r.isNewer(body) {
		return nil, false
	}
	top := Language().Empty()
	for _, a := range body.Attributes {
		r.report(r.at(a.NameRange), "Attribute outside a block", a.Name+" stands alone.", "Move it into the block that it belongs to.")
	}
	r.blocks(top, body)
	return top.Blocks, true
}

// isNewer reports a later language by itself, since its blocks would only look like mistakes.
func (r *reader) isNewer(body *hclsyntax.Body) bool {
	for _, b := range body.Blocks {
		if a := b.Body.Attributes["language"]; b.Type == "index" && a != nil {
			if v, _ := r.literal(a.Expr); v.Kind == NumberValue && v.Int() > Version {
				r.report(v.Range, "Spec needs a newer rulebook",
					fmt.Sprintf("It is written in language %s, and this program reads language %d.", v.Number, Version), "Install a later release.")
				return true
			}
		}
	}
	return false
}

func (r *reader) blocks(parent *Block, body *hclsyntax.Body) {
	for _, node := range body.Blocks {
		schema := parent.Schema.Block(node.Type)
		if schema == nil {
			r.unknownBlock(parent, node)
			continue
		}
		b := &Block{Type: node.Type, Schema: schema, Header: r.at(node.DefRange()), Range: r.at(node.Range())}
		switch {
		case schema.Label == "" && len(node.Labels) > 0:
			r.report(b.Header, "Unexpected name", fmt.Sprintf("A %s block has no name.", b.Type), fmt.Sprintf("Write %s { … }.", b.Type))
		case schema.Label != "" && (len(node.Labels) != 1 || node.Labels[0] == ""):
			r.report(b.Header, "Name is missing", fmt.Sprintf("A %s block takes one %s in quotes.", b.Type, schema.Label),
				fmt.Sprintf("Write %s \"%s\" { … }.", b.Type, schema.Label))
			continue
		case schema.Label != "":
			b.Label = node.Labels[0]
		}
		r.attributes(b, node.Body)
		r.requireAttributes(b)
		r.blocks(b, node.Body)
		if i := slices.IndexFunc(parent.Blocks, b.IsNamesake); i >= 0 {
			r.problems = append(r.problems, duplicate(b, parent.Blocks[i]))
			continue
		}
		parent.Blocks = append(parent.Blocks, b)
	}
}

func duplicate(b, earlier *Block) *Diagnostic {
	line, _ := earlier.Header.Position()
	return b.Problem(b.Header, "Block given twice", fmt.Sprintf("%s already stands at %s:%d.", earlier.Name(), earlier.Header.Source.Path, line),
		"Rename or remove one. To change a rule from a date on, put the new one in an amendment.")
}

func (r *reader) unknownBlock(parent *Block, node *hclsyntax.Block) {
	var known []string
	for _, schema := range parent.Schema.Blocks {
		known = append(known, schema.Type)
	}
	detail := fmt.Sprintf("A spec has no block called %q.", node.Type)
	if parent.Type != "" {
		detail = fmt.Sprintf("A %s block holds no block called %q.", parent.Type, node.Type)
	}
	remedy := Suggest(node.Type, known)
	if parent.Schema.Attribute(node.Type) != nil {
		remedy = fmt.Sprintf("It is an attribute: write %s = …", node.Type)
	} else if home := homeOf(Language(), node.Type); home != nil && home.Type != "" {
		remedy = fmt.Sprintf("Put it inside a %s block.", home.Type)
	}
	r.problems = append(r.problems, parent.Problem(r.at(node.TypeRange), "Unknown block", detail, remedy))
}

// homeOf returns the outermost block that may hold a type of block.
func homeOf(schema *BlockSchema, blockType string) *BlockSchema {
	if schema.Block(blockType) != nil {
		return schema
	}
	for _, nested := range schema.Blocks {
		if home := homeOf(nested, blockType); home != nil {
			return home
		}
	}
	return nil
}

func (r *reader) attributes(b *Block, body *hclsyntax.Body) {
	nodes := slices.SortedFunc(maps.Values(body.Attributes), func(x, y *hclsyntax.Attribute) int {
		return cmp.Compare(x.SrcRange.Start.Byte, y.SrcRange.Start.Byte)
	})
	var problems Diagnostics
	for _, node := range nodes {
		a := &Attribute{Name: node.Name, NameRange: r.at(node.NameRange), Schema: b.Schema.Attribute(node.Name)}
		if a.Schema == nil && !b.Schema.Open {
			problems = append(problems, unknownAttribute(b, a))
			continue
		}
		var problem *Diagnostic
		if a.Value, problem = r.literal(node.Expr); problem == nil && a.Schema != nil {
			problem = a.takeForm()
		}
		if a.Invalid = problem != nil; a.Invalid {
			problems = append(problems, problem)
		}
		b.Attributes = append(b.Attributes, a)
	}
	for _, p := range problems {
		r.problems = append(r.problems, b.Problem(p.Range, p.Summary, p.Detail, p.Remedy))
	}
}

func unknownAttribute(b *Block, a *Attribute) *Diagnostic {
	var known []string
	for _, schema := range b.Schema.Attributes {
		known = append(known, schema.Name)
	}
	remedy := Suggest(a.Name, known)
	if nested := b.Schema.Block(a.Name); nested != nil && nested.Label != "" {
		remedy = fmt.Sprintf("It is a block: write %s \"name\" { … }.", a.Name)
	} else if nested != nil {
		remedy = fmt.Sprintf("It is a block: write %s { … }.", a.Name)
	}
	return &Diagnostic{Summary: "Unknown attribute", Range: a.NameRange, Remedy: remedy,
		Detail: fmt.Sprintf("A %s block has no attribute called %q.", b.Type, a.Name)}
}

func (r *reader) requireAttributes(b *Block) {
	for _, schema := range b.Schema.Attributes {
		if schema.Required && b.Attribute(schema.Name) == nil {
			r.problems = append(r.problems, b.Problem(b.Header, "Attribute is missing",
				fmt.Sprintf("This block needs %s.", schema.Name), fmt.Sprintf("Add %s = …: %s", schema.Name, schema.Doc)))
		}
	}
}
