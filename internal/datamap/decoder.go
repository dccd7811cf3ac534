package datamap

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agext/levenshtein"
	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/table"
)

// The limits on data.hcl.
const (
	maxSettingsSize = 1 << 20
	maxNesting      = 16
	maxNumberLength = 40
	maxFaults       = 20
)

// decoder reads the literals of data.hcl, gathering faults as it goes. It
// evaluates nothing.
type decoder struct {
	source []byte
	faults []fault
}

type fault struct {
	at      hcl.Range
	message string
}

func place(at hcl.Range) string {
	return fmt.Sprintf("%s:%d:%d", settingsFile, at.Start.Line, at.Start.Column)
}

// fail records a fault, unless one was found at the same place a moment ago.
func (d *decoder) fail(at hcl.Range, format string, args ...any) {
	if n := len(d.faults); n == 0 || d.faults[n-1].at != at {
		d.faults = append(d.faults, fault{at, fmt.Sprintf(format, args...)})
	}
}

func (d *decoder) err() error {
	slices.SortStableFunc(d.faults, func(a, b fault) int { return a.at.Start.Byte - b.at.Start.Byte })
	var all []error
	for _, f := range d.faults[:min(len(d.faults), maxFaults)] {
		all = append(all, fmt.Errorf("%s: %s", place(f.at), f.message))
	}
	return errors.Join(all...)
}

// parse returns the file's body, or nil after a fault.
func (d *decoder) parse(source []byte) *hclsyntax.Body {
	start := hcl.Range{Start: hcl.InitialPos}
	if len(source) > maxSettingsSize {
		d.fail(start, "the file is larger than the limit of %d MiB; name many files with one pattern", maxSettingsSize>>20)
		return nil
	}
	// HCL would let a comment run on past a lone carriage return, and knows no no-break space.
	if d.source = []byte(strings.ReplaceAll(table.Text(source), "\u00a0", " ")); bytes.IndexByte(d.source, 0) >= 0 {
		d.fail(start, "the file is not text; save it as UTF-8")
		return nil
	}
	tokens, diagnostics := hclsyntax.LexConfig(d.source, settingsFile, hcl.InitialPos)
	if !diagnostics.HasErrors() {
		if !d.checkTokens(tokens) {
			return nil
		}
		var file *hcl.File
		if file, diagnostics = hclsyntax.ParseConfig(d.source, settingsFile, hcl.InitialPos); !diagnostics.HasErrors() {
			return file.Body.(*hclsyntax.Body)
		}
	}
	for _, diagnostic := range diagnostics {
		at := start
		if diagnostic.Subject != nil {
			at = *diagnostic.Subject
		}
		d.fail(at, "%s: %s", diagnostic.Summary, diagnostic.Detail)
	}
	return nil
}

// checkTokens admits only what literals are made of. The parser recurses on
// brackets and operators, so this must come before it.
func (d *decoder) checkTokens(tokens hclsyntax.Tokens) bool {
	depth := 0
	for i, token := range tokens {
		switch token.Type {
		case hclsyntax.TokenOBrace, hclsyntax.TokenOBrack:
			if depth++; depth > maxNesting {
				d.fail(token.Range, "brackets are nested deeper than the limit of %d", maxNesting)
			}
		case hclsyntax.TokenCBrace, hclsyntax.TokenCBrack:
			depth = max(depth-1, 0)
		case hclsyntax.TokenNumberLit:
			if len(token.Bytes) > maxNumberLength || bytes.ContainsAny(token.Bytes, "eE") {
				d.fail(token.Range, "put a number like this in quotation marks")
			}
		case hclsyntax.TokenMinus:
			if tokens[i+1].Type != hclsyntax.TokenNumberLit || i > 0 && tokens[i-1].Type == hclsyntax.TokenNumberLit {
				d.fail(token.Range, `only plain values can stand here; put a date in quotation marks, like "2024-12-31"`)
			}
		case hclsyntax.TokenIdent, hclsyntax.TokenEqual, hclsyntax.TokenColon, hclsyntax.TokenComma, hclsyntax.TokenNewline,
			hclsyntax.TokenComment, hclsyntax.TokenOQuote, hclsyntax.TokenCQuote, hclsyntax.TokenQuotedLit, hclsyntax.TokenEOF:
		default:
			d.fail(token.Range, "only plain values can stand here, not %s; put text in quotation marks", table.Quote(string(token.Bytes)))
		}
		if len(d.faults) > 0 {
			return false
		}
	}
	return true
}

// attributes hands each attribute of a body to its reader.
func (d *decoder) attributes(body *hclsyntax.Body, readers map[string]func(hclsyntax.Expression)) {
	for _, name := range sortedKeys(body.Attributes) {
		attribute := body.Attributes[name]
		if read := readers[name]; read != nil {
			read(attribute.Expr)
			continue
		}
		known := sortedKeys(readers)
		advice := "the settings here are " + strings.Join(known, ", ")
		if i := slices.IndexFunc(known, func(k string) bool { return levenshtein.Distance(k, name, nil) <= 2 }); i >= 0 {
			advice = "did you mean " + known[i] + "?"
		}
		d.fail(attribute.NameRange, "%s is not a setting; %s", table.Quote(name), advice)
	}
}

// text reads a string, or a number or boolean as it is written.
func (d *decoder) text(e hclsyntax.Expression) string {
	written := string(e.Range().SliceBytes(d.source))
	switch e := e.(type) {
	case *hclsyntax.TemplateExpr:
		if value, diagnostics := e.Value(nil); !diagnostics.HasErrors() && value.Type() == cty.String {
			return value.AsString()
		}
	case *hclsyntax.LiteralValueExpr:
		if !e.Val.IsNull() {
			return written
		}
	case *hclsyntax.UnaryOpExpr:
		return "-" + d.text(e.Val)
	}
	d.fail(e.Range(), "one value in quotation marks must stand here, not %s", table.Quote(written))
	return ""
}

// texts reads a list of texts, or one.
func (d *decoder) texts(e hclsyntax.Expression) (all []string) {
	list, isList := e.(*hclsyntax.TupleConsExpr)
	if !isList {
		return []string{d.text(e)}
	}
	for _, item := range list.Exprs {
		all = append(all, d.text(item))
	}
	if len(all) == 0 {
		d.fail(e.Range(), "the list is empty; fill it, or delete the setting")
	}
	return all
}

// object reads { name = value, … }.
func object[V any](d *decoder, e hclsyntax.Expression, read func(hclsyntax.Expression) V) map[string]V {
	items, isObject := e.(*hclsyntax.ObjectConsExpr)
	if !isObject {
		d.fail(e.Range(), `names and values must stand here, as in { name = "value" }`)
		return nil
	}
	all := map[string]V{}
	for _, item := range items.Items {
		name := hcl.ExprAsKeyword(item.KeyExpr)
		if key, ok := item.KeyExpr.(*hclsyntax.ObjectConsKeyExpr); ok && name == "" {
			name = d.text(key.Wrapped)
		}
		if _, twice := all[name]; twice {
			d.fail(item.KeyExpr.Range(), "%s stands here twice; keep one", table.Quote(name))
		}
		all[name] = read(item.ValueExpr)
	}
	return all
}

// choice returns which of some texts an expression is.
func (d *decoder) choice(e hclsyntax.Expression, texts ...string) int {
	text := d.text(e)
	i := slices.Index(texts, text)
	if i < 0 {
		d.fail(e.Range(), "%s cannot stand here; write one of %s", table.Quote(text), strings.Trim(fmt.Sprintf("%q", texts), "[]"))
	}
	return max(i, 0)
}

func (d *decoder) row(e hclsyntax.Expression) int {
	row, err := strconv.Atoi(d.text(e))
	if err != nil || row < 1 {
		d.fail(e.Range(), "a row is a whole number, counted from 1")
	}
	return row
}

func (d *decoder) date(e hclsyntax.Expression) date.Date {
	day, err := date.Parse(d.text(e))
	if err != nil {
		d.fail(e.Range(), "%v", err)
	}
	return day
}
