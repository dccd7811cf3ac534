//go:build !race

package mutation

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
)

// edit replaces some of a spec's text.
type edit struct {
	start, end int
	with       string
}

func replace(at dsl.Range, with string) edit { return edit{at.Start, at.End, with} }

// mutant is a spec with one rule changed.
type mutant struct {
	// name reads as `screen "large_cap" keep: ">=" to ">"`.
	name string
	rule *dsl.Block
	text []byte
}

// mutants returns every change to some blocks and those inside them. Not all will compile.
func mutants(blocks []*dsl.Block) []mutant {
	var all []mutant
	for _, b := range blocks {
		text := b.Range.Source.Text
		add := func(name string, e edit) {
			all = append(all, mutant{b.Name() + name, b, slices.Concat(text[:e.start], []byte(e.with), text[e.end:])})
		}
		if b.Schema.Attribute("clause") == nil {
			continue // It declares something, and is no rule.
		}
		add(": removed", replace(b.Range, ""))
		for _, a := range b.Attributes {
			if a.Schema.Wording {
				continue
			}
			if (a.Expression != nil || a.Phrase != nil) && a.Meaning() != b.Schema.Empty().Get(a.Name).Meaning() {
				add(" "+a.Name+": removed", edit{a.NameRange.Start, a.Range.End, ""})
			}
			for _, e := range edits(a) {
				add(fmt.Sprintf(" %s: %s to %s", a.Name, brief(string(text[e.start:e.end])), brief(e.with)), e)
			}
		}
		all = append(all, mutants(b.Blocks)...)
	}
	return all
}

func brief(text string) string {
	if text = strings.Trim(strings.Join(strings.Fields(text), " "), `", `); text == "" {
		return "nothing"
	}
	return text
}

func edits(a *dsl.Attribute) []edit {
	switch {
	case a.Expression != nil:
		return expressionEdits(a.Expression)
	case a.Phrase != nil:
		return phraseEdits(a.Range)
	case a.Ranking != nil:
		return rankingEdits(a)
	case !a.Date.IsZero():
		return []edit{replace(a.Range, strconv.Quote(a.Date.AddDays(7).String())), replace(a.Range, strconv.Quote(a.Date.AddDays(-7).String()))}
	case a.Kind == dsl.TextValue:
		var all []edit
		for _, choice := range slices.Concat(a.Schema.Choices, otherTexts[a.Name]) {
			if choice != a.Text {
				all = append(all, replace(a.Range, strconv.Quote(choice)))
			}
		}
		return all
	}
	return valueEdits(&a.Value)
}

var otherTexts = map[string][]string{"calendar": {"NYSE", "SIFMA", "weekdays"}, "currency": {"EUR"}, "from": {"08:00"}, "to": {"23:00"}}

func valueEdits(v *dsl.Value) []edit {
	var all []edit
	switch v.Kind {
	case dsl.NumberValue:
		return numberEdits(v.Range, v.Number)
	case dsl.BooleanValue:
		return []edit{replace(v.Range, strconv.FormatBool(!v.Boolean))}
	case dsl.TextValue:
		return []edit{replace(v.Range, `"other"`)}
	case dsl.ObjectValue:
		for i := range v.Items {
			all = append(all, valueEdits(&v.Items[i])...)
		}
	case dsl.ListValue:
		for i := 0; i < len(v.Items) && len(v.Items) > 1; i++ {
			all = append(all, withoutItem(v.Items[i].Range))
		}
	}
	return all
}

func withoutItem(at dsl.Range) edit {
	if at.Source.Text[at.End] == ',' {
		at.End++
	}
	return replace(at, "")
}

// numberEdits moves a count by one, and any other number by a hundredth of itself.
func numberEdits(at dsl.Range, n decimal.Decimal) []edit {
	step := num.One
	if !n.IsInteger() || n.GreaterThan(num.Int(1000)) {
		step = n.Shift(-2)
	}
	return []edit{replace(at, n.Add(step).String()), replace(at, n.Sub(step).String())}
}

var otherOperators = map[string][]string{
	">=": {">", "<="}, ">": {">=", "<"}, "<=": {"<", ">="}, "<": {"<=", ">"}, "==": {"!="}, "!=": {"=="},
	"and": {"or"}, "or": {"and"}, "in": {"not in"}, "not in": {"in"}, "+": {"-"}, "-": {"+"}, "*": {"/"}, "/": {"*"},
}

var otherWords = map[string]string{
	"min": "max", "mean": "sum", "first": "last", "best_rating": "worst_rating", "rising": "falling",
	"true": "false", "false": "true", "BBB-": "BBB",
}

func expressionEdits(e *dsl.Expression) []edit {
	var all []edit
	switch text := e.Range.Source.Text; e.Kind {
	case dsl.NumberLiteral:
		return numberEdits(e.Range, e.Number)
	case dsl.BooleanLiteral:
		return []edit{replace(e.Range, strconv.FormatBool(!e.Boolean))}
	case dsl.TextLiteral:
		other, ok := otherWords[e.Text]
		if !ok {
			other = "other"
		}
		return []edit{replace(e.Range, "'"+other+"'")}
	case dsl.Unary:
		all = append(all, replace(e.Range, "("+e.Operands[0].String()+")"))
	case dsl.Call:
		if other, ok := otherWords[e.Text]; ok {
			all = append(all, edit{e.Range.Start, e.Range.Start + len(e.Text), other})
		}
	case dsl.Binary:
		// The "and" of a < b < c is not written.
		if from, to := e.Operands[0].Range.End, e.Operands[1].Range.Start; from < to {
			if at := strings.Index(string(text[from:to]), e.Text); at >= 0 {
				for _, other := range otherOperators[e.Text] {
					all = append(all, edit{from + at, from + at + len(e.Text), other})
				}
			}
		}
	}
	for _, operand := range e.Operands {
		for _, inner := range expressionEdits(operand) {
			if !slices.Contains(all, inner) {
				all = append(all, inner)
			}
		}
	}
	return all
}

func rankingEdits(a *dsl.Attribute) []edit {
	var all []edit
	for i, key := range a.Ranking {
		item := a.Items[i]
		if key.Direction == dsl.Prefer {
			all = append(all, replace(item.Items[0].Range, strconv.Quote("not ("+key.Expression.String()+")")))
		} else {
			all = append(all, replace(item.Keys[0].Range, map[dsl.Direction]string{dsl.Highest: "lowest", dsl.Lowest: "highest"}[key.Direction]))
		}
		all = append(append(all, withoutItem(item.Range)), expressionEdits(key.Expression)...)
	}
	return all
}

var (
	phraseWord       = regexp.MustCompile(`business days?|\w+`)
	months           = strings.Fields("january february march april may june july august september october november december")
	otherPhraseWords = map[string][]string{
		"next": {"previous"}, "previous": {"next"}, "earlier": {"later"}, "friday": {"thursday"},
		"second": {"first", "third"}, "third": {"second", "fourth"}, "last": {"second last"}, "every": {"last"},
	}
)

func phraseEdits(phrase dsl.Range) []edit {
	var all []edit
	for _, span := range phraseWord.FindAllStringIndex(phrase.Text(), -1) {
		at := dsl.Range{Source: phrase.Source, Start: phrase.Start + span[0], End: phrase.Start + span[1]}
		word := at.Text()
		for _, other := range otherPhraseWords[word] {
			all = append(all, replace(at, other))
		}
		if n, err := num.Parse(word); err == nil {
			all = append(all, numberEdits(at, n)...)
		} else if month := slices.Index(months, word); month >= 0 {
			all = append(all, replace(at, months[(month+len(months)-1)%len(months)]))
		}
	}
	if phrase.Text() == `"every business day"` {
		all = append(all, replace(phrase, `"last business day of every month"`))
	}
	return all
}
