package live

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
)

// writer writes levels as CSV, or as a JSON object a line.
type writer struct {
	buffer *bufio.Writer
	table  *output.CSV
	json   *json.Encoder
	err    error
}

type row struct {
	Time    string `json:"time"`
	Variant string `json:"variant"`
	Level   string `json:"level"`
	Status  string `json:"status"`
}

func newWriter(w io.Writer, asJSON bool) *writer {
	out := &writer{buffer: bufio.NewWriter(w)}
	if asJSON {
		out.json = json.NewEncoder(out.buffer)
	} else {
		out.table = output.NewCSV(out.buffer, "time", "variant", "level", "status")
	}
	return out
}

func (w *writer) add(at time.Time, levels []interpreter.Level, provisional bool) {
	r := row{Time: at.Format(time.RFC3339), Status: "indicative"}
	if provisional {
		r.Status = "provisional"
	}
	for _, l := range levels {
		if r.Variant, r.Level = l.Variant, l.String(); w.json != nil {
			w.err = cmp.Or(w.err, w.json.Encode(r))
		} else {
			w.table.Plain(r.Time).Text(r.Variant).Plain(r.Level).Plain(r.Status).EndRow()
		}
	}
}

func (w *writer) flush() error {
	if w.table != nil {
		w.err = w.table.Flush()
	}
	return cmp.Or(w.err, w.buffer.Flush())
}

// Counts is what became of the ticks.
type Counts struct {
	Date date.Date
	// Levels counts the times for which levels were written; Failed, those for which none could be calculated.
	Used, Levels, Failed                     int
	Bad, Late, Unknown, OtherDay, AfterHours Skipped

	line int
}

// Skipped counts ticks of one kind, and says where the first was and why.
type Skipped struct {
	Count, Line int
	Why         string
}

func (c *Counts) skip(kind *Skipped, why string) {
	if kind.Count++; kind.Count == 1 {
		kind.Line, kind.Why = c.line, why
	}
}

// WriteText writes a line of totals, and one for each kind of tick that was skipped.
func (c *Counts) WriteText(w io.Writer) error {
	_, err := fmt.Fprintf(w, "%s: used %s, and wrote levels %s.\n", c.Date, output.Count(c.Used, "tick"), output.Count(c.Levels, "time"))
	for _, kind := range []struct {
		name string
		Skipped
	}{{"bad", c.Bad}, {"late", c.Late}, {"unknown", c.Unknown}, {"other-day", c.OtherDay}, {"after-hours", c.AfterHours}} {
		if kind.Count > 0 && err == nil {
			_, err = fmt.Fprintf(w, "Skipped %s, first on line %d: %s.\n", output.Count(kind.Count, kind.name+" tick"), kind.Line, kind.Why)
		}
	}
	return err
}

// Err returns an error if there were ticks, and none could be used, or if a level is missing.
func (c *Counts) Err() error {
	switch {
	case c.Failed > 0:
		return fmt.Errorf("the levels could not be calculated %s", output.Count(c.Failed, "time"))
	case c.Used > 0:
	case c.OtherDay.Count > 0:
		return fmt.Errorf("no tick could be used for %s; for another day's ticks, give --date", c.Date)
	case c.Bad.Count+c.Unknown.Count+c.AfterHours.Count > 0:
		return fmt.Errorf("no tick could be used for %s; each line needs a time within the spec's hours, an id and a price", c.Date)
	}
	return nil
}
