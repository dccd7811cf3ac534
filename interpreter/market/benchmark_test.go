package market

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
	"testing/fstest"

	"github.com/rulebook/rulebook/builtins/date"
)

const benchSecurities, benchDays = 1000, 1000

// benchFolder makes a million prices. A sparse file has each security for a quarter of the days.
func benchFolder(shape string) (files fstest.MapFS, rows int) {
	random := rand.New(rand.NewPCG(1, 2))
	order := random.Perm(benchSecurities * benchDays)
	text := bytes.NewBufferString("date,id,close,volume\n")
	for i := range order {
		d, s := i/benchSecurities, i%benchSecurities
		switch shape {
		case "by id":
			d, s = i%benchDays, i/benchDays
		case "shuffled":
			d, s = order[i]/benchSecurities, order[i]%benchSecurities
		case "sparse":
			s = (s + 3*d) * 7919 % (4 * benchSecurities)
		}
		fmt.Fprintf(text, "%s,S%05d,%d.%02d,%d\n", day("2015-01-01").AddDays(d), s, 5+s%300, random.IntN(100), random.IntN(9e6))
	}
	if shape == "semicolons" {
		return fstest.MapFS{"prices.csv": {Data: bytes.ReplaceAll(text.Bytes(), []byte(","), []byte(";"))}}, len(order)
	}
	return fstest.MapFS{"prices.csv": {Data: text.Bytes()}}, len(order)
}

func BenchmarkLoad(b *testing.B) {
	for _, shape := range []string{"by date", "with volumes", "by id", "shuffled", "sparse", "semicolons"} {
		b.Run(shape, func(b *testing.B) {
			files, rows := benchFolder(shape)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := LoadFS(files, Needs{Volume: shape == "with volumes"}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/price")
		})
	}
}

func BenchmarkClose(b *testing.B) {
	files, rows := benchFolder("by date")
	m, err := LoadFS(files, Needs{})
	if err != nil {
		b.Fatal(err)
	}
	first, last := m.PriceRange()
	for b.Loop() {
		if found := countCloses(m, first, last); found != rows {
			b.Fatalf("found %d closes of %d", found, rows)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/price")
}

func countCloses(m *Market, first, last date.Date) (found int) {
	for d := first; d <= last; d++ {
		prices := m.Day(d)
		for s := range Security(m.Len()) {
			if price, ok := prices.Close(s); ok {
				found += price.Sign()
			}
		}
	}
	return found
}
