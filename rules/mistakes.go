package rules

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/dsl"
)

// What people usually mean by a name that does not exist, or does not stand where they put it.
var (
	meantByName = map[string]string{
		"market_cap": `Define it: define "market_cap" { value = "shares_outstanding * close" }, or declare it in fields if the data has it.`,
		"equal":      "For equal weights, write by = 1.",
		"average":    "Write mean.", "avg": "Write mean.", "log": "Write ln.", "std": "Write stdev.", "pow": "Write x ^ y.",
		"coalesce": "Write x ?? y.", "isnull": "Write not known(x).", "nil": "Test for a value with known(x).", "null": "Test for a value with known(x).",
	}
	meantElsewhere = map[string]string{"price": "A security's price is close.", "rank": "Here, write rank(x).", "days": "For a period, write days(n)."}
	meantByType    = map[string]string{"string": "text", "str": "text", "float": "number", "int": "number", "integer": "number", "decimal": "number", "bool": "boolean"}
)

func (c *checker) unknownName(e *dsl.Expression) *node {
	known := slices.Concat(slices.Collect(maps.Keys(c.params)), slices.Collect(maps.Keys(c.fields)), slices.Collect(maps.Keys(c.carried)),
		slices.Collect(maps.Keys(c.definitions)), slices.Collect(maps.Keys(builtinNames)))
	remedy := dsl.Suggest(e.Text, known)
	switch overloads := builtinFunctions[e.Text]; {
	case len(overloads) > 0:
		remedy = fmt.Sprintf("It is a function: %s.", overloads[0].signature())
	case strings.HasPrefix(e.Text, "$"):
		remedy = "Leave the $ out. Money is in the index's currency."
	case strings.HasPrefix(remedy, "Did"):
	case meantByName[e.Text] != "":
		remedy = meantByName[e.Text]
	default:
		remedy = fmt.Sprintf("If the data supplies it, declare it with its type: fields { %s = number }, or text, boolean or date. If it is text, quote it: '%[1]s'.", e.Text)
	}
	return c.refuse(e, "Unknown name", fmt.Sprintf("%s is not a field, a param, a definition or a built-in name.", e.Text), remedy)
}

// fractions are the built-ins whose results lie from 0 to 1.
var fractions = []string{"percentile", "coverage", "weight", "target_weight", "parent_weight", "withholding", "fraction"}

func (n *node) fractionIf(is bool) *node {
	if is && n != brokenNode {
		n.isFraction = true
	}
	return n
}

// isSurelyMistaken reports a comparison that would run, and not do what its author meant.
func (c *checker) isSurelyMistaken(e *dsl.Expression, subject, literal *node) bool {
	if !literal.constant || subject.constant {
		return false
	}
	if subject.isFraction && literal.fixed.number.GreaterThan(num.One) {
		c.refuse(literal.syntax, "Value out of range", fmt.Sprintf("%s lies from 0 to 1.", subject.syntax),
			fmt.Sprintf("For %s%%, write %s.", literal.fixed.number, literal.fixed.number.Shift(-2)))
		return true
	}
	if r, _ := rating.Parse(literal.fixed.text); subject.typ.kind == textKind && r != rating.None && len(literal.fixed.text) > 1 && e.Text != "==" && e.Text != "!=" {
		c.refuse(e, "Wrong type", fmt.Sprintf("%s is text, which would be compared by the alphabet.", subject.syntax), "Declare the field as a rating.")
		return true
	}
	return false
}
