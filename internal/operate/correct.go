package operate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
)

// CorrectOptions say how to correct.
type CorrectOptions struct {
	// Discovered is the day that errors' ages count to. The zero date is the first business day that is not closed.
	Discovered date.Date
	// Choice is the policy for errors that the spec leaves to the operator.
	Choice ledger.Kind
	// Reason, if given, has the corrections recorded. Without it nothing changes.
	Reason string
	// Out, if given, is the folder for the files of the revised days.
	Out string
}

// Corrected is what correcting did, or would do.
type Corrected struct {
	Index       string       `json:"index"`
	Discovered  date.Date    `json:"discovered"`
	Corrections []Correction `json:"corrections"`
	Applied     bool         `json:"applied"`
}

// Correction is the changed inputs that come under one policy.
type Correction struct {
	Changes Changes     `json:"changes"`
	Policy  ledger.Kind `json:"policy"`
	// Rule is the spec's. Chosen says that it left the policy to the operator.
	Rule   string `json:"rule,omitempty"`
	Clause string `json:"clause,omitempty"`
	Chosen bool   `json:"chosen"`
	// First is the first day that is altered, and Age the business days from it to the discovery.
	First date.Date `json:"first_day,omitzero"`
	Age   int       `json:"age"`
	// Levels are restated under a policy that restates. Under any other they are what would have been right.
	Levels []LevelChange `json:"levels"`
}

// Correct finds the inputs that have changed and applies the spec's policy to each, all or none.
func (j *Job) Correct(ctx context.Context, options CorrectOptions) (*Corrected, error) {
	head, err := started(j.Ledger, j.Plan.ID)
	if err != nil {
		return nil, err
	}
	c := &corrector{CorrectOptions: options}
	if c.Choice = cmp.Or(c.Choice, Ask); c.Discovered.IsZero() {
		if c.Discovered, err = j.Plan.Calendar.Add(head.Last, 1); err != nil {
			return nil, err
		}
	} else if c.Discovered < head.Last {
		return nil, fmt.Errorf("an error cannot be found on %s, since the index is closed up to %s; give that day or a later one", c.Discovered, head.Last)
	}
	if err := j.checkQuality(head.Last); err != nil {
		return nil, err
	}
	if c.survey, err = j.survey(ctx, head); err != nil {
		return nil, err
	}
	report := &Corrected{Index: j.Plan.ID, Discovered: c.Discovered, Corrections: []Correction{}}
	before, groups := c.recorded, c.groups()
	for i, d := range groups {
		after := c.now
		if i < len(groups)-1 {
			after = c.between(before, d)
		}
		correction, err := c.correct(ctx, d, before, after, len(groups) == 1)
		if err != nil {
			return nil, err
		}
		before, report.Corrections = after, append(report.Corrections, correction)
	}
	if err := c.checkChoice(report.Corrections); err != nil || c.Reason == "" || len(groups) == 0 {
		return report, err
	}
	report.Applied = true
	return report, c.apply()
}

type corrector struct {
	*survey
	CorrectOptions
	additions []ledger.Addition
}

// between returns the basis once one group of several is taken in.
func (c *corrector) between(before *basis, d *difference) *basis {
	next := basis{spec: before.spec, plan: before.plan, inputs: before.inputs.With(d.parts)}
	if d.spec {
		next.spec, next.plan = c.now.spec, c.now.plan
	}
	return c.record.rebuilt(next)
}

// correct adds one group's entry to the record in memory.
func (c *corrector) correct(ctx context.Context, d *difference, before, after *basis, surveyed bool) (correction Correction, err error) {
	correction = Correction{Changes: d.changes(), Policy: ledger.Note, First: c.altered, Levels: []LevelChange{}}
	if !surveyed {
		if correction.First, err = c.record.firstAltered(ctx, before, after, d.since); err != nil {
			return correction, err
		}
	}
	a := c.note(d, after)
	a.Reason, a.Discovered = c.Reason, c.Discovered
	if !correction.First.IsZero() {
		c.choose(d, &correction)
		a.Kind, a.Rule, a.First, a.RecalculatedFrom = correction.Policy, correction.Rule, correction.First, correction.First
		switch a.Kind {
		case ledger.Restate, ledger.FixForward:
			a.RecalculatedFrom = c.record.soundStart(a.First)
		case Ask:
			a.Kind = ledger.Leave
		}
		if err := c.revise(ctx, &a, after, &correction); err != nil {
			return correction, fmt.Errorf("the days from %s cannot be calculated on the changed inputs:\n\n%w", a.First, err)
		}
	}
	c.record.add(a)
	c.additions = append(c.additions, a)
	return correction, nil
}

// revise gives the entry the days that change, and the correction their levels.
func (c *corrector) revise(ctx context.Context, a *ledger.Addition, after *basis, correction *Correction) error {
	from, _ := c.record.find(a.First)
	var days []ledger.Day
	v := &revision{c.record, a.Entry, after, correction.Changes.Repriced, c.Reason != ""}
	err := v.each(ctx, func(r *result) error {
		if at, found := c.record.find(r.Date); !found || !agree(r.Day, c.record.days[at]) {
			day, err := r.keep(c.record.blobs)
			if a.Days = append(a.Days, day); err != nil {
				return err
			}
		}
		days = append(days, r.Day)
		return nil
	})
	switch {
	case err != nil:
	case a.Kind == ledger.Restate:
		for _, old := range c.record.days[from:] {
			if !slices.ContainsFunc(days, func(day ledger.Day) bool { return day.Date == old.Date }) {
				a.Days = append(a.Days, ledger.Day{Date: old.Date})
			}
		}
	case a.Kind != ledger.RestateLevels:
		days, v.RecalculatedFrom, v.publishing = nil, c.record.soundStart(a.First), false
		err = v.recalculate(ctx, func(r *result) error {
			days = append(days, r.Day)
			return nil
		})
	}
	correction.Levels = levelChanges(c.record.days[from:], days)
	return err
}

func (c *corrector) apply() error {
	saved, err := c.record.stateBefore(date.Max)
	if err != nil {
		return err
	}
	if _, err := c.now.start(saved, c.head.Last, false); err != nil {
		return fmt.Errorf("the index could not go on after this correction, which only restating can put right: %w", err)
	}
	if err = c.Ledger.Add(c.record.blobs, c.additions...); errors.Is(err, ledger.ErrOvertaken) {
		return fmt.Errorf("%w; nothing is corrected, so look at the correction again", err)
	}
	for i := 0; i < len(c.additions) && err == nil; i++ {
		err = c.publishFiles(ledger.Standing(c.additions[i].Days), c.Out)
	}
	return err
}
