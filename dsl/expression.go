package dsl

import (
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/parser/operator"
	"github.com/shopspring/decimal"
)

// ExpressionKind is the kind of a node in an expression.
type ExpressionKind uint8

// The kinds of node. Text holds a literal's text, a name, or an operator.
const (
	NumberLiteral ExpressionKind = iota + 1
	TextLiteral
	BooleanLiteral
	ListLiteral
	// MapLiteral has its keys in Keys and their values in Operands.
	MapLiteral
	Name
	// Item is the current item of a list function: # itself, or its column .Text.
	Item
	Unary
	Binary
	// Conditional has the condition and the two results as Operands.
	Conditional
	// Lookup is Operands[0][Operands[1]].
	Lookup
	Call
)

// Expression is a node of an expression, with exact numbers and its full extent.
type Expression struct {
	Kind     ExpressionKind
	Range    Range
	Text     string
	Number   decimal.Decimal
	Boolean  bool
	Operands []*Expression
	Keys     []string
}

// String writes the expression in one way, whatever its spacing, quotes and
// spare parentheses.
func (e *Expression) String() string {
	parts := make([]string, len(e.Operands))
	for i, operand := range e.Operands {
		parts[i] = operand.String()
		if e.wraps(i) {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	switch e.Kind {
	case NumberLiteral:
		return e.Number.String()
	case TextLiteral:
		return quote(e.Text)
	case BooleanLiteral:
		return strconv.FormatBool(e.Boolean)
	case ListLiteral:
		return "[" + strings.Join(parts, ", ") + "]"
	case MapLiteral:
		for i, key := range e.Keys {
			parts[i] = quote(key) + ": " + parts[i]
		}
		slices.Sort(parts)
		return "{" + strings.Join(parts, ", ") + "}"
	case Item:
		if e.Text == "" {
			return "#"
		}
		return "." + e.Text
	case Unary:
		if e.Text == "not" {
			return "not " + parts[0]
		}
		return e.Text + parts[0]
	case Binary:
		return parts[0] + " " + e.Text + " " + parts[1]
	case Conditional:
		return parts[0] + " ? " + parts[1] + " : " + parts[2]
	case Lookup:
		return parts[0] + "[" + parts[1] + "]"
	case Call:
		return e.Text + "(" + strings.Join(parts, ", ") + ")"
	}
	return e.Text
}

func quote(text string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\n", `\n`, "\r", `\r`).Replace(text) + "'"
}

// wraps reports whether an operand needs parentheses to be read back the same.
func (e *Expression) wraps(i int) bool {
	operand := e.Operands[i]
	switch {
	case e.Kind == Lookup:
		return i == 0 && operand.binding() < tightest
	case e.Kind == Conditional:
		return i < 2 && operand.Kind == Conditional
	case e.Kind != Unary && e.Kind != Binary:
		return false
	case operand.Kind == Binary && operand.Text == "??":
		return true
	case operand.binding() == e.binding():
		return i == 1 || e.Text == "^" || e.binding() == operator.Binary["=="].Precedence
	}
	return operand.binding() < e.binding()
}

const tightest = 1000

func (e *Expression) binding() int {
	switch {
	case e.Kind == Conditional:
		return 0
	case e.Kind == Unary:
		return operator.Unary[e.Text].Precedence
	case e.Kind == Binary:
		return operator.Binary[strings.TrimPrefix(e.Text, "not ")].Precedence
	case e.Kind == NumberLiteral && e.Number.IsNegative():
		return operator.Unary["-"].Precedence
	}
	return tightest
}

var literalKinds = map[ValueKind]ExpressionKind{
	TextValue: TextLiteral, NumberValue: NumberLiteral, BooleanValue: BooleanLiteral, ListValue: ListLiteral, ObjectValue: MapLiteral,
}

// AsExpression returns the literal that stands for a value, such as a param's default. Text is not parsed.
func (v Value) AsExpression() *Expression {
	e := &Expression{Kind: literalKinds[v.Kind], Range: v.Range, Text: v.Text, Number: v.Number, Boolean: v.Boolean}
	for _, item := range v.Items {
		e.Operands = append(e.Operands, item.AsExpression())
	}
	for _, key := range v.Keys {
		e.Keys = append(e.Keys, key.Text)
	}
	return e
}
