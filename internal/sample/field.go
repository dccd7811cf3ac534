package sample

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/dsl"
)

// kind is a field's type, as a spec writes it.
type kind string

const (
	textKind    kind = "text"
	numberKind  kind = "number"
	booleanKind kind = "boolean"
	dateKind    kind = "date"
	ratingKind  kind = "rating"
	moneyKind   kind = "money"
	sharesKind  kind = "share_count"
	faceKind    kind = "face_amount"
	listKind    kind = "list"
)

const (
	currencyField = "currency"
	countryField  = "country"
	usualGroups   = 11
	mostGroups    = 200
)

// field is a column to invent, with what the rules say about it.
type field struct {
	// name is list.column for a column of a list.
	name     string
	kind     kind
	optional bool
	list     *field
	columns  []*field
	hint     *dsl.Value

	// wanted values pass a test, unwanted ones fail it, and seen ones are only named.
	wanted, unwanted, seen []string
	// closed says that a rule has no answer for a value that it does not name.
	closed bool
	// groups is how many different values the rules need, or 0 if none groups by it.
	groups int
	// bounds are on a number, or on a date as days from today; marks are all that it is compared with.
	bounds
	marks []decimal.Decimal
}

// bounds are the numbers between which a test is passed.
type bounds struct{ low, high decimal.NullDecimal }

// narrow adds a bound, unless it would leave nothing between the two.
func (b *bounds) narrow(at decimal.Decimal, isLow bool) {
	aboveLow, belowHigh := !b.low.Valid || at.GreaterThan(b.low.Decimal), !b.high.Valid || at.LessThan(b.high.Decimal)
	if aboveLow && belowHigh && isLow {
		b.low = decimal.NewNullDecimal(at)
	} else if aboveLow && belowHigh {
		b.high = decimal.NewNullDecimal(at)
	}
}

func (b *bounds) excludes(n decimal.Decimal) bool {
	return b.low.Valid && n.LessThan(b.low.Decimal) || b.high.Valid && n.GreaterThan(b.high.Decimal)
}

func (b *bounds) sides() (n int) {
	for _, side := range []decimal.NullDecimal{b.low, b.high} {
		if side.Valid {
			n++
		}
	}
	return n
}

func (d *demands) field(name string) *field {
	if i := slices.IndexFunc(d.fields, func(f *field) bool { return f.name == name }); i >= 0 {
		return d.fields[i]
	}
	return nil
}

func (d *demands) add(f *field) *field {
	if earlier := d.field(f.name); earlier != nil {
		return earlier
	}
	d.fields = append(d.fields, f)
	return f
}

func (d *demands) declare(spec *dsl.Spec) {
	for _, b := range dsl.OfType(spec.Blocks, "fields") {
		for _, a := range b.Attributes {
			declared := &field{name: a.Name, kind: kind(a.Text), optional: a.Text == "optional"}
			if declared.optional {
				declared.kind = kind(a.Items[0].Text)
			}
			if a.Name == "id" || a.Name == "close" || a.Name == "volume" {
				continue
			}
			if f := d.add(declared); declared.kind == listKind {
				for i, key := range a.Items[0].Keys {
					f.columns = added(f.columns, d.add(&field{name: f.name + "." + key.Text, kind: kind(a.Items[0].Items[i].Text), list: f}))
				}
			}
		}
	}
}

// declareImplied adds the fields that the engine reads without being told to.
func (d *demands) declareImplied() {
	d.add(&field{name: currencyField, kind: textKind})
	if d.needs.Withholding {
		d.add(&field{name: countryField, kind: textKind})
	}
}

func (f *field) mention(w wish, values ...string) {
	switch w {
	case mostlyTrue:
		f.wanted = added(f.wanted, values...)
	case mostlyFalse:
		f.unwanted = added(f.unwanted, values...)
	default:
		f.seen = added(f.seen, values...)
	}
}

func (f *field) named() []string { return added(nil, slices.Concat(f.wanted, f.seen, f.unwanted)...) }

// needGroups asks for so many different values of a field, and half as many again to spare.
func (d *demands) needGroups(f *field, n int) {
	f.groups = min(max(f.groups, n*3/2+1), mostGroups)
	if f.isCompany() {
		d.survivors = max(d.survivors, int(ppm(n)*whole/d.firstLines())*5/4)
	}
}

// firstLines is the part of the securities that are their company's first.
func (d *demands) firstLines() ppm {
	if d.bonds {
		return 30 * percent
	} else if slices.ContainsFunc(d.fields, func(f *field) bool { return f.isCompany() && f.name != "name" }) {
		return 95 * percent
	}
	return whole
}

func (f *field) isTested() bool { return len(f.wanted)+len(f.unwanted)+f.sides() > 0 }

func (f *field) isNumeric() bool {
	return f.kind == numberKind || f.kind == moneyKind || f.kind == sharesKind || f.kind == faceKind
}

func (f *field) column() string { return f.name[strings.IndexByte(f.name, '.')+1:] }

// isCalled reports whether the field's name has one of some words, which are separated by spaces.
func (f *field) isCalled(words string) bool {
	for own := range strings.SplitSeq(f.column(), "_") {
		for word := range strings.SplitSeq(words, " ") {
			if strings.EqualFold(own, word) {
				return true
			}
		}
	}
	return false
}

// isCompany reports whether the field names the company behind a security.
func (f *field) isCompany() bool {
	rest := without(strings.Split(f.name, "_"), strings.Fields("id name code ultimate"))
	return f.kind == textKind && len(f.named()) == 0 && (f.name == "name" ||
		len(rest) == 1 && slices.Contains(strings.Fields("company issuer parent entity obligor borrower firm"), rest[0]))
}

// variesByLine reports whether two securities of one company can differ in the field.
func (f *field) variesByLine() bool {
	return f.kind == faceKind || f.kind == dateKind ||
		f.isCalled("type class coupon amount convertible callable puttable perpetual listing primary seniority senior subordinated secured green")
}
