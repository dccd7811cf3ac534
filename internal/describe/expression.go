package describe

import (
	"slices"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/document"
)

var relations = map[string]string{
	"==": "is", "!=": "is not", ">=": "is at least", ">": "is above", "<=": "is at most", "<": "is below",
	"in": "is one of", "not in": "is none of", "contains": "contains", "startsWith": "starts with", "endsWith": "ends with",
}

var dateRelations = map[string]string{">=": "is on or after", ">": "is after", "<=": "is on or before", "<": "is before"}

func plain(text string) document.Line { return document.Line{document.Plain(text)} }

// condition puts a test in words as far as it is made of comparisons, and leaves any calculation as it is written.
func (r reader) condition(e *dsl.Expression) document.Line {
	switch {
	case isLogic(e):
		var line document.Line
		for _, side := range e.Operands {
			words := r.condition(side)
			if isLogic(side) && side.Text != e.Text {
				words = slices.Concat(plain("("), words, plain(")"))
			}
			if line != nil {
				line = append(line, document.Plain(" "+e.Text+" "))
			}
			line = append(line, words...)
		}
		return line
	case e.Kind == dsl.Binary && relations[e.Text] != "":
		relation := relations[e.Text]
		if dateRelations[e.Text] != "" && slices.ContainsFunc(e.Operands, isDate) {
			relation = dateRelations[e.Text]
		}
		return slices.Concat(r.term(e.Operands[0]), plain(" "+relation+" "), r.term(e.Operands[1]))
	case e.Kind == dsl.Unary && e.Text == "not" && e.Operands[0].Kind == dsl.Name:
		return append(r.term(e.Operands[0]), document.Plain(" is false"))
	case e.Kind == dsl.Name:
		return append(r.term(e), document.Plain(" is true"))
	case e.Kind == dsl.Call && e.Text == "known":
		return append(r.term(e.Operands[0]), document.Plain(" is known"))
	}
	return r.term(e)
}

func isLogic(e *dsl.Expression) bool {
	return e.Kind == dsl.Binary && (e.Text == "and" || e.Text == "or")
}

// isDate reports whether an expression plainly is one: a day of the review, or one counted from it.
func isDate(e *dsl.Expression) bool {
	if e.Kind == dsl.Binary && (e.Text == "+" || e.Text == "-") && !isDate(e.Operands[1]) {
		return e.Operands[1].Kind == dsl.Call && isDate(e.Operands[0])
	}
	return e.Kind == dsl.Name && (e.Text == "today" || e.Text == "effective_date")
}

// term writes a value: a literal plainly, a param with what it is set to, and anything else as code.
func (r reader) term(e *dsl.Expression) document.Line {
	switch e.Kind {
	case dsl.NumberLiteral:
		return plain(document.Exact(e.Number))
	case dsl.TextLiteral:
		return plain("“" + e.Text + "”")
	case dsl.ListLiteral:
		var line document.Line
		for i, item := range e.Operands {
			if i > 0 {
				line = append(line, document.Plain(", "))
			}
			line = append(line, r.term(item)...)
		}
		if line != nil {
			return line
		}
	case dsl.Name:
		for _, param := range dsl.OfType(r.edition.Blocks, "param") {
			if value := &param.Get("default").Value; param.Label == e.Text && value.Items == nil {
				return document.Line{document.Code(e.Text), document.Plain(" (" + literalWords(value, "") + ")")}
			}
		}
	default:
	}
	return document.Line{document.Code(e.String())}
}
