package backtest_test

import (
	"bufio"
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/rulebook/rulebook/builtins/calendar"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

var keep = flag.String("keep", "", "write the generated data into this folder, to time whole processes on it")

var firstDay, lastDay = date.New(2014, 12, 31), date.New(2024, 12, 31)

const everyBond = `
index "every-bond" {
  currency   = "USD"
  calendar   = "SIFMA"
  base_date  = "2014-12-31"
  base_level = 100
}
fields { amount_outstanding = face_amount }
weight { shares = "amount_outstanding" }
review "quarterly" { effective = "last business day of every quarter" }
calculation { formula = "bond" }
variant "TR" { returns = "gross" }
`

// BenchmarkStocks runs ten years of 1,000 stocks from CSV to written output.
func BenchmarkStocks(b *testing.B) {
	plan, err := rules.Load("examples/top-capped.hcl", rules.Options{Read: specs.Files.ReadFile})
	if err != nil {
		b.Fatal(err)
	}
	data := newGenerator(b, "stocks", plan.Calendar)
	data.stocks(1000)
	data.time(b, plan)
}

// BenchmarkBonds does so for 10,000 bonds, of which one index selects 250 and another holds all.
func BenchmarkBonds(b *testing.B) {
	selective, err := rules.Load("inspire-corporate-bond.hcl", rules.Options{Read: specs.Files.ReadFile})
	if err != nil {
		b.Fatal(err)
	}
	broad, err := rules.Compile("every-bond.hcl", []byte(everyBond), rules.Options{})
	if err != nil {
		b.Fatal(err)
	}
	data := newGenerator(b, "bonds", broad.Calendar)
	data.bonds(10_000)
	b.Run("selected", func(b *testing.B) { data.time(b, selective) })
	b.Run("all", func(b *testing.B) { data.time(b, broad) })
}

type generator struct {
	*rand.Rand
	b      *testing.B
	dir    string
	days   []date.Date
	prices int
}

func newGenerator(b *testing.B, name string, cal *calendar.Calendar) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(1, 2)), b: b, dir: filepath.Join(cmp.Or(*keep, b.TempDir()), name)}
	var err error
	if g.days, err = cal.Days(firstDay.AddDays(-14), lastDay); err == nil {
		err = os.MkdirAll(g.dir, 0o777)
	}
	if err != nil {
		b.Fatal(err)
	}
	return g
}

func (g *generator) table(name, columns string, write func(*bufio.Writer)) {
	file, err := os.Create(filepath.Join(g.dir, name+".csv"))
	if err != nil {
		g.b.Fatal(err)
	}
	defer file.Close()
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, columns)
	if write(w); w.Flush() != nil {
		g.b.Fatal("cannot write", name)
	}
}

// closes writes a random walk from 100 for each security, on the days of its life.
func (g *generator) closes(count int, step int, lives func(s int, day date.Date) bool) {
	cents := make([]int, count)
	g.table("prices", "date,id,close", func(w *bufio.Writer) {
		for _, day := range g.days {
			for s := range count {
				if lives(s, day) {
					cents[s] = max(cmp.Or(cents[s], 10_000)+g.IntN(2*step+1)-step, 2_000)
					fmt.Fprintf(w, "%s,S%05d,%d.%02d\n", day, s, cents[s]/100, cents[s]%100)
					g.prices++
				}
			}
		}
	})
}

func (g *generator) stocks(count int) {
	const quarter = 63
	g.closes(count, 150, func(int, date.Date) bool { return true })
	g.table("fundamentals", "date,id,shares_outstanding", func(w *bufio.Writer) {
		for i := 0; i < len(g.days); i += quarter {
			for s := range count {
				fmt.Fprintf(w, "%s,S%05d,%d\n", g.days[i], s, 2e10/(s+2)+g.IntN(1e6))
			}
		}
	})
	g.table("actions", "date,id,type,amount", func(w *bufio.Writer) {
		for s := range count {
			for i := 1 + s%quarter; s%10 < 7 && i < len(g.days); i += quarter {
				fmt.Fprintf(w, "%s,S%05d,dividend,0.%02d\n", g.days[i], s, 10+g.IntN(80))
			}
		}
	})
}

func (g *generator) bonds(count int) {
	issued, matures := make([]date.Date, count), make([]date.Date, count)
	g.table("securities", "id,company,country,sector,coupon_type,market_type,convertible,amount_outstanding,sp_rating,moodys_rating,"+
		"issuer_market_cap,impact_score,coupon,frequency,day_count,issue_date,maturity", func(w *bufio.Writer) {
		for s := range count {
			issued[s] = firstDay.AddDays(g.IntN(12*365) - 9*365)
			matures[s] = issued[s].AddMonths(12 * (12 + g.IntN(9)))
			fmt.Fprintf(w, "S%05d,C%d,US,corporate,fixed,global,false,%de6,A,Baa1,9e9,%d,%d.%d,2,%s,%s,%s\n", s, s%1500, 300+g.IntN(2000), g.IntN(100),
				1+g.IntN(6), 125*(1+g.IntN(7)), []string{"30/360", "ACT/ACT ICMA"}[s%2], issued[s], matures[s])
		}
	})
	g.closes(count, 20, func(s int, day date.Date) bool { return issued[s] <= day && day < matures[s] })
}

func (g *generator) time(b *testing.B, plan *rules.Plan) {
	out := b.TempDir()
	for b.Loop() {
		data, err := market.Load(g.dir, plan.Needs)
		if err == nil {
			_, err = backtest.Run(b.Context(), backtest.Job{Plan: plan, Data: data, Out: out, Options: interpreter.Options{Start: firstDay}})
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds()/int64(b.N*g.prices)), "ns/price")
}
