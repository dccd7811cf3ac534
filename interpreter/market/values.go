package market

import (
	"cmp"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/internal/table"
)

// valueStore keeps the values of one kind in a word each. Anything but a
// number is an integer plus one, so that zero still means "no value".
type valueStore struct {
	kind  Kind
	long  longNumbers
	texts []string
}

func (v *valueStore) value(p packed) Value {
	switch v.kind {
	case Number:
		return Value{Number: v.long.unpack(p).Decimal()}
	case Boolean:
		return Value{Boolean: p > 1}
	case Date:
		return Value{Date: date.Date(p - 1)}
	case Rating:
		return Value{Rating: rating.Rating(p - 1)}
	}
	return Value{Text: v.texts[p-1]}
}

// agree reports whether two values are equal, and returns the one to keep.
func (v *valueStore) agree(a, b packed) (packed, bool) {
	switch {
	case a == 0 || b == 0:
	case v.kind == Number:
		return v.long.agree(a, b)
	case v.kind == Text:
		return a, v.texts[a-1] == v.texts[b-1]
	}
	return a, a == b
}

// cellReader returns the value in a row. given is false for an empty cell; a
// zero value that is given clears the field.
type cellReader func(row int) (value packed, given bool, err error)

// reader decides a column's form and returns a reader of its cells.
func (v *valueStore) reader(name string, column *table.Column) (cellReader, error) {
	read, err := v.typedReader(name, column)
	return func(row int) (packed, bool, error) {
		// "None" may be a real category of a text field.
		if text := column.Text(row); text == "none" || v.kind != Text && len(text) == len("none") && strings.EqualFold(text, "none") {
			return 0, true, nil
		}
		return read(row)
	}, err
}

func (v *valueStore) typedReader(name string, column *table.Column) (cellReader, error) {
	switch v.kind {
	case Number:
		numbers, err := column.Numbers(percentIf(name == "coupon"))
		return func(row int) (packed, bool, error) {
			n, given, err := numbers.At(row)
			return v.long.pack(n), given, err
		}, err
	case Boolean:
		return func(row int) (packed, bool, error) {
			yes, given, err := column.Boolean(row)
			if yes {
				return 2, given, err
			}
			return 1, given, err
		}, nil
	case Date:
		dates, err := column.Dates()
		return func(row int) (packed, bool, error) {
			d, err := dates.At(row)
			return packed(d) + 1, !d.IsZero(), err
		}, err
	case Rating:
		return func(row int) (packed, bool, error) { return readRating(column, row) }, nil
	}
	return func(row int) (packed, bool, error) {
		text := column.Text(row)
		if table.IsMissingText(text) {
			return 0, false, nil
		}
		v.texts = append(v.texts, text)
		return packed(len(v.texts)), true, nil
	}, nil
}

func readRating(column *table.Column, row int) (packed, bool, error) {
	text := column.Text(row)
	if table.IsMissing(text) {
		return 0, false, nil
	}
	r, err := rating.Parse(text)
	if err != nil {
		return 0, false, column.Errorf(row, "%v", err)
	}
	if r == rating.None {
		return 0, true, nil
	}
	return packed(r) + 1, true, nil
}

func percentIf(inPercent bool) table.Keep {
	if inPercent {
		return table.InPercent
	}
	return table.AsDecimal
}

func compareCells(a, b Cell) int {
	flags := func(c Cell) (n int) {
		for _, set := range [...]bool{c.Known, c.Boolean} {
			if n *= 2; set {
				n++
			}
		}
		return n
	}
	return cmp.Or(flags(a)-flags(b), strings.Compare(a.Text, b.Text), int(a.Date-b.Date), int(a.Rating)-int(b.Rating),
		a.Number.Cmp(b.Number), int(a.Number.Exponent()-b.Number.Exponent()))
}
