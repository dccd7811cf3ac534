package dsl

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/parser/lexer"

	"github.com/rulebook/rulebook/builtins/num"
)

// Chained comparisons share nodes, so the visits are bounded, not the text.
const (
	maxExpressionNodes = 20_000
	maxExpressionDepth = 200
)

var (
	operatorSpellings = map[string]string{"&&": "and", "||": "or", "!": "not", "**": "^"}
	binaryOperators   = strings.Fields("or and == != < <= > >= in contains startsWith endsWith + - * / ^ ??")
)

// parseExpression reads an expression. Text is parsed by expr; a number or a
// truth stands for itself, and an object is a map of expressions.
func parseExpression(v *Value) (*Expression, *Diagnostic) {
	e := &Expression{Range: v.Range, Number: v.Number, Boolean: v.Boolean}
	switch v.Kind {
	case TextValue:
		return parseExpressionText(v)
	case NumberValue:
		e.Kind = NumberLiteral
	case BooleanValue:
		e.Kind = BooleanLiteral
	case ObjectValue:
		e.Kind = MapLiteral
		for i := range v.Items {
			item, problem := parseExpression(&v.Items[i])
			if problem != nil {
				return nil, problem
			}
			e.Keys, e.Operands = append(e.Keys, v.Keys[i].Text), append(e.Operands, item)
		}
	default:
		return nil, &Diagnostic{Summary: "Wrong kind of value", Range: v.Range,
			Detail: "An expression is needed here.", Remedy: `Write it as one text, like "market_cap > 1e9".`}
	}
	return e, nil
}

func parseExpressionText(v *Value) (*Expression, *Diagnostic) {
	c := converter{text: mapText(v)}
	tree, err := parser.Parse(v.Text)
	if err == nil {
		c.tokens, err = lexer.Lex(file.NewSource(v.Text))
	}
	if err != nil {
		return nil, syntaxProblem(v, c.text, err)
	}
	c.pairBrackets()
	e, _ := c.convert(tree.Node, 0)
	if c.problem != nil {
		return nil, c.problem
	}
	return e, nil
}

func syntaxProblem(v *Value, text textMap, err error) *Diagnostic {
	problem := &Diagnostic{Summary: "Invalid expression", Range: v.Range, Detail: sentence(err)}
	located := new(file.Error)
	if !errors.As(err, &located) {
		return problem
	}
	problem.Range, problem.Detail = text.characters(located.From, located.To), sentence(errors.New(strings.TrimSuffix(located.Message, ".")))
	switch found := problem.Range.Text(); {
	case !strings.HasPrefix(located.Message, "unexpected token"):
	case strings.HasSuffix(located.Message, "EOF"):
		problem.Detail, problem.Remedy = "The expression ends too early.", "Finish it, and close every bracket. A percentage is written as a fraction: 0.05."
	case found == "=":
		problem.Detail, problem.Remedy = "A single = does not compare.", "Write ==."
	case slices.Contains([]string{"AND", "OR", "NOT", "IN"}, found):
		problem.Detail, problem.Remedy = "Operators are written in lower case.", "Write "+strings.ToLower(found)+"."
	default:
		problem.Detail, problem.Remedy = fmt.Sprintf("%q cannot stand here.", found), "Check the operators, commas and brackets before it. Text goes in single quotes: 'US'."
	}
	for _, habit := range habits {
		if habit.written.MatchString(quotedText.ReplaceAllString(v.Text, "''")) {
			problem.Remedy = habit.remedy
			break
		}
	}
	if _, number, bad := strings.Cut(located.Message, "bad number syntax: "); bad {
		problem.Range = text.characters(located.To-utf8.RuneCountInString(strings.Trim(number, `"`)), located.To)
		problem.Remedy = "Write a number in digits, like 13e9 or 13_000_000_000."
	}
	return problem
}

// converter turns expr's tree into ours. expr places a node at one token and
// reads numbers as floats, so extents and numbers come from the tokens.
type converter struct {
	text    textMap
	tokens  []lexer.Token
	closers map[int]int
	nodes   int
	problem *Diagnostic
}

// extent is a run of tokens.
type extent struct{ first, last int }

func (c *converter) pairBrackets() {
	c.closers = map[int]int{}
	var open []int
	for i, token := range c.tokens {
		if token.Is(lexer.Bracket, "(", "[", "{") {
			open = append(open, i)
		} else if token.Is(lexer.Bracket) && len(open) > 0 {
			c.closers[open[len(open)-1]], open = i, open[:len(open)-1]
		}
	}
}

func (c *converter) tokenAt(node ast.Node) int {
	i, _ := slices.BinarySearchFunc(c.tokens, node.Location().From, func(t lexer.Token, from int) int { return t.From - from })
	return min(i, len(c.tokens)-1)
}

func (c *converter) place(x extent) Range {
	return c.text.characters(c.tokens[x.first].From, c.tokens[min(x.last, len(c.tokens)-1)].To)
}

func (c *converter) refuse(x extent, summary, detail, remedy string) {
	if c.problem == nil {
		c.problem = &Diagnostic{Summary: summary, Detail: detail, Remedy: remedy, Range: c.place(x)}
	}
}

func (c *converter) convert(node ast.Node, depth int) (*Expression, extent) {
	e, at := &Expression{}, c.tokenAt(node)
	x := extent{at, at}
	if c.nodes++; c.nodes > maxExpressionNodes || depth > maxExpressionDepth {
		c.refuse(x, "Expression too large", fmt.Sprintf("An expression may have %d parts, nested %d deep.", maxExpressionNodes, maxExpressionDepth),
			"Split it into definitions, or test against a list with in.")
	}
	if c.problem != nil {
		return e, x
	}
	if predicate, ok := node.(*ast.PredicateNode); ok {
		return c.convert(predicate.Node, depth)
	}
	operands := c.describe(node, e, &x)
	for i, node := range operands {
		operand, inner := c.convert(node, depth+1)
		for closer, ok := c.closers[inner.first-1]; ok && closer == inner.last+1; closer, ok = c.closers[inner.first-1] {
			inner = extent{inner.first - 1, inner.last + 1}
		}
		if i == 0 && e.Kind == Conditional {
			x = inner
		}
		x = extent{min(x.first, inner.first), max(x.last, inner.last)}
		e.Operands = append(e.Operands, operand)
	}
	e.Range = c.place(x)
	return simplified(e), x
}

// describe fills in a node's own part and returns its operands.
func (c *converter) describe(node ast.Node, e *Expression, x *extent) []ast.Node {
	switch node := node.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
		number, err := num.Parse(strings.ReplaceAll(c.tokens[x.first].Value, "_", ""))
		if err != nil {
			c.refuse(*x, "Invalid number", sentence(err), "")
		}
		e.Kind, e.Number = NumberLiteral, number
	case *ast.StringNode:
		e.Kind, e.Text = TextLiteral, node.Value
	case *ast.BoolNode:
		e.Kind, e.Boolean = BooleanLiteral, node.Value
	case *ast.IdentifierNode:
		e.Kind, e.Text = Name, node.Value
	case *ast.PointerNode:
		if e.Kind = Item; node.Name != "" {
			c.unsupported(*x)
		}
	case *ast.ArrayNode:
		e.Kind, x.last = ListLiteral, max(x.last, c.closers[x.first])
		return node.Nodes
	case *ast.MapNode:
		e.Kind, x.last = MapLiteral, max(x.last, c.closers[x.first])
		return c.pairs(node, e, *x)
	case *ast.UnaryNode:
		e.Kind, e.Text = Unary, spelling(node.Operator)
		return []ast.Node{node.Node}
	case *ast.BinaryNode:
		if e.Kind, e.Text = Binary, spelling(node.Operator); !slices.Contains(binaryOperators, e.Text) {
			c.unsupported(*x)
		}
		return []ast.Node{node.Left, node.Right}
	case *ast.ConditionalNode:
		e.Kind = Conditional
		return []ast.Node{node.Cond, node.Exp1, node.Exp2}
	case *ast.MemberNode:
		return c.member(node, e, x)
	case *ast.BuiltinNode:
		e.Kind, e.Text, x.last = Call, node.Name, max(x.last, c.closers[x.first+1])
		return node.Arguments
	case *ast.CallNode:
		if callee, ok := node.Callee.(*ast.IdentifierNode); ok {
			e.Kind, e.Text, x.last = Call, callee.Value, max(x.last, c.closers[x.first+1])
			return node.Arguments
		}
		c.unsupported(*x)
	case *ast.NilNode:
		c.refuse(*x, "Not part of the language", "There is no nil.", "Test for a value with known(x), or give a fallback with x ?? 0.")
	default:
		c.unsupported(*x)
	}
	return nil
}

func (c *converter) unsupported(x extent) {
	c.refuse(x, "Not part of the language", fmt.Sprintf("%q has no meaning in a spec's expressions.", c.place(x).Text()),
		"Expressions have names, functions, + - * / ^, comparisons, in, and, or, not, ?? and ? :.")
}

func (c *converter) pairs(node *ast.MapNode, e *Expression, x extent) []ast.Node {
	var values []ast.Node
	for _, entry := range node.Pairs {
		pair, _ := entry.(*ast.PairNode)
		key, ok := pair.Key.(*ast.StringNode)
		if !ok || slices.Contains(e.Keys, key.Value) {
			c.refuse(x, "Invalid expression", "The keys of a map are plain texts, each given once.", "")
			return nil
		}
		e.Keys, values = append(e.Keys, key.Value), append(values, pair.Value)
	}
	return values
}

func (c *converter) member(node *ast.MemberNode, e *Expression, x *extent) []ast.Node {
	column, named := node.Property.(*ast.StringNode)
	if _, onItem := node.Node.(*ast.PointerNode); onItem && named {
		e.Kind, e.Text, x.first = Item, column.Value, c.tokenAt(node.Node)
		return nil
	}
	if !c.tokens[x.first].Is(lexer.Bracket, "[") {
		c.unsupported(*x)
	}
	e.Kind = Lookup
	return []ast.Node{node.Node, node.Property}
}

func spelling(operator string) string {
	if usual, ok := operatorSpellings[operator]; ok {
		return usual
	}
	return operator
}

// simplified folds a sign into its number, and not into in.
func simplified(e *Expression) *Expression {
	if e.Kind != Unary {
		return e
	}
	operand := *e.Operands[0]
	switch {
	case e.Text == "-" && operand.Kind == NumberLiteral:
		operand.Number = operand.Number.Neg()
	case e.Text == "not" && operand.Kind == Binary && operand.Text == "in":
		operand.Text = "not in"
	default:
		return e
	}
	operand.Range = e.Range
	return &operand
}
