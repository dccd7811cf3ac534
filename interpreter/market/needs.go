package market

import (
	"errors"
	"fmt"
	"slices"
)

// Kind is the type of a field's values.
type Kind uint8

// The kinds of field.
const (
	Text Kind = iota
	Number
	Boolean
	Date
	Rating
)

func (k Kind) String() string {
	if k > Rating {
		return ""
	}
	return [...]string{"text", "number", "boolean", "date", "rating"}[k]
}

// MarshalText writes the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// Field is a column of the securities table, of dated tables, or of both.
type Field struct {
	Name string `json:"name"`
	Kind Kind   `json:"kind"`
}

// List is a dated table in which a security has several rows a date.
type List struct {
	Name    string
	Columns []Field
}

// key tells apart two specs' views of one table.
func (l List) key() string { return fmt.Sprint(l.Name, l.Columns) }

// Needs says what to read besides closes, actions, exchange rates, disruptions
// and decisions. Other columns are never parsed.
type Needs struct {
	Fields []Field
	// Optional fields are read if a table has them.
	Optional []Field
	Lists    []List
	// Volume asks for that column of prices; Withholding and Rates for those tables.
	Volume, Withholding, Rates bool
	// Bonds says that prices are kept in percent, so that 99.5% is 99.5.
	Bonds bool
	// Compared holds, for a text field, the literals that a spec compares it with.
	Compared map[string][]string
}

// Merge returns what n and other need between them.
func (n Needs) Merge(other Needs) Needs {
	merged := Needs{
		Fields:      union(n.Fields, other.Fields),
		Optional:    union(n.Optional, other.Optional),
		Volume:      n.Volume || other.Volume,
		Withholding: n.Withholding || other.Withholding,
		Rates:       n.Rates || other.Rates,
		Bonds:       n.Bonds || other.Bonds,
		Compared:    map[string][]string{},
	}
	for _, list := range slices.Concat(n.Lists, other.Lists) {
		if !slices.ContainsFunc(merged.Lists, func(l List) bool { return l.key() == list.key() }) {
			merged.Lists = append(merged.Lists, list)
		}
	}
	for _, compared := range []map[string][]string{n.Compared, other.Compared} {
		for field, literals := range compared {
			merged.Compared[field] = union(merged.Compared[field], literals)
		}
	}
	return merged
}

func union[T comparable](a, b []T) (all []T) {
	for _, item := range slices.Concat(a, b) {
		if !slices.Contains(all, item) {
			all = append(all, item)
		}
	}
	return all
}

// shortfalls are the troubles that concern only the specs that need the thing.
// A nil error under a key means that it was read; no key, that it was not asked for.
type shortfalls struct {
	fields map[Field]error
	lists  map[string]error
	tables map[string]error
}

// absentError says that no table has a field, which an optional one forgives.
type absentError struct{ message string }

func (e *absentError) Error() string { return e.message }

// Supplies returns nil if the market has all that a spec needs, and otherwise
// one error for each thing that is missing or could not be read.
func (m *Market) Supplies(needs Needs) error {
	var all []error
	add := func(what string, err error, asked bool) {
		if !asked {
			err = fmt.Errorf("%s was not among the needs that the data was loaded with", what)
		}
		if err != nil && !slices.ContainsFunc(all, func(e error) bool { return e.Error() == err.Error() }) {
			all = append(all, err)
		}
	}
	for _, field := range union(needs.Fields, needs.Optional) {
		err, asked := m.shortfalls.fields[field]
		if _, absent := errors.AsType[*absentError](err); !absent || slices.Contains(needs.Fields, field) {
			add("the field "+field.Name, err, asked)
		}
	}
	for _, list := range needs.Lists {
		err, asked := m.shortfalls.lists[list.key()]
		add("the list "+list.Name, err, asked)
	}
	for _, part := range []struct {
		name   string
		needed bool
	}{{volumeColumn, needs.Volume}, {withholdingTable, needs.Withholding}, {ratesTable, needs.Rates}} {
		if part.needed {
			err, asked := m.shortfalls.tables[part.name]
			add(part.name, err, asked)
		}
	}
	return errors.Join(all...)
}
