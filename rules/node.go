package rules

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// node is a checked expression, compiled to a closure.
type node struct {
	syntax *dsl.Expression
	typ    valueType
	run    func(*frame) value
	// constant marks a node that needs no data; fixed is then its value.
	constant bool
	fixed    value
	// cost counts the nodes that one evaluation visits, loops aside.
	cost int
	// isFraction marks a result that lies from 0 to 1.
	isFraction bool
	// present is a part that reads the index's holdings, of which no past is kept.
	present *dsl.Expression
}

// frame is all that an expression can see: one security on one day.
type frame struct {
	view *View
	day  date.Date
	// priceDay is the day of the latest close in sight: at an open, the day before.
	priceDay date.Date
	security market.Security
	crowd    *crowd
	item     value
	action   *market.Action
	rank     int
	series   *Series
	trace    *Reading
}

// Reading is what one part of an expression came to, for explanations.
type Reading struct {
	// Text is the part in the language's own spelling; Value is its result.
	Text  string `json:"text"`
	Value string `json:"value"`
	// Number is the result again, where it is a number.
	Number decimal.NullDecimal `json:"number,omitzero"`
	// Operator is set for a comparison or another operator, whose sides are the Parts.
	Operator string `json:"operator,omitempty"`
	// Name marks a field, param, definition or built-in name; Literal, a value as written.
	Name    bool `json:"name,omitempty"`
	Literal bool `json:"literal,omitempty"`
	// Note is why the value is missing, or the words that a keyword search found.
	Note  string     `json:"note,omitempty"`
	Parts []*Reading `json:"parts,omitempty"`
}

func (n *node) eval(f *frame) value {
	if f.trace == nil {
		return n.run(f)
	}
	return n.traced(f)
}

func (n *node) traced(f *frame) value {
	outer, k := f.trace, n.syntax.Kind
	reading := &Reading{Text: n.syntax.String(), Name: k == dsl.Name, Literal: k <= dsl.MapLiteral && n.constant}
	f.trace = reading
	v := n.run(f)
	f.trace = outer
	reading.Value = n.typ.show(v)
	if k == dsl.Binary || k == dsl.Unary {
		reading.Operator = n.syntax.Text
	}
	if v.missing || n.typ.kind == booleanKind {
		reading.Note = v.text
	} else if n.typ.kind == numberKind {
		reading.Number = decimal.NewNullDecimal(v.number)
	}
	outer.Parts = append(outer.Parts, reading)
	return v
}

// looping returns a copy of the frame for the body of a loop, which is not traced.
func (f *frame) looping() *frame {
	inner := *f
	inner.trace = nil
	return &inner
}

// moveTo turns the frame to an earlier day.
func (f *frame) moveTo(day date.Date) { f.day, f.priceDay = day, min(day, f.priceDay) }

// maxSteps bounds the work of one rule on one security. Twenty years of daily
// history take about a hundredth of it.
const maxSteps = 5_000_000

// spend counts the work of a loop, and reports false once there is too much.
func (f *frame) spend(body *node, times int) bool {
	if f.view == nil {
		return body.cost*times <= maxSteps
	}
	if f.view.steps += body.cost * times; f.view.steps > maxSteps {
		f.view.fail(&dsl.Diagnostic{Summary: "Expression too costly", Range: body.syntax.Range,
			Detail: fmt.Sprintf("It takes more than %d steps for one security.", maxSteps), Remedy: "Shorten the windows, or nest fewer of them."})
	}
	return f.view.err == nil
}

// failed stops the run, for a fault that leaving one security out would hide.
func (f *frame) failed(err error) value {
	f.view.fail(err)
	return missing(err.Error())
}
