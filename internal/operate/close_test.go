package operate_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/operate"
)

func TestRangeChecks(t *testing.T) {
	actions := func(row string) string { return table("actions", "date,id,type,new,old", row) }
	inEuros := table("securities", "id,currency", "A,EUR") + table("fx", "date,from,to,rate", "2024-01-02,EUR,USD,1")
	for name, c := range map[string]struct{ checks, spec, data, finding string }{
		"a missing close":           {data: closes("A,B", "100,100", ",100"), finding: "2024-01-03 A has no close; its last is of 2024-01-02"},
		"a day with no closes":      {data: closes("A", "100", "", "100"), finding: "2024-01-03 A has no close"},
		"a gap that is allowed":     {checks: "missing_days = 1", data: closes("A,B", "100,100", ",100", "100,100")},
		"a gap that is too long":    {checks: "missing_days = 1", data: closes("A,B", "100,100", ",100", ",100"), finding: "2024-01-04 A has no close"},
		"a non-member's gap":        {spec: `screen "s" { keep = "id == 'B'" }`, data: closes("A,B", "100,100", ",100")},
		"a gap of a name that ends": {data: closes("A,B", "100,100", ",100") + actions("2024-01-03,A,delisting")},
		"a gap that is on record":   {data: closes("A,B", "100,100", ",100") + table("disruptions", "date,id", "2024-01-03,A")},
		"a gap that is decided":     {data: closes("A,B", "100,100", ",100") + table("decisions", "date,id,decision,value", "2024-01-03,A,price,99")},
		"a gap of a name that joins": {spec: reviewOnThe4th, data: closes("A,B", ",100", "5,100", ",100"),
			finding: "2024-01-04 A has no close; its last is of 2024-01-03"},
		"a missing rate":            {data: closes("A", "100", "100") + inEuros, finding: "2024-01-03 EUR/USD has no rate"},
		"an unchanged close":        {checks: "unchanged_days = 1", data: closes("A", "100", "100.0", "100"), finding: "2024-01-04 A has stayed at 100"},
		"a large move":              {checks: "price_move = 0.2", data: closes("A,B", "100,100", "79,100"), finding: "2024-01-03 A moves -21.0%, from 100 to 79"},
		"a move at the limit":       {checks: "price_move = 0.2", data: closes("A,B", "100,100", "80,100")},
		"a move that is a split":    {checks: "price_move = 0.2", data: closes("A,B", "100,100", "25,100") + actions("2024-01-03,A,split,4,1")},
		"a split with no move":      {checks: "price_move = 0.2", data: closes("A,B", "100,100", "100,100") + actions("2024-01-03,A,split,5,4"), finding: "2024-01-03 A moves +25.0%"},
		"a move on a bid":           {checks: "price_move = 0.2", data: closes("A,B", "100,100", "125,100") + actions("2024-01-03,A,takeover_bid")},
		"a large move in the level": {checks: "level_move = 0.04", data: closes("A,B", "100,100", "110,100"), finding: "2024-01-03 the level of TR moves +5.0%, from 1000.00 to 1050.00"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, c.spec+block("checks", c.checks), c.data)
			d.close(2)
			_, err := d.job().Close(t.Context(), operate.CloseOptions{})
			stopped, isStopped := errors.AsType[*operate.Stopped](err)
			if !isStopped {
				expect(t, err, nil)
				expect(t, "", c.finding)
				return
			}
			if got := stopped.Date.String() + " " + stopped.Findings[0]; c.finding == "" || !strings.HasPrefix(got, c.finding) {
				t.Errorf("got %q, want %q", got, c.finding)
			}
			expect(t, d.head().Last, stopped.Date.AddDays(-1))
			must(d.job().Close(t.Context(), operate.CloseOptions{Accept: "checked"}))(t)
			accepted := d.history(false).Acceptances[0]
			expect(t, accepted.Reason, "checked")
			expect(t, accepted.Findings[0], operate.Finding{Date: stopped.Date, Text: stopped.Findings[0]})
		})
	}
}

func TestADayThatHasNotHappenedIsNotClosed(t *testing.T) {
	d := newDesk(t, "", closes("A", "100", "101", "102", "103"))
	expect(t, d.close(7).Date, jan(5))
	_, err := d.tryClose(8)
	expectError(t, err, "2024-01-08 cannot be closed, since the prices end on 2024-01-05")
	d.data += table("disruptions", "date,id", "2024-01-08,")
	d.close(8)
	d.expectLevels("1000 1010 1020 1030 1030")
}

func TestClosingAgainChangesNothing(t *testing.T) {
	d := newDesk(t, "", closes("A", "100", "101", "102"))
	d.close(4)
	before := d.head()
	for day, level := range map[int]string{4: "1020.00", 3: "1010.00"} {
		closed := d.close(day)
		expect(t, closed.Days, 0)
		expect(t, closed.Levels[0].Level, level)
	}
	expect(t, d.head(), before)
}

func TestTheDaysBeforeAFaultStayClosed(t *testing.T) {
	d := newDesk(t, "", closes("A", "100", "101", "0"))
	_, err := d.tryClose(4)
	expectError(t, err, "the close of the member A on 2024-01-04 is 0")
	d.edit("04,0", "04,102")
	expect(t, d.close(4).Days, 1)
	d.expectLevels("1000 1010 1020")
}

func TestDailyFiles(t *testing.T) {
	d := newDesk(t, "fields { score = number }\n"+block(`select "s"`, `rank_by = [{ highest = "score" }]`, "count = 2")+
		block(`review "r"`, `selection = "2024-01-04"`, `effective = "2024-01-08"`),
		closes("A,B,C,D", "100,100,10,1", "100,100,10,1", "50,100,10,1", "50,100,10,1", "50,100,10,1", "50,100,10,1")+
			table("scores", "date,id,score", "2024-01-02,A,3", "2024-01-02,B,2", "2024-01-02,C,1", "2024-01-02,D,0", "2024-01-04,C,9")+
			table("actions", "date,id,type,new,old,amount,announced", "2024-01-04,A,split,2,1", "2024-01-10,A,dividend,,,1,2024-01-03",
				"2024-01-11,C,dividend,,,1,2024-01-02", "2024-01-11,D,dividend,,,0.1,2024-01-02"))
	d.close(9)
	expect(t, d.file(3, "levels.csv"), "date,variant,level,divisor,status\n2024-01-03,TR,1000.00,,official\n")
	expect(t, d.columns(3, "holdings_close.csv", 0, 2, 3, 4), "2024-01-03 A 5 100; 2024-01-03 B 5 100")
	expect(t, d.columns(3, "holdings_next_open.csv", 0, 2, 3, 4, 11), "2024-01-04 A 10 50 final; 2024-01-04 B 5 100 final")
	expect(t, d.columns(8, "holdings_close.csv", 2, 3), "A 10; B 5")
	expect(t, d.columns(8, "holdings_next_open.csv", 2, 3), "A 10; C 50")
	expect(t, d.columns(4, "events.csv", 2, 3, 7, 9), "A split price 50; A split shares 10;  selection  ")
	for day, want := range map[int]string{2: "", 3: "2024-01-04 A split; 2024-01-10 A dividend", 4: "2024-01-10 A dividend; 2024-01-11 C dividend"} {
		expect(t, d.columns(day, "coming_actions.csv", 0, 1, 2), want)
	}
	for day, pending := range map[int]bool{3: false, 4: true, 5: true, 8: false} {
		expect(t, d.columns(day, "pro_forma.csv", 1, 3, 4) == "2024-01-08 A 0.500000000000; 2024-01-08 C 0.500000000000", pending)
		expect(t, d.columns(day, "notice.csv", 3, 4) == "C addition; B deletion", pending)
		expect(t, d.file(day, "notice.csv") != "", pending)
	}
}

func TestAnOpenThatNeedsItsOwnDayIsProvisional(t *testing.T) {
	spinOff := func(price string) string {
		return closes("A,N", "100", "100", "80,20") + table("actions", "date,id,type,new,old,other_id,price", "2024-01-04,A,spin_off,1,1,N,"+price)
	}
	phased := func(hold string) string {
		return block(`review "r"`, `selection = "2024-01-03"`, `effective = "2024-01-04"`, block("phase_in", "days = 2", hold))
	}
	drifting := closes("A,B", "100,100", "300,100", "300,100")
	for name, c := range map[string]struct{ spec, data, want string }{
		"a spin-off with no price": {"", spinOff(""), "A 10 99.99 provisional; N 10 0.01 provisional"},
		"a spin-off with a price":  {"", spinOff("20"), "A 10 80 final; N 10 20 final"},
		// Half way from 75% and 25% to 50% each, of 2000.
		"a phase that a disruption stops": {phased(`hold = "disrupted"`), drifting, "A 4.16666666666666666666667 300 provisional; B 7.5 100 provisional"},
		"a phase that nothing stops":      {phased(""), drifting, "A 4.16666666666666666666667 300 final; B 7.5 100 final"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, c.spec, c.data)
			d.close(4)
			expect(t, d.columns(3, "holdings_next_open.csv", 2, 3, 4, 11), c.want)
		})
	}
}

func TestAFaultInTheNextOpenDoesNotHoldUpTheClose(t *testing.T) {
	d := newDesk(t, "", closes("A", "10", "10")+table("actions", "date,id,type,amount", "2024-01-04,A,dividend,50"))
	expect(t, strings.Contains(d.close(3).Warnings[0], "cannot be worked out yet"), true)
	expect(t, d.columns(3, "holdings_next_open.csv", 0, 4, 11), "2024-01-04 10 provisional")
}
