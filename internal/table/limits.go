package table

import "fmt"

// The limits on a file. Each is well above real use.
const (
	// MaxCell and MaxRow are in bytes.
	MaxCell    = 16 << 20
	MaxRow     = 64 << 20
	MaxColumns = 100_000
	// MaxFile bounds a file that is read whole, before and after unpacking.
	MaxFile = 2<<30 - 1

	// A compressed file may unpack to smallTable, or maxRatio times its size.
	smallTable = 64 << 20
	maxRatio   = 200
	// A text file's table may take textRatio times its size, which only a wide
	// header over very short rows can reach.
	textRatio = 16
	// maxXMLDepth bounds the nesting in a workbook, which in real ones is about ten.
	maxXMLDepth = 100
	// cellCost is the memory that a cell takes besides its text.
	cellCost = 4
)

// UnpackLimit returns how many bytes a compressed file of a size may unpack to.
func UnpackLimit(size int64) int64 { return min(max(smallTable, maxRatio*size), MaxFile) }

func mebibytes(n int64) string { return fmt.Sprintf("%d MiB", (n+1<<19)>>20) }

func fileTooLarge(name string) error {
	return fmt.Errorf("%s is larger than the limit of %s; split it into several files", name, mebibytes(MaxFile))
}

func unpacksTooFar(name string, limit int64) error {
	return fmt.Errorf("%s unpacks to more than %s, the limit for a file of its size; save it as plain CSV", name, mebibytes(limit))
}

// checkRow refuses a row past the limits, and returns the bytes in its cells.
func (t *Table) checkRow(row int, cells []string) (size int64, err error) {
	if len(cells) > MaxColumns {
		return 0, fmt.Errorf("%s, row %d: the row has more than %d cells, which is the limit; split the table", t.File, row, MaxColumns)
	}
	for i, cell := range cells {
		if size += int64(len(cell)); len(cell) > MaxCell {
			return 0, fmt.Errorf("%s, row %d, column %d: the cell is longer than the limit of %s; shorten it, or look for a stray quotation mark",
				t.File, row, i+1, mebibytes(MaxCell))
		}
	}
	if size > MaxRow {
		return 0, fmt.Errorf("%s, row %d: the row is longer than the limit of %s; split the table", t.File, row, mebibytes(MaxRow))
	}
	return size, nil
}
