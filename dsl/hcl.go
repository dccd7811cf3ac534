package dsl

import (
	"bytes"
	"fmt"
	"regexp"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"

	"github.com/rulebook/rulebook/builtins/num"
)

// HCL's parser recurses on brackets and operators, and a stack overflow cannot
// be recovered from, so both are bounded on the tokens first.
const (
	maxNesting   = 32
	maxOperators = 10_000
	maxBlocks    = 2_000
)

// reader turns one file into blocks, and collects its problems.
type reader struct {
	source   *Source
	problems Diagnostics
}

// Format returns the text in the standard layout. Text that is not valid HCL is an error.
func Format(source *Source) ([]byte, error) {
	r := reader{source: newSource(source.Path, source.Text)}
	if r.parse() == nil {
		return nil, r.problems.Err()
	}
	return hclwrite.Format(r.source.Text), nil
}

func (r *reader) at(place hcl.Range) Range {
	size := len(r.source.Text)
	start := min(place.Start.Byte, size)
	return Range{r.source, start, max(start, min(place.End.Byte, size))}
}

func (r *reader) report(at Range, summary, detail, remedy string) {
	r.problems = append(r.problems, &Diagnostic{Summary: summary, Detail: detail, Remedy: remedy, Range: at})
}

// parse returns the file's body, or nil if it is not valid HCL.
func (r *reader) parse() *hclsyntax.Body {
	if !r.withinLimits() {
		return nil
	}
	file, problems := hclsyntax.ParseConfig(r.source.Text, r.source.Path, hcl.InitialPos)
	if !problems.HasErrors() {
		body, _ := file.Body.(*hclsyntax.Body)
		return body
	}
	// Later syntax errors mostly follow from the first.
	first := problems[0]
	at := Range{Source: r.source}
	if first.Subject != nil {
		at = r.at(*first.Subject)
	}
	r.report(at, first.Summary, first.Detail, habitOn(at))
	return nil
}

func (r *reader) withinLimits() bool {
	refuse := func(at Range, summary, detail, remedy string) bool {
		r.report(at, summary, detail, remedy)
		return false
	}
	if len(r.source.Text) > maxFileBytes {
		return refuse(Range{}, "Spec too large", fmt.Sprintf("%s is larger than the limit of %d bytes.", r.source.Path, maxFileBytes), "Move long lists into the data.")
	}
	if bytes.IndexByte(r.source.Text, 0) >= 0 {
		return refuse(Range{}, "Spec is not text", r.source.Path+" is not a text file.", "Give the path of an .hcl file.")
	}
	tokens, _ := hclsyntax.LexConfig(r.source.Text, r.source.Path, hcl.InitialPos)
	depth, operators, braces := 0, 0, 0
	for _, token := range tokens {
		switch token.Type {
		case hclsyntax.TokenOBrace:
			depth, braces = depth+1, braces+1
		case hclsyntax.TokenOBrack, hclsyntax.TokenOParen:
			depth++
		case hclsyntax.TokenTemplateInterp, hclsyntax.TokenTemplateControl:
			return refuse(r.at(token.Range), "Templates are not allowed", "Text in a spec is taken as written.", "In an expression, use a param by its bare name.")
		case hclsyntax.TokenCBrace, hclsyntax.TokenCBrack, hclsyntax.TokenCParen:
			depth = max(depth-1, 0)
		case hclsyntax.TokenMinus, hclsyntax.TokenBang, hclsyntax.TokenQuestion, hclsyntax.TokenStar:
			operators++
		case hclsyntax.TokenInvalid:
			if c, _ := utf8.DecodeRune(token.Bytes); c >= utf8.RuneSelf {
				return refuse(r.at(token.Range), "Invalid character", fmt.Sprintf("%#U cannot stand outside quotes.", c),
					"If it was pasted from a document, type a plain space, quotation mark or hyphen in its place.")
			}
		case hclsyntax.TokenNumberLit:
			if _, err := num.Parse(string(token.Bytes)); err != nil {
				return refuse(r.at(token.Range), "Invalid number", sentence(err), "")
			}
		}
		if depth > maxNesting || operators > maxOperators || braces > maxBlocks {
			return refuse(r.at(token.Range), "Spec too large", fmt.Sprintf(
				"A file may have %d blocks and objects, nested %d deep, and %d signs outside quotes.", maxBlocks, maxNesting, maxOperators), "")
		}
	}
	return true
}

var bareDate = regexp.MustCompile(`^\d{4}-\d\d?-\d\d?$`)

// literal reads a value. HCL would work out 2020-01-15 as 2004, so anything
// that is not a plain literal is refused.
func (r *reader) literal(node hclsyntax.Expression) (Value, *Diagnostic) {
	v := Value{Range: r.at(node.Range())}
	written := v.Range.Text()
	var items []hclsyntax.Expression
	switch node := node.(type) {
	case *hclsyntax.LiteralValueExpr, *hclsyntax.UnaryOpExpr:
		if written == "true" || written == "false" {
			v.Kind, v.Boolean = BooleanValue, written == "true"
		} else if number, err := num.Parse(written); err == nil {
			v.Kind, v.Number = NumberValue, number
		}
	case *hclsyntax.TemplateExpr:
		if text, problems := node.Value(nil); !problems.HasErrors() {
			v.Kind, v.Text = TextValue, text.AsString()
		}
	case *hclsyntax.ScopeTraversalExpr:
		if len(node.Traversal) == 1 {
			v.Kind, v.Text = WordValue, written
		}
	case *hclsyntax.FunctionCallExpr:
		v.Kind, v.Text, items = WordValue, node.Name, node.Args
	case *hclsyntax.TupleConsExpr:
		v.Kind, items = ListValue, node.Exprs
	case *hclsyntax.ObjectConsExpr:
		return r.object(v, node)
	}
	if v.Kind == 0 {
		remedy := fmt.Sprintf("Put it in quotes: %q.", written)
		if bareDate.MatchString(written) {
			remedy = fmt.Sprintf("Quote the date: %q.", written)
		}
		return v, &Diagnostic{Summary: "Quotes are missing", Range: v.Range, Remedy: remedy,
			Detail: "Outside quotes a spec holds only numbers, true and false, lists and objects."}
	}
	for _, node := range items {
		item, problem := r.literal(node)
		if problem != nil {
			return v, problem
		}
		v.Items = append(v.Items, item)
	}
	return v, nil
}

func (r *reader) object(v Value, node *hclsyntax.ObjectConsExpr) (Value, *Diagnostic) {
	v.Kind = ObjectValue
	seen := map[string]bool{}
	for _, pair := range node.Items {
		keyNode := pair.KeyExpr
		if wrapped, ok := keyNode.(*hclsyntax.ObjectConsKeyExpr); ok {
			keyNode = wrapped.Wrapped
		}
		key, problem := r.literal(keyNode)
		if problem != nil {
			return v, problem
		}
		if key.Kind != TextValue {
			key = Value{Kind: TextValue, Range: key.Range, Text: key.String()}
		}
		if seen[key.Text] {
			return v, &Diagnostic{Summary: "Key given twice", Range: key.Range, Detail: fmt.Sprintf("This object already has %q.", key.Text), Remedy: "Keep one."}
		}
		item, problem := r.literal(pair.ValueExpr)
		if problem != nil {
			return v, problem
		}
		seen[key.Text], v.Keys, v.Items = true, append(v.Keys, key), append(v.Items, item)
	}
	return v, nil
}
