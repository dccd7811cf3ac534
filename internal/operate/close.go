package operate

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/interpreter"
)

// daysPerEntry bounds what catching up holds in memory, and what a crash makes it do again.
const daysPerEntry = 64

// CloseOptions say what to close.
type CloseOptions struct {
	// To is the last day. The zero date is the last in the data.
	To date.Date
	// Accept, if given, is why the range checks' findings do not stop the close.
	Accept string
	// Out, if given, is the folder for the daily files.
	Out string
}

// Closed is what a close did.
type Closed struct {
	Index string `json:"index"`
	// Days counts those that this close added.
	Days   int            `json:"days_closed"`
	Date   date.Date      `json:"date"`
	Levels []ledger.Level `json:"levels"`
	// Noted counts changed inputs that altered no closed day.
	Noted    int       `json:"changes_noted"`
	Accepted []Finding `json:"accepted"`
	// Warnings are the last day's.
	Warnings []string `json:"warnings"`
	Files    string   `json:"files,omitempty"`
}

// Finding is what a range check found.
type Finding struct {
	Date date.Date `json:"date"`
	Text string    `json:"finding"`
}

func (f Finding) String() string { return f.Date.String() + ": " + f.Text }

// Stopped says that range checks have held a day up. The days before it are closed.
type Stopped struct {
	Index    string
	Date     date.Date
	Findings []string
}

func (s *Stopped) Error() string {
	doc := document.New("")
	doc.Paragraphf("range checks stop the close of %s on %s", s.Index, s.Date)
	doc.List(firstFew(s.Findings, 20)...)
	doc.Paragraphf(`Any days before it are closed. Correct the data, or close again with --accept "reason".`)
	return textOf(doc)
}

// Close closes each business day that the ledger lacks. Where a day fails, those before it stay closed.
func (j *Job) Close(ctx context.Context, options CloseOptions) (*Closed, error) {
	_, lastPrice := j.Data.PriceRange()
	c := &closer{Job: j, CloseOptions: options, report: &Closed{Index: j.Plan.ID, Accepted: []Finding{}, Warnings: []string{}}}
	c.To = cmp.Or(c.To, lastPrice)
	err := ledger.ErrOvertaken
	for errors.Is(err, ledger.ErrOvertaken) {
		err = c.attempt(ctx)
	}
	if err != nil {
		return nil, err
	}
	last, err := standingBy(j.Ledger, c.head, c.To)
	if err != nil {
		return nil, err
	}
	if c.report.Date, c.report.Levels = last.Date, last.Levels; c.Out != "" {
		// Even if the day was closed before, since that close may have died ahead of its files.
		c.report.Files, err = writeFiles(j.Ledger, j.Plan.ID, last, c.Out)
	}
	return c.report, err
}

type closer struct {
	*Job
	CloseOptions
	report *Closed
	head   ledger.Entry
	spec   *spec
	// The days that wait to be written.
	days  []ledger.Day
	blobs ledger.Blobs
}

func (c *closer) attempt(ctx context.Context) (err error) {
	c.days, c.blobs = nil, ledger.Blobs{}
	if c.head, err = c.Ledger.Head(c.Plan.ID); err != nil {
		return err
	}
	s, err := c.agreed(ctx, c.head)
	if err != nil {
		return err
	}
	if c.spec = s.now.spec; s.whole != nil {
		note := s.note(s.whole, s.now)
		if err := c.Ledger.Add(s.record.blobs, note); err != nil {
			return err
		}
		c.head, c.report.Noted = note.Entry, c.report.Noted+s.whole.count
	}
	if c.head.Number > 0 && c.To <= c.head.Last {
		return nil
	}
	running, err := c.resume(s.now)
	if err != nil {
		return err
	}
	days, err := running.index.DaysLeft()
	if err == nil {
		err = c.checkData(days)
	}
	for i := 0; i < len(days) && err == nil; i++ {
		if err = cmp.Or(c.closeDay(running), ctx.Err()); err == nil && len(c.days) == daysPerEntry {
			err = c.write()
		}
		c.progress(i+1, len(days))
	}
	return cmp.Or(c.write(), err)
}

func (c *closer) resume(now *basis) (*calculator, error) {
	var last ledger.Day
	var saved interpreter.State
	if c.head.Number > 0 {
		var err error
		if last, err = standingBy(c.Ledger, c.head, c.head.Last); err != nil {
			return nil, err
		}
		if saved, err = c.Ledger.Content(last.State, nil); err != nil {
			return nil, err
		}
	}
	running, err := now.start(saved, c.To, true)
	if err != nil {
		return nil, err
	}
	return running, running.follow(last.Levels)
}

// checkData refuses what no acceptance makes right: days that have not happened, and data that a run refuses.
func (c *closer) checkData(days []date.Date) error {
	_, lastPrice := c.Data.PriceRange()
	for _, day := range days {
		if day > lastPrice && !c.Data.MarketDisrupted(day) {
			return fmt.Errorf("%s cannot be closed, since the prices end on %s; add its prices, or list the day in the disruptions table with no id", day, lastPrice)
		}
	}
	return c.checkQuality(c.To)
}

func (c *closer) closeDay(running *calculator) error {
	r, err := running.publish()
	if err != nil {
		return err
	}
	if len(r.Findings) > 0 && c.Accept == "" {
		return &Stopped{c.Plan.ID, r.Date, r.Findings}
	}
	day, err := r.keep(c.blobs)
	if err == nil {
		c.days, c.report.Warnings = append(c.days, day), append([]string{}, r.warnings...)
	}
	return err
}

// write adds the waiting days, with the inputs that are dated since the last entry.
func (c *closer) write() error {
	days, blobs := c.days, c.blobs
	if c.days, c.blobs = nil, (ledger.Blobs{}); len(days) == 0 {
		return nil
	}
	last := days[len(days)-1].Date
	a := ledger.Addition{Days: days, Entry: ledger.Entry{Index: c.Plan.ID, Number: c.head.Number + 1, Kind: ledger.Close, First: days[0].Date, Last: last,
		Spec: putJSON(blobs, c.spec), Inputs: c.Data.inputs(c.Plan.Needs, last).Sum(), Program: c.Program}}
	a.Parts = c.Data.keep(c.Plan.Needs, blobs, func(part ledger.Part) bool {
		return part.Date <= last && (part.Date > c.head.Last || c.head.Number == 0)
	})
	accepted := findingsOf(days)
	if len(accepted) > 0 {
		a.Reason = c.Accept
	}
	if err := c.Ledger.Add(blobs, a); err != nil {
		return err
	}
	c.head, c.report.Days, c.report.Accepted = a.Entry, c.report.Days+len(days), append(c.report.Accepted, accepted...)
	return c.publishFiles(days, c.Out)
}

func findingsOf(days []ledger.Day) (findings []Finding) {
	for _, day := range days {
		for _, text := range day.Findings {
			findings = append(findings, Finding{day.Date, text})
		}
	}
	return findings
}
