package sample

import (
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
)

// wish is what a condition should come to for most securities.
type wish int8

const (
	mostlyFalse wish = iota - 1
	either
	mostlyTrue
)

// resolve follows params and definitions to what they stand for.
func (r *reader) resolve(e *dsl.Expression) *dsl.Expression {
	for e != nil && e.Kind == dsl.Name && r.names[e.Text] != nil {
		e = r.names[e.Text]
	}
	return e
}

// core also strips what leaves a value's kind and size alone, such as a fallback or an average.
func (r *reader) core(e *dsl.Expression) *dsl.Expression {
	switch e = r.resolve(e); {
	case e == nil:
		return nil
	case e.Kind == dsl.Binary && e.Text == "??", isCall(e, "earlier history mean median min max first last nth abs round floor ceil winsorize first_positive lower filter across"):
		return r.core(e.Operands[0])
	case isCall(e, "last_when among of map"):
		return r.core(e.Operands[1])
	}
	return e
}

func isCall(e *dsl.Expression, names string) bool {
	return e.Kind == dsl.Call && slices.Contains(strings.Fields(names), e.Text)
}

// fieldOf returns the field that an expression reads, or nil if it is anything more.
func (r *reader) fieldOf(e *dsl.Expression) *field {
	switch e = r.core(e); {
	case e == nil:
	case e.Kind == dsl.Item && r.list != nil:
		return r.field(r.list.name + "." + e.Text)
	case e.Kind == dsl.Name && e.Text == "id":
		return &r.ids
	case e.Kind == dsl.Name:
		return r.field(e.Text)
	}
	return nil
}

// texts returns the literals in an expression that is one, or a list of them.
func (r *reader) texts(e *dsl.Expression) (texts []string) {
	switch e = r.resolve(e); {
	case e == nil:
	case e.Kind == dsl.TextLiteral:
		return []string{e.Text}
	case e.Kind == dsl.NumberLiteral, e.Kind == dsl.BooleanLiteral:
		return []string{e.String()}
	case e.Kind == dsl.MapLiteral:
		return e.Keys
	case e.Kind == dsl.ListLiteral:
		for _, item := range e.Operands {
			texts = append(texts, r.texts(item)...)
		}
	}
	return texts
}

// walk notes what an expression asks of the data.
func (r *reader) walk(e *dsl.Expression, w wish) {
	switch e = r.resolve(e); e.Kind {
	case dsl.Name, dsl.Item:
		r.readName(e, w)
	case dsl.Unary:
		r.walk(e.Operands[0], -w)
	case dsl.Binary:
		r.readOperator(e, w)
	case dsl.Call:
		r.readCall(e, w)
	case dsl.Conditional:
		r.walk(e.Operands[0], either)
		r.walkAll(e.Operands[1:], w)
	case dsl.Lookup:
		if f, table := r.fieldOf(e.Operands[1]), r.resolve(e.Operands[0]); f != nil && table.Kind == dsl.MapLiteral {
			f.mention(either, table.Keys...)
			f.closed = true
		}
		fallthrough
	default:
		r.walkAll(e.Operands, either)
	}
}

func (r *reader) walkAll(all []*dsl.Expression, w wish) {
	for _, e := range all {
		r.walk(e, w)
	}
}

func (r *reader) readName(e *dsl.Expression, w wish) {
	if f := r.fieldOf(e); f != nil && f.kind == booleanKind {
		f.mention(w, "true")
	}
	r.disruptions = r.disruptions || e.Text == "disrupted"
}

func (r *reader) readOperator(e *dsl.Expression, w wish) {
	operator, negated := strings.CutPrefix(e.Text, "not ")
	if negated || operator == "!=" {
		w = -w
	}
	left, right := e.Operands[0], e.Operands[1]
	switch operator {
	case "and", "or":
		r.readJunction(e, w)
		return
	case "??":
		r.walk(left, w)
		r.walk(right, either)
		return
	case "==", "!=", "in":
		r.readEquality(left, right, w)
		r.readEquality(right, left, w)
	case "contains", "startsWith", "endsWith":
		if f := r.fieldOf(left); f != nil {
			f.mention(w, r.texts(right)...)
		}
	case ">", ">=":
		r.readOrder(left, right, operator == ">", w)
	case "<", "<=":
		r.readOrder(right, left, operator == "<", w)
	}
	r.walkAll(e.Operands, either)
}

// readJunction takes a test of a text that is one way among others to pass for an exception, which few names should meet.
func (r *reader) readJunction(e *dsl.Expression, w wish) {
	isChoice := (e.Text == "or") == (w == mostlyTrue)
	for i, operand := range e.Operands {
		if isChoice && r.testsText(operand) && !r.testsText(e.Operands[1-i]) {
			r.walk(operand, either)
		} else {
			r.walk(operand, w)
		}
	}
}

func (r *reader) testsText(e *dsl.Expression) bool {
	if e = r.resolve(e); len(e.Operands) == 0 {
		return false
	}
	f := r.fieldOf(e.Operands[0])
	return f != nil && f.kind == textKind || e.Kind != dsl.Call && r.testsText(e.Operands[0])
}

func (r *reader) readEquality(subject, other *dsl.Expression, w wish) {
	f, values := r.fieldOf(subject), r.texts(other)
	switch {
	case f == nil || f.kind == dateKind:
	case f.isNumeric() && slices.Equal(values, []string{"0"}):
		r.readOrder(other, subject, false, w)
	case f.kind == booleanKind && slices.Equal(values, []string{"false"}):
		f.mention(-w, "true")
	default:
		f.mention(w, values...)
	}
}

func (r *reader) readCall(e *dsl.Expression, w wish) {
	inner, test := *r, either
	if f := r.fieldOf(firstOf(e.Operands)); f != nil && f.kind == listKind {
		inner.list = f
	}
	switch e.Text {
	case "mentions":
		if f := r.fieldOf(e.Operands[0]); f != nil {
			for _, keyword := range r.texts(e.Operands[1]) {
				f.mention(w, "The company reports on "+keyword+" this year.")
			}
		}
	case "interest_rate":
		r.rateNames = added(r.rateNames, r.texts(e.Operands[0])...)
	case "beta":
		r.trackers = added(r.trackers, r.texts(e.Operands[1])...)
	case "of":
		r.trackers = added(r.trackers, r.texts(e.Operands[0])...)
	case "yearly_dividends":
		years, _ := r.constant(e.Operands[0])
		r.dividendYears = max(r.dividendYears, min(counted(years), 100)+r.ago/daysAYear+1)
	case "rising":
		r.expectPassing(w, 55*percent)
	case "any", "all", "earlier", "last_when":
		test = w
	}
	if isCall(e, "earlier history total_return price_return volatility beta dividends") {
		for _, operand := range e.Operands {
			length, _ := r.period(operand)
			inner.ago += max(length, 0)
		}
		r.lookBack = max(r.lookBack, inner.ago)
	}
	inner.walkAll(e.Operands, test)
	r.screened = inner.screened
}

func firstOf(operands []*dsl.Expression) *dsl.Expression {
	if len(operands) == 0 {
		return nil
	}
	return operands[0]
}
