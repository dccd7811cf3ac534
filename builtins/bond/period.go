package bond

import (
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
)

// Period is the days over which one coupon accrues. It comes from
// [Schedule.Period]; the zero Period accrues and pays nothing.
type Period struct {
	// Start is the first day that accrues, and End is the coupon date.
	Start, End date.Date
	// ExDate is the first day on which a buyer does not get the coupon. It is
	// End where there is no ex-dividend period, and may precede Start in a
	// very short first period.
	ExDate date.Date
	// Regular is false for a short or long first period.
	Regular bool

	schedule *Schedule
	ticks    int64 // for ACT/ACT ICMA: see cycle.ticksFor
}

// Accrual returns the fraction of the yearly rate that has accrued on a day.
// From the ex-date on it is minus the fraction still to accrue, and outside
// the period it is zero. Den is the same on every day. It does not allocate.
func (p *Period) Accrual(day date.Date) daycount.Fraction {
	switch {
	case day < p.Start || day >= p.End:
		return p.between(p.Start, p.Start)
	case day < p.ExDate:
		return p.between(p.Start, day)
	}
	left := p.between(day, p.End)
	return daycount.Fraction{Num: -left.Num, Den: left.Den}
}

// Coupon returns the fraction of the yearly rate that is paid at End. A regular
// period under ACT/ACT ICMA or a 30/360 convention pays 1/frequency; any other
// pays what it accrued. Den is that of [Period.Accrual].
func (p *Period) Coupon() daycount.Fraction {
	whole := p.between(p.Start, p.End)
	if p.Regular && p.schedule != nil && p.schedule.terms.DayCount.IsThirty360() {
		whole.Num = whole.Den / int64(p.schedule.terms.Frequency)
	}
	return whole
}

func (p *Period) between(start, end date.Date) daycount.Fraction {
	switch s := p.schedule; {
	case s == nil:
		return daycount.Fraction{Den: 1}
	case s.terms.DayCount != daycount.ActActICMA:
		years, _ := s.terms.DayCount.YearFraction(start, end) // a period's dates are real and in order
		return years
	case p.Regular:
		return daycount.Fraction{Num: int64(end - start), Den: p.ticks * int64(s.terms.Frequency)}
	default:
		return s.cycle.icma(start, end, p.ticks)
	}
}
