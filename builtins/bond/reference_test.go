package bond_test

import (
	"testing"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/bond"
	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/daycount"
	"github.com/rulebook/rulebook/internal/vectors"
)

func scheduleOf(t *testing.T, row vectors.Row) *bond.Schedule {
	t.Helper()
	dayCount, err := daycount.Parse(row["day_count"])
	if err != nil {
		t.Fatal(err)
	}
	return schedule(t, bond.Terms{
		Frequency: int(row.Decimal("frequency").IntPart()), DayCount: dayCount,
		Issue: row.Date("issue_date"), FirstCoupon: row.Date("first_coupon_date"), Maturity: row.Date("maturity"),
		ExDividendDays: int(row.Decimal("ex_dividend_days").IntPart()),
	})
}

func TestReferenceAccruedInterest(t *testing.T) {
	for _, row := range vectors.Read(t, "accrued.csv") {
		if got := scheduleOf(t, row).Accrued(row.Decimal("coupon"), row.Date("date")); !row.Near("accrued", got, "1e-11") {
			t.Errorf("%v: got %s", row, got)
		}
	}
}

// The daycount package replays the examples that need no schedule.
func TestPublishedExamples(t *testing.T) {
	for _, row := range vectors.Read(t, "published-examples.csv") {
		if row["maturity"] == "" {
			continue
		}
		s := scheduleOf(t, row)
		var got decimal.Decimal
		switch row["quantity"] {
		case "accrued":
			got = s.Accrued(row.Decimal("coupon"), row.Date("date"))
		case "coupon_amount":
			p, _ := s.Period(row.Date("date") - 1)
			got = p.Coupon().Of(row.Decimal("coupon"))
		default:
			years, err := s.YearFraction(row.Date("start"), row.Date("end"))
			if err != nil {
				t.Fatal(err)
			}
			got = years.Decimal()
		}
		if !row.Near("expected", got, row["tolerance"]) {
			t.Errorf("%s: got %s, want %s", row["id"], got, row["expected"])
		}
	}
}

func TestPublishedGilts(t *testing.T) {
	london, err := calendar.Named("London")
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, row := range vectors.Read(t, "gilts-accrued.csv") {
		if row["regular_formula_matches"] != "True" {
			continue
		}
		terms, settlement := bond.Terms{Frequency: 2, DayCount: daycount.ActActICMA, Maturity: row.Date("maturity")}, row.Date("settlement")
		// A gilt goes ex-dividend after the seventh business day before its coupon.
		p, _ := schedule(t, terms).Period(settlement)
		lastWithCoupon, err := london.Add(p.End, -7)
		if err != nil {
			t.Fatal(err)
		}
		terms.ExDividendDays = p.End.DaysSince(lastWithCoupon) - 1
		if got := schedule(t, terms).Accrued(row.Decimal("coupon"), settlement); !row.Near("accrued", got, "1e-6") {
			t.Errorf("%v: got %s", row, got)
		}
		checked++
	}
	if checked == 0 {
		t.Error("no row is regular")
	}
}
