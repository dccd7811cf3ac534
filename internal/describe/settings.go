package describe

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/document"
)

var boundTypes = []string{"cap", "floor", "fix"}

// settings returns what a block states, and the defaults that bear on it, in the language's order.
func (r reader) settings(b *dsl.Block) []Setting {
	settings := []Setting{}
	for _, schema := range b.Schema.Attributes {
		a, stated := b.Get(schema.Name), b.Attribute(schema.Name) != nil
		switch {
		case schema.Name == "clause" || schema.Name == "note" || !stated && !r.bears(b, schema.Name):
		case a.Kind != 0:
			setting := spoken(b.Type, schema, a.Meaning(), r.valueWords(b, a))
			setting.Default = !stated
			settings = append(settings, setting)
		default:
			if setting, ok := r.implied(b, schema); ok {
				setting.Default = true
				settings = append(settings, setting)
			}
		}
	}
	if slices.Contains(boundTypes, b.Type) { // Whom it bounds comes ahead of the figure.
		slices.SortStableFunc(settings, func(x, y Setting) int {
			order := []string{"where", "per", "together", "at"}
			return slices.Index(order, x.Name) - slices.Index(order, y.Name)
		})
	}
	return settings
}

// spoken returns a setting with its sentence. An attribute that has none is told in the language's own words.
func spoken(blockType string, schema *dsl.AttributeSchema, value string, words document.Line) Setting {
	sentence, ok := sentenceFor(blockType, schema.Name, value)
	if !ok {
		sentence = strings.ReplaceAll(schema.Name, "_", " ") + ": {}. " + schema.Doc
	}
	return newSetting(schema.Name, value, sentence, words)
}

func newSetting(name, value, sentence string, words document.Line) Setting {
	line := plain(sentence)
	if before, after, hasValue := strings.Cut(sentence, "{}"); hasValue {
		line = slices.Concat(plain(before), words, plain(after))
	}
	return Setting{Name: name, Value: value, Says: line.String(), line: line}
}

func sentenceFor(blockType, name, value string) (string, bool) {
	keys := []string{blockType + "." + name + "=" + value, blockType + "." + name, name}
	if slices.Contains(boundTypes, blockType) {
		keys = append(keys, "bound."+name+"="+value, "bound."+name)
	}
	for _, key := range keys {
		if sentence, ok := sentences[key]; ok {
			return sentence, true
		}
	}
	return "", false
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// conditions are the attributes whose expressions are true or false.
var conditions = []string{"keep", "when", "where", "drop", "hold", "remove", "add", "update_shares"}

func (r reader) valueWords(b *dsl.Block, a *dsl.Attribute) document.Line {
	switch isWritten := a.Expression != nil && a.Kind == dsl.TextValue; {
	case a.Ranking != nil:
		return r.rankingWords(a.Ranking)
	case a.Phrase != nil:
		return plain(phraseWords(a.Text))
	case isWritten && slices.Contains(conditions, a.Name):
		return r.condition(a.Expression)
	case isWritten:
		return r.term(a.Expression)
	case a.Name == "types":
		return plain(strings.ReplaceAll(literalWords(&a.Value, a.Name), "_", " "))
	case a.Name == "round" && a.Field("level") == nil:
		usual := literalWords(&b.Schema.Empty().Get("round").Value, a.Name)
		return plain(strings.TrimSuffix(usual+", "+literalWords(&a.Value, a.Name), ", "))
	}
	return plain(literalWords(&a.Value, a.Name))
}

// fractions are the attributes whose numbers read best as percentages.
var fractions = []string{"at", "portion", "price_move", "level_move"}

func literalWords(v *dsl.Value, attribute string) string {
	items := make([]string, len(v.Items))
	for i := range v.Items {
		if items[i] = literalWords(&v.Items[i], attribute); v.Kind == dsl.ObjectValue && attribute == "identifiers" {
			items[i] += " (" + v.Keys[i].Text + ")"
		} else if v.Kind == dsl.ObjectValue {
			items[i] += " for " + v.Keys[i].Text
		}
	}
	switch v.Kind {
	case dsl.NumberValue:
		if slices.Contains(fractions, attribute) {
			return document.Exact(v.Number.Shift(2)) + "%"
		}
		return document.Exact(v.Number)
	case dsl.TextValue:
		return v.Text
	case dsl.ListValue, dsl.ObjectValue:
		return strings.Join(items, ", ")
	default:
		return v.String()
	}
}

func (r reader) rankingWords(keys []dsl.RankKey) document.Line {
	var line document.Line
	for i, key := range keys {
		if i > 0 {
			line = append(line, document.Plain("; then "))
		}
		if key.Direction == dsl.Prefer {
			line = slices.Concat(line, plain("first those for which "), r.condition(key.Expression))
		} else {
			line = slices.Concat(line, plain("by "), r.term(key.Expression), plain(", "+string(key.Direction)+" first"))
		}
	}
	return line
}

var (
	properNames = regexp.MustCompile(`\b((mon|tues|wednes|thurs|fri|satur|sun)day|(jan|febr)uary|march|april|may|june|july|august|(septem|octo|novem|decem)ber)\b`)
	reviewDays  = regexp.MustCompile(`\b(selection|weighting|fixing|effective)\b`)
	actionDays  = strings.NewReplacer("date", "the action's date", "until", "the action's last day")
)

// phraseWords turns "7 business days before effective" into "7 business days before the effective day".
func phraseWords(phrase string) string {
	phrase = reviewDays.ReplaceAllString(actionDays.Replace(strings.ToLower(oneLine(phrase))), "the $1 day")
	return properNames.ReplaceAllStringFunc(phrase, capitalised)
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
