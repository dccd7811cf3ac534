package bond_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/bond"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/daycount"
	"github.com/rulebook/rulebook/internal/proptest"
)

const icma = daycount.ActActICMA

var (
	day  = date.MustParse
	over = big.NewRat

	monthEnd   = bond.Terms{Frequency: 2, DayCount: icma, Issue: day("2024-06-30"), Maturity: day("2031-06-30")}
	longFirst  = bond.Terms{Frequency: 2, DayCount: icma, Issue: day("2017-01-17"), FirstCoupon: day("2017-08-31"), Maturity: day("2027-08-31")}
	shortFirst = bond.Terms{Frequency: 2, DayCount: icma, Issue: day("2017-01-17"), Maturity: day("2027-08-31")}
	exDividend = bond.Terms{Frequency: 2, DayCount: icma, Maturity: day("2030-07-15"), ExDividendDays: 7}
	perpetual  = bond.Terms{Frequency: 4, DayCount: daycount.Thirty360, Issue: day("2024-10-01"), FirstCall: day("2025-03-15")}
)

func schedule(t rapid.TB, terms bond.Terms) *bond.Schedule {
	t.Helper()
	s, err := bond.New(terms)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func under(dayCount daycount.Convention, terms bond.Terms) bond.Terms {
	terms.DayCount = dayCount
	return terms
}

func exact(f daycount.Fraction) *big.Rat { return over(f.Num, f.Den) }
func plus(a, b *big.Rat) *big.Rat        { return new(big.Rat).Add(a, b) }

func TestAccrualAndCoupon(t *testing.T) {
	for _, test := range []struct {
		name            string
		terms           bond.Terms
		day             string
		accrual, coupon *big.Rat
	}{
		{"month end", monthEnd, "2024-08-29", over(60, 2*184), over(1, 2)},
		{"coupon date", monthEnd, "2024-12-31", over(0, 1), over(1, 2)},
		{"long first", longFirst, "2017-03-31", plus(over(42, 2*181), over(31, 2*184)), plus(over(42, 2*181), over(1, 2))},
		{"short first", shortFirst, "2017-02-01", over(15, 2*181), over(42, 2*181)},
		{"eve of the ex-date", exDividend, "2025-07-07", over(173, 2*181), over(1, 2)},
		{"ex-date", exDividend, "2025-07-08", over(-7, 2*181), over(1, 2)},
		{"178 days pay a whole coupon", under(daycount.Thirty360, shortFirst), "2017-09-15", over(15, 360), over(1, 2)},
		{"an odd period pays its days", under(daycount.Thirty360, shortFirst), "2017-02-01", over(14, 360), over(41, 360)},
		{"ACT/360 pays its days", under(daycount.Act360, monthEnd), "2024-08-29", over(60, 360), over(184, 360)},
		{"so does ACT/ACT ISDA", under(daycount.ActActISDA, monthEnd), "2025-01-02", plus(over(1, 366), over(1, 365)), plus(over(1, 366), over(180, 365))},
		{"long after the call", perpetual, "2060-01-20", over(35, 360), over(1, 4)},
	} {
		p, ok := schedule(t, test.terms).Period(day(test.day))
		if accrual := p.Accrual(day(test.day)); !ok || exact(accrual).Cmp(test.accrual) != 0 || exact(p.Coupon()).Cmp(test.coupon) != 0 {
			t.Errorf("%s: accrues %v and pays %v; want %s and %s", test.name, accrual, p.Coupon(), test.accrual, test.coupon)
		}
	}
}

func TestAccrued(t *testing.T) {
	for _, test := range []struct {
		terms           bond.Terms
		rate, day, want string
	}{
		{monthEnd, "4.25", "2024-08-29", "0.692935"},
		{longFirst, "6", "2017-03-31", "1.201567"},
		{exDividend, "6", "2025-07-10", "-0.082873"},
		{monthEnd, "4.25", "2024-06-29", "0"},
		{monthEnd, "4.25", "2031-07-01", "0"},
	} {
		if got := schedule(t, test.terms).Accrued(decimal.RequireFromString(test.rate), day(test.day)); got.Round(6).String() != test.want {
			t.Errorf("on %s: got %s, want %s", test.day, got, test.want)
		}
	}
}

func TestCouponDates(t *testing.T) {
	rolled := func(issue, maturity string) bond.Terms {
		return bond.Terms{Frequency: 2, DayCount: icma, Issue: day(issue), Maturity: day(maturity)}
	}
	for want, terms := range map[string]bond.Terms{
		"2023-02-28 2023-08-30 2024-02-29 2024-08-30": rolled("2023-01-01", "2024-08-30"),
		"2023-08-31 2024-02-29 2024-08-31 2025-02-28": rolled("2023-02-28", "2025-02-28"),
		"2023-08-28 2024-02-28":                       rolled("2023-02-28", "2024-02-28"),
		"2024-12-15 2025-03-15 2025-06-15 2025-09-15": perpetual,
		"2017-08-31 2018-02-28 2018-08-31 2019-02-28": longFirst,
	} {
		var ends []string
		s := schedule(t, terms)
		for p, ok := s.Period(terms.Issue); ok && len(ends) < 4; p, ok = s.Period(p.End) {
			ends = append(ends, p.End.String())
		}
		if got := strings.Join(ends, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDaysWithNoPeriod(t *testing.T) {
	endless := schedule(t, bond.Terms{Frequency: 1, DayCount: icma, FirstCall: day("2025-03-15")})
	for _, d := range []date.Date{-1, 0, 1, date.Max, date.Max + 1} {
		if p, ok := endless.Period(d); ok || p.Accrual(d).Num != 0 || !p.Coupon().Decimal().IsZero() {
			t.Errorf("day %d is in %+v", d, p)
		}
	}
}

func TestYearFraction(t *testing.T) {
	start, end := day("2017-01-17"), day("2028-03-31")
	for dayCount, want := range map[daycount.Convention]*big.Rat{
		icma:               plus(over(11, 1), plus(over(42, 2*181), over(31, 2*184))),
		daycount.Thirty360: over(11*360+74, 360),
	} {
		s := schedule(t, under(dayCount, longFirst))
		if got, err := s.YearFraction(start, end); err != nil || exact(got).Cmp(want) != 0 {
			t.Errorf("%s: got %v, %v; want %s", dayCount, got, err, want)
		}
		if _, err := s.YearFraction(end, start); err == nil {
			t.Errorf("%s accepts reversed dates", dayCount)
		}
	}
}

func TestBadTermsNameTheirField(t *testing.T) {
	for field, changes := range map[string][]func(*bond.Terms){
		"frequency":        {func(b *bond.Terms) { b.Frequency = 0 }, func(b *bond.Terms) { b.Frequency = 6 }},
		"day_count":        {func(b *bond.Terms) { b.DayCount = 0 }, func(b *bond.Terms) { b.DayCount = 8 }},
		"issue_date":       {func(b *bond.Terms) { b.Issue = -1 }},
		"maturity":         {func(b *bond.Terms) { b.Maturity = 0 }, func(b *bond.Terms) { b.Maturity = b.Issue }},
		"ex_dividend_days": {func(b *bond.Terms) { b.ExDividendDays = -1 }, func(b *bond.Terms) { b.ExDividendDays = 168 }},
		"first_coupon_date": {
			func(b *bond.Terms) { b.FirstCoupon = b.Issue },
			func(b *bond.Terms) { b.FirstCoupon = day("2031-12-31") },
			func(b *bond.Terms) { b.FirstCoupon = day("2024-12-30") },
		},
	} {
		for i, change := range changes {
			terms := monthEnd
			change(&terms)
			_, err := bond.New(terms)
			if got, ok := errors.AsType[*bond.TermsError](err); !ok || got.Field != field || !strings.HasPrefix(err.Error(), field) {
				t.Errorf("%s, change %d: %v", field, i, err)
			}
		}
	}
}

func drawTerms(t *rapid.T) bond.Terms {
	terms := bond.Terms{
		Frequency:      rapid.SampledFrom([]int{1, 2, 4, 12}).Draw(t, "frequency"),
		DayCount:       daycount.Convention(rapid.IntRange(1, len(daycount.Names())).Draw(t, "day count")),
		Maturity:       day("2023-01-01").AddMonths(rapid.IntRange(0, 30).Draw(t, "month")).MonthEnd().AddDays(-rapid.IntRange(0, 27).Draw(t, "before its end")),
		ExDividendDays: rapid.IntRange(0, 14).Draw(t, "ex-dividend days"),
	}
	terms.Issue = terms.Maturity.AddDays(-rapid.IntRange(1, 1200).Draw(t, "life"))
	if p, ok := schedule(t, terms).Period(terms.Issue.AddDays(rapid.IntRange(0, 500).Draw(t, "first period"))); ok {
		terms.FirstCoupon = p.End
	}
	return terms
}

func TestPeriodsCoverTheLifeAndAccrueSteadily(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		terms := drawTerms(t)
		s := schedule(t, terms)
		if _, ok := s.Period(terms.Issue - 1); ok || s.Terms() != terms {
			t.Fatal("a period precedes the issue, or the terms changed")
		}
		next := terms.Issue
		for p, ok := s.Period(next); ok; p, ok = s.Period(next) {
			if p.Start != next || !p.Regular && p.Start != terms.Issue || p.Accrual(p.End).Num != 0 || p.Accrual(p.Start-1).Num != 0 {
				t.Fatalf("from %s: %+v", next, p)
			}
			checkEachDay(t, s, p)
			next = p.End
		}
		if next != terms.Maturity {
			t.Fatalf("the periods end on %s", next)
		}
	})
}

func checkEachDay(t *rapid.T, s *bond.Schedule, p bond.Period) {
	for d := p.Start; d < p.End; d++ {
		want, _ := s.YearFraction(p.Start, d)
		if d >= p.ExDate {
			want, _ = s.YearFraction(d, p.End)
			want.Num = -want.Num
		}
		got := p.Accrual(d)
		if same, _ := s.Period(d); same != p || got.Den != p.Coupon().Den || exact(got).Cmp(exact(want)) != 0 {
			t.Fatalf("on %s in %+v: accrues %v, want %v", d, same, got, want)
		}
		if d > p.Start && d != p.ExDate && got.Num < p.Accrual(d-1).Num {
			t.Fatalf("accrual falls on %s", d)
		}
	}
}

func TestAccrualDoesNotAllocate(t *testing.T) {
	for dayCount := icma; dayCount <= daycount.ThirtyE360; dayCount++ {
		p, _ := schedule(t, under(dayCount, longFirst)).Period(longFirst.Issue)
		if n := testing.AllocsPerRun(10, func() { p.Accrual(p.End - 1) }); n != 0 {
			t.Errorf("%s allocates %v times", dayCount, n)
		}
	}
}

func BenchmarkAccrual(b *testing.B) {
	for name, terms := range map[string]bond.Terms{"regular": monthEnd, "long first": longFirst, "30-360": perpetual} {
		b.Run(name, func(b *testing.B) {
			p, _ := schedule(b, terms).Period(terms.Issue)
			for b.Loop() {
				p.Accrual(p.End - 1)
			}
		})
	}
}

func Example() {
	schedule, _ := bond.New(bond.Terms{
		Frequency: 2, DayCount: daycount.ActActICMA, Maturity: date.MustParse("2030-07-15"), ExDividendDays: 7,
	})
	rate, today := decimal.NewFromInt(6), date.MustParse("2025-07-10")
	period, _ := schedule.Period(today)
	fmt.Println(period.Start, period.ExDate, period.End, period.Coupon().Of(rate))
	fmt.Println(schedule.Accrued(rate, today).StringFixed(6))
	// Output:
	// 2025-01-15 2025-07-08 2025-07-15 3
	// -0.082873
}
