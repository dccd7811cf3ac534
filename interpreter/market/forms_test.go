package market_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

var references = flag.Bool("references", false, "also save the reference cases in every form, which takes minutes")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sheet is a table's header and rows.
type sheet [][]string

var (
	isoDate     = regexp.MustCompile(`^\d{4}-\d\d-\d\d$`)
	plainNumber = regexp.MustCompile(`^(-?)(0|[1-9]\d*)(?:\.(\d+))?$`)
)

// each rewrites the cells below the header that match a pattern, except ids.
func (s sheet) each(pattern *regexp.Regexp, rewrite func(string) string) sheet {
	changed := sheet{s[0]}
	for _, row := range s[1:] {
		row = slices.Clone(row)
		for i, cell := range row {
			if s[0][i] != "id" && pattern.MatchString(cell) {
				row[i] = rewrite(cell)
			}
		}
		changed = append(changed, row)
	}
	return changed
}

func day(cell string) time.Time { return must(time.Parse(time.DateOnly, cell)) }

func (s sheet) dates(layout string) sheet {
	return s.each(isoDate, func(cell string) string { return day(cell).Format(layout) })
}

// numbers gives each at least two decimals, as a spreadsheet's format would.
func (s sheet) numbers(thousands, mark, negative string) sheet {
	return s.each(plainNumber, func(cell string) string {
		parts := plainNumber.FindStringSubmatch(cell)
		whole := parts[2]
		for i := len(whole) - 3; i > 0; i -= 3 {
			whole = whole[:i] + thousands + whole[i:]
		}
		if cell = whole + mark + parts[3] + "00"[min(len(parts[3]), 2):]; parts[1] != "" {
			return fmt.Sprintf(negative, cell)
		}
		return cell
	})
}

func (s sheet) text(separator rune) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = separator
	must(0, w.WriteAll(s))
	return text.String()
}

// typed returns a column's cells as dates, numbers or text, whichever suits them all. An empty cell is nil.
func (s sheet) typed(column int) (parquet.Node, []any) {
	all := func(pattern *regexp.Regexp) bool {
		return s[0][column] != "id" && !slices.ContainsFunc(s[1:], func(row []string) bool { return row[column] != "" && !pattern.MatchString(row[column]) })
	}
	node, value := parquet.String(), func(cell string) any { return cell }
	if all(isoDate) {
		node, value = parquet.Timestamp(parquet.Millisecond), func(cell string) any { return day(cell) }
	} else if all(plainNumber) {
		node, value = parquet.Leaf(parquet.DoubleType), func(cell string) any { return must(strconv.ParseFloat(cell, 64)) }
	}
	values := make([]any, len(s)-1)
	for i, row := range s[1:] {
		if row[column] != "" {
			values[i] = value(row[column])
		}
	}
	return parquet.Optional(node), values
}

func (s sheet) workbook() string {
	book := excelize.NewFile()
	for i, name := range s[0] {
		_, values := s.typed(i)
		must(0, book.SetSheetCol("Sheet1", must(excelize.CoordinatesToCellName(i+1, 3)), new(append([]any{name}, values...))))
	}
	must(0, book.SetCellStr("Sheet1", "A1", "Exported for the committee"))
	return must(book.WriteToBuffer()).String()
}

func (s sheet) parquet() string {
	group, columns := parquet.Group{}, map[string][]any{}
	for i, name := range s[0] {
		group[name], columns[name] = s.typed(i)
	}
	var file bytes.Buffer
	schema := parquet.NewSchema("table", group)
	w := parquet.NewWriter(&file, schema, parquet.Compression(&parquet.Snappy))
	for i := range s[1:] {
		var row parquet.Row
		for n, field := range schema.Fields() {
			value, defined := columns[field.Name()][i], 1
			if instant, ok := value.(time.Time); ok {
				value = instant.UnixMilli()
			} else if value == nil {
				defined = 0
			}
			row = append(row, parquet.ValueOf(value).Level(0, defined, n))
		}
		must(w.WriteRows([]parquet.Row{row}))
	}
	must(0, w.Close())
	return file.String()
}

func (s sheet) gzip() string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write([]byte(s.text(','))))
	must(0, w.Close())
	return packed.String()
}

func (s sheet) vendorHeaders() sheet {
	var header []string
	for _, name := range s[0] {
		if name == "id" {
			name = "ticker"
		}
		header = append(header, strings.ToUpper(strings.ReplaceAll(name, "_", " ")))
	}
	return append(sheet{header}, s[1:]...)
}

func dated(layout string) func(sheet) string {
	return func(s sheet) string { return s.dates(layout).text(',') }
}

// forms are the ways to save a table. A form's name ends in the file's extension,
// and settings are for the forms that a short table may leave ambiguous.
var forms = []struct {
	name     string
	save     func(sheet) string
	settings string
}{
	{"tabs.tsv", func(s sheet) string { return s.text('\t') }, ""},
	{"bars.txt", func(s sheet) string { return s.text('|') }, ""},
	{"gzip.csv.gz", sheet.gzip, ""},
	{"workbook.xlsx", sheet.workbook, ""},
	{"columns.parquet", sheet.parquet, ""},
	{"utf-16.txt", func(s sheet) string {
		return must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s.text('\t')))
	}, ""},
	{"windows-1252.csv", func(s sheet) string { return must(charmap.Windows1252.NewEncoder().String(s.text(','))) }, ""},
	{"mark-and-crlf.csv", func(s sheet) string { return "\ufeff" + strings.ReplaceAll(s.text(','), "\n", "\r\n") }, ""},
	{"title-and-footer.csv", func(s sheet) string {
		return "Market data export\nCreated,\"Jan 31, 2024\"\n\n" + s.text(',') + "\nPast results are no guide.\n"
	}, ""},
	{"trailing-separators.csv", func(s sheet) string {
		var wider sheet
		for _, row := range s {
			wider = append(wider, append(slices.Clone(row), ""), make([]string, len(row)))
		}
		return wider.text(',')
	}, ""},
	{"newest-first.csv", func(s sheet) string {
		reversed := slices.Clone(s)
		slices.Reverse(reversed[1:])
		return reversed.text(',')
	}, ""},
	{"vendor-headers.csv", func(s sheet) string { return s.vendorHeaders().text(',') }, ""},
	{"missing-marks.csv", func(s sheet) string {
		return s.each(regexp.MustCompile(`^$`), func(string) string { return "N/A" }).text(',')
	}, ""},
	{"yes-and-no.csv", func(s sheet) string {
		return s.each(regexp.MustCompile(`^(true|false)$`), strings.NewReplacer("true", "Yes", "false", "N").Replace).text(',')
	}, ""},
	{"accounting.csv", func(s sheet) string { return s.numbers(",", ".", "(%s)").text(',') }, ""},
	{"decimal-commas.csv", func(s sheet) string { return s.numbers(".", ",", "-%s").text(';') }, ""},
	{"day-first.csv", dated("02.01.2006"), `dates = "day_first"`},
	{"month-first.csv", dated("1/2/2006"), `dates = "month_first"`},
	{"month-names.csv", dated("Jan 2, 2006"), ""},
	{"compact-dates.csv", dated("20060102"), ""},
	{"times.csv", dated(time.DateTime), ""},
	{"serial-numbers.csv", func(s sheet) string {
		return s.each(isoDate, func(cell string) string { return fmt.Sprint(day(cell).Unix()/86400 + 25569) }).text(',')
	}, ""},
}

func levelsOf(t *testing.T, plan *rules.Plan, files fs.FS) (levels []string) {
	t.Helper()
	data, err := market.LoadFS(files, plan.Needs)
	if err != nil {
		t.Fatal(err)
	}
	days, err := interpreter.Run(plan, data, interpreter.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, day := range days {
		for _, level := range day.Levels {
			levels = append(levels, fmt.Sprint(day.Date, " ", level.Variant, " ", level))
		}
	}
	return levels
}

func saveInEveryForm(t *testing.T, plan *rules.Plan, original fs.FS) {
	want := levelsOf(t, plan, original)
	for _, form := range forms {
		t.Run(form.name, func(t *testing.T) {
			_, extension, _ := strings.Cut(form.name, ".")
			files, settings := fstest.MapFS{}, ""
			for _, file := range must(fs.Glob(original, "*.csv")) {
				name, rows := strings.TrimSuffix(file, ".csv"), must(csv.NewReader(bytes.NewReader(must(fs.ReadFile(original, file)))).ReadAll())
				files[name+"."+extension] = &fstest.MapFile{Data: []byte(form.save(rows))}
				settings += fmt.Sprintf("table %q { %s }\n", name, form.settings)
			}
			if form.settings != "" {
				files["data.hcl"] = &fstest.MapFile{Data: []byte(settings)}
			}
			if got := levelsOf(t, plan, files); !slices.Equal(got, want) {
				t.Errorf("the levels end with %s, want %s", got[len(got)-1], want[len(want)-1])
			}
		})
	}
}

func TestEveryFormGivesTheSameLevels(t *testing.T) {
	files := market.Folder(string(must(os.ReadFile("testdata/every-table.txtar"))))
	saveInEveryForm(t, must(rules.Compile("index.hcl", must(fs.ReadFile(files, "index.hcl")), rules.Options{})), files)
}

func TestReferenceCasesInEveryForm(t *testing.T) {
	folders := must(filepath.Glob("../../../shared/cases/*"))
	if len(folders) == 0 || !*references {
		t.Skip("this needs the reference cases, and -references")
	}
	for _, folder := range folders {
		name := filepath.Base(folder)
		t.Run(name, func(t *testing.T) {
			saveInEveryForm(t, must(rules.Load("../../specs/"+name+".hcl", rules.Options{})), os.DirFS(filepath.Join(folder, "data")))
		})
	}
}
