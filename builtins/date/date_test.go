package date_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

func TestAgreesWithTheTimePackage(t *testing.T) {
	clock := time.Date(1, 1, 1, 0, 0, 0, 0, time.UTC)
	for d := date.Date(1); d <= date.Max; d, clock = d+13, clock.AddDate(0, 0, 13) {
		if date.New(clock.Date()) != d || d.String() != clock.Format(time.DateOnly) || d.Weekday() != clock.Weekday() {
			t.Fatalf("day %d is %s, a %s; want %s", d, d, d.Weekday(), clock)
		}
	}
	if got := date.Max.String(); got != "9999-12-31" {
		t.Errorf("Max = %s", got)
	}
}

func TestParseRefusesDaysThatDoNotExist(t *testing.T) {
	for _, text := range []string{"2023-02-29", "2024-13-01", "24-01-01", "0000-01-01", ""} {
		if d, err := date.Parse(text); err == nil {
			t.Errorf("Parse(%q) = %s", text, d)
		}
	}
}

func ExampleDate_AddMonths() {
	fmt.Println(date.MustParse("2024-01-31").AddMonths(1), date.MustParse("2024-02-29").AddMonths(-12))
	// Output: 2024-02-29 2023-02-28
}
