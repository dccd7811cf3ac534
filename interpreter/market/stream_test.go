package market

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/proptest"
)

// outcome is all that a load of prices shows. A sheet means nothing to a text
// file, but naming one takes it off the fast path.
func outcome(prices []byte, needs Needs, general bool) string {
	files := fstest.MapFS{"prices.csv": {Data: prices}}
	if general {
		files["data.hcl"] = &fstest.MapFile{Data: []byte(`table "prices" { sheet = "any" }`)}
	}
	m, err := LoadFS(files, needs)
	if err != nil {
		return "error: " + err.Error()
	}
	if err = m.Supplies(needs); err != nil {
		m.volumes = grid{}
	}
	return fmt.Sprint(allCloses(m), err, m.Readings(), m.Inputs()[len(m.Inputs())-1])
}

// agree allows the paths to name different faults of a file that has a clash and more.
func agree(fast, general string) bool {
	return fast == general || strings.Contains(fast, "disagree about the close") && strings.HasPrefix(general, "error: ") && !strings.Contains(general, "disagree")
}

func isStreamed(files fstest.MapFS) bool {
	folder, _ := datamap.Open(files)
	l := &loader{folder: folder, needs: Needs{Volume: true}}
	return l.streamPrices(newPriceLoad(), func(priceBatch) error { return nil }) == nil
}

func TestBothPathsAgree(t *testing.T) {
	defer func(size, cores int) { chunkSize, _ = size, runtime.GOMAXPROCS(cores) }(chunkSize, runtime.GOMAXPROCS(0))
	number := rapid.OneOf(rapid.StringMatching(`-?[0-9]{1,8}(\.[0-9]{1,9})?`), rapid.StringMatching(`[0-9]{1,4}\.[0-9]{1,4}`), rapid.SampledFrom([]string{"", "null", "-", "1", "1.0"}))
	cells := map[string]*rapid.Generator[string]{
		"date":  rapid.StringMatching(`20(23|24)-0[1-9]-[12][1-8]`),
		"id":    rapid.SampledFrom([]string{"A", "AB", "NA", "007", "BRK B", "é", "US0378331005", "US03783310051", "SIXTEEN-BYTES-ID", "SIXTEEN-BYTES-ID+"}),
		"close": number, "volume": number, "name": rapid.StringMatching(`[a-z &$0-9]{0,20}`),
	}
	odd := rapid.SampledFrom([]string{"1e3", "1.", ".5", "1.2.3", "1-2", "1/2", "+1", " 1", "1 ", "$", "1,5", `"1,5"`, `"`, "\r", "\xe9", "12345678901234567890.5", "2023-02-29", ""})
	proptest.Check(t, func(t *rapid.T) {
		chunkSize = rapid.IntRange(150, 600).Draw(t, "chunk")
		runtime.GOMAXPROCS(rapid.IntRange(1, 4).Draw(t, "cores"))
		columns := rapid.Permutation([]string{"date", "id", "close", "volume", "name"}).Draw(t, "columns")
		// A file that is sorted by date, in the usual order of columns, has a path of its own.
		usual, ids := rapid.Bool().Draw(t, "usual"), rapid.SliceOfNDistinct(cells["id"], 4, 4, rapid.ID).Draw(t, "ids")
		needs := Needs{Volume: !usual}
		if usual {
			columns = []string{"date", "id", "close", "volume", "name"}[:rapid.IntRange(3, 5).Draw(t, "width")]
		}
		rows := [][]string{columns}
		for n := range rapid.IntRange(0, 40).Draw(t, "rows") {
			row := make([]string, len(columns))
			for i, name := range columns {
				if row[i] = cells[name].Draw(t, name); usual && i < 2 {
					row[i] = []string{fmt.Sprintf("2024-01-%02d", 1+n/len(ids)), ids[n%len(ids)]}[i]
				}
				if rapid.IntRange(0, 9).Draw(t, "quoted") == 9 {
					row[i] = `"` + row[i] + `"`
				}
			}
			if rows = append(rows, row); rapid.IntRange(0, 9).Draw(t, "blank") == 9 {
				rows = append(rows, nil)
			}
		}
		last := rows[len(rows)-1]
		spoiled := len(rows) > 1 && last != nil && rapid.Bool().Draw(t, "spoiled")
		if spoiled {
			last[rapid.IntRange(0, len(last)-1).Draw(t, "cell")] = odd.Draw(t, "odd")
		}
		var text string
		for _, row := range rows {
			text += strings.Join(row, ",") + rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "line end")
		}
		if rapid.Bool().Draw(t, "unfinished") {
			text = strings.TrimRight(text, "\r\n")
		}
		if !spoiled && !isStreamed(fstest.MapFS{"prices.csv": {Data: []byte(text)}}) {
			t.Fatalf("a plain file left the fast path:\n%s", text)
		}
		if fast, general := outcome([]byte(text), needs, false), outcome([]byte(text), needs, true); !agree(fast, general) {
			t.Fatalf("%s\nfast:    %s\ngeneral: %s", text, fast, general)
		}
	})
}

func FuzzBothPathsAgree(f *testing.F) {
	f.Add("2024-01-02,A,10.25,300,x\n2024-01-02,\"B\",-1,,\r\n\n2024-01-03,A,12345678.123,N/A,y")
	f.Fuzz(func(t *testing.T, rows string) {
		text, needs := []byte("date,id,close,volume,name\n"+rows), Needs{Volume: len(rows)%2 == 0}
		// Only the general reader remarks on bytes that are not UTF-8 in a column that nobody reads.
		if fast, general := outcome(text, needs, false), outcome(text, needs, true); !agree(fast, general) && !strings.Contains(general, "Windows-1252") {
			t.Fatalf("fast:    %s\ngeneral: %s", fast, general)
		}
	})
}

func TestStreamingGzipAndSeveralFiles(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, "\ufeffDay,Ticker,close\n2024-01-02,A,1\n2024-01-03,A,2\n")
	_ = w.Close()
	files := folder("-- data.hcl --\ntable \"prices\" {\nfile = \"p*\"\ncolumns = { date = \"Day\" }\n}\n-- p2.csv --\nday,id,close\n2024-01-01,A,3\n")
	files["p1.csv.gz"] = &fstest.MapFile{Data: packed.Bytes()}
	same(t, "true A 2024-01-01=3 2024-01-02=1 2024-01-03=2", isStreamed(files), allCloses(mustLoad(t, files, Needs{})))

	files["p1.csv.gz"].Data = slices.Clip(packed.Bytes()[:packed.Len()-6])
	_, err := LoadFS(files, Needs{})
	failsWith(t, err, "p1.csv.gz cannot be unpacked")
}
