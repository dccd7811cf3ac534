package output

import (
	"io"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

const flushAt = 64 << 10

// CSV writes rows cell by cell. Unlike encoding/csv it knows text from numbers,
// and builds no strings, which matters for a million events.
type CSV struct {
	w      io.Writer
	buffer []byte
	err    error
}

// NewCSV starts a table with its header.
func NewCSV(w io.Writer, columns ...string) *CSV {
	c := &CSV{w: w}
	for _, name := range columns {
		c.Text(name)
	}
	c.EndRow()
	return c
}

// Text adds a cell of text. One that a spreadsheet would run as a formula gets a leading apostrophe.
func (c *CSV) Text(text string) *CSV {
	if trimmed := strings.TrimLeft(text, " "); trimmed != "" && strings.IndexByte("=+-@\t\r\n", trimmed[0]) >= 0 {
		text = "'" + text
	}
	for i := range len(text) {
		// Some spreadsheets split at semicolons or tabs, whatever the file is called.
		if b := text[i]; b == ',' || b == '"' || b == ';' || b < ' ' {
			return c.Plain(`"` + strings.ReplaceAll(text, `"`, `""`) + `"`)
		}
	}
	return c.Plain(text)
}

// Plain adds a cell that the program has written itself, such as a formatted number.
func (c *CSV) Plain(cell string) *CSV {
	c.buffer = append(append(c.buffer, cell...), ',')
	return c
}

// Date adds a date, or an empty cell for the zero Date.
func (c *CSV) Date(d date.Date) *CSV {
	c.buffer = append(d.Append(c.buffer), ',')
	return c
}

// Number adds a number with all its digits.
func (c *CSV) Number(d decimal.Decimal) *CSV {
	c.buffer = append(num.Append(c.buffer, d), ',')
	return c
}

// Fixed adds a number rounded to so many decimals.
func (c *CSV) Fixed(d decimal.Decimal, places int32) *CSV {
	c.buffer = append(num.AppendFixed(c.buffer, d, places), ',')
	return c
}

// Optional adds a number, or an empty cell.
func (c *CSV) Optional(d decimal.NullDecimal) *CSV {
	if !d.Valid {
		return c.Plain("")
	}
	return c.Number(d.Decimal)
}

// EndRow ends a row of at least one cell.
func (c *CSV) EndRow() {
	if c.buffer[len(c.buffer)-1] = '\n'; len(c.buffer) >= flushAt {
		_ = c.Flush() // The error is kept for the last Flush.
	}
}

// Flush writes what is buffered, and returns the first error so far.
func (c *CSV) Flush() error {
	if c.err == nil {
		_, c.err = c.w.Write(c.buffer)
	}
	c.buffer = c.buffer[:0]
	return c.err
}
