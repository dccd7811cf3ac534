package operate

import (
	"bytes"
	"errors"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/daily"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// basis is a spec and inputs that days are calculated from.
type basis struct {
	spec   *spec
	plan   *rules.Plan
	inputs ledger.Inputs
	// data may have to rebuild the market from the ledger, so it is asked only when needed.
	data func() (*market.Market, error)
}

// calculator takes the interpreter through days, and gives them in the ledger's form.
type calculator struct {
	index *interpreter.Index
	plan  *rules.Plan
	data  *market.Market
	// The day's events and the last levels are kept only for publishing.
	events   []interpreter.Event
	previous map[string]decimal.Decimal
}

// result is a calculated day. Only one that is to be published has files, findings and warnings.
type result struct {
	ledger.Day
	state, atClose interpreter.State
	files          daily.Files
	warnings       []string
}

// start resumes from a state, or begins at the base date with none.
func (b *basis) start(saved interpreter.State, to date.Date, publishing bool) (*calculator, error) {
	data, err := b.data()
	if err != nil {
		return nil, err
	}
	c := &calculator{plan: b.plan, data: data, previous: map[string]decimal.Decimal{}}
	options := interpreter.Options{Start: b.spec.Start, BaseLevel: b.spec.BaseLevel, To: to}
	if publishing {
		options.Listen = func(e interpreter.Event) { c.events = append(c.events, e) }
	}
	if saved == nil {
		c.index, err = interpreter.New(b.plan, data, options)
	} else {
		c.index, err = interpreter.Resume(b.plan, data, saved, options)
	}
	return c, err
}

// step calculates the next day's levels and states.
func (c *calculator) step() (*result, interpreter.Day, error) {
	if _, err := c.index.Close(); err != nil {
		return nil, interpreter.Day{}, err
	}
	atClose, err := c.index.SaveClose()
	if err != nil {
		return nil, interpreter.Day{}, err
	}
	day, err := c.index.Step()
	if err != nil {
		return nil, day, err
	}
	r, err := c.result(day.Levels, atClose)
	return r, day, err
}

func (c *calculator) result(levels []interpreter.Level, atClose interpreter.State) (*result, error) {
	state, err := c.index.Save()
	r := &result{Day: ledger.Day{Date: c.index.Date(), State: ledger.Sum(state), AtClose: ledger.Sum(atClose)}, state: state, atClose: atClose}
	for _, l := range levels {
		published := ledger.Level{Variant: l.Variant, Level: l.String(), Unrounded: l.Value.String(), Status: output.Status(l)}
		if l.Divisor.Valid {
			published.Divisor = l.Divisor.Decimal.String()
		}
		r.Levels = append(r.Levels, published)
	}
	return r, err
}

// publish is step with the range checks and the files.
func (c *calculator) publish() (*result, error) {
	checks := daily.Checks{Plan: c.plan, Data: c.data, Previous: c.previous}
	c.events = c.events[:0]
	// The index keeps its first error, which step returns.
	if c.index.Open() == nil && !c.index.Date().IsZero() {
		checks.AtOpen, _ = c.index.Portfolios()
	}
	if _, err := c.index.Close(); err == nil {
		checks.AtClose, _ = c.index.Portfolios()
	}
	r, day, err := c.step()
	if err != nil {
		return nil, err
	}
	var log bytes.Buffer
	events := output.NewEvents(&log)
	for i := range c.events {
		e := &c.events[i]
		if events.Add(e); daily.IsCarried(e) {
			checks.Carried = append(checks.Carried, e.ID)
		} else if e.Kind == interpreter.Warning {
			r.warnings = append(r.warnings, warningText(e))
		}
	}
	checks.Day = day
	r.Findings = checks.Findings()
	if err := errors.Join(events.Flush(), c.follow(r.Levels)); err != nil {
		return nil, err
	}
	return r, c.addFiles(r, daily.Evening{Levels: day.Levels, AtClose: checks.AtClose, Review: day.Review, Events: log.Bytes()})
}

func warningText(e *interpreter.Event) string {
	if e.ID == "" {
		return e.Note
	}
	return string(e.ID) + ": " + e.Note
}

// follow sets the levels that the next day's are checked against.
func (c *calculator) follow(levels []ledger.Level) (err error) {
	for i := 0; i < len(levels) && err == nil; i++ {
		c.previous[levels[i].Variant], err = num.Parse(levels[i].Unrounded)
	}
	return err
}

func (c *calculator) addFiles(r *result, evening daily.Evening) error {
	if evening.Date, evening.Index = r.Date, c.index; len(c.plan.Components) == 0 {
		evening.Data = c.data
	}
	files, warnings, err := evening.Files()
	r.files, r.warnings = files, append(r.warnings, warnings...)
	return err
}

// keep puts the day's contents among the blobs.
func (r *result) keep(blobs ledger.Blobs) (ledger.Day, error) {
	archive, err := r.files.Archive()
	blobs.Put(r.state)
	blobs.Put(r.atClose)
	r.Files = blobs.Put(archive)
	return r.Day, err
}
