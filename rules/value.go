package rules

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

type kind uint8

const (
	// brokenKind is the type of an expression that has been reported as wrong.
	// It fits anywhere, so that one mistake gives one error.
	brokenKind kind = iota
	numberKind
	textKind
	booleanKind
	dateKind
	ratingKind
	periodKind
	listKind
	mapKind
	rowKind
	// anyKind, in a function's signature, stands for any single value.
	anyKind
)

// valueType is the type of an expression.
type valueType struct {
	kind    kind
	item    *valueType     // of a list or map
	columns []market.Field // of a row
}

var (
	numberType  = valueType{kind: numberKind}
	textType    = valueType{kind: textKind}
	booleanType = valueType{kind: booleanKind}
	dateType    = valueType{kind: dateKind}
	ratingType  = valueType{kind: ratingKind}
	periodType  = valueType{kind: periodKind}
	anyType     = valueType{kind: anyKind}
	numbersType = listOf(numberType)
)

var fieldTypes = map[market.Kind]valueType{
	market.Number: numberType, market.Text: textType, market.Boolean: booleanType, market.Date: dateType, market.Rating: ratingType,
}

func listOf(item valueType) valueType { return valueType{kind: listKind, item: &item} }

func (t valueType) String() string {
	switch t.kind {
	case listKind:
		return "list of " + t.item.String()
	case mapKind:
		return "map of " + t.item.String()
	}
	return [...]string{"unknown", "number", "text", "boolean", "date", "rating", "period", "", "", "row", "value"}[t.kind]
}

// accepts reports whether an expression of the other type may stand where this one is wanted.
func (t valueType) accepts(other valueType) bool {
	switch {
	case t.kind == brokenKind || other.kind == brokenKind || t.kind == anyKind:
		return true
	case t.kind != other.kind:
		return false
	}
	return t.item == nil || t.item.accepts(*other.item)
}

func (t valueType) isScalar() bool { return t.kind < periodKind }

func (t valueType) isOrdered() bool { return t.isScalar() && t.kind != booleanKind }

// value is the result of an expression. Its type says which parts are set.
type value struct {
	number decimal.Decimal
	// text is also a period's unit, the words behind a keyword match, and the
	// reason why a value is missing.
	text string
	// whole is a truth, a date, a rating or a period's length.
	whole   int32
	missing bool
	list    *list
}

// list is the items of a list, map or row.
type list struct {
	items []value
	keys  []string
	// summaries remembers sums and the like for a list that many securities share.
	summaries map[string]value
}

func numberValue(d decimal.Decimal) value { return value{number: d} }
func intValue(n int) value                { return value{number: num.Int(n)} }
func textValue(text string) value         { return value{text: text} }
func dateValue(d date.Date) value         { return value{whole: int32(d)} }
func listValue(items []value) value       { return value{list: &list{items: items}} }
func missing(why string) value            { return value{missing: true, text: why} }

func booleanValue(b bool) value {
	if b {
		return value{whole: 1}
	}
	return value{}
}

// computed keeps a result to 24 digits, and refuses one that has run out of range.
func computed(d decimal.Decimal) value {
	const slack = 2 * num.Digits
	if e := d.Exponent(); e > num.MaxExponent || e < -num.MaxExponent-slack {
		if d.IsZero() {
			return intValue(0)
		}
		return missing("a number out of range")
	}
	return numberValue(num.Keep(d))
}

func computedOrWhy(d decimal.Decimal, err error) value {
	if err != nil {
		return missing(err.Error())
	}
	return computed(d)
}

func quotient(a, b decimal.Decimal) value {
	if b.IsZero() {
		return missing("division by zero")
	}
	return computed(num.Div(a, b))
}

func fromMarket(v market.Value, k market.Kind) value {
	switch k {
	case market.Number:
		return numberValue(v.Number)
	case market.Boolean:
		return booleanValue(v.Boolean)
	case market.Date:
		return dateValue(v.Date)
	case market.Rating:
		return value{whole: int32(v.Rating)}
	default:
		return textValue(v.Text)
	}
}

func (v value) isTrue() bool    { return !v.missing && v.whole != 0 }
func (v value) date() date.Date { return date.Date(v.whole) }

// count returns a number that must be whole and from 0 to most.
func (v value) count(most int) (int, bool) {
	if v.missing || !v.number.IsInteger() || v.number.IsNegative() || v.number.GreaterThan(num.Int(most)) {
		return 0, false
	}
	return int(v.number.IntPart()), true
}

func (t valueType) compare(a, b value) int {
	switch t.kind {
	case numberKind:
		return num.Cmp(a.number, b.number)
	case textKind:
		return strings.Compare(a.text, b.text)
	default:
		return cmp.Compare(a.whole, b.whole)
	}
}

// key writes a scalar so that equal values give equal text.
func (t valueType) key(v value) string {
	switch t.kind {
	case numberKind:
		return v.number.String()
	case booleanKind:
		return strconv.FormatBool(v.isTrue())
	case dateKind:
		return v.date().String()
	case ratingKind:
		return rating.Rating(v.whole).String()
	default:
		return v.text
	}
}

// show writes a value for a reader, cutting long text and lists short.
func (t valueType) show(v value) string {
	const longestText, longestList = 80, 12
	switch {
	case v.missing:
		return "missing"
	case t.kind == periodKind:
		return fmt.Sprintf("%d %s(s)", v.whole, dsl.Unit(v.text))
	case t.kind == textKind && len(v.text) > longestText:
		return strings.ToValidUTF8(v.text[:longestText], "") + "…"
	case t.isScalar():
		return t.key(v)
	}
	var parts []string
	for i, item := range v.list.items[:min(len(v.list.items), longestList)] {
		switch t.kind {
		case rowKind:
			parts = append(parts, fieldTypes[t.columns[i].Kind].show(item))
		case mapKind:
			parts = append(parts, v.list.keys[i]+": "+t.item.show(item))
		default:
			parts = append(parts, t.item.show(item))
		}
	}
	if len(v.list.items) > longestList {
		parts = append(parts, fmt.Sprintf("… %d in all", len(v.list.items)))
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
