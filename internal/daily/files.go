// Package daily makes the files that an index publishes each evening, and the
// range checks that come before them.
package daily

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// The names of the files.
const (
	levelsFile   = "levels.csv"
	closeFile    = "holdings_close.csv"
	openFile     = "holdings_next_open.csv"
	actionsFile  = "coming_actions.csv"
	proFormaFile = "pro_forma.csv"
	noticeFile   = "notice.csv"
	eventsFile   = "events.csv"
)

var fileNames = []string{levelsFile, closeFile, openFile, actionsFile, proFormaFile, noticeFile, eventsFile}

// Files is one day's files, by name.
type Files map[string][]byte

// Evening is what the files are made of.
type Evening struct {
	Date    date.Date
	Levels  []interpreter.Level
	AtClose []interpreter.Portfolio
	// Index has done the day. Review is one that took effect.
	Index  *interpreter.Index
	Review *interpreter.Review
	// Data has the actions. It is nil for an index of indices, whose members have none.
	Data *market.Market
	// Events is the text of events.csv.
	Events []byte
}

// Files makes the files. A look ahead that fails must not hold up the day's
// level, so that gives a warning, and a file that does without.
func (e *Evening) Files() (files Files, warnings []string, err error) {
	opening, failure := e.Index.NextOpen()
	if failure != nil {
		warnings = append(warnings, fmt.Sprintf("the open after %s cannot be worked out yet, so its file has no adjustments: %v", e.Date, failure))
		if opening.Portfolios, err = e.Index.Portfolios(); err != nil {
			return nil, nil, err
		}
		opening.Provisional = true
	}
	reviews, failure := e.Index.Pending()
	if failure != nil {
		warnings = append(warnings, fmt.Sprintf("there are no pro-forma weights on %s: %v", e.Date, failure))
	}
	if e.Review != nil && e.Review.Selection == e.Date {
		reviews = append(reviews, *e.Review)
	}
	status := "final"
	if opening.Provisional {
		status = "provisional"
	}
	files = Files{
		levelsFile:  table(output.NewLevels, func(t output.Levels) { t.Add(e.Date, e.Levels) }),
		closeFile:   holdings(e.Date, e.AtClose),
		openFile:    withColumn(holdings(opening.Date, opening.Portfolios), "status", status),
		actionsFile: e.comingActions(&opening, reviews),
		eventsFile:  e.Events,
	}
	if len(reviews) > 0 {
		files[proFormaFile] = table(output.NewReviews, func(t output.Reviews) {
			for i := range reviews {
				t.Add(&reviews[i])
			}
		})
		files[noticeFile] = e.notice(reviews)
	}
	return files, warnings, nil
}

func table[T interface{ Flush() error }](start func(io.Writer) T, fill func(T)) []byte {
	var text bytes.Buffer
	t := start(&text)
	fill(t)
	_ = t.Flush() // A buffer takes everything.
	return text.Bytes()
}

func columns(names ...string) func(io.Writer) *output.CSV {
	return func(w io.Writer) *output.CSV { return output.NewCSV(w, names...) }
}

func holdings(day date.Date, portfolios []interpreter.Portfolio) []byte {
	return table(output.NewHoldings, func(t output.Holdings) { t.Add(day, portfolios) })
}

// withColumn adds a column that has the same word in every row.
func withColumn(csv []byte, name, word string) []byte {
	wider, cell, quoted := make([]byte, 0, len(csv)+len(csv)/4), name, false
	for line := range bytes.Lines(csv) {
		if quoted = quoted != (bytes.Count(line, []byte{'"'})%2 == 1); quoted {
			wider = append(wider, line...)
			continue
		}
		wider = append(append(append(append(wider, line[:len(line)-1]...), ','), cell...), '\n')
		cell = word
	}
	return wider
}

func heldIn(portfolios ...interpreter.Portfolio) (ids []market.ID) {
	for _, p := range portfolios {
		for _, h := range p.Holdings {
			ids = append(ids, h.ID)
		}
	}
	return ids
}

func membersOf(reviews ...interpreter.Review) (ids []market.ID) {
	for _, r := range reviews {
		for _, m := range r.Members {
			ids = append(ids, m.ID)
		}
	}
	return ids
}

// notice compares each review with what the index holds at the close.
func (e *Evening) notice(reviews []interpreter.Review) []byte {
	return table(columns("selection_date", "effective_date", "review", "id", "change"), func(t *output.CSV) {
		for _, r := range reviews {
			list := func(change string, ids, others []market.ID) {
				for _, id := range ids {
					if _, found := slices.BinarySearch(others, id); !found {
						t.Date(r.Selection).Date(r.Effective).Text(r.Name).Text(string(id)).Plain(change).EndRow()
					}
				}
			}
			held, selected := heldIn(e.AtClose[0]), membersOf(r)
			list("addition", selected, held)
			list("deletion", held, selected)
		}
	})
}

// comingActions lists what is known to be ahead for members, and for names about to join.
func (e *Evening) comingActions(opening *interpreter.Opening, reviews []interpreter.Review) []byte {
	var coming []*market.Action
	if e.Data != nil {
		ids := slices.Concat(heldIn(e.AtClose...), heldIn(opening.Portfolios...), membersOf(reviews...))
		slices.Sort(ids)
		for _, id := range slices.Compact(ids) {
			s, _ := e.Data.Lookup(id)
			for _, a := range e.Data.Actions(s) {
				if isComing(a, e.Date, opening.Date) {
					coming = append(coming, a)
				}
			}
		}
	}
	slices.SortStableFunc(coming, func(a, b *market.Action) int { return int(a.Date - b.Date) })
	header := columns("date", "id", "type", "announced", "new", "old", "rights", "amount", "price", "fraction", "other_id", "until", "recommended", "mandatory")
	return table(header, func(t *output.CSV) {
		for _, a := range coming {
			given := func(d decimal.Decimal) decimal.NullDecimal {
				return decimal.NullDecimal{Decimal: d, Valid: !d.IsZero()}
			}
			var other market.ID
			if a.Other != market.NoSecurity {
				other = e.Data.ID(a.Other)
			}
			t.Date(a.Date).Text(string(e.Data.ID(a.Security))).Plain(a.Kind.String()).Date(a.Announced).
				Optional(given(a.New)).Optional(given(a.Old)).Optional(given(a.Rights)).Optional(given(a.Amount)).Optional(a.Price).Optional(given(a.Fraction)).
				Text(string(other)).Date(a.Until).Plain(strconv.FormatBool(a.Recommended)).Plain(strconv.FormatBool(!a.Optional)).EndRow()
		}
	})
}

// isComing takes an action with no announcement as known from the evening before it.
func isComing(a *market.Action, today, next date.Date) bool {
	switch {
	case max(a.Date, a.Until) <= today, a.AdHoc && a.Date > today:
		return false
	case a.Announced.IsZero():
		return a.Date <= next
	}
	return a.Announced <= today
}

// KeepDecisionsOf takes over the files that say what the index did, which restating its levels leaves true.
func (f Files) KeepDecisionsOf(earlier Files) {
	for _, name := range []string{proFormaFile, noticeFile, eventsFile} {
		if delete(f, name); earlier[name] != nil {
			f[name] = earlier[name]
		}
	}
}

// KeepCloseOf takes over the files that stand when only the days to come are put right.
func (f Files) KeepCloseOf(earlier Files) {
	for _, name := range []string{levelsFile, closeFile, eventsFile} {
		f[name] = earlier[name]
	}
}
