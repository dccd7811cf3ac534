package report

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strconv"

	"github.com/rulebook/rulebook/internal/chart"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/stats"
)

// volatilityWindow is about three months of business days.
const volatilityWindow = 63

// eachVariant returns a series for each variant, made from its levels.
func (r *Report) eachVariant(measure func(stats.Series) stats.Series) (all []chart.Series) {
	for i, v := range r.plan.Variants {
		all = append(all, chart.Series{Name: v.Name, Points: measure(r.history.Levels[i])})
	}
	return all
}

func (r *Report) performance(measured []stats.Performance) template.HTML {
	d := document.New("")
	d.Figure(chart.Chart{Title: "Level", Height: 290}.Lines(r.eachVariant(slices.Clone)...))
	d.Figure(chart.Chart{Title: "Drawdown: the fall from the highest level so far", Unit: chart.Percent, Height: 160}.Areas(r.eachVariant(stats.Series.Drawdowns)...))
	t := d.Table(document.Left("Variant"), document.Right("Last level"), document.Right("Return"), document.Right("A year"), document.Right("Volatility"),
		document.Right("Deepest drawdown"), document.Right("Peak"), document.Right("Trough"), document.Right("Recovered"))
	for i, p := range measured {
		recovered := p.Drawdown.Recovered.String()
		if !p.Drawdown.Trough.IsZero() {
			recovered = cmp.Or(recovered, "not yet")
		}
		t.Row(r.plan.Variants[i].Name, stats.Level(r.history.Levels[i].Last().Value), stats.Percent(p.Return), stats.Percent(p.YearlyReturn),
			stats.Percent(p.Volatility), stats.Share(p.Drawdown.Depth), p.Drawdown.Peak.String(), p.Drawdown.Trough.String(), recovered)
	}
	d.Figure(chart.Chart{Title: fmt.Sprintf("Volatility over the last %d business days, by the year", volatilityWindow), Unit: chart.Percent, Height: 170}.
		Areas(r.eachVariant(func(s stats.Series) stats.Series { return s.RollingVolatility(volatilityWindow) })...))
	return fragment(d)
}

func (r *Report) years() template.HTML {
	lead := r.plan.Variants[0].Name
	columns := []document.Column{document.Left("Year")}
	var years [][]stats.Series
	for i, v := range r.plan.Variants {
		columns, years = append(columns, document.Right("Return of "+v.Name)), append(years, r.history.Levels[i].Years())
	}
	var bars []chart.Bar
	for _, year := range years[0] {
		bars = append(bars, chart.Bar{Label: strconv.Itoa(year.Last().Date.Year()), Value: year.Return().Decimal})
	}
	d := document.New("")
	d.Figure(chart.Chart{Title: "Return of " + lead, Unit: chart.Percent, Height: 190}.Bars(bars))
	t := d.Table(append(columns, document.Right("Volatility of "+lead), document.Right("Drawdown of "+lead))...)
	for n, year := range slices.Backward(years[0]) {
		row := []string{r.yearTitle(year)}
		for _, variant := range years {
			row = append(row, stats.Percent(variant[n].Return()))
		}
		p := year.Performance()
		t.Row(append(row, stats.Percent(p.Volatility), stats.Share(p.Drawdown.Depth))...)
	}
	return fragment(d)
}

// yearTitle gives the dates of a year that is not whole.
func (r *Report) yearTitle(year stats.Series) string {
	first, last := year[0].Date, year.Last().Date
	title := strconv.Itoa(last.Year())
	if first.Year() == last.Year() {
		title += ", from " + first.String()
	}
	if next, err := r.plan.Calendar.Add(last, 1); err == nil && next.Year() == last.Year() {
		title += ", to " + last.String()
	}
	return title
}

func (r *Report) turnover() template.HTML {
	var bars []chart.Bar
	for _, p := range r.history.Turnover {
		bars = append(bars, chart.Bar{Label: p.Date.String(), Value: p.Value})
	}
	return chart.Chart{Title: "Turnover at each review", Unit: chart.Percent, Height: 180}.Bars(bars)
}
