package datamap

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const everySetting = `
version = 1
table "prices" {
  file       = ["a/{id}.csv", "*.xlsx"] # a comment
  sheet      = "Closes"
  encoding   = "shift_jis"
  separator  = "\t"
  header_row = 2
  first_row  = 4
  last_row   = 9
  decimal    = ","
  dates      = "day_first"
  time_zone  = "Asia/Tokyo"
  columns    = { close = "Clean Price" }
  constants  = { date = "2024-01-31", score = -1.50, member = true }
  units      = { close = "hundredths" }
  keep       = { "Asset Class" = ["Equity"] }
  drop       = { Ticker = "-" }
  ignore     = ["Sector"]
  wide       = { headers = "id", cells = "close" }
  adjusted   = "splits"
}
table "actions" { actions = { dividend = "Dividends" } }
rename "FB" {
  to    = "META"
  until = "2022-06-08"
}
`

func TestConstantsAreKeptAsWritten(t *testing.T) {
	s, err := parseSettings([]byte("\ufeff" + everySetting))
	if err != nil {
		t.Fatal(err)
	}
	if got := s.mappings[0].constants; got["score"] != "-1.50" || got["member"] != "true" || got["date"] != "2024-01-31" {
		t.Errorf("constants = %v", got)
	}
}

func TestSettingsAsEditorsSaveThem(t *testing.T) {
	const plain = "# Données\ntable \"prices\" {\n  file = \"é.csv\"\n}\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	for form, source := range map[string]string{
		"byte-order mark": "\ufeff" + plain,
		"UTF-16":          utf16,
		"Windows-1252":    strings.ReplaceAll(plain, "é", "\xe9"),
		"CR":              strings.ReplaceAll(plain, "\n", "\r"),
		"CRLF":            strings.ReplaceAll(plain, "\n", "\r\n"),
		"no-break spaces": strings.ReplaceAll(plain, " ", "\u00a0"),
	} {
		if s, err := parseSettings([]byte(source)); err != nil || len(s.mappings) != 1 || s.mappings[0].files[0] != "é.csv" {
			t.Errorf("%s: got %+v, %v", form, s, err)
		}
	}
}

func TestFaultsInSettings(t *testing.T) {
	inTable := func(text string) string { return "table \"prices\" {\n" + text + "\n}" }
	for source, want := range map[string]string{
		inTable(`colums = {}`):                          `data.hcl:2:1: "colums" is not a setting; did you mean columns?`,
		inTable(`dates = "european"`):                   `data.hcl:2:9: "european" cannot stand here; write one of "day_first"`,
		inTable(`constants = { date = 2024-01-31 }`):    "put a date in quotation marks",
		inTable(`columns = { close = Price }`):          "in quotation marks",
		inTable(`columns = { a = "x", a = "y" }`):       "twice",
		inTable("columns {\n}"):                         "write columns = { … }",
		inTable(`file = "../prices.csv"`):               "not a path inside the data folder",
		inTable(`file = "/etc/prices.csv"`):             "not a path inside the data folder",
		inTable(`file = "${x}"`):                        "only plain values",
		inTable(`file = file("x")`):                     "only plain values",
		inTable(`file = [for x in [1] : x]`):            "one value in quotation marks",
		inTable(`header_row = 0`):                       "counted from 1",
		inTable(`header_row = 1e999999999`):             "in quotation marks",
		inTable(`time_zone = "Local"`):                  "not a time zone",
		inTable(`encoding = "morse"`):                   "not an encoding",
		inTable(`wide = { headers = "id" }`):            "what the headers and the cells are",
		inTable(`actions = { dividend = "x" }`):         `move it under a table "actions"`,
		`table "actions" { actions = { merger = "x" }}`: "cannot be a column",
		`table "fx" { adjusted = "splits" }`:            `move it under table "prices"`,
		`table {}`:                                      "needs one name",
		`tabel "x" {}`:                                  "not a kind of block",
		`table "x" {`:                                   "data.hcl:1:11",
		`version = 2`:                                   "reads version 1",
		`rename "A" {}`:                                 "needs the id",
		"PK\x03\x04\x00\x00":                            "save it as UTF-8",
		strings.Repeat("rename \"A\" { to = 1 }\n", 2):  "data.hcl:2:1: two renames",
		"a = " + strings.Repeat("[", 100_000):           "nested deeper than the limit of 16",
		"a = " + strings.Repeat("}[", 100_000):          "data.hcl:1:",
		"a = " + strings.Repeat("-", 100_000) + "1":     "only plain values",
		strings.Repeat("#", maxSettingsSize+1):          "larger than the limit of 1 MiB",
	} {
		if _, err := parseSettings([]byte(source)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", source, err, want)
		}
	}
}
