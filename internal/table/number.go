package table

import (
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
)

// Keep says in what unit a column's numbers are kept.
type Keep uint8

// The units in which numbers are kept.
const (
	// AsDecimal reads 15% as 0.15.
	AsDecimal Keep = iota
	// InPercent reads 4.25% as 4.25, as for a coupon or a bond's price.
	InPercent
)

const (
	decimalPoint choices = 1 << iota
	decimalComma
	eitherMark = decimalPoint | decimalComma
)

// Numbers reads a column as numbers. The zero Numbers reads as missing values.
type Numbers struct {
	Column *Column
	mark   byte
	// The powers of ten for a number without a percent sign, and with one.
	power, percentPower int32
}

// Numbers settles the column's decimal mark and unit, and returns its reader.
// A percent sign in the header counts for every cell.
func (c *Column) Numbers(keep Keep) (Numbers, error) {
	if c == nil {
		return Numbers{}, nil
	}
	n := Numbers{Column: c, mark: c.Form.Decimal, percentPower: -2}
	if keep == InPercent {
		n.percentPower = 0
	}
	unit := c.Form.Unit
	if unit == "" && strings.Contains(c.Header, "%") {
		unit = Percent
	}
	if n.power = unitPowers[unit]; unit == Percent || unit == "basis_points" {
		n.power += n.percentPower
	}
	if n.power != 0 {
		c.notef("is in %s", strings.ReplaceAll(string(unit), "_", " "))
	}
	var err error
	if n.mark == 0 {
		n.mark, err = c.decimalMark()
	}
	if n.mark == ',' {
		c.notef("has decimal commas")
	}
	return n, err
}

func (c *Column) decimalMark() (byte, error) {
	v := c.survey(c.table.Len(), eitherMark, judgeNumber)
	if v.clashing >= 0 {
		return 0, c.clash(v, "their decimal mark")
	}
	if v.possible == eitherMark && v.doubtful >= 0 {
		// 1.234 is taken at its face unless something hints at Europe. 1,234 needs evidence.
		hasPoint, semicolons := strings.Contains(c.Text(v.doubtful), "."), c.table.separator == ';'
		switch others := c.neighbours(eitherMark, judgeNumber); {
		case others == decimalPoint, others == eitherMark && hasPoint && !semicolons && !strings.Contains(c.cells.text, ","):
			v.possible = decimalPoint
		case others == decimalComma && (semicolons || !hasPoint):
			v.possible = decimalComma
		default:
			return 0, c.Errorf(v.doubtful, "the mark in %s could separate decimals or thousands, and nothing in the file says which; %s",
				Quote(c.Text(v.doubtful)), c.table.remedy(`decimal = "." or ","`, "write the numbers with decimal points and no thousands separators"))
		}
	}
	if v.possible == decimalComma {
		return ',', nil
	}
	return '.', nil
}

func judgeNumber(text string) (possible choices, matters bool) {
	if _, places, plain := plainNumber(text); plain && places == 0 {
		return eitherMark, false
	} else if plain && places != 3 {
		return decimalPoint, false
	}
	written, ok := splitNumber(text)
	if !ok {
		return 0, false
	}
	withPoint, point := ungroup(written.digits, '.')
	withComma, comma := ungroup(written.digits, ',')
	if point {
		possible |= decimalPoint
	}
	if comma {
		possible |= decimalComma
	}
	return possible, point && comma && withPoint != withComma
}

// At reads row i. given is false for a missing value.
func (n Numbers) At(i int) (value num.Scaled, given bool, err error) {
	text := n.Column.Text(i)
	if text == "" {
		return num.Scaled{}, false, nil
	}
	switch units, places, plain := plainNumber(text); {
	case plain && n.power == 0 && (n.mark == '.' || places == 0):
		return num.NewScaled(units, -places), true, nil
	case plain && n.mark == ',' && places > 0 && n.Column.Form.inWorkbook:
		// This is how a true number reads, and also a text with a thousands point.
		return num.Scaled{}, false, n.Column.Errorf(i, "%s stands among texts with decimal commas; convert the whole column to numbers", Quote(text))
	}
	if IsMissing(text) {
		return num.Scaled{}, false, nil
	}
	written, ok := splitNumber(text)
	if !ok {
		return num.Scaled{}, false, n.Column.Errorf(i, "%s is not a number; correct it, or leave the cell empty%s", Quote(text), n.Column.RowHint(i))
	}
	digits, ok := ungroup(written.digits, n.mark)
	if !ok {
		return num.Scaled{}, false, n.Column.Errorf(i, "%s is not a number with the decimal mark %q; correct it", Quote(text), n.mark)
	}
	d, err := num.Parse(digits + written.exponent)
	switch {
	case written.percent:
		d = d.Shift(written.power + n.percentPower)
	case written.power != 0:
		d = d.Shift(written.power)
	default:
		d = d.Shift(n.power)
	}
	if err != nil || !num.InRange(d) {
		return num.Scaled{}, false, n.Column.Errorf(i, "%s is out of range; numbers lie between 1e-%d and 1e%[2]d", Quote(text), num.MaxExponent)
	}
	if written.negative {
		d = d.Neg()
	}
	return num.ScaledFrom(d), true, nil
}

// plainNumber reads up to 18 characters of digits with at most a minus sign and a point.
func plainNumber(text string) (units int64, places int32, ok bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || len(digits) > 18 {
		return 0, 0, false
	}
	for i := range len(digits) {
		switch c := digits[i]; {
		case c-'0' <= 9:
			units = units*10 + int64(c-'0')
		case c != '.' || places != 0 || i == len(digits)-1:
			return 0, 0, false
		default:
			places = int32(len(digits) - 1 - i)
		}
	}
	if len(digits) < len(text) {
		units = -units
	}
	return units, places, true
}

// RowHint returns a clause for an error in the first or last row, which says that the row may not be data at all.
func (c *Column) RowHint(i int) string {
	switch t := c.table; {
	case t.Settings == "" || c.isConstant:
		return ""
	case i == 0:
		return "; if the row holds units or more headings, delete it, or set first_row " + t.Settings
	case i == t.Len()-1:
		return "; if the row is a footer, delete it, or set last_row " + t.Settings
	}
	return ""
}
