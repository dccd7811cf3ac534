package table

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

const parquetKind = "a Parquet file"

// readParquet reads the columns that hold one value a row. Rows count from 1.
func (t *Table) readParquet(data []byte, options Options, limit int64) error {
	if err := checkFooter(data); err != nil {
		return t.damaged(parquetKind, err)
	}
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return t.damaged(parquetKind, err)
	}
	if err := t.checkPages(data, file.Metadata(), limit); err != nil {
		return err
	}
	var header []string
	var numeric []int
	var writers []func(parquet.Value) string
	places := map[int]int{} // from a column's number in the file to its number here
	for _, column := range file.Root().Columns() {
		if !column.Leaf() || column.Repeated() {
			t.Notef("the column %s is nested, and is left out", Quote(column.Name()))
			continue
		}
		if places[column.Index()] = len(header); column.Type().Kind() != parquet.ByteArray {
			numeric = append(numeric, len(header))
		}
		header, writers = append(header, Tidy(column.Name())), append(writers, valueWriter(column.Type()))
	}
	if _, err := t.checkRow(0, header); err != nil {
		return err
	}
	b := t.setHeader(header, options, limit)
	if b == nil {
		return nil
	}
	for _, i := range numeric {
		t.Columns[i].Form.Decimal = '.'
	}
	cells := make([]string, len(header))
	for _, group := range file.RowGroups() {
		err := t.eachParquetRow(group, func(row parquet.Row) error {
			clear(cells)
			for _, value := range row {
				if i, read := places[value.Column()]; read && !value.IsNull() {
					cells[i] = writers[i](value)
				}
			}
			r := record{row: t.Len() + 1, cells: cells}
			if err := b.charge(r); err != nil {
				return err
			}
			return b.add(r)
		})
		if err != nil {
			return err
		}
	}
	if int64(t.Len()) < file.NumRows() {
		return t.damaged(parquetKind, errors.New("rows are missing"))
	}
	b.finish()
	return nil
}

func (t *Table) eachParquetRow(group parquet.RowGroup, visit func(parquet.Row) error) error {
	rows, buffer := group.Rows(), make([]parquet.Row, 64)
	defer rows.Close()
	for {
		n, err := rows.ReadRows(buffer)
		for _, row := range buffer[:n] {
			if err := visit(row); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) || n == 0 && err == nil {
			return nil
		}
		if err != nil {
			return t.damaged(parquetKind, err)
		}
	}
}

// valueWriter returns what writes a column's values as a CSV file would have them.
func valueWriter(of parquet.Type) func(parquet.Value) string {
	var logical format.LogicalTypeValue
	if of.LogicalType() != nil {
		logical = of.LogicalType().Value
	}
	const secondsPerDay, julianDayOf1970 = 86400, 2440588
	switch logical := logical.(type) {
	case *format.DateType:
		return func(v parquet.Value) string {
			return time.Unix(v.Int64()*secondsPerDay, 0).UTC().Format(time.DateOnly)
		}
	case *format.TimestampType:
		layout, perSecond := time.DateTime, int64(time.Second/logical.Unit.Value.Duration())
		if logical.IsAdjustedToUTC {
			layout = time.RFC3339
		}
		return func(v parquet.Value) string { return time.Unix(v.Int64()/perSecond, 0).UTC().Format(layout) }
	case *format.DecimalType:
		return func(v parquet.Value) string { return decimalText(v, logical.Scale) }
	case *format.IntType:
		if !logical.IsSigned && of.Kind() == parquet.Int32 {
			return func(v parquet.Value) string { return strconv.FormatUint(uint64(v.Uint32()), 10) }
		} else if !logical.IsSigned {
			return func(v parquet.Value) string { return strconv.FormatUint(v.Uint64(), 10) }
		}
	}
	// A binary fraction is read as the shortest decimal that gives it.
	switch of.Kind() {
	case parquet.Float:
		return func(v parquet.Value) string { return strconv.FormatFloat(float64(v.Float()), 'f', -1, 32) }
	case parquet.Double:
		return func(v parquet.Value) string { return strconv.FormatFloat(v.Double(), 'f', -1, 64) }
	case parquet.Int96:
		// Spark's timestamp: nanoseconds into the day, then the Julian day.
		return func(v parquet.Value) string {
			words := v.Int96()
			return time.Unix((int64(words[2])-julianDayOf1970)*secondsPerDay, int64(words[1])<<32|int64(words[0])).UTC().Format(time.RFC3339)
		}
	}
	return func(v parquet.Value) string { return Tidy(v.String()) }
}

func decimalText(v parquet.Value, scale int32) string {
	const longest = 64
	if scale < -num.MaxExponent || scale > num.MaxExponent {
		return "out of range"
	}
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return decimal.New(v.Int64(), -scale).String()
	}
	digits := v.ByteArray()
	if len(digits) > longest {
		return "out of range"
	}
	n := new(big.Int).SetBytes(digits)
	if len(digits) > 0 && digits[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(digits))))
	}
	return decimal.NewFromBigInt(n, -scale).String()
}
