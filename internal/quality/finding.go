package quality

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Severity says what a finding does to a run.
type Severity string

// The severities.
const (
	Stop    Severity = "error"
	Warning Severity = "warning"
)

// Finding is every case of one kind of fault.
type Finding struct {
	// Code names the kind for programs, and never changes.
	Code     string   `json:"code"`
	Severity Severity `json:"severity"`
	Title    string   `json:"title"`
	Advice   string   `json:"advice"`
	Count    int      `json:"count"`
	// Examples are the earliest few cases.
	Examples []Example `json:"examples"`
}

// Example is one case. What does not apply to it is zero.
type Example struct {
	Date   date.Date    `json:"date,omitzero"`
	ID     market.ID    `json:"id,omitzero"`
	Place  market.Place `json:"place,omitzero"`
	Detail string       `json:"detail"`
}

type kind uint8

// The kinds of finding, the likeliest to spoil a level first.
const (
	noCloses kind = iota
	splitWithoutJump
	splitMismatch
	unrecordedSplit
	unitChange
	largeJump
	closeNotPositive
	dividendTooLarge
	dividendTwice
	actionForUnknownID
	spelling
	couponsAsFractions
	fileAssumption
	staleRate
	dayWithoutCloses
	missingClose
	staleClose
	closesStop
	closeAfterEnding
	actionOnHoliday
	closeOnHoliday
	rowForUnknownID
	kinds
)

var wording = [kinds]struct{ code, title, advice string }{
	noCloses: {"no_closes", "The data has no closes",
		`Name the file of closes prices.csv, or set file = "…" under table "prices" in a data.hcl beside it.`},
	splitWithoutJump: {"split_without_jump", "A recorded split has no jump in the closes",
		`If the closes are already adjusted, set adjusted = "splits" under table "prices" in data.hcl. Otherwise correct the split's date.`},
	splitMismatch:      {"split_mismatch", "A recorded split does not match the jump in the closes", "Check new and old: a 2 for 1 split has new = 2 and old = 1."},
	unrecordedSplit:    {"unrecorded_split", "A jump looks like a split that is not recorded", "If it is one, add it to actions."},
	unitChange:         {"unit_change", "A jump looks like a change of unit", "Give each security's closes in one unit, such as pounds or pence, and name it in currency."},
	largeJump:          {"large_jump", "A close more than doubles or halves with no action recorded", "Check the close, and whether an action is missing."},
	closeNotPositive:   {"close_not_positive", "A close is zero or negative", "Leave the cell empty where there was no price."},
	dividendTooLarge:   {"dividend_too_large", "A dividend is half the price or more", "Check that amount is for one share, in the unit of the closes."},
	dividendTwice:      {"dividend_twice", "The same dividend is recorded twice within days", "Keep only the row with the ex-date."},
	actionForUnknownID: {"action_for_unknown_id", "An action is for an unknown id, and is ignored", "Write the id as prices does, or add a rename to data.hcl."},
	spelling:           {"spelling", "A value differs only in case, spacing or a full stop from one that the spec tests for", "Texts are compared exactly. Make the data and the spec agree."},
	couponsAsFractions: {"coupons_as_fractions", "The coupons look like fractions", "coupon is in percent a year: write 4.25 or 4.25%, not 0.0425."},
	fileAssumption:     {"file_assumption", "Something was assumed about a file", "Check that it holds."},
	staleRate:          {"stale_exchange_rate", "An exchange rate is missing or over a week old", "Add the rates to fx."},
	dayWithoutCloses:   {"day_without_closes", "A business day has no close at all", "Add that day's prices, or check the spec's calendar."},
	missingClose:       {"missing_close", "A security has no close on a business day", "Its last close stands in. Add the prices if it traded."},
	staleClose:         {"stale_close", "A close does not move for weeks", "Check that the vendor is not repeating an old price."},
	closesStop:         {"closes_stop", "A security's closes stop, and no action ends it", "Add its delisting, acquisition or merger to actions."},
	closeAfterEnding:   {"close_after_ending", "A security has closes after the action that ends it", "Check the action's date. If another security took over the id, part the two with a rename in data.hcl."},
	actionOnHoliday:    {"action_on_holiday", "An action is not dated on a business day", "It applies at the next open. Check that date is the ex-date."},
	closeOnHoliday:     {"close_on_holiday", "There are closes on a day that is not a business day", "No level is calculated for it. Check the dates, and the spec's calendar."},
	rowForUnknownID:    {"row_for_unknown_id", "A row is for an unknown id, and is ignored", "If the security matters, write its id as prices does."},
}

const maxExamples = 3

// tally counts the cases of each kind, and keeps the earliest.
type tally [kinds]struct {
	count    int
	examples []Example
}

func compareExamples(a, b Example) int {
	if a.Date != b.Date {
		return int(a.Date - b.Date)
	}
	return cmp.Or(cmp.Compare(a.ID, b.ID), strings.Compare(a.Place.File, b.Place.File), a.Place.Row-b.Place.Row, strings.Compare(a.Detail, b.Detail))
}

// add counts a case. It calls detail only for one that may become an example.
func (t *tally) add(k kind, e Example, detail func() string) {
	t[k].count++
	if kept := t[k].examples; len(kept) < maxExamples || compareExamples(e, kept[maxExamples-1]) < 0 {
		e.Detail = detail()
		t.keep(k, e)
	}
}

func (t *tally) keep(k kind, examples ...Example) {
	all := slices.Concat(t[k].examples, examples)
	slices.SortFunc(all, compareExamples)
	t[k].examples = all[:min(len(all), maxExamples)]
}

func (t *tally) merge(other *tally) {
	for k := range kinds {
		t[k].count += other[k].count
		t.keep(k, other[k].examples...)
	}
}

func (t *tally) findings(pricesAreAdjusted bool) []Finding {
	all := []Finding{}
	for k, words := range wording {
		severity := Warning
		if kind(k) == noCloses || kind(k) == splitWithoutJump && pricesAreAdjusted {
			severity = Stop
		}
		if t[k].count > 0 {
			all = append(all, Finding{words.code, severity, words.title, words.advice, t[k].count, t[k].examples})
		}
	}
	return all
}
