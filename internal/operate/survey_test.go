package operate_test

import (
	"testing"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
)

// busyDesk has closed an index that uses every kind of input up to the 8th. It holds A and B, and from the 4th A and C.
func busyDesk(t *testing.T) *desk {
	d := newDesk(t, `
		include "rules.hcl" {}
		param "size" { default = 2 }
		param "later" { default = 1 }
		fields {
			score = number
			listed = boolean
			lines = list({ amount = number })
		}
		screen "s" { keep = "listed and sum(map(lines, .amount)) > 0 and (volume ?? 1) > 0" }
		select "best" {
			rank_by = [{ highest = "score" }]
			count = "size"
		}
		monitor "m" {
			on = "2024-02-01"
			remove = "score < later"
		}
		calculation { mark_disrupted = true }
		variant "NTR" { returns = "net" }
		variant "ER" {
			of = "NTR"
			level = "previous_level * (1 + underlying_return - interest_rate('R') * days / 360)"
		}
	`+policy("restate"),
		closes("A,B,C,D", "10,20,30,40", "11,21,31,41", "12,22,32,42", "13,23,33,43", "14,24,34,44", "15,25,35,45")+
			table("prices", "date,id,close,volume", "2024-01-04,C,32,700")+
			table("securities", "id,currency,country,listed", "A,USD,US,true", "B,EUR,DE,true", "C,USD,US,true", "D,USD,US,true")+
			table("scores", "date,id,score", "2023-12-01,A,9", "2023-12-01,B,8", "2023-12-01,C,7", "2023-12-01,D,1", "2024-01-03,B,2")+
			table("lines", "date,id,amount", "2023-12-01,A,1", "2023-12-01,B,1", "2023-12-01,C,5", "2023-12-01,C,-4", "2023-12-01,D,1")+
			table("actions", "date,id,type,amount", "2024-01-05,A,dividend,0.5")+
			table("fx", "date,from,to,rate", "2024-01-02,EUR,USD,1.1", "2024-01-03,EUR,USD,1.2")+
			table("withholding", "country,rate", "US,0.3", "DE,0.25")+
			table("rates", "date,name,rate", "2023-12-01,R,0.05")+
			table("disruptions", "date,id", "2024-01-05,D")+
			table("decisions", "date,id,decision,value,note", "2024-01-08,A,price,14.5,set"))
	d.others = map[string]string{"rules.hcl": reviewOnThe4th}
	d.close(8)
	return d
}

func replace(old, replacement string) func(*desk) {
	return func(d *desk) { d.edit(old, replacement) }
}

func addData(text string) func(*desk) { return func(d *desk) { d.data += text } }
func addSpec(text string) func(*desk) { return func(d *desk) { d.spec += text } }

func amendment(from string) string {
	return block(`amendment "`+from+`"`, `param "size" { default = 3 }`)
}

// fresh returns the levels that a new ledger has for the desk's spec and data.
func (d *desk) fresh(to int) string {
	other := *d
	other.ledger = newLedger(d.T)
	other.close(to)
	return other.levels(false)
}

func TestEveryChangeThatAltersAClosedDayIsFound(t *testing.T) {
	for name, c := range map[string]struct {
		change  func(*desk)
		altered date.Date
	}{
		"a price":                 {replace("13,23", "13.01,23"), jan(5)},
		"a price below rounding":  {replace("13,23", "13.0000000001,23"), jan(5)},
		"a deleted price":         {replace("11,21", ",21"), jan(3)},
		"a volume":                {replace(",700", ",0"), jan(4)},
		"an exchange rate":        {replace("USD,1.2", "USD,1.3"), jan(3)},
		"a late exchange rate":    {replace("USD,1.2", "USD,1.2\n2024-01-04,EUR,USD,1.3"), jan(4)},
		"an action":               {replace("dividend,0.5", "dividend,0.6"), jan(5)},
		"an action on a Saturday": {replace("dividend,0.5", "dividend,0.5\n2024-01-06,C,dividend,1"), jan(8)},
		"a deleted action":        {replace("2024-01-05,A,dividend,0.5", ""), jan(5)},
		"a field":                 {replace("2024-01-03,B,2", "2024-01-03,B,8"), jan(4)},
		"a cleared field":         {replace("2024-01-03,B,2", "2024-01-03,B,2\n2024-01-03,A,none"), jan(4)},
		"a fixed field":           {replace("C,USD,US,true", "C,USD,US,false"), jan(4)},
		"a currency":              {replace("B,EUR", "B,USD"), jan(2)},
		"a country":               {replace("A,USD,US", "A,USD,DE"), jan(5)},
		"a list":                  {replace("C,-4", "C,-5"), jan(4)},
		"a tax rate":              {replace("US,0.3", "US,0.15"), jan(5)},
		"an interest rate":        {replace("R,0.05", "R,0.04"), jan(3)},
		"a disruption":            {replace("2024-01-05,D", "2024-01-05,A"), jan(5)},
		"a decision":              {replace("14.5", "14.6"), jan(8)},
		"a new security that would have been chosen": {addData(table("prices", "date,id,close", "2024-01-03,N,5") + table("securities", "id,listed", "N,true") +
			table("scores", "date,id,score", "2023-12-01,N,10") + table("lines", "date,id,amount", "2023-12-01,N,1")), jan(4)},
		"a rule":                       {replace("default = 2", "default = 3"), jan(2)},
		"an included file":             {func(d *desk) { d.others["rules.hcl"] = `review "r" { effective = "2024-01-05" }` }, jan(4)},
		"a setting":                    {func(d *desk) { d.set = map[string]string{"size": "3"} }, jan(2)},
		"an amendment of a closed day": {addSpec(amendment("2024-01-03")), jan(4)},
		// These alter no result yet, but would change the methodology in silence.
		"a rule that has not bitten":       {replace("default = 1", "default = 8"), 0},
		"a setting that has not bitten":    {func(d *desk) { d.set = map[string]string{"later": "8"} }, 0},
		"an amendment that has not bitten": {addSpec(amendment("2024-01-08")), 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := busyDesk(t)
			c.change(d)
			expect(t, d.disagrees(), c.altered)
			expect(t, d.head().Number, 1)
			d.correct("")
			d.close(9)
			d.expectLevels(d.fresh(9))
		})
	}
}

func TestOtherChangesAreNoDisagreement(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*desk)
		noted  bool
	}{
		"a later price":             {replace("15,25", "16,25"), false},
		"a later action":            {replace("dividend,0.5", "dividend,0.5\n2024-01-09,A,dividend,1"), false},
		"a later field":             {addData(table("scores", "date,id,score", "2024-01-09,A,1")), false},
		"another way to write":      {replace("13,23", "13.00,23.0"), false},
		"another order":             {replace("C,5\n2023-12-01,C,-4", "C,-4.0\n2023-12-01,C,5"), false},
		"a column that is not used": {addData(table("colours", "date,id,colour", "2024-01-02,A,red")), false},
		"a new listing":             {addData(table("prices", "date,id,close", "2024-01-09,AA,5") + table("securities", "id,listed", "AA,true")), true},
		"a new security's history":  {addData(table("prices", "date,id,close", "2024-01-02,AA,5", "2024-01-03,AA,5")), true},
		"a non-member's price":      {replace("33,43", "33,44"), true},
		"a field between reviews":   {addData(table("scores", "date,id,score", "2024-01-05,A,1")), true},
		"a decision's note":         {replace(",set", ",agreed"), true},
		"a comment":                 {addSpec("# A remark.\n"), true},
		"other checks":              {addSpec("checks { missing_days = 3 }\n"), true},
		"a later amendment":         {addSpec(amendment("2024-01-09")), true},
		"a later amendment's field": {func(d *desk) {
			d.edit("score = number", "score = number\ngreen = boolean")
			d.spec += block(`amendment "2024-01-09"`, `screen "green" { keep = "green" }`)
			d.data += table("colours", "date,id,green", "2023-12-01,A,true")
		}, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := busyDesk(t)
			c.change(d)
			d.verify()
			d.close(8)
			expect(t, d.head().Kind == ledger.Note, c.noted)
			d.close(9)
			d.expectLevels(d.fresh(9))
			expect(t, len(d.history(false).Revisions), 0)
		})
	}
}

// The holiday is after the last close, but moves a selection day back before it.
func TestALaterHolidayThatReachesBackIsFound(t *testing.T) {
	d := newDesk(t, block(`review "r"`, `selection = "2 business days before effective"`, `effective = "2024-01-09"`)+
		block(`index "test"`, `currency = "USD"`, `calendar = "own"`, `base_date = "2024-01-02"`, `base_level = 1000`)+
		block(`calendar "own"`, `closed = ["2024-02-01"]`), closes("A", "1", "1", "1", "1"))
	d.close(4)
	d.edit("2024-02-01", "2024-02-02")
	d.close(4)
	d.edit("2024-02-02", "2024-01-08")
	expect(t, d.disagrees(), jan(4))
}
