// Package market holds an index's input data, point in time. Start with [Load]
// for a folder of tables, or [Build] for tables in memory.
//
// A [Market] never changes once loaded, so any number of runs may share one.
// Every look-up takes a day and sees only rows dated on or before it. The order
// of rows and columns in the files changes nothing, and no number passes
// through a float.
//
// What the data means for an index belongs to the interpreter: a close of zero
// loads here, and is refused there if the index holds the security.
package market

import (
	"fmt"

	"github.com/rulebook/rulebook/builtins/date"
)

// ID is a security's name in the data, kept exactly as written.
type ID string

// Security is a security's number: 0 to [Market.Len]-1, in byte order of ID.
type Security int32

// NoSecurity stands where there is no security.
const NoSecurity Security = -1

// Place is a row of an input file, counted as an editor or spreadsheet does.
type Place struct {
	File string `json:"file"`
	Row  int    `json:"row"`
}

func (p Place) String() string { return fmt.Sprintf("%s, row %d", p.File, p.Row) }

// Input is a file of the data folder.
type Input struct {
	// Path is relative to the folder, with forward slashes.
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// Reading says how one file was understood as one table.
type Reading struct {
	File  string `json:"file"`
	Table string `json:"table"`
	// Used is false where nothing was needed from the file.
	Used  bool     `json:"used"`
	Rows  int      `json:"rows"`
	Notes []string `json:"notes,omitempty"`
	// Warnings say what was assumed about the file and may be wrong.
	Warnings []string `json:"warnings,omitempty"`
}

// Stray is a row that was ignored because its id is not a security.
type Stray struct {
	Table string
	ID    ID
	Date  date.Date
	Place Place
}

// Market is the data of one folder. It is safe for concurrent use.
type Market struct {
	ids        []ID
	numbers    map[ID]Security
	currencies []Currency

	slots   []int32 // each security's place in the two grids
	closes  grid
	volumes grid

	actions     actionIndex
	columns     map[Field]*Column
	lists       map[string]*Rows
	fx          exchangeRates
	withholding map[string]series
	interest    map[string]series
	disruptions map[disruption]bool
	decisions   []Decision

	shortfalls shortfalls
	inputs     []Input
	readings   []Reading
	strays     []Stray
}

// Len returns the number of securities: the ids in the securities and prices
// tables, and those that actions name in other_id.
func (m *Market) Len() int { return len(m.ids) }

// ID returns a security's id.
func (m *Market) ID(s Security) ID { return m.ids[s] }

// Lookup returns the security with an id, or [NoSecurity] and false.
func (m *Market) Lookup(id ID) (Security, bool) {
	if s, ok := m.numbers[id]; ok {
		return s, true
	}
	return NoSecurity, false
}

// Currency returns what the securities table gives as a security's currency, or "".
func (m *Market) Currency(s Security) Currency { return m.currencies[s] }

// Inputs returns every table file of the folder, and its data.hcl, by path.
// The list does not depend on what was needed.
func (m *Market) Inputs() []Input { return m.inputs }

// Readings returns how each file was understood, by file and table.
func (m *Market) Readings() []Reading { return m.readings }

// Strays returns the rows that were ignored for an unknown id, by place.
func (m *Market) Strays() []Stray { return m.strays }
