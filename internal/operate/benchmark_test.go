package operate_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// writeMarket invents the closes, share counts and dividends of 1,000 names.
func writeMarket(b *testing.B, days []date.Date) (dir string) {
	const names, daysAQuarter = 1000, 63
	dir, random := b.TempDir(), rand.New(rand.NewPCG(1, 2))
	table := func(name, columns string) *bufio.Writer {
		file := must(os.Create(filepath.Join(dir, name+".csv")))(b)
		b.Cleanup(func() { _ = file.Close() })
		w := bufio.NewWriter(file)
		fmt.Fprintln(w, columns)
		return w
	}
	prices, counts, actions := table("prices", "date,id,close"), table("fundamentals", "date,id,shares_outstanding"), table("actions", "date,id,type,amount")
	cents := make([]int, names)
	for d, day := range days {
		for s := range cents {
			cents[s] = max(cents[s]+random.IntN(101)-50, 5000+s)
			fmt.Fprintf(prices, "%s,S%04d,%d.%02d\n", day, s, cents[s]/100, cents[s]%100)
			if d%daysAQuarter == 0 {
				fmt.Fprintf(counts, "%s,S%04d,%d\n", day, s, 1000000*(s+1)+random.IntN(50000000))
			}
			if d > 0 && (d+s)%daysAQuarter == 0 {
				fmt.Fprintf(actions, "%s,S%04d,dividend,0.25\n", day, s)
			}
		}
	}
	for _, w := range []*bufio.Writer{prices, counts, actions} {
		must(0, w.Flush())(b)
	}
	return dir
}

// BenchmarkClose closes one more day of a 500-member index, on ten years of
// data, in a ledger of a month and in one of ten years. It counts opening the
// ledger and comparing every input with it; reading the data is reported beside it.
func BenchmarkClose(b *testing.B) {
	plan := must(rules.Load(root+"/specs/examples/top-capped.hcl", rules.Options{}))(b)
	days := must(plan.Calendar.Days(plan.BaseDate, plan.BaseDate.AddMonths(124)))(b)
	dir, spare := writeMarket(b, days), 80
	for _, age := range []int{21, len(days) - spare} {
		b.Run(fmt.Sprint("days=", age), func(b *testing.B) {
			path, last := filepath.Join(b.TempDir(), "ledger.db"), len(days)-spare-1
			closeTo := func(day date.Date) (reading time.Duration) {
				b.StopTimer()
				begun := time.Now()
				data := must(market.Load(dir, plan.Needs))(b)
				reading = time.Since(begun)
				b.StartTimer()
				l := must(ledger.Open(path, ledger.Create))(b)
				defer l.Close()
				job := &operate.Job{Plan: plan, Data: operate.NewData(data), Ledger: l, Start: days[len(days)-spare-age]}
				must(job.Close(b.Context(), operate.CloseOptions{To: day, Accept: "invented"}))(b)
				return reading
			}
			begun, reading := time.Now(), time.Duration(0)
			closeTo(days[last])
			catchingUp, size := time.Since(begun), must(os.Stat(path))(b).Size()
			for b.Loop() {
				if last++; last == len(days) {
					b.Fatal("there are no more days; use -benchtime 20x")
				}
				reading += closeTo(days[last])
			}
			b.ReportMetric(float64(reading.Milliseconds())/float64(b.N), "ms-reading/op")
			b.ReportMetric(float64(catchingUp.Milliseconds())/float64(age), "ms/day-caught-up")
			b.ReportMetric(float64(size)/1024/float64(age), "KiB/day")
		})
	}
}
