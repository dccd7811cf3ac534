package table_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rulebook/rulebook/internal/table"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func mustRead(t *testing.T, text string) *table.Table {
	t.Helper()
	read, err := table.Read("f", []byte(text), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return read
}

// cellsOf returns a file's header and rows, with bars between cells and slashes between rows.
func cellsOf(text string, options table.Options) string {
	read, err := table.Read("f", []byte(text), options)
	if err != nil {
		return "error: " + err.Error()
	}
	rows := make([][]string, read.Len()+1)
	for _, c := range read.Columns {
		rows[0] = append(rows[0], c.Name)
		for i := range read.Len() {
			rows[i+1] = append(rows[i+1], c.Text(i))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = strings.Join(row, "|")
	}
	return strings.Join(lines, " / ")
}

func zipped(text string) string {
	var packed bytes.Buffer
	w := must(gzip.NewWriterLevel(&packed, gzip.BestSpeed))
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return packed.String()
}

const (
	plain      = "id,name,close\nNA,Société,1.5\n031162100,Zed Inc,20\n"
	plainCells = "id|name|close / NA|Société|1.5 / 031162100|Zed Inc|20"
)

func forms() map[string]string {
	replace := func(old, with string) string { return strings.ReplaceAll(plain, old, with) }
	return map[string]string{
		"plain":              plain,
		"byte-order mark":    "\ufeff" + plain,
		"UTF-16":             must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(replace(",", "\t"))),
		"UTF-16, no mark":    must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(plain)),
		"Windows-1252":       must(charmap.Windows1252.NewEncoder().String(plain)),
		"separate accents":   replace("é", "e\u0301"),
		"no-break space":     replace(" ", "\u00a0"),
		"gzip":               zipped(plain),
		"CRLF":               replace("\n", "\r\n"),
		"CR":                 replace("\n", "\r"),
		"no last line end":   strings.TrimSpace(plain),
		"semicolons":         replace(",", ";"),
		"bars":               replace(",", "|"),
		"sep line":           "sep=^\r\n" + replace(",", "^"),
		"spaces":             replace(",", " , "),
		"quoted":             `"` + strings.TrimSuffix(strings.NewReplacer(",", `", "`, "\n", "\"\n\"").Replace(plain), `"`),
		"guarded zeros":      replace("031162100", `="031162100"`),
		"trailing separator": replace("\n", ",\n"),
		"blank rows":         replace("\n", "\n\n ,,\n"),
		"titles":             "Fund holdings\nTicker Symbol:,SPY\nDate,\"Apr 06, 2023\"\n\u00a0\n" + plain,
		"group names":        ",About,Price\n" + plain,
		"footer":             plain + "\n\"Past results, we say,\nare no guide.\"\nRef-123\nSource: A, B, C, D, E\n",
		"total":              plain + "Total,,21.5\n",
		"joined files":       replace("1.5\n", "1.5\nid,name,close\n"),
		"code fence":         "```csv\n" + plain + "```\n",
		"xlsx": workbook(func(book *excelize.File) {
			fill(book, "Sheet1", []any{"Holdings"}, nil, []any{"id", "name", "close"}, []any{"NA", "Société", 1.5, "a side note"},
				[]any{"031162100", "Zed Inc", 20}, nil, []any{"No guide to the future."})
		}),
		"Parquet": parquetOf([]struct {
			ID    string  `parquet:"id,dict"`
			Name  string  `parquet:"name,snappy"`
			Close float64 `parquet:"close,zstd"`
		}{{"NA", "Société", 1.5}, {"031162100", "Zed Inc", 20}}),
	}
}

func TestEveryFormGivesTheSameCells(t *testing.T) {
	for name, text := range forms() {
		expect(t, name, cellsOf(text, table.Options{}), plainCells)
	}
}

func TestLayouts(t *testing.T) {
	for text, want := range map[string]string{
		"id,x\nA,\"a \"\"b\"\",\r\nc\"\n":   "id|x / A|a \"b\",\nc",
		"id,x\nA,\"Big\" Corp\nB,5\" pipe":  `id|x / A|"Big" Corp / B|5" pipe`,
		"date,id\n2024-01-02,\n":            "date|id / 2024-01-02|",
		"id,x,y\nA,1,2\nSUM,3,4\nZ,,\n":     "id|x|y / A|1|2 / SUM|3|4 / Z||",
		"id,x\nBRK B,\nC,1\n":               "id|x / BRK B| / C|1",
		"id,x,y\nA,1\nB,1,2\n":              "id|x|y / A|1| / B|1|2",
		"date,7203,6758\n2024-01-04,1,2\n":  "date|7203|6758 / 2024-01-04|1|2",
		",id\n0,A\n":                        "column 1|id / 0|A",
		"2024-01-01\n2024-12-25\n":          "column 1 / 2024-01-01 / 2024-12-25",
		"2024-01-01,New Year\n":             "column 1|column 2 / 2024-01-01|New Year",
		"id,x\n":                            "id|x",
		"id,x,y\nA,1,2\nB,1":                "error: row 3: the file ends after 2 of the row's 3 cells",
		"id,close\nA,1,234.5\n":             `error: row 2: the row has more cells than the header's 2, starting with "234.5"`,
		"id,x\nA,\"a\nb\"\nB,\"open\nC,1\n": "error: f, row 4, column 2: the quotation mark",
		"":                                  "error: has no header and no rows",
		"<!DOCTYPE html><p>Sign in":         "error: a web page",
		"\xd0\xcf\x11\xe0":                  "error: old (.xls)",
		"PK\x03\x04 and no more":            "error: cannot be read as an xlsx workbook",
		"PAR1 and no more of it":            "error: cannot be read as a Parquet file",
		zipped(plain)[:30]:                  "error: cannot be unpacked",
	} {
		expect(t, text, cellsOf(text, table.Options{}), want)
	}
	expect(t, "rows that are set", cellsOf("id,a,b\nx,y\nunit,unit\n1,2\n3,4\n\"broken", table.Options{HeaderRow: 2, FirstRow: 4, LastRow: 5}), "x|y / 1|2 / 3|4")
	expect(t, "an encoding that is set", cellsOf("id\n\xc3\xe0\xe7\n", table.Options{Encoding: "windows-1251"}), "id / Газ")
}

func TestAssumptionsAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"date,x\n2024-01-02,\xe9\n":        "Windows-1252",
		"date,x\n2024-01-02\n":             "row 2 has fewer cells",
		"date,x\n31/01/24,1\n":             "read as 1970 to 2069",
		"date,x\n2024-01-30T15:00:00Z,1\n": "times in UTC",
	} {
		read := mustRead(t, text)
		if datesIn(read.Columns[0], 1); len(read.Warnings()) != 1 || !strings.Contains(read.Warnings()[0], want) {
			t.Errorf("%q: warnings %q, want one with %q", text, read.Warnings(), want)
		}
	}
}

func TestFindingColumns(t *testing.T) {
	for header, want := range map[string]string{
		"Date,Adj Close,CLOSE ": "CLOSE",
		"date,Close/Last":       "Close/Last",
		"date,price,close":      "close",
		"date,Adj Close":        `error: f has no column "close"; it has "date", "Adj Close"; rename the right one`,
		"date,Close,CLOSE\n,1,": `error: "Close" and "CLOSE" could both be close`,
	} {
		c, err := mustRead(t, header+"\n").Need(table.CloseNames...)
		if err != nil {
			expect(t, header, "error: "+err.Error(), want)
		} else {
			expect(t, header, c.Header, want)
		}
	}
}

func workbook(build func(*excelize.File)) string {
	book := excelize.NewFile()
	build(book)
	return must(book.WriteToBuffer()).String()
}

func fill(book *excelize.File, sheet string, rows ...[]any) {
	must(book.NewSheet(sheet))
	for i, row := range rows {
		must(0, book.SetSheetRow(sheet, must(excelize.CoordinatesToCellName(1, i+1)), &row))
	}
}

func TestWorkbooks(t *testing.T) {
	text := workbook(func(book *excelize.File) {
		fill(book, "Sheet1", []any{"Read me first"})
		fill(book, "Bonds", []any{"id", "coupon", "close", "flag", "date"}, []any{31162100, 0.0425, 0, true, time.Date(2024, 1, 31, 0, 0, 0, 0, time.UTC)})
		must(0, book.SetCellDefault("Bonds", "C2", "7.0230249999999996"))
		for cell, format := range map[string]string{"A2": "000000000", "B2": "0.0%", "C2": "0.00"} {
			must(0, book.SetCellStyle("Bonds", cell, cell, must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
		}
		fill(book, "More", []any{"id"}, []any{"B"})
	})
	expect(t, "formats", cellsOf(text, table.Options{}), "id|coupon|close|flag|date / 031162100|4.25%|7.023025|TRUE|45322")
	expect(t, "a named sheet", cellsOf(text, table.Options{Sheet: "more"}), "id / B")
	expect(t, "no such sheet", cellsOf(text, table.Options{Sheet: "x"}), `error: no sheet "x"; it has Sheet1, Bonds, More`)

	for format, want := range map[string]string{
		`0.00%`: "425%", `0.00"%"`: "4.25%", `0.0\%`: "4.25%", `0.0%;[Red](0.0%)`: "425%", `0.00_%`: "4.25", `#,##0 "EUR"`: "4.25", `d-mmm-yy`: "4.25",
	} {
		formatted := workbook(func(book *excelize.File) {
			fill(book, "Sheet1", []any{"id", "coupon"}, []any{"12345E10", 4.25})
			must(0, book.SetCellStyle("Sheet1", "B2", "B2", must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
			must(0, book.SetCellStyle("Sheet1", "A2", "A2", must(book.NewStyle(&excelize.Style{NumFmt: 4}))))
		})
		expect(t, format, cellsOf(formatted, table.Options{}), "id|coupon / 12345E10|"+want)
	}

	mixed := workbook(func(book *excelize.File) { fill(book, "Sheet1", []any{"close"}, []any{"12,5"}, []any{1.234}) })
	expect(t, "texts among numbers", numbersIn(mustRead(t, mixed).Columns[0], 2, table.AsDecimal), "error: convert the whole column")

	old := workbook(func(book *excelize.File) {
		must(0, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
		fill(book, "Sheet1", []any{"date"}, []any{45322 - 1462})
	})
	expect(t, "dates from 1904", datesIn(mustRead(t, old).Columns[0], 1), "2024-01-31")
}

func TestDamagedFilesLoseNoRowsInSilence(t *testing.T) {
	sound := forms()["xlsx"]
	var damaged bytes.Buffer
	w := zip.NewWriter(&damaged)
	for _, part := range must(zip.NewReader(strings.NewReader(sound), int64(len(sound)))).File {
		text := must(io.ReadAll(must(part.Open())))
		must(must(w.Create(part.Name)).Write(bytes.Replace(text, []byte(`<row r="5"`), []byte(`<<row r="5"`), 1)))
	}
	must(0, w.Close())
	expect(t, "a fault inside a sheet", cellsOf(damaged.String(), table.Options{}), "error: cannot be read as an xlsx workbook")

	const endlessList = "PAR1\x15\x02\x19\xfc\xff\xff\xff\xff\x07\x09\x00\x00\x00PAR1"
	expect(t, "a footer that claims too much", cellsOf(endlessList, table.Options{}), "error: cannot be read as a Parquet file")
}

func parquetOf[T any](rows []T, options ...parquet.WriterOption) string {
	var file bytes.Buffer
	must(0, parquet.Write(&file, rows, options...))
	return file.String()
}

func TestParquetTypes(t *testing.T) {
	type row struct {
		Date   int32     `parquet:"date,date"`
		Time   time.Time `parquet:"time,timestamp(microsecond)"`
		Exact  int64     `parquet:"exact,decimal(2:18)"`
		Wide   [9]byte   `parquet:"wide,decimal(1:20)"`
		Single float32   `parquet:"single"`
		Nested []int32   `parquet:"nested,list"`
		Absent *float64  `parquet:"absent,optional"`
		Flag   bool      `parquet:"flag"`
	}
	minus15 := [9]byte{255, 255, 255, 255, 255, 255, 255, 255, 241}
	text := parquetOf([]row{{19753, time.Date(2024, 1, 31, 21, 0, 0, 0, time.UTC), -12345, minus15, 108.53, []int32{1, 2}, nil, true}})
	expect(t, "types", cellsOf(text, table.Options{}), "date|time|exact|wide|single|absent|flag / 2024-01-31|2024-01-31T21:00:00Z|-123.45|-1.5|108.53||true")
}

func TestLimits(t *testing.T) {
	cell := strings.Repeat("x", table.MaxCell)
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	must(w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40}))
	must(0, w.Close())
	var nested bytes.Buffer
	w = zip.NewWriter(&nested)
	must(io.WriteString(must(w.Create("xl/worksheets/sheet1.xml")), strings.Repeat("<a>", 101)))
	must(0, w.Close())
	type blob struct {
		ID string `parquet:"id,zstd"`
	}
	for want, text := range map[string]string{
		"row 2, column 2: the cell is longer than the limit of 16 MiB": "id,x\nA,x" + cell,
		"row 2: the row is longer than the limit of 64 MiB":            "id,a,b,c,d\nA" + strings.Repeat(","+cell, 4),
		"row 1: the row has more than 100000 cells":                    "id" + strings.Repeat(",x", table.MaxColumns),
		"the table takes more than 65 MiB":                             "id" + strings.Repeat(",x", 20000) + strings.Repeat("\n1", 10000),
		"nested deeper than the limit of 100":                          nested.String(),
		"f unpacks to more than 64 MiB":                                archive.String(),
		"unpacks to more than 64 MiB, the limit":                       strings.Repeat(zipped(cell), 5),
		"unpacks to more than 64 MiB":                                  parquetOf(slices.Repeat([]blob{{cell[:1024]}}, 70_000), parquet.PageBufferSize(1<<27)),
	} {
		expect(t, "a limit", cellsOf(text, table.Options{Separator: ','}), "error: "+want)
	}
	if got := mustRead(t, "id,x\nA,"+cell).Columns[1].Text(0); got != cell {
		t.Errorf("a cell at the limit has %d bytes", len(got))
	}
	path := filepath.Join(t.TempDir(), "huge.csv")
	file := must(os.Create(path))
	must(0, file.Truncate(table.MaxFile+1))
	must(0, file.Close())
	if _, err := table.ReadFile(path, table.Options{}); err == nil || !strings.Contains(err.Error(), "larger than the limit of 2048 MiB") {
		t.Errorf("a file past the limit: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range forms() {
		f.Add([]byte(text))
	}
	f.Add([]byte("date;x\n31/01/24 4:00 PM;($1.234,5e3 bn)\nJan 1st, 2024;15%\n45322;1706659200\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		read, err := table.Read("f", data, table.Options{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		for i := 1; i < read.Len(); i++ {
			if read.Row(i) <= read.Row(i-1) {
				t.Fatalf("row %d follows row %d", read.Row(i), read.Row(i-1))
			}
		}
		for _, c := range read.Columns[:min(len(read.Columns), 8)] {
			numbersIn(c, read.Len(), table.AsDecimal)
			datesIn(c, read.Len())
		}
	})
}
