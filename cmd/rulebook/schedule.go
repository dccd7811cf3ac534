package main

import (
	"cmp"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/describe"
	"github.com/rulebook/rulebook/rules"
)

func init() { commands = append(commands, newScheduleCommand) }

type reviewSchedule struct {
	Index   string            `json:"index"`
	From    date.Date         `json:"from"`
	To      date.Date         `json:"to"`
	Reviews []describe.Review `json:"reviews"`
}

func newScheduleCommand() *cobra.Command {
	var from, to date.Date
	var f format
	command := &cobra.Command{
		Use:     "schedule SPEC [--from DATE] [--to DATE]",
		GroupID: designGroup,
		Short:   "List the days of the reviews that take effect in a period",
		Example: `  rulebook schedule specs/jbri.hcl
  rulebook schedule specs/jbri.hcl --from 2026-01-01 --to 2027-12-31`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeSpecs,
		RunE: func(command *cobra.Command, paths []string) error {
			if !to.IsZero() && to < from {
				return usagef("--to is before --from")
			}
			plan, err := rules.Load(paths[0], rules.Options{})
			if err != nil {
				return err
			}
			schedule, err := scheduleOf(plan, from, to)
			if err != nil {
				return err
			}
			return f.print(command, schedule)
		},
	}
	addDateFlag(command, &from, "from", "the period's first day (default: today, or with --to the base date)")
	addDateFlag(command, &to, "to", "the period's last day (default: a year on)")
	addFormatFlag(command, &f)
	return command
}

func scheduleOf(plan *rules.Plan, from, to date.Date) (*reviewSchedule, error) {
	if from.IsZero() && to.IsZero() {
		from = max(date.New(time.Now().Date()), plan.BaseDate)
	}
	_, last := plan.Calendar.Range()
	s := &reviewSchedule{Index: plan.ID, From: cmp.Or(from, plan.BaseDate), Reviews: []describe.Review{}}
	s.To = cmp.Or(to, max(s.From, min(s.From.AddMonths(12), last)))
	if _, err := plan.Calendar.Count(s.From, s.To); err != nil {
		return nil, err
	}
	occurrences, err := plan.Schedule(s.From, s.To)
	for i := 0; i < len(occurrences) && err == nil; i++ {
		o := occurrences[i]
		r := describe.Review{Review: o.Review.Name, Selection: o.Selection, Weighting: o.Weighting, Fixing: o.Fixing, Effective: o.Effective,
			Conditional: o.Review.When.IsSet()}
		if o.Review.PhaseDays > 0 {
			r.PhasedUntil, err = plan.Calendar.Add(o.Effective, o.Review.PhaseDays-1)
		}
		s.Reviews = append(s.Reviews, r)
	}
	return s, err
}

func (s *reviewSchedule) WriteText(w io.Writer) error {
	if len(s.Reviews) == 0 {
		_, err := fmt.Fprintf(w, "No review takes effect from %s to %s.\n", s.From, s.To)
		return err
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "review\tselection\tweighting\tfixing\teffective")
	for _, r := range s.Reviews {
		effective := r.Effective.String()
		if !r.PhasedUntil.IsZero() {
			effective += " to " + r.PhasedUntil.String()
		}
		if r.Conditional {
			effective += ", if triggered"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", r.Review, r.Selection, r.Weighting, r.Fixing, effective)
	}
	return table.Flush()
}
