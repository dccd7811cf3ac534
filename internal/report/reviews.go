package report

import (
	"cmp"
	"html/template"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/funnel"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/names"
	"github.com/rulebook/rulebook/internal/stats"
	"github.com/rulebook/rulebook/interpreter"
	"github.com/rulebook/rulebook/interpreter/market"
)

// review is a row of the page's list of reviews, with what it opens to.
type review struct {
	Name             string
	Effective        date.Date
	Members, In, Out int
	Turnover         string
	Detail           template.HTML
}

// newReview sets a review against what the index held just before. f is nil if it only reweights.
func (r *Report) newReview(taken *interpreter.Review, f *funnel.Funnel) review {
	was, is := r.history.BeforeReview, history.Targets(taken)
	in, out := largestFirst(is, was), largestFirst(was, is)
	d := document.New("")
	if f == nil {
		d.Paragraphf("This review weighs the members again, and selects none.")
	} else {
		d.Paragraphf("Selected on the data of %s.", taken.Selection)
		f.Tabulate(d)
	}
	list := func(title, weight string, ids []market.ID, weights stats.Weights) {
		if len(ids) == 0 {
			return
		}
		t := d.Table(document.Left(title), document.Right(weight), document.Left("Why"))
		for _, id := range ids {
			why := "not among the names weighed"
			if _, joins := is[id]; f == nil && joins {
				why = "added by the weighting"
			} else if f != nil {
				fate, _ := f.Fate(id)
				why = fate.Reason()
			}
			t.Row(names.Label(id, names.Of(r.data, id, taken.Effective)), stats.Share(weights[id]), why)
		}
	}
	list("In", "Weight", in, is)
	list("Out", "Weight before", out, was)
	return review{taken.Name, taken.Effective, len(is), len(in), len(out), stats.Percent(r.history.TurnoverOn(taken.Effective)), fragment(d)}
}

// largestFirst returns the keys of weights that except does not have.
func largestFirst[K cmp.Ordered](weights, except map[K]decimal.Decimal) []K {
	keys := slices.DeleteFunc(slices.Collect(maps.Keys(weights)), func(key K) bool {
		_, found := except[key]
		return found
	})
	slices.SortFunc(keys, func(a, b K) int { return cmp.Or(weights[b].Cmp(weights[a]), cmp.Compare(a, b)) })
	return keys
}
