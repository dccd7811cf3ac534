package bond

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
)

// Terms are what fixes a bond's coupon dates and accrual. A zero date is
// absent. The coupon rate is not among them, because it may step.
type Terms struct {
	// Frequency is the number of coupons a year: 1, 2, 4 or 12.
	Frequency int
	DayCount  daycount.Convention
	// Issue is the day from which interest accrues. Without it, regular
	// periods run back for ever.
	Issue date.Date
	// FirstCoupon ends the first period. Without it, the first coupon date
	// after Issue does, so it is needed only for a long first period.
	FirstCoupon date.Date
	// Maturity is absent for a perpetual.
	Maturity date.Date
	// FirstCall fixes a perpetual's coupon dates. Other bonds ignore it.
	FirstCall date.Date
	// ExDividendDays is the calendar days from the ex-date to the coupon date.
	ExDividendDays int
}

// TermsError says which of a bond's terms is wrong.
type TermsError struct {
	// Field is the column of the securities table, such as first_coupon_date.
	Field string
	// Problem is a whole message, which names the field.
	Problem string
}

func (e *TermsError) Error() string { return e.Problem }

func wrong(field, format string, values ...any) error {
	return &TermsError{Field: field, Problem: field + " " + fmt.Sprintf(format, values...)}
}

// shortestMonth keeps an ex-date inside its own regular period.
const shortestMonth = 28

func (t *Terms) check() error {
	for _, d := range []struct {
		field string
		day   date.Date
	}{{"issue_date", t.Issue}, {"first_coupon_date", t.FirstCoupon}, {"maturity", t.Maturity}, {"first_call_date", t.FirstCall}} {
		if d.day < 0 || d.day > date.Max {
			return wrong(d.field, "is not a date from year 1 to 9999")
		}
	}
	dated := !t.Maturity.IsZero()
	switch {
	case !slices.Contains([]int{1, 2, 4, 12}, t.Frequency):
		return wrong("frequency", "is %d; it must be 1, 2, 4 or 12 coupons a year", t.Frequency)
	case t.DayCount.String() == "":
		return wrong("day_count", "must be one of %s", strings.Join(daycount.Names(), ", "))
	case !dated && t.FirstCall.IsZero():
		return wrong("maturity", "is missing; give it, or for a perpetual give first_call_date")
	case dated && t.Maturity <= t.Issue:
		return wrong("maturity", "is %s; it must be after issue_date, %s", t.Maturity, t.Issue)
	case !t.FirstCoupon.IsZero() && t.FirstCoupon <= t.Issue:
		return wrong("first_coupon_date", "is %s; it must be after issue_date, %s", t.FirstCoupon, t.Issue)
	case dated && t.FirstCoupon > t.Maturity:
		return wrong("first_coupon_date", "is %s; it must not be after maturity, %s", t.FirstCoupon, t.Maturity)
	}
	if limit := shortestMonth*12/t.Frequency - 1; t.ExDividendDays < 0 || t.ExDividendDays > limit {
		return wrong("ex_dividend_days", "is %d; at this frequency it must be from 0 to %d", t.ExDividendDays, limit)
	}
	return nil
}
