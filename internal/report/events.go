package report

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter"
)

// The page holds the latest mostChunks × chunkSize events, and unpacks a chunk only when it is needed.
const (
	chunkSize  = 10_000
	mostChunks = 50
	// digitsShown is enough to follow an event, and events.csv has the rest.
	digitsShown = 8
)

// eventLog is rows of tab-separated text.
type eventLog struct {
	count   int
	dropped int
	rows    []byte
	chunks  []string
}

func (l *eventLog) add(e *interpreter.Event) {
	var rule, clause string
	if e.Rule != nil {
		rule, clause = e.Rule.Name, e.Rule.Clause
	}
	l.rows = e.Date.Append(l.rows)
	for _, cell := range [...]string{e.Variant, string(e.ID), string(e.Kind), rule, clause, string(e.Quantity)} {
		l.addText(cell)
	}
	for _, value := range [...]decimal.Decimal{e.Before, e.After} {
		if l.rows = append(l.rows, '\t'); e.Quantity != "" {
			l.addNumber(value)
		}
	}
	l.addText(e.Note)
	if l.rows, l.count = append(l.rows, '\n'), l.count+1; l.count%chunkSize == 0 {
		l.pack()
	}
}

func (l *eventLog) addText(text string) {
	l.rows = append(l.rows, '\t')
	for i := range len(text) {
		l.rows = append(l.rows, max(text[i], ' '))
	}
}

// addNumber cuts the decimals short once there are enough digits, and marks the cut. It keeps
// one decimal, so that the whole part is plainly all there.
func (l *eventLog) addNumber(d decimal.Decimal) {
	start := len(l.rows)
	l.rows = num.Append(l.rows, d)
	digits, pastPoint := 0, false
	for i, c := range l.rows[start:] {
		switch {
		case pastPoint && digits >= digitsShown && l.rows[start+i-1] != '.':
			l.rows = append(l.rows[:start+i], "…"...)
			return
		case c == '.':
			pastPoint = true
		case c > '0' || c == '0' && digits > 0:
			digits++
		}
	}
}

func (l *eventLog) pack() {
	if len(l.rows) == 0 {
		return
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // Neither the level nor a buffer can fail.
	_, _ = w.Write(l.rows)
	_ = w.Close()
	if l.rows, l.chunks = l.rows[:0], append(l.chunks, base64.StdEncoding.EncodeToString(packed.Bytes())); len(l.chunks) > mostChunks {
		l.chunks, l.dropped = l.chunks[1:], l.dropped+chunkSize
	}
}
