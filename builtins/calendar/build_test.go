package calendar

import "testing"

func BenchmarkBuild(b *testing.B) {
	for _, m := range markets {
		b.Run(m.name, func(b *testing.B) {
			for b.Loop() {
				m.build()
			}
		})
	}
}
