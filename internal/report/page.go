package report

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"maps"
	"slices"
	"strconv"
	"sync"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/names"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/stats"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string

	pageTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("page").Parse(pageText)) })
)

// page is what the template shows.
type page struct {
	*backtest.Summary
	Version, Period string
	// Caveat is set on the sample market, and Overrides if params were set.
	Caveat    string
	Overrides []string
	Figures   []figure

	Performance, Years, Turnover template.HTML
	Concentration                string
	Largest                      []bar
	Breakdowns                   []breakdown
	Reviews                      []review

	Events, EventsDropped int
	EventChunks           []string

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

type figure struct{ Title, Value string }

// bar is a row with a weight. Width is in percent of the largest in its table.
type bar struct {
	Label, Detail, Weight string
	Width                 int64
}

type breakdown struct {
	Field string
	Rows  []bar
}

// fragment is safe because a document escapes all its text.
func fragment(d *document.Document) template.HTML { return template.HTML(d.Fragment()) }

func (r *Report) page(summary *backtest.Summary) *page {
	r.log.pack()
	var measured []stats.Performance
	for _, levels := range r.history.Levels {
		measured = append(measured, levels.Performance())
	}
	hash := sha256.Sum256([]byte(pageScript))
	p := &page{Summary: summary, Version: r.version, Period: output.Count(summary.Days, "business day"), Figures: r.figures(measured[0]),
		Performance: r.performance(measured), Years: r.years(), Turnover: r.turnover(), Reviews: slices.Clone(r.reviews),
		Events: r.log.count, EventsDropped: r.log.dropped, EventChunks: r.log.chunks,
		Style: template.CSS(document.Stylesheet + pageStyle), Script: template.JS(pageScript), ScriptHash: base64.StdEncoding.EncodeToString(hash[:])}
	if slices.Reverse(p.Reviews); summary.Invented {
		p.Caveat = history.Invented
	}
	for _, name := range slices.Sorted(maps.Keys(r.arguments.Set)) {
		p.Overrides = append(p.Overrides, name+" = "+r.arguments.Set[name])
	}
	r.addHoldings(p, summary.To)
	return p
}

func (r *Report) figures(p stats.Performance) []figure {
	lead := r.plan.Variants[0]
	gain := figure{"Return", stats.Percent(p.Return)}
	if p.YearlyReturn.Valid {
		gain = figure{"Return a year", stats.Percent(p.YearlyReturn)}
	}
	return []figure{{"Level, " + lead.Name + " in " + string(lead.Currency), stats.Level(r.history.Levels[0].Last().Value)}, gain,
		{"Volatility", stats.Percent(p.Volatility)}, {"Drawdown", stats.Share(p.Drawdown.Depth)},
		{"Turnover a year", stats.Percent(r.history.YearlyTurnover())}, {"Members", document.Exact(num.Int(len(r.history.Last)))}}
}

func (r *Report) addHoldings(p *page, day date.Date) {
	const listed = 10
	weights := r.history.Last
	c := weights.Concentration()
	p.Concentration = "The index has " + output.Count(c.Members, "member") + ", and is as concentrated as " + document.Fixed(c.Effective, 1) + " equal weights would be."
	if c.Members > listed {
		p.Concentration += " The ten largest make up " + stats.Share(c.LargestTen) + "."
	}
	if cash := num.One.Sub(num.Total(slices.Collect(maps.Values(weights)))); !cash.Round(4).IsZero() {
		p.Concentration += " Cash is " + stats.Share(cash) + "."
	}
	for _, id := range largestFirst(weights, nil)[:min(listed, len(weights))] {
		p.Largest = append(p.Largest, newBar(string(id), names.Of(r.data, id, day), weights[id], c.Largest))
	}
	// The page opens on a field that was asked for, or else on one that parts the members into a few groups.
	var dull []breakdown
	for _, field := range r.fields {
		parts := r.slicesBy(field, day)
		if len(parts) == 0 {
			continue
		}
		b, largest := breakdown{Field: field.Name}, slices.MaxFunc(parts, func(a, b slice) int { return a.weight.Cmp(b.weight) })
		for _, s := range parts {
			b.Rows = append(b.Rows, newBar(s.label, strconv.Itoa(s.members), s.weight, largest.weight))
		}
		if slices.Contains(r.by, field.Name) || len(parts) > 1 && !largest.isOthers {
			p.Breakdowns = append(p.Breakdowns, b)
		} else {
			dull = append(dull, b)
		}
	}
	p.Breakdowns = append(p.Breakdowns, dull...)
}

func newBar(label, detail string, weight, largest decimal.Decimal) bar {
	b := bar{Label: label, Detail: detail, Weight: stats.Share(weight)}
	if largest.IsPositive() {
		b.Width = weight.Shift(2).DivRound(largest, 0).IntPart()
	}
	return b
}
