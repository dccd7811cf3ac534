package calendar_test

import (
	"testing"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/vectors"
)

func TestEveryDayAgreesWithTheReferenceTables(t *testing.T) {
	for name, file := range map[string]string{
		"NYSE": "nyse-holidays.csv", "SIFMA": "sifma-holidays.csv", "TARGET": "target-holidays.csv", "London": "lse-holidays.csv",
	} {
		holidays := map[date.Date]bool{}
		for _, row := range vectors.Read(t, file) {
			holidays[row.Date("date")] = true
		}
		c := named(t, name)
		for d, last := c.Range(); d <= last; d++ {
			want := !holidays[d] && d.Weekday() != time.Saturday && d.Weekday() != time.Sunday
			if got, err := c.IsBusinessDay(d); got != want || err != nil {
				t.Errorf("%s on %s: open = %t, %v", name, d, got, err)
			}
		}
	}
}

func TestEarlyClosesAgreeWithTheReferenceTable(t *testing.T) {
	want := map[date.Date]string{}
	for _, row := range vectors.Read(t, "nyse-early-closes.csv") {
		want[row.Date("date")] = row["close_new_york"]
	}
	c := named(t, "NYSE")
	for d, last := c.Range(); d <= last; d++ {
		if got := earlyClose(t, c, d); got != want[d] {
			t.Errorf("%s closes at %q, want %q", d, got, want[d])
		}
	}
}
