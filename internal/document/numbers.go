package document

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// Fixed writes a number to so many decimals, with commas between thousands: "1,234.50".
func Fixed(d decimal.Decimal, places int32) string { return grouped(d.StringFixed(places)) }

// Exact writes all of a number's digits, with commas between thousands.
func Exact(d decimal.Decimal) string { return grouped(d.String()) }

// Percent writes a fraction as a percentage to so many decimals: "2.82%".
func Percent(fraction decimal.Decimal, places int32) string {
	return Fixed(fraction.Shift(2), places) + "%"
}

// Signed puts a plus before a written number that is above zero: "+2.82%".
func Signed(written string) string {
	if strings.HasPrefix(written, "-") || !strings.ContainsAny(written, "123456789") {
		return written
	}
	return "+" + written
}

// Number writes a number at a glance: "12.4bn", "250m", "1,234.57", "0.04568".
func Number(d decimal.Decimal) string { return large(shortened(d, 0)) }

// Apart writes two numbers as [Number] does, with as many more digits as it
// takes to keep their order: a value that misses its threshold never reads as meeting it.
func Apart(a, b decimal.Decimal) (string, string) {
	a, b = roundApart(a, b)
	return large(a), large(b)
}

func roundApart(a, b decimal.Decimal) (decimal.Decimal, decimal.Decimal) {
	for extra := int32(0); ; extra++ {
		if x, y := shortened(a, extra), shortened(b, extra); x.Cmp(y) == a.Cmp(b) {
			return x, y
		}
	}
}

const millionDigits = 7

// wholeDigits counts the digits ahead of the point, or minus the zeros behind it.
func wholeDigits(d decimal.Decimal) int32 {
	return int32(len(d.Abs().Coefficient().String())) + d.Exponent()
}

// shortened keeps four significant digits, and the cents of a number below a million.
func shortened(d decimal.Decimal, extra int32) decimal.Decimal {
	places := 4 - wholeDigits(d)
	if wholeDigits(d) < millionDigits {
		places = max(places, 2)
	}
	return d.Round(places + extra)
}

func large(d decimal.Decimal) string {
	for _, unit := range []struct {
		zeros int32
		name  string
	}{{12, "tn"}, {9, "bn"}, {6, "m"}} {
		if scaled := d.Shift(-unit.zeros); scaled.Abs().Cmp(num.One) >= 0 {
			return Exact(scaled) + unit.name
		}
	}
	return Exact(d)
}

func grouped(written string) string {
	end := strings.IndexByte(written+".", '.')
	for at := end - 3; at > 0 && written[at-1] != '-'; at -= 3 {
		written = written[:at] + "," + written[at:]
	}
	return written
}
