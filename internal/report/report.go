// Package report follows a run and writes it up as one HTML page, which needs
// no other file and no network. The same run gives the same bytes.
package report

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Report is a run as far as it has got.
type Report struct {
	plan      *rules.Plan
	data      *market.Market
	arguments backtest.Arguments
	version   string
	// fields are those to show weights by, and by names the ones that were asked for.
	fields []market.Field
	by     []string

	history  *history.History
	recorder funnel.Recorder
	reviews  []review
	log      eventLog
}

var _ backtest.Inspector = (*Report)(nil)

// Attach makes a job write a report. Its data must have been loaded with [Needs] of the same fields.
func Attach(job *backtest.Job, by []string) (*Report, error) {
	fields, err := fieldsOf(job.Plan, job.Data, by)
	if err != nil {
		return nil, err
	}
	r := &Report{plan: job.Plan, data: job.Data, arguments: job.Arguments, version: job.Version, fields: fields, by: by, history: history.New(job.Plan)}
	job.Options.Verdicts, job.Attachments = true, append(job.Attachments, r)
	return r, nil
}

// Event takes in an event.
func (r *Report) Event(e interpreter.Event) { r.recorder.Event(e) }

// Logged takes in an event of the log.
func (r *Report) Logged(e interpreter.Event) { r.log.add(&e) }

// Before looks at the index ahead of a day.
func (r *Report) Before(index *interpreter.Index, today date.Date, isLast bool) error {
	return r.history.Before(index, today, isLast)
}

// Day takes in a whole day.
func (r *Report) Day(index *interpreter.Index, day interpreter.Day) error {
	err := r.history.After(index, day)
	if day.Review != nil {
		r.reviews = append(r.reviews, r.newReview(day.Review, r.recorder.Conclude(day.Review)))
	}
	return err
}

// Write adds the page to a run's output.
func (r *Report) Write(folder *output.Folder, summary *backtest.Summary) error {
	var text bytes.Buffer
	if err := pageTemplate().Execute(&text, r.page(summary)); err != nil {
		return err
	}
	summary.Report = folder.Path(backtest.ReportFile)
	return folder.WriteFile(backtest.ReportFile, text.Bytes())
}

// WriteAlone puts the page in the current folder, for a run that has no output.
// It replaces an earlier report, and no other file.
func (r *Report) WriteAlone(summary *backtest.Summary) error {
	if earlier, err := os.ReadFile(backtest.ReportFile); !errors.Is(err, os.ErrNotExist) && !bytes.Contains(earlier, []byte(`<meta name="generator" content="rulebook `)) {
		return fmt.Errorf("there is a %s here that rulebook did not write; move it, or give --out DIR", backtest.ReportFile)
	}
	folder, err := output.NewFolder(".")
	if err != nil {
		return err
	}
	defer folder.Discard()
	if err := r.Write(folder, summary); err != nil {
		return err
	}
	return folder.Commit()
}
