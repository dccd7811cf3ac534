package golden

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// Run runs the case and holds it to what it expects.
func (c *Case) Run(ctx context.Context, options Options) *Result {
	result := &Result{Name: c.Name, Place: placeOf(c.block.Header)}
	w := newWatcher(c.facts)
	out, err := c.scratchFolder()
	if err == nil {
		defer os.RemoveAll(out)
		err = c.calculate(ctx, options, w, out)
	}
	result.coverage, result.Failures = w.coverage, w.failures
	switch {
	case err != nil && c.err == nil:
		result.Failures = append(result.Failures, failureOf(err, result.Place))
	case err != nil && !strings.Contains(oneLine(err.Error()), oneLine(c.err.Text)):
		result.fail(c.err.Range, "The case expects an error with the words %q, and the run gave another.\n\n%v", c.err.Text, err)
	case err == nil && c.err != nil:
		result.fail(c.err.Range, "The case expects an error with the words %q, and the run gave none.", c.err.Text)
	case len(w.facts) > 0:
		result.fail(w.facts[0].NameRange, "The run never reached %s; %s.", w.facts[0].day, w.extent())
	case len(c.goldens) > 0:
		c.holdToGoldens(result, w, out, options.Update && len(result.Failures) == 0)
	}
	result.Passed = len(result.Failures) == 0
	return result
}

// scratchFolder makes a folder for the run's files, if the case compares any.
func (c *Case) scratchFolder() (string, error) {
	if len(c.goldens) == 0 {
		return "", nil
	}
	return os.MkdirTemp("", "rulebook-test-")
}

func (c *Case) calculate(ctx context.Context, options Options, w *watcher, out string) error {
	if options.Load == nil {
		options.Load = rules.Load
	}
	plan, err := options.Load(c.Spec, rules.Options{Set: c.set})
	if err != nil {
		return err
	}
	w.coverage.addRules(plan)
	data, err := c.market(plan)
	if err != nil {
		return err
	}
	_, err = backtest.Run(ctx, backtest.Job{Plan: plan, Data: data, Options: c.options, Out: out, Attachments: []backtest.Attachment{w}})
	return err
}

func (c *Case) market(plan *rules.Plan) (*market.Market, error) {
	if c.folder != "" {
		return market.Load(c.folder, plan.Needs)
	}
	tables, err := unfold(c.tables, plan.Calendar)
	if c.sample {
		tables, err = sample.Tables(sample.Options{Start: c.options.Start, To: c.options.To}, plan)
	}
	if err != nil {
		return nil, err
	}
	return market.Build(plan.Needs, tables...)
}

func (r *Result) fail(at dsl.Range, format string, args ...any) {
	r.Failures = append(r.Failures, Failure{Place: placeOf(at), Message: fmt.Sprintf(format, args...)})
}

// failureOf places an error where it says that it is, or else at a fallback.
func failureOf(err error, fallback Place) Failure {
	failure := Failure{Place: fallback, Message: err.Error()}
	var all dsl.Diagnostics
	var first *dsl.Diagnostic
	if errors.As(err, &all) {
		first = all[0]
	} else if !errors.As(err, &first) {
		return failure
	}
	if first.Range.Source != nil {
		failure.Place = placeOf(first.Range)
	}
	return failure
}

func unreadable(file string, err error) *Result {
	place := Place{File: file}
	return &Result{Place: place, Failures: []Failure{failureOf(err, place)}}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
