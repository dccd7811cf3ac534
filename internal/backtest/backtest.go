// Package backtest runs an index over its history and writes the output folder.
package backtest

import (
	"context"
	"errors"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/quality"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Job is one run.
type Job struct {
	Plan    *rules.Plan
	Data    *market.Market
	Options interpreter.Options
	// Out is the output folder. With none, the run gives only its summary.
	Out           string
	DailyHoldings bool
	// Strict makes every warning an error.
	Strict bool
	// Version and Arguments are for the manifest.
	Version   string
	Arguments Arguments
	// Progress, if set, is told after each day how far the run is.
	Progress    func(done, days int)
	Attachments []Attachment
}

// Attachment follows a run and adds files of its own to the output.
type Attachment interface {
	Event(interpreter.Event)
	// Day is called after each whole day.
	Day(*interpreter.Index, interpreter.Day) error
	Write(*output.Folder, *Summary) error
}

// Inspector is an attachment that also looks at the index ahead of each day, and hears which events the log takes.
type Inspector interface {
	Before(index *interpreter.Index, today date.Date, isLast bool) error
	Logged(interpreter.Event)
}

// ReportFile would mislead if a later run left it beside other results, so that run removes it.
const ReportFile = "report.html"

// Run calculates the index. Unless it succeeds, it leaves the output folder as it was.
func Run(ctx context.Context, job Job) (*Summary, error) {
	if err := job.Data.Supplies(job.Plan.Needs); err != nil {
		return nil, err
	}
	findings := make(chan *quality.Report, 1)
	go func() {
		findings <- quality.Check(job.Data, job.Plan.Needs, job.Plan.Calendar, quality.Options{To: job.Options.To, Currency: job.Plan.Currency})
	}()
	r := &run{Job: job, summary: newSummary(&job)}
	if job.Out != "" {
		folder, err := output.NewFolder(job.Out)
		if err != nil {
			return nil, err
		}
		defer folder.Discard()
		if r.files, err = newFiles(folder); err != nil {
			return nil, err
		}
	}
	err := errors.Join(r.calculate(ctx), r.files.close())
	report := (<-findings).Against(&r.members)
	if stop := report.Err(job.Strict); stop != nil && ctx.Err() == nil {
		return nil, errors.Join(stop, err)
	} else if err != nil {
		return nil, err
	}
	if r.summary.conclude(report); job.Strict && len(r.summary.Warnings) > 0 {
		return nil, r.summary.strictError()
	}
	return r.summary, r.commit(ctx)
}

type run struct {
	Job
	summary *Summary
	files   *files
	members quality.Members
}

func (r *run) calculate(ctx context.Context) error {
	r.Options.Listen = r.hear
	index, err := interpreter.New(r.Plan, r.Data, r.Options)
	if err != nil {
		return err
	}
	days, err := index.DaysLeft()
	for i := 0; i < len(days) && err == nil; i++ {
		if err = errors.Join(ctx.Err(), r.day(index, days[i], i == len(days)-1)); r.Progress != nil {
			r.Progress(i+1, len(days))
		}
	}
	return err
}

func (r *run) hear(e interpreter.Event) {
	r.members.Hear(&e)
	// An attachment may have asked for verdicts, which the event log does not hold.
	logged := (e.Verdict == nil || e.Kind == interpreter.Warning || e.Kind == interpreter.Lacking) && r.summary.hear(&e)
	if logged {
		r.files.addEvent(&e)
	}
	for _, a := range r.Attachments {
		a.Event(e)
		if inspector, ok := a.(Inspector); ok && logged {
			inspector.Logged(e)
		}
	}
}

func (r *run) day(index *interpreter.Index, today date.Date, isLast bool) error {
	for _, a := range r.Attachments {
		if inspector, ok := a.(Inspector); ok {
			if err := inspector.Before(index, today, isLast); err != nil {
				return err
			}
		}
	}
	if isLast || r.DailyHoldings {
		if _, err := index.Close(); err != nil {
			return err
		}
		portfolios, err := index.Portfolios()
		if err != nil {
			return err
		}
		r.summary.Members = len(portfolios[0].Holdings)
		r.files.add(func(t *tables) { t.holdings.Add(today, portfolios) })
	}
	day, err := index.Step()
	if err != nil {
		return err
	}
	r.summary.add(day)
	r.files.addDay(day)
	for _, a := range r.Attachments {
		err = errors.Join(err, a.Day(index, day))
	}
	return err
}

func (r *run) commit(ctx context.Context) error {
	if r.files == nil {
		return nil
	}
	folder := r.files.folder
	var err error
	for _, a := range r.Attachments {
		err = errors.Join(err, a.Write(folder, r.summary))
	}
	if err = errors.Join(err, writeManifest(folder, &r.Job), ctx.Err()); err != nil {
		return err
	}
	if hasManifest(r.Out) {
		return folder.Commit(ReportFile)
	}
	return folder.Commit()
}
