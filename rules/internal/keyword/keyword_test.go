package keyword_test

import (
	"strings"
	"testing"

	"github.com/rulebook/rulebook/rules/internal/keyword"
)

var keywords = keyword.New([]string{"Missiles", "Ground Systems", "RDT&E", "Launch Vehicle", "Battery", "Gas", "Département", "Aircraft", "Hatches"})

func TestFind(t *testing.T) {
	for text, want := range map[string]string{
		"one MISSILE, two missiles, a Missile":       "MISSILE|missiles",
		"a ground-\r\n  system":                      "ground- system",
		"launch\u00a0vehicles (rdt&e)":               "launch vehicles|rdt&e",
		"batteries, gases, a hatch":                  "batteries|gases|hatch",
		"the DÉPARTEMENT's anti-aircraft guns":       "DÉPARTEMENT|aircraft",
		"underground systems, missileer, RDT, a ga":  "",
		"on the ground. Systems fail. Launch":        "",
		"aircraft2 \xff launch, vehicle and gaskets": "",
	} {
		if got := strings.Join(keywords.Find(text, 10), "|"); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func BenchmarkAnnualReport(b *testing.B) {
	report := strings.Repeat("Management believes that the ground lease gives the company a measure of stability. ", 12500)
	b.SetBytes(int64(len(report)))
	for b.Loop() {
		keywords.Find(report, 1)
	}
}
