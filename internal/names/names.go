// Package names finds what securities are called, for readers who do not know them by id.
package names

import (
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
)

var field = market.Field{Name: "name", Kind: market.Text}

// Needs asks for the names, if the data has them.
func Needs() market.Needs { return market.Needs{Optional: []market.Field{field}} }

// Of returns a security's name on a day, or "".
func Of(data *market.Market, id market.ID, day date.Date) string {
	s, known := data.Lookup(id)
	if column := data.Column(field); known && column != nil {
		v, _, _ := column.At(s, day)
		return v.Text
	}
	return ""
}

// Label returns an id with its name, if it has one: "AAPL (Apple Inc.)".
func Label(id market.ID, name string) string {
	if name == "" || name == string(id) {
		return string(id)
	}
	return string(id) + " (" + name + ")"
}
