package live

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/internal/proptest"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/rules"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// morningAfterBase has done 2024-01-02.
func morningAfterBase(t testing.TB, spec, tables string) (*rules.Plan, *operate.Morning) {
	plan, day := spectest.Plan(t, spec), date.New(2024, 1, 3)
	data := spectest.Market(t, plan, tables).Before(day)
	index, err := interpreter.New(plan, data, interpreter.Options{})
	check(t, err)
	_, err = index.Step()
	check(t, err)
	return plan, &operate.Morning{Date: day, Index: index, Data: data}
}

const (
	oneMinute = "live {\nfrom = \"09:30\"\nto = \"09:31\"\ninterval = 25\n}\n"
	// The index holds five of each. It must not see the closes of the 3rd.
	twoStocks = "-- closes --\ndate,A,B\n2024-01-02,100,100\n2024-01-03,1,1\n"
)

func TestLevels(t *testing.T) {
	for name, c := range map[string]struct{ tables, ticks, levels, skipped string }{
		"a tick on the dot counts": {ticks: "09:30:25,A,102\n09:30:25.001,A,104", levels: "30:25 1010, 30:50 1020"},
		"quiet times have levels":  {ticks: "09:30:00,A,102\n09:30:55,B,104", levels: "30:00 1010, 30:25 1010, 30:50 1010, 31:00 1030"},
		"before the hours":         {ticks: "08:00:00,A,102", levels: "30:00 1010"},
		"after the hours":          {ticks: "09:30:40,A,102\n09:31:01,A,200\n09:30:59,A,300", levels: "30:50 1010, 31:00 1010", skipped: "1 late, 1 after-hours"},
		"a heartbeat":              {ticks: "09:30:01,A,102\n09:30:26", levels: "30:25 1010, 30:50 1010"},
		"any order within a level": {ticks: "09:30:20,A,102\n09:30:10,B,104\n09:30:15,A,300", levels: "30:25 1030", skipped: "1 late"},
		"after its level":          {ticks: "09:30:20,A,102\n09:30:26,A,102\n09:30:24,B,300", levels: "30:25 1010, 30:50 1010", skipped: "1 late"},
		"other zones":              {ticks: "2024-01-03T14:30:10.5Z,A,102\n2024-01-03 23:30:30+09:00,B,104\n2024-01-03T09:30:31,B,106", levels: "30:25 1010, 30:50 1040"},
		"a header":                 {ticks: "\ufeffPrice,venue,ID,time\r\n\r\n102,\"X,Y\",\"A\",09:30:10\r\n", levels: "30:25 1010"},
		"JSON": {ticks: `{"time":"09:30:01","id":"A","price":102}` + "\n" + `{ "price": 1.04e2, "more": [1], "id": "\u0042", "time": "09:30:02" }`,
			levels: "30:25 1030"},
		"bad ticks move no clock": {ticks: "09:30:59,A,0\n09:30:59,A,-1\n09:30:59,A,NaN\n09:30:59,A,1,234.5\n09:30:59,A\n25:00:00,A,1\n{\"time\":\n\"\n09:30:59,A,1e999999999\n" +
			strings.Repeat("x", 200_000) + "\n09:30:59,Z,1\n2024-01-04T09:30:59,A,1\n09:30:01,A,102", levels: "30:25 1010", skipped: "10 bad, 1 unknown, 1 other-day"},
		"the open comes first": {tables: "-- actions --\ndate,id,type,new,old\n2024-01-03,A,split,2,1\n", ticks: "09:30:00,B,102\n09:30:01,A,51", levels: "30:00 1010, 30:25 1020"},
		"exchange rates": {tables: "-- securities --\nid,currency\nA,EUR\n-- fx --\ndate,from,to,rate\n2024-01-02,EUR,USD,1\n2024-01-03,EUR,USD,9\n",
			ticks: "09:30:00,B,100\n09:30:01,EUR/USD,1.1\n" + `{"time":"09:30:30","from":"USD","to":"EUR","rate":"0.8"}`, levels: "30:00 1000, 30:25 1050, 30:50 1125"},
		// N's first price is its reference price, by which A's shares grow: 5 · 100/80, then 5 · 100/50.
		"an open that is redone": {tables: "-- actions --\ndate,id,type,new,old,other_id\n2024-01-03,A,distribution,1,1,N\n",
			ticks: "09:30:00,A,80\n09:30:00,N,20\n09:30:01,N,50", levels: "30:00 1000 provisional, 30:25 1300 provisional"},
	} {
		t.Run(name, func(t *testing.T) {
			var out, summary strings.Builder
			plan, morning := morningAfterBase(t, oneMinute, twoStocks+c.tables)
			counts, err := Run(plan, morning, strings.NewReader(c.ticks), &out, Options{})
			check(t, errors.Join(err, counts.WriteText(&summary)))
			short := strings.NewReplacer("time,variant,level,status\n", "", "2024-01-03T09:", "", "-05:00,TR,", " ", ".00,indicative\n", ", ", ".00,provisional\n", " provisional, ")
			if got := strings.TrimSuffix(short.Replace(out.String()), ", "); got != c.levels {
				t.Errorf("got %q, want %q", got, c.levels)
			}
			var skipped []string
			for _, line := range strings.Split(summary.String(), "Skipped ")[1:] {
				what, _, _ := strings.Cut(line, " tick")
				skipped = append(skipped, what)
			}
			if got := strings.Join(skipped, ", "); got != c.skipped {
				t.Errorf("skipped %q, want %q", got, c.skipped)
			}
		})
	}
}

// At 500, N would be worth more than the stock that hands it out.
func TestLevelsGoOnAfterOneFails(t *testing.T) {
	var out, warned strings.Builder
	plan, morning := morningAfterBase(t, oneMinute, twoStocks+"-- actions --\ndate,id,type,new,old,other_id\n2024-01-03,A,distribution,1,1,N\n")
	counts, err := Run(plan, morning, strings.NewReader("09:30:00,N,500\n09:30:30,N,20"), &out, Options{Warn: func(err error) { fmt.Fprintln(&warned, err) }})
	check(t, err)
	if counts.Failed != 2 || counts.Err() == nil || strings.Count(warned.String(), "no level from 09:30:00") != 1 || !strings.Contains(out.String(), "09:30:50-05:00,TR,1000.00") {
		t.Errorf("got %+v\n%s%s", counts, &warned, &out)
	}
}

func TestAGrowingFileIsFollowed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ticks")
	feed, err := os.Create(path)
	check(t, err)
	defer feed.Close()
	file, err := os.Open(path)
	check(t, err)
	defer file.Close()
	plan, morning := morningAfterBase(t, oneMinute, twoStocks)
	levels, out := io.Pipe()
	go func() {
		_, err := Run(plan, morning, Follow(t.Context(), file), out, Options{JSON: true, Endless: true})
		out.CloseWithError(err)
	}()
	// The first level must come while the feed is silent, in the middle of a line.
	fmt.Fprint(feed, "09:30:40,A,102\n09:30:51,A,102\n09:30:55,B,1")
	first := make([]byte, 200)
	n, err := levels.Read(first)
	check(t, err)
	fmt.Fprint(feed, "04\n09:31:01\n")
	rest, err := io.ReadAll(levels)
	check(t, err)
	if string(first[:n]) != `{"time":"2024-01-03T09:30:50-05:00","variant":"TR","level":"1010.00","status":"indicative"}`+"\n" || !strings.Contains(string(rest), "1030.00") {
		t.Errorf("got %s and then %s", first[:n], rest)
	}
}

func TestASilentFeedCanBeInterrupted(t *testing.T) {
	silent, feed := io.Pipe()
	defer feed.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := io.ReadAll(Interruptible(ctx, silent)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFastPathsAgreeWithTheLibraries(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		price := rapid.StringMatching(`[0-9]{0,20}\.?[0-9.e]{0,4}`).Draw(t, "price")
		got, err := readPrice([]byte(price))
		if want, wantErr := num.Parse(price); (err == nil) != (wantErr == nil) || !got.Decimal().Equal(want) {
			t.Fatalf("got %s, %v; want %s, %v", got, err, want, wantErr)
		}
		member := ` ?"(time|id|price|x)" ?: ?("[a-z1 ,:{}]{0,3}"|[1-9](\.5)?(e1)?|null|\[1\]) ?`
		line := []byte(rapid.StringMatching(`\{`+member+`(,`+member+`){0,3}\}?`).Draw(t, "line"))
		var fast, slow parser
		if fast.splitPlainJSON(line) {
			if err := slow.splitJSON(line); err != nil || fmt.Sprint(fast.cells[:otherField]) != fmt.Sprint(slow.cells[:otherField]) {
				t.Fatalf("got %q, want %q, %v", fast.cells, slow.cells, err)
			}
		}
	})
}

// BenchmarkTicks replays a day of two million ticks for 1,000 members, with a level every 15 seconds, on one core.
func BenchmarkTicks(b *testing.B) {
	const members, ticks, session = 1000, 2_000_000, 390 * time.Minute
	tables := "-- prices --\ndate,id,close\n"
	for s := range members {
		tables += fmt.Sprintf("2024-01-02,S%04d,%d.25\n", s, 20+s)
	}
	for _, form := range []struct{ name, line string }{{"csv", "%s,S%04d,%d.%02d\n"}, {"json", `{"time":"%s","id":"S%04d","price":%d.%02d}` + "\n"}} {
		b.Run(form.name, func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			var feed strings.Builder
			open, random := time.Date(2024, 1, 3, 9, 30, 0, 0, time.FixedZone("", -5*60*60)), rand.New(rand.NewPCG(1, 2))
			for i := range ticks {
				s := random.IntN(members)
				fmt.Fprintf(&feed, form.line, open.Add(session/ticks*time.Duration(i)).Format("2006-01-02T15:04:05.000Z07:00"), s, 20+s, random.IntN(100))
			}
			for b.Loop() {
				plan, morning := morningAfterBase(b, "", tables)
				counts, err := Run(plan, morning, Interruptible(b.Context(), strings.NewReader(feed.String())), io.Discard, Options{})
				if check(b, err); counts.Used != ticks || counts.Levels != 1561 {
					b.Fatalf("got %+v", counts)
				}
			}
			b.ReportMetric(float64(b.N)*ticks/b.Elapsed().Seconds(), "ticks/s")
		})
	}
}
