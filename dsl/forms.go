package dsl

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

const maxWhole = 1_000_000

var formExamples = map[Form]string{
	TextForm: `"text in quotes"`, TextsForm: `["one", "two"]`, WholeForm: "5", NumberForm: "0.05", BooleanForm: "true",
	DateForm: `"2024-12-31"`, PhraseForm: `"last business day of march"`, ObjectForm: "{ key = 1 }",
	RankingForm: `[{ highest = "market_cap" }]`,
}

var formKinds = map[Form]ValueKind{
	TextForm: TextValue, TextsForm: ListValue, WholeForm: NumberValue, NumberForm: NumberValue, BooleanForm: BooleanValue,
	DateForm: TextValue, PhraseForm: TextValue, ObjectForm: ObjectValue, RankingForm: ListValue,
}

// takeForm checks the value against its schema, and parses what its text holds.
func (a *Attribute) takeForm() (problem *Diagnostic) {
	form := a.Schema.Form
	if word := firstWord(&a.Value); word != nil {
		return &Diagnostic{Summary: "Quotes are missing", Range: word.Range,
			Detail: "Text and expressions stand in quotes.", Remedy: fmt.Sprintf("Write %q.", word.Range.Text())}
	}
	if kind, fixed := formKinds[form]; fixed && a.Kind != kind {
		return a.wrongForm(a.Range)
	}
	switch form {
	case TextForm:
		return a.checkChoices([]Value{a.Value})
	case TextsForm:
		return a.checkChoices(a.Items)
	case ObjectForm:
		return a.checkChoices(a.Keys)
	case WholeForm:
		if !a.Number.IsInteger() || a.Number.IsNegative() || a.Number.GreaterThan(num.Int(maxWhole)) {
			return a.wrongForm(a.Range)
		}
	case DateForm:
		var err error
		if a.Date, err = date.Parse(a.Text); err != nil {
			return &Diagnostic{Summary: "Invalid date", Range: a.Range, Detail: sentence(err)}
		}
	case ExpressionForm:
		a.Expression, problem = parseExpression(&a.Value)
	case PhraseForm:
		a.Phrase, problem = ParsePhrase(&a.Value)
	case RankingForm:
		return a.takeRanking()
	}
	return problem
}

func firstWord(v *Value) *Value {
	if v.Kind == WordValue {
		return v
	}
	for i := range v.Items {
		if word := firstWord(&v.Items[i]); word != nil {
			return word
		}
	}
	return nil
}

func (a *Attribute) wrongForm(at Range) *Diagnostic {
	return &Diagnostic{Summary: "Wrong kind of value", Range: at,
		Detail: fmt.Sprintf("%s takes this kind: %s.", a.Name, a.Schema.Form),
		Remedy: fmt.Sprintf("For example, %s = %s.", a.Name, formExamples[a.Schema.Form])}
}

func (a *Attribute) checkChoices(values []Value) *Diagnostic {
	for _, v := range values {
		if v.Kind != TextValue {
			return a.wrongForm(v.Range)
		}
		if choices := a.Schema.Choices; len(choices) > 0 && !slices.Contains(choices, v.Text) {
			return &Diagnostic{Summary: "Unknown choice", Range: v.Range,
				Detail: fmt.Sprintf("%s has no choice called %q.", a.Name, v.Text), Remedy: Suggest(v.Text, choices)}
		}
	}
	return nil
}

func (a *Attribute) takeRanking() *Diagnostic {
	if len(a.Items) == 0 {
		return a.wrongForm(a.Range)
	}
	directions := []string{string(Highest), string(Lowest), string(Prefer)}
	for _, item := range a.Items {
		if len(item.Keys) != 1 {
			return a.wrongForm(item.Range)
		}
		key := item.Keys[0]
		if !slices.Contains(directions, key.Text) {
			return &Diagnostic{Summary: "Unknown choice", Range: key.Range,
				Detail: fmt.Sprintf("A ranking cannot go by %q.", key.Text), Remedy: Suggest(key.Text, directions)}
		}
		expression, problem := parseExpression(&item.Items[0])
		if problem != nil {
			return problem
		}
		a.Ranking = append(a.Ranking, RankKey{Direction(key.Text), expression})
	}
	return nil
}

// sentence turns a Go error into a sentence.
func sentence(err error) string {
	text := err.Error()
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:] + "."
}

// textMap finds the characters of a text value in its source, past quotes,
// escapes and a heredoc's indentation.
type textMap struct {
	whole  Range
	starts []int // by character, with one more for the end
}

func mapText(v *Value) textMap {
	raw, at := v.Range.Text(), 1
	heredoc := strings.HasPrefix(raw, "<<")
	if heredoc {
		at = strings.IndexByte(raw, '\n') + 1
	}
	m := textMap{whole: v.Range}
	for _, char := range v.Text {
		at = min(at, len(raw))
		width := utf8.RuneLen(char)
		if rest := raw[at:]; !heredoc && len(rest) > 1 && rest[0] == '\\' {
			width = 2 + map[byte]int{'u': 4, 'U': 8}[rest[1]]
		} else if skip := strings.IndexRune(rest, char); heredoc && skip > 0 {
			at += skip
		}
		m.starts = append(m.starts, v.Range.Start+at)
		at += width
	}
	m.starts = append(m.starts, v.Range.Start+at)
	return m
}

// characters returns the place of the characters from one offset up to another.
func (m textMap) characters(from, to int) Range {
	place := func(i int) int { return min(m.starts[max(0, min(i, len(m.starts)-1))], m.whole.End) }
	return Range{m.whole.Source, place(from), place(max(from, to))}
}
