// Package bond works out coupon periods and accrued interest. Start with [New].
//
// Coupon dates roll back from maturity, or both ways from a perpetual's first
// call date, and stay on month ends if that date is one. They never move for
// holidays. Only the first period can be short or long. Interest accrues to
// the day asked for: a settlement lag is the caller's to add.
//
// Results are exact fractions of the yearly rate, which the caller supplies.
// A [Schedule] does not change once made, so it is safe for concurrent use.
package bond

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
)

// Schedule is a bond's coupon periods.
type Schedule struct {
	terms Terms
	cycle cycle
	first Period // zero where there is no issue date
}

// New returns the schedule for some terms, or a [*TermsError].
func New(terms Terms) (*Schedule, error) {
	if err := terms.check(); err != nil {
		return nil, err
	}
	anchor := terms.Maturity
	if anchor.IsZero() {
		anchor = terms.FirstCall
	}
	s := &Schedule{terms: terms, cycle: newCycle(anchor, terms.Frequency)}
	if !terms.FirstCoupon.IsZero() {
		if k := s.cycle.periodOf(terms.FirstCoupon); s.cycle.date(k) != terms.FirstCoupon {
			return nil, wrong("first_coupon_date", "is %s, which is not a coupon date; rolling from %s, the nearest are %s and %s",
				terms.FirstCoupon, anchor, s.cycle.date(k), s.cycle.date(k+1))
		}
	}
	if !terms.Issue.IsZero() {
		s.first = s.firstPeriod()
	}
	return s, nil
}

func (s *Schedule) firstPeriod() Period {
	from := s.cycle.periodOf(s.terms.Issue)
	to := from + 1
	if !s.terms.FirstCoupon.IsZero() {
		to = s.cycle.periodOf(s.terms.FirstCoupon)
	}
	p := s.period(s.terms.Issue, s.cycle.date(to))
	p.Regular = p.Start == s.cycle.date(to-1)
	p.ticks = s.cycle.ticksFor(from, to-1)
	return p
}

// period returns a regular period.
func (s *Schedule) period(start, end date.Date) Period {
	return Period{Start: start, End: end, ExDate: end.AddDays(-s.terms.ExDividendDays), Regular: true, schedule: s, ticks: int64(end - start)}
}

// Terms returns the terms that the schedule was made from.
func (s *Schedule) Terms() Terms { return s.terms }

// Period returns the period with Start <= day < End. There is none before
// issue, or from maturity on.
func (s *Schedule) Period(day date.Date) (Period, bool) {
	matured := !s.terms.Maturity.IsZero() && day >= s.terms.Maturity
	if day <= 0 || day > date.Max || day < s.terms.Issue || matured {
		return Period{}, false
	}
	p := s.first
	if day >= p.End {
		k := s.cycle.periodOf(day)
		p = s.period(s.cycle.date(k), s.cycle.date(k+1))
	}
	if p.Start <= 0 || p.End > date.Max {
		return Period{}, false
	}
	return p, true
}

// Accrued returns the interest accrued on a day per 100 of face, for a rate in
// percent a year. It is negative from an ex-date on, and zero on a coupon date
// and outside the bond's life.
func (s *Schedule) Accrued(rate decimal.Decimal, day date.Date) decimal.Decimal {
	p, ok := s.Period(day)
	if !ok {
		return decimal.Zero
	}
	return p.Accrual(day).Of(rate)
}

// YearFraction returns the years from start to end under the bond's day count.
// For ACT/ACT ICMA, notional periods carry on before issue and after maturity.
// Missing or reversed dates are an error.
func (s *Schedule) YearFraction(start, end date.Date) (daycount.Fraction, error) {
	if s.terms.DayCount != daycount.ActActICMA {
		return s.terms.DayCount.YearFraction(start, end)
	}
	// Every convention refuses the same dates.
	if _, err := daycount.Act360.YearFraction(start, end); err != nil {
		return daycount.Fraction{}, err
	}
	return s.cycle.icma(start, end, s.cycle.ticksFor(s.cycle.periodOf(start), s.cycle.periodOf(end))), nil
}
