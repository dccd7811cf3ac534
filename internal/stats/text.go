package stats

import (
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/internal/document"
)

// Absent is written for a measure that cannot be stated.
const Absent = "n/a"

// Percent writes a measure as every table shows it: "12.34%".
func Percent(measure decimal.NullDecimal) string {
	if !measure.Valid {
		return Absent
	}
	return Share(measure.Decimal)
}

// Share is [Percent] for a measure that is always there.
func Share(fraction decimal.Decimal) string { return document.Percent(fraction, 2) }

// Level writes a level with the decimals that it was published with.
func Level(level decimal.Decimal) string { return document.Fixed(level, max(-level.Exponent(), 0)) }
