// Package chart draws lines, bars and dots as SVG that needs no script and no
// stylesheet. Coordinates are whole numbers, so a drawing is the same everywhere.
package chart

import (
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/stats"
)

// Colours is how many series can be told apart.
const Colours = len(palette)

var palette = [...]string{"#1f4e85", "#d9822b", "#2a9d8f", "#b23a48", "#7b5ea7", "#6c9a35", "#4fa3d9", "#8a6d4b"}

func colour(i int) string { return palette[i%Colours] }

const (
	width       = 912
	left, right = 58, width - 34
	top         = 10
	labelHeight = 26
)

// Chart is what every kind of drawing has.
type Chart struct {
	Title  string
	Unit   Unit
	Height int
}

// Series is named points.
type Series struct {
	Name   string
	Points stats.Series
}

// canvas is a drawing under way.
type canvas struct {
	strings.Builder
	y      axis
	bottom int
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

func (c *canvas) label(x, y int, anchor, text string) {
	c.printf(`<text x="%d" y="%d" text-anchor="%s">%s</text>`, x, y, anchor, html.EscapeString(text))
}

// begin draws the caption, the key to the names, and a grid that covers the values.
func (ch Chart) begin(names []string, values []decimal.Decimal) *canvas {
	c := &canvas{bottom: ch.Height - labelHeight}
	c.y = newAxis(values, ch.Unit, c.bottom, top)
	title := html.EscapeString(ch.Title)
	c.printf(`<figure style="margin:1.1rem 0;break-inside:avoid"><figcaption style="font-size:.88rem;margin-bottom:.3rem"><strong>%s</strong>`, title)
	for i := 0; i < len(names) && len(names) > 1; i++ {
		c.printf(` <span style="margin-left:.9rem;display:inline-block"><span style="color:%s">■</span> %s</span>`, colour(i), html.EscapeString(names[i]))
	}
	c.printf(`</figcaption><svg viewBox="0 0 %d %d" role="img" aria-label="%s" font-size="12" fill="#5b6675" style="display:block;width:100%%">`, width, ch.Height, title)
	for _, t := range c.y.ticks() {
		c.printf(`<path d="M%d %dH%d" stroke="#e4e8ed"/>`, left, t.at, right)
		c.label(left-8, t.at+4, "end", t.label)
	}
	return c
}

// end labels the foot of the drawing.
func (c *canvas) end(ticks []tick) template.HTML {
	c.printf(`<path d="M%d %dH%d" stroke="#9aa4b1"/>`, left, c.bottom, right)
	for _, t := range ticks {
		c.printf(`<path d="M%d %dv4" stroke="#9aa4b1"/>`, t.at, c.bottom)
		c.label(t.at, c.bottom+18, "middle", t.label)
	}
	c.printf("</svg></figure>\n")
	return template.HTML(c.String())
}

// beginTimes is begin for series, of which at least one has points.
func (ch Chart) beginTimes(series []Series, values ...decimal.Decimal) (*canvas, timeAxis) {
	x := timeAxis{start: left, end: right}
	var names []string
	for _, s := range series {
		names = append(names, s.Name)
		for _, p := range s.Points {
			if values, x.last = append(values, p.Value), max(x.last, p.Date); x.first.IsZero() || p.Date < x.first {
				x.first = p.Date
			}
		}
	}
	return ch.begin(names, values), x
}

func isEmpty(series []Series) bool {
	return !slices.ContainsFunc(series, func(s Series) bool { return len(s.Points) > 0 })
}

// Lines draws series over time, or nothing if they have no points.
func (ch Chart) Lines(series ...Series) template.HTML {
	if isEmpty(series) {
		return ""
	}
	c, x := ch.beginTimes(series)
	c.lines(x, series)
	return c.end(x.ticks())
}

// Areas is [Chart.Lines] with the first series shaded to zero.
func (ch Chart) Areas(series ...Series) template.HTML {
	if isEmpty(series[:1]) {
		return ""
	}
	c, x := ch.beginTimes(series, decimal.Zero)
	points := series[0].Points
	c.printf(`<path d="%sV%dH%dZ" fill="%s" opacity=".14"/>`, c.path(x, points), c.y.at(decimal.Zero), x.at(points[0].Date), colour(0))
	c.lines(x, series)
	return c.end(x.ticks())
}

func (c *canvas) lines(x timeAxis, series []Series) {
	for i, s := range slices.Backward(series) {
		c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.4" stroke-linejoin="round"/>`, c.path(x, s.Points), colour(i))
	}
}

// path keeps the highest and lowest of the points that share a pixel, so no extreme is lost.
func (c *canvas) path(x timeAxis, points stats.Series) string {
	var d strings.Builder
	for command := 'M'; len(points) > 0; command = 'L' {
		at, low, high, n := x.at(points[0].Date), 0, 0, 0
		for ; n < len(points) && x.at(points[n].Date) == at; n++ {
			if num.Cmp(points[n].Value, points[low].Value) < 0 {
				low = n
			} else if num.Cmp(points[n].Value, points[high].Value) > 0 {
				high = n
			}
		}
		if fmt.Fprintf(&d, "%c%d %d", command, at, c.y.at(points[min(low, high)].Value)); low != high {
			fmt.Fprintf(&d, "V%d", c.y.at(points[max(low, high)].Value))
		}
		points = points[n:]
	}
	return d.String()
}

// Bar is one value of a bar chart.
type Bar struct {
	Label string
	Value decimal.Decimal
}

// Bars draws percentages side by side, or nothing if there are none.
func (ch Chart) Bars(bars []Bar) template.HTML {
	const widest, pixelsPerLetter = 44, 8
	if len(bars) == 0 {
		return ""
	}
	values := []decimal.Decimal{decimal.Zero}
	for _, bar := range bars {
		values = append(values, bar.Value)
	}
	c := ch.begin(nil, values)
	var ticks []tick
	thickness, zero := max(min((right-left)*7/10/len(bars), widest), 1), c.y.at(decimal.Zero)
	labelEvery := (len(bars[0].Label)+1)*pixelsPerLetter*len(bars)/(right-left) + 1
	for i, bar := range bars {
		x, y, fill := left+(2*i+1)*(right-left)/(2*len(bars)), c.y.at(bar.Value), colour(0)
		if bar.Value.IsNegative() {
			fill = colour(3)
		}
		c.printf(`<rect x="%d" y="%d" width="%d" height="%d" fill="%s"><title>%s: %s</title></rect>`,
			x-thickness/2, min(y, zero), thickness, max(y-zero, zero-y), fill, html.EscapeString(bar.Label), stats.Share(bar.Value))
		if i%labelEvery == 0 {
			ticks = append(ticks, tick{x, bar.Label})
		}
	}
	return c.end(ticks)
}

// Dot is a point of a scatter chart. Its Mark is drawn in it, and its Name shows under the pointer.
type Dot struct {
	Mark, Name string
	X, Y       decimal.Decimal
}

// Dots draws points on two axes of one unit, or nothing if there are none.
func (ch Chart) Dots(dots []Dot) template.HTML {
	if len(dots) == 0 {
		return ""
	}
	var xs, ys []decimal.Decimal
	for _, dot := range dots {
		xs, ys = append(xs, dot.X), append(ys, dot.Y)
	}
	c, x := ch.begin(nil, ys), newAxis(xs, ch.Unit, left, right)
	for _, dot := range joinHidden(dots) {
		c.printf(`<g fill="#fff" font-size="11"><title>%s</title><circle cx="%d" cy="%d" r="10" fill="%s" stroke="#fff"/>`,
			html.EscapeString(dot.Name), x.at(dot.X), c.y.at(dot.Y), colour(0))
		c.label(x.at(dot.X), c.y.at(dot.Y)+4, "middle", dot.Mark)
		c.printf("</g>")
	}
	return c.end(x.ticks())
}

// joinHidden turns dots on the very same spot into one, marked with a plus.
func joinHidden(dots []Dot) (joined []Dot) {
	spots := map[string]int{}
	for _, dot := range dots {
		spot := dot.X.String() + " " + dot.Y.String()
		if at, taken := spots[spot]; taken {
			joined[at].Mark, joined[at].Name = strings.TrimSuffix(joined[at].Mark, "+")+"+", joined[at].Name+"\n"+dot.Name
		} else {
			spots[spot], joined = len(joined), append(joined, dot)
		}
	}
	return joined
}
