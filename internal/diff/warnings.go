package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/rules"
)

// Warning is something about a change that its approvers should know.
type Warning struct {
	Kind Concern `json:"kind"`
	Text string  `json:"text"`
}

// Concern is a kind of warning.
type Concern string

// The concerns.
const (
	RewritesHistory Concern = "rewrites_history"
	ShortNotice     Concern = "short_notice"
)

func (c *comparison) warnf(kind Concern, format string, args ...any) {
	c.Warnings = append(c.Warnings, Warning{kind, fmt.Sprintf(format, args...)})
}

// mayBePast is true of every day unless today is known.
func (c *comparison) mayBePast(day date.Date) bool { return c.today.IsZero() || day <= c.today }

func (c *comparison) warn() {
	for _, day := range turningDays(c.before, c.after) {
		starting := slices.DeleteFunc(slices.Clone(c.Changes), func(change Change) bool { return change.From != day || !change.decides() })
		c.warnOfHistory(day, slices.DeleteFunc(slices.Clone(starting), func(change Change) bool { return !c.movesLevels(change) }))
		if amendmentOn(c.after, day) != nil {
			c.warnOfNotice(day, starting)
		}
	}
	c.warnOfLowerNotice()
}

// decides is false for a name that comes or goes, since the rules that use it change too, and for one that nothing uses.
func (c Change) decides() bool { return !c.Rule.isName() || c.Kind == Changed && len(c.Reaches) > 0 }

// movesLevels reports whether the change could alter a level that the old spec gave.
func (c *comparison) movesLevels(change Change) bool {
	switch change.Rule.Type {
	case "checks", "correction", "live", "calendar":
		return false
	case "variant":
		return change.Kind == Changed || c.before.Variants[0].Name != c.after.Variants[0].Name
	case "index":
		return slices.ContainsFunc(change.Values, func(v Value) bool {
			return slices.Contains([]string{"currency", "base_date", "base_level"}, v.Attribute)
		})
	}
	return true
}

func (c *comparison) warnOfHistory(day date.Date, changes []Change) {
	if len(changes) == 0 || !c.mayBePast(max(day, c.before.BaseDate)) {
		return
	}
	const remedy = "To leave the past alone, put the change in a new amendment with a date to come."
	was, is := amendmentOn(c.before, day), amendmentOn(c.after, day)
	switch {
	case day.IsZero():
		c.warnf(RewritesHistory, "The edit to %s is not a dated amendment, so it applies from the base date, %s, and can change levels that are already published. %s",
			listed(changes), c.after.BaseDate, remedy)
	case was != nil && is != nil:
		c.warnf(RewritesHistory, "The existing amendment of %s is edited (%s), which can change every level since that day. %s", day, listed(changes), remedy)
	case was != nil:
		c.warnf(RewritesHistory, "The existing amendment of %s is removed or put off (%s), which can change every level since that day. %s", day, listed(changes), remedy)
	default:
		if why := c.backDated(day); why != "" {
			c.warnf(RewritesHistory, "The amendment of %s is back-dated: %s. It can change levels that are already published.", day, why)
		}
	}
}

// backDated gives the evidence that a new amendment's day is past, or "".
func (c *comparison) backDated(day date.Date) string {
	if !c.today.IsZero() {
		return "today is " + c.today.String()
	} else if day <= c.before.BaseDate {
		return "the index starts on " + c.before.BaseDate.String()
	}
	for _, e := range c.before.Editions[1:] {
		if e.From > day && amendmentOn(c.after, e.From) == nil {
			return "it stands in for the later one of " + e.From.String()
		} else if cmp.Or(e.Amendment.Get("announced").Date, e.From) > day {
			return "the spec already has the later amendment of " + e.From.String()
		}
	}
	return ""
}

func (c *comparison) warnOfDays(days []date.Date) {
	if len(days) > 0 && c.mayBePast(days[0]) {
		c.warnf(RewritesHistory, "The business days differ from %s on, which can change any level that is already published for that day or later.", days[0])
	}
}

// warnOfNotice checks an amendment that is new or edited, or whose announcement has been moved.
func (c *comparison) warnOfNotice(day date.Date, changes []Change) {
	announced := amendmentOn(c.after, day).Get("announced").Date
	if was := amendmentOn(c.before, day); was != nil && was.Get("announced").Date != announced {
		own := &period{before: side{c.after, c.after.On(day.AddDays(-1))}, after: side{c.after, c.after.On(day)}}
		own.compare()
		changes = slices.DeleteFunc(append(changes, own.changes...), func(change Change) bool { return !change.decides() })
	}
	given, err := c.after.Calendar.Count(announced, day)
	wanting := map[int][]Change{}
	var periods []int
	for _, change := range changes {
		if needed := c.noticeFor(change.Rule, day); needed > given {
			wanting[needed], periods = append(wanting[needed], change), append(periods, needed)
		}
	}
	slices.Sort(periods)
	for _, needed := range slices.Compact(periods) {
		demand := fmt.Sprintf("A change to %s needs notice of %s", listed(wanting[needed]), output.Count(needed, "business day"))
		earliest, tooLate := c.after.Calendar.Add(announced, needed)
		switch {
		case announced.IsZero():
			c.warnf(ShortNotice, "%s, and the amendment of %s does not say when it was announced.", demand, day)
		case err != nil || tooLate != nil:
			c.warnf(ShortNotice, "%s, and that of the amendment of %s cannot be counted: %v.", demand, day, cmp.Or(err, tooLate))
		default:
			c.warnf(ShortNotice, "%s. The amendment of %s was announced on %s, which gives %d. It could take effect on %s at the earliest.",
				demand, day, announced, given, earliest)
		}
	}
}

// noticeFor returns the business days that a change on a day needs. The old spec
// decides where it can, so that a change cannot shorten its own notice.
func (c *comparison) noticeFor(rule Rule, day date.Date) int {
	for _, plan := range []*rules.Plan{c.before, c.after} {
		// An amendment that restates a rule without its notice does not end it.
		for _, e := range slices.Backward(plan.Editions) {
			i := slices.IndexFunc(e.Rules, func(r *rules.Rule) bool { return nameOf(r).String() == rule.String() })
			if e.From >= day || i < 0 {
				continue
			}
			for r := e.Rules[i]; r != nil; r = r.Parent {
				if notice := r.Block.Attribute("notice"); notice != nil {
					return notice.Int()
				}
			}
		}
		if notice := plan.Editions[0].Block("index").Attribute("notice"); notice != nil {
			return notice.Int()
		}
	}
	return 0
}

// warnOfLowerNotice reports a notice that is cut: no level depends on it, but later changes do.
func (c *comparison) warnOfLowerNotice() {
	for _, change := range c.Wording {
		for _, v := range change.Values {
			if v.Attribute != "notice" || v.New == "" && !change.From.IsZero() {
				continue
			}
			was, is := c.noticeFor(change.Rule, max(change.From, 1)), c.after.Editions[0].Block("index").Get("notice").Int()
			if own, err := strconv.Atoi(v.New); err == nil {
				is = own
			}
			if is < was {
				c.warnf(ShortNotice, "The notice that %s demands is cut from %d business days to %d.", change.Rule, was, is)
			}
		}
	}
}

func listed(changes []Change) string {
	const most = 5
	var names []string
	for _, change := range changes {
		if name := change.Rule.String(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) > most {
		names = append(names[:most-1], output.Count(len(names)-most+1, "more rule"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return names[0]
}
