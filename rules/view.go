package rules

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// View is the data of one day, with the rules in force on it. Once a method
// has failed, every later one fails with the same error.
type View struct {
	*Env
	edition                  *Edition
	holdings                 Holdings
	day, priceDay, effective date.Date

	// rule is the one being applied, for errors.
	rule           *Rule
	steps          int
	err            error
	quiet          bool
	warnedOfWindow bool
	eligible       map[date.Date][]market.Security
}

// AtClose returns the view after a day's close, for a review that takes effect
// on the given day.
func (e *Env) AtClose(day, effective date.Date, holdings Holdings) *View {
	return &View{Env: e, edition: e.plan.On(day), holdings: holdings, day: day, priceDay: day, effective: effective}
}

// AtOpen returns the view before a day's trading, which has the closes of the business day before.
func (e *Env) AtOpen(day, previous date.Date, holdings Holdings) *View {
	v := e.AtClose(day, day, holdings)
	v.priceDay = previous
	return v
}

// Quietly returns a copy of the view whose verdicts nobody hears, and whose faults stay its own.
func (v *View) Quietly() *View {
	quiet := *v
	quiet.quiet = true
	return &quiet
}

// Err returns the first fault that the view has met, for the methods that return none.
func (v *View) Err() error { return v.err }

func (v *View) frame(rule *Rule, among *crowd) *frame {
	if v.rule = rule; among == nil {
		among = &crowd{}
	}
	return &frame{view: v, day: v.day, priceDay: v.priceDay, crowd: among}
}

// turnTo readies a frame for a security, with a trace if it is to be explained.
func (f *frame) turnTo(s market.Security) *frame {
	f.security, f.trace, f.view.steps = s, nil, 0
	if !f.view.quiet && f.view.explains(s) {
		f.trace = &Reading{}
	}
	return f
}

func (f *frame) evidence() []*Reading {
	if f.trace == nil {
		return nil
	}
	return f.trace.Parts
}

func (v *View) tell(verdict Verdict) {
	if !v.quiet && v.err == nil {
		v.Env.tell(verdict)
	}
}

// lacking reports that the frame's security has no value for a rule.
func (f *frame) lacking(rule *Rule, why value) Verdict {
	return Verdict{Rule: rule, Security: f.security, Outcome: Lacking, Note: why.text, Evidence: f.evidence()}
}

// fail records the first fault, placed at the rule in hand.
func (v *View) fail(err error) {
	if v.err != nil {
		return
	}
	problem := new(dsl.Diagnostic)
	if !errors.As(err, &problem) {
		if v.err = err; v.rule == nil {
			return
		}
		problem = &dsl.Diagnostic{Summary: "Rule cannot be applied", Detail: err.Error()}
	}
	if problem.Rule == "" && v.rule != nil {
		placed := v.rule.Block.Problem(problem.Range, problem.Summary, problem.Detail, problem.Remedy)
		placed.Clause, placed.Occasion = v.rule.Clause, "on the data of "+v.day.String()
		problem = placed
	}
	v.err = problem
}

func (v *View) refuse(rule *Rule, at dsl.Range, summary, detail, remedy string) {
	v.rule = rule
	v.fail(&dsl.Diagnostic{Summary: summary, Detail: detail, Remedy: remedy, Range: at})
}

// required evaluates an expression that has no security to leave out if it is missing.
func (v *View) required(f *frame, n *node) value {
	result := n.eval(f)
	if result.missing {
		subject := ""
		if f.series == nil {
			subject = " for " + string(v.market.ID(f.security))
		}
		v.refuse(v.rule, n.syntax.Range, "Value is missing", fmt.Sprintf("It cannot be worked out%s: %s.", subject, result.text),
			"Supply the data, or give a fallback with ??.")
	}
	return result
}

// Test is an expression of a rule. The zero Test is one that the spec leaves out.
type Test struct {
	*Rule
	node *node
}

// IsSet reports whether the spec has the expression.
func (t Test) IsSet() bool { return t.node != nil }

// Matching returns the securities of which a condition is true. One for which it is missing does not match.
func (v *View) Matching(test Test, securities []market.Security) ([]market.Security, error) {
	if !test.IsSet() {
		return nil, v.err
	}
	var matching []market.Security
	f := v.frame(test.Rule, &crowd{members: securities})
	for _, s := range securities {
		if result := test.node.eval(f.turnTo(s)); result.missing {
			v.tell(f.lacking(test.Rule, result))
		} else if result.isTrue() {
			matching = append(matching, s)
			v.tell(Verdict{Rule: test.Rule, Security: s, Outcome: Matched, Evidence: f.evidence()})
		}
	}
	return matching, v.err
}

func (v *View) isMember(s market.Security, day date.Date) bool {
	return v.holdings.Holds(s) || len(v.tranches) > 0 &&
		slices.ContainsFunc(v.tranches[s], func(a *market.Action) bool { return a.Date <= day && v.holdings.Holds(a.Security) })
}

// IsDisrupted reports whether the disruptions table lists the security that day, or it has no close.
func (e *Env) IsDisrupted(s market.Security, day date.Date) bool {
	_, traded := e.market.Day(day).Close(s)
	return !traded || e.market.Disrupted(s, day)
}
