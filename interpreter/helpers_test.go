package interpreter_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
)

// outcome is a finished run.
type outcome struct {
	index  *interpreter.Index
	days   []interpreter.Day
	events []interpreter.Event
}

func attempt(t *testing.T, spec, data string) (*outcome, error) {
	t.Helper()
	plan, o := spectest.Plan(t, spec), &outcome{}
	var err error
	o.index, err = interpreter.New(plan, spectest.Market(t, plan, data), interpreter.Options{Listen: func(e interpreter.Event) { o.events = append(o.events, e) }})
	if err != nil {
		return nil, err
	}
	days, err := o.index.DaysLeft()
	for i := 0; i < len(days) && err == nil; i++ {
		var day interpreter.Day
		day, err = o.index.Step()
		o.days = append(o.days, day)
	}
	return o, err
}

// levels writes each day's levels to six decimals, the variants joined by slashes.
func (o *outcome) levels() string {
	var days []string
	for _, day := range o.days {
		var variants []string
		for _, l := range day.Levels {
			variants = append(variants, l.Value.Round(6).String()+map[bool]string{true: "!"}[l.Disrupted])
		}
		days = append(days, strings.Join(variants, "/"))
	}
	return strings.Join(days, " ")
}

// shares writes the first variant's shares after the last day, to three decimals.
func (o *outcome) shares() string {
	portfolios, _ := o.index.Portfolios()
	var held []string
	for _, h := range portfolios[0].Holdings {
		held = append(held, fmt.Sprintf("%s=%s", h.ID, h.Shares.Round(3)))
	}
	return strings.Join(held, " ")
}

func (o *outcome) notes() string {
	var notes []string
	for _, e := range o.events {
		notes = append(notes, fmt.Sprintf("%s %s: %s", e.ID, e.Kind, e.Note))
	}
	return strings.Join(notes, "\n")
}

// scenario is a spec and data with what must come of them. Empty expectations are not checked.
type scenario struct {
	name, spec, data            string
	levels, shares, note, fails string
}

func play(t *testing.T, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			o, err := attempt(t, s.spec, s.data)
			if err != nil || s.fails != "" {
				if err == nil || s.fails == "" || !strings.Contains(err.Error(), s.fails) {
					t.Fatalf("got the error %v, want %q", err, s.fails)
				}
				return
			}
			if s.levels != "" && o.levels() != s.levels {
				t.Errorf("levels %s, want %s", o.levels(), s.levels)
			}
			if s.shares != "" && o.shares() != s.shares {
				t.Errorf("shares %s, want %s", o.shares(), s.shares)
			}
			if !strings.Contains(o.notes(), s.note) {
				t.Errorf("no event says %q in:\n%s", s.note, o.notes())
			}
		})
	}
}

// closes writes rows of closes for the ids, one for each business day from 2024-01-02.
func closes(ids string, rows ...string) string {
	text := "\n-- closes --\ndate," + ids + "\n"
	for i, row := range rows {
		text += fmt.Sprintf("2024-01-%02d,%s\n", []int{2, 3, 4, 5, 8, 9, 10, 11, 12}[i], row)
	}
	return text
}

func table(name, columns string, rows ...string) string {
	return fmt.Sprintf("\n-- %s --\n%s\n%s\n", name, columns, strings.Join(rows, "\n"))
}

func block(header string, lines ...string) string {
	return fmt.Sprintf("\n%s {\n%s\n}\n", header, strings.Join(lines, "\n"))
}

func startingAt(level int) string {
	return block(`index "test"`, `currency = "USD"`, `calendar = "NYSE"`, `base_date = "2024-01-02"`, fmt.Sprint("base_level = ", level))
}

const (
	withDivisor = "\ncalculation { formula = \"divisor\" }\n"
	onlyAAndB   = "\nscreen \"ours\" { keep = \"id in ['A', 'B']\" }\n"
)
