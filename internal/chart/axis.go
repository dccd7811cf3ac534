package chart

import (
	"strconv"
	"time"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
)

// Unit is how an axis is labelled.
type Unit int

// The units. An axis of Percent shows fractions.
const (
	Plain Unit = iota
	Percent
)

// axis maps values onto the pixels from start to end.
type axis struct {
	low, high, step decimal.Decimal
	start, end      int
	unit            Unit
}

// newAxis covers the values with a few round steps.
func newAxis(values []decimal.Decimal, unit Unit, start, end int) axis {
	const mostSteps = 5
	low, high := decimal.Min(values[0], values...), decimal.Max(values[0], values...)
	if low.Equal(high) {
		margin := decimal.Max(low.Abs(), num.One).Shift(-2)
		low, high = low.Sub(margin), high.Add(margin)
	}
	least := num.Div(high.Sub(low), num.Int(mostSteps))
	magnitude := int32(len(least.Coefficient().String())) + least.Exponent() - 1
	step := decimal.New(1, magnitude+1)
	for _, digit := range []int64{5, 2, 1} {
		if round := decimal.New(digit, magnitude); round.Cmp(least) >= 0 {
			step = round
		}
	}
	return axis{num.Div(low, step).Floor().Mul(step), num.Div(high, step).Ceil().Mul(step), step, start, end, unit}
}

func (a axis) at(value decimal.Decimal) int {
	return a.start + int(value.Sub(a.low).Mul(num.Int(a.end-a.start)).DivRound(a.high.Sub(a.low), 0).IntPart())
}

type tick struct {
	at    int
	label string
}

func (a axis) ticks() (ticks []tick) {
	for value := a.low; value.Cmp(a.high) <= 0; value = value.Add(a.step) {
		label := document.Fixed(value, max(-a.step.Exponent(), 0))
		if a.unit == Percent {
			label = document.Percent(value, max(-a.step.Exponent()-2, 0))
		}
		ticks = append(ticks, tick{a.at(value), label})
	}
	return ticks
}

// timeAxis maps days onto the pixels from start to end.
type timeAxis struct {
	first, last date.Date
	start, end  int
}

func (a timeAxis) at(day date.Date) int {
	return a.start + day.DaysSince(a.first)*(a.end-a.start)/max(a.last.DaysSince(a.first), 1)
}

// ticks marks years, or months where the years are few, or else the two ends.
func (a timeAxis) ticks() (ticks []tick) {
	const pixelsEach, daysPerMonth = 85, 30
	step := 0
	for _, step = range []int{1, 2, 3, 6, 12, 24, 60, 120, 600} {
		if a.last.DaysSince(a.first)/(step*daysPerMonth) <= (a.end-a.start)/pixelsEach {
			break
		}
	}
	for month := a.first.Year() * 12 / step * step; ; month += step {
		day, label := date.New(month/12, time.Month(month%12+1), 1), strconv.Itoa(month/12)
		if step < 12 {
			label = time.Month(month%12 + 1).String()[:3] + " " + label
		}
		if day > a.last {
			break
		} else if day >= a.first {
			ticks = append(ticks, tick{a.at(day), label})
		}
	}
	if len(ticks) < 2 {
		return []tick{{a.start, a.first.String()}, {a.at(a.last), a.last.String()}}
	}
	return ticks
}
