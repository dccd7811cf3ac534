package diff

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/internal/chart"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/names"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/stats"
)

// How much of each list a short document has. It then fits a comment on a pull request.
const (
	reviewsListed   = 60
	reviewsDetailed = 8
	membersListed   = 15
	weightsListed   = 5
	movesListed     = 20
)

func (i *Impact) headline() string {
	market := "this data"
	if i.Invented {
		market = "the invented market"
	}
	if i.ProForma {
		market += ", had the latest rules always applied"
	}
	if i.FirstDifference.IsZero() {
		return fmt.Sprintf("On %s, no level, member or weight differs.", market)
	}
	v := i.Variants[0]
	return fmt.Sprintf("On %s, the first difference is on %s, and %s ends at %s against the old %s.",
		market, i.FirstDifference, v.Variant.New, stats.Level(v.Level.New), stats.Level(v.Level.Old))
}

type impactPage struct {
	*document.Document
	all bool
}

// room returns how many of some items to show.
func (p impactPage) room(count, most int) int {
	if p.all {
		return count
	}
	return min(count, most)
}

func (p impactPage) noteRest(count, most int, noun string) {
	if rest := count - p.room(count, most); rest > 0 {
		p.Paragraph(document.Plainf("Not shown: %s. ", output.Count(rest, noun)), document.Code("--all"), document.Plain(" lists everything."))
	}
}

func (i *Impact) addTo(d *document.Document, all bool) {
	p := impactPage{d, all}
	d.Heading("Impact")
	if i.Invented {
		d.Warning(document.Plain(history.Invented))
	}
	if i.ProForma {
		d.Paragraphf("This is pro forma: on each side, every amendment is taken to apply from the start.")
	}
	if i.FirstDifference.IsZero() {
		d.Paragraphf("From %s to %s, with %s, both sets of rules give the same levels, members and weights.", i.From, i.To, output.Count(i.ReviewDays, "review"))
		return
	}
	d.Paragraphf("Both sets of rules were run from %s to %s. The members or weights differ at %d of %s.", i.From, i.To, len(i.Reviews), output.Count(i.ReviewDays, "review"))
	for n, v := range i.Variants {
		switch {
		case v.FirstDifference.IsZero():
			d.Paragraphf("The levels of %s are the same on every day that both calculate.", v.title())
		case n == 0:
			p.levels(v).Row(percentRow("Turnover a year", i.YearlyTurnover.Old, i.YearlyTurnover.New)...)
		default:
			p.levels(v)
		}
	}
	p.reviews(i.Reviews)
	p.moves(i.BetweenReviews)
}

func (v *LevelImpact) title() string {
	if v.Variant.Old != v.Variant.New {
		return fmt.Sprintf("%s (formerly %s)", v.Variant.New, v.Variant.Old)
	}
	return v.Variant.New
}

// percentRow takes the difference of the figures as shown, so that the row adds up.
func percentRow(title string, was, is decimal.NullDecimal) []string {
	difference := stats.Absent
	if was.Valid && is.Valid {
		difference = document.Signed(stats.Share(is.Decimal.Round(4).Sub(was.Decimal.Round(4))))
	}
	return []string{title, stats.Percent(was), stats.Percent(is), difference}
}

func (p impactPage) levels(v *LevelImpact) *document.Table {
	was, is := v.Performance.Old, v.Performance.New
	p.Subheading("Levels of " + v.title())
	p.Paragraphf("The level first differs on %s. The gap is widest on %s, at %s of the old level. The tracking error is %s a year.",
		v.FirstDifference, v.LargestGap.Date, document.Signed(document.Number(v.LargestGap.Value.Shift(2)))+"%", stats.Percent(v.TrackingError))
	t := p.Table(document.Left("Measure"), document.Right("Old"), document.Right("New"), document.Right("Difference"))
	t.Row("Last level", stats.Level(v.Level.Old), stats.Level(v.Level.New), document.Signed(stats.Level(v.Level.New.Sub(v.Level.Old))))
	t.Row(percentRow("Return", was.Return, is.Return)...)
	t.Row(percentRow("Return a year", was.YearlyReturn, is.YearlyReturn)...)
	t.Row(percentRow("Volatility a year", was.Volatility, is.Volatility)...)
	t.Row(percentRow("Deepest drawdown", decimal.NewNullDecimal(was.Drawdown.Depth), decimal.NewNullDecimal(is.Drawdown.Depth))...)
	p.Figure(chart.Chart{Title: "Level", Height: 260}.Lines(chart.Series{Name: "New rules", Points: v.levels.New}, chart.Series{Name: "Old rules", Points: v.levels.Old}))
	p.Figure(chart.Chart{Title: "New level above or below the old", Unit: chart.Percent, Height: 170}.Areas(chart.Series{Points: v.gaps}))
	return t
}

func (p impactPage) reviews(reviews []*ReviewImpact) {
	if len(reviews) == 0 {
		return
	}
	p.Heading("Reviews that differ")
	p.Paragraphf(`"In" and "Out" count the names that the new rules add and drop. "Weight moved" is how much of the index they hold differently.`)
	t := p.Table(document.Left("Date"), document.Right("Old members"), document.Right("New members"), document.Right("In"), document.Right("Out"),
		document.Right("Weight moved"), document.Right("Old turnover"), document.Right("New turnover"))
	for _, r := range reviews[len(reviews)-p.room(len(reviews), reviewsListed):] {
		t.Row(r.Date.String(), strconv.Itoa(r.Members.Old), strconv.Itoa(r.Members.New), strconv.Itoa(len(r.In)), strconv.Itoa(len(r.Out)),
			stats.Share(r.Moved), stats.Percent(r.Turnover.Old), stats.Percent(r.Turnover.New))
	}
	p.noteRest(len(reviews), reviewsListed, "earlier review")
	for _, r := range slices.Backward(reviews[len(reviews)-p.room(len(reviews), reviewsDetailed):]) {
		p.review(r)
	}
	if rest := len(reviews) - p.room(len(reviews), reviewsDetailed); rest > 0 {
		p.Subheading("Earlier reviews")
		p.noteRest(len(reviews), reviewsDetailed, "review")
	}
}

func (p impactPage) review(r *ReviewImpact) {
	title := "Review of " + r.Date.String()
	if r.Review.Old == "" {
		title += ", under the new rules only"
	} else if r.Review.New == "" {
		title += ", under the old rules only"
	}
	p.Subheading(title)
	p.members(r.In, "Now in", "Weight", "Why the old rules left it out")
	p.members(r.Out, "Now out", "Old weight", "Why the new rules leave it out")
	if len(r.Reweighted) == 0 {
		return
	}
	shown, title := r.Reweighted[:p.room(len(r.Reweighted), weightsListed)], "Weight changes"
	if len(shown) < len(r.Reweighted) {
		title = fmt.Sprintf("Largest of %d weight changes", len(r.Reweighted))
	}
	t := p.Table(document.Left(title), document.Right("Old"), document.Right("New"), document.Right("Difference"))
	for _, m := range shown {
		was, is := m.Weight.Old.Round(5), m.Weight.New.Round(5)
		t.Row(names.Label(m.ID, m.Name), document.Percent(was, 3), document.Percent(is, 3), document.Signed(document.Percent(is.Sub(was), 3)))
	}
}

func (p impactPage) members(members []Member, title, weight, why string) {
	if len(members) == 0 {
		return
	}
	t := p.Table(document.Left(title), document.Right(weight), document.Left(why))
	for _, m := range members[:p.room(len(members), membersListed)] {
		t.Row(names.Label(m.ID, m.Name), document.Percent(m.change().Abs(), 3), m.Reason)
	}
	p.noteRest(len(members), membersListed, "smaller name")
}

func (p impactPage) moves(moves []Move) {
	if len(moves) == 0 {
		return
	}
	p.Heading("Differences between reviews")
	t := p.Table(document.Left("Date"), document.Left("Security"), document.Left("What happens"), document.Left("Why"))
	for _, m := range moves[len(moves)-p.room(len(moves), movesListed):] {
		verb := "leaves"
		if m.Joins {
			verb = "joins"
		}
		t.Row(m.Date.String(), names.Label(m.ID, m.Name), fmt.Sprintf("%s under the %s rules only", verb, m.Under), m.Reason)
	}
	p.noteRest(len(moves), movesListed, "earlier difference")
}
