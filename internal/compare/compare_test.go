package compare

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/proptest"
)

func TestReadsAFileFromFRED(t *testing.T) {
	const published = "../../../shared/real/vendor-files/fred_DJIA.csv"
	if _, err := os.Stat(published); err != nil {
		t.Skip("the reference data is not beside the checkout")
	}
	ours := filepath.Join(t.TempDir(), "levels.csv")
	if err := os.WriteFile(ours, []byte("date,variant,level\n2016-12-30,PR,19762.60\n2017-01-02,PR,1\n2017-01-03,PR,19881.77\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := Files(ours, published, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if v := r.Variants[0]; r.Agrees || fmt.Sprint(v.Days, v.FirstApart.Date, v.FirstApart.Gap, v.OnlyOurs) != "2 2017-01-03 0.01 [2017-01-02]" {
		t.Errorf("got %+v", v)
	}
}

func TestRoundingIsNoJumpAndAMissedDividendIs(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		days := rapid.IntRange(3, 30).Draw(t, "days")
		missed, ourPlaces, theirPlaces := rapid.IntRange(1, days-1).Draw(t, "missed"), rapid.Int32Range(2, 4).Draw(t, "ours"), rapid.Int32Range(2, 4).Draw(t, "theirs")
		level, factor := decimal.New(1000, 0), decimal.New(rapid.Int64Range(5, 30).Draw(t, "base"), -1)
		var gaps []Gap
		for i := range days {
			if level = level.Mul(decimal.New(rapid.Int64Range(970_000, 1_030_000).Draw(t, "move"), -6)); i == missed {
				factor = factor.Mul(decimal.New(1001, -3))
			}
			ours, theirs := level.Mul(factor).Round(ourPlaces), level.Round(theirPlaces)
			gaps = append(gaps, Gap{Date: date.Date(i + 1), Ours: ours, Published: theirs, Gap: ours.Sub(theirs)})
		}
		var v Variant
		if v.findJumps(gaps); v.JumpDays != 1 || v.Jumps[0].Date != gaps[missed].Date {
			t.Fatalf("got %v", v.Jumps)
		}
	})
}
