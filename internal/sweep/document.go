package sweep

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rulebook/rulebook/internal/chart"
	"github.com/rulebook/rulebook/internal/document"
	"github.com/rulebook/rulebook/internal/history"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/internal/stats"
)

// Document returns the sweep for a person.
func (s *Sweep) Document() *document.Document {
	d := document.New(fmt.Sprintf("%s under %s", s.Name, output.Count(len(s.Settings), "setting")))
	if s.Invented {
		d.Warning(document.Plain(history.Invented))
	}
	if s.Failed() < len(s.Settings) {
		d.Paragraphf("Variant %s, %s to %s.", s.Variant, s.From, s.To)
		s.addTable(d)
		d.Paragraphf("Volatility and turnover are by the year. Drawdown is the deepest fall from a high. The members, the largest weight " +
			"and the weight of the top ten are those of the last day.")
		s.addCharts(d)
	}
	if s.Failed() > 0 {
		d.Heading("Settings that failed")
	}
	for i, setting := range s.Settings {
		if setting.err != nil {
			d.Subheading(s.describe(i))
			d.CodeBlock(setting.Error)
		}
	}
	history.AddDataWarnings(d, s.Warnings)
	return d
}

func (s *Sweep) describe(i int) string {
	var parts []string
	for _, p := range s.Varied {
		parts = append(parts, p.Name+"="+s.Settings[i].Params[p.Name])
	}
	return fmt.Sprintf("No. %d: %s", i+1, strings.Join(parts, ", "))
}

func (s *Sweep) addTable(d *document.Document) {
	columns := []document.Column{document.Right("No.")}
	for _, p := range s.Varied {
		columns = append(columns, document.Left(p.Name))
	}
	for _, title := range []string{"Return", "A year", "Volatility", "Drawdown", "Turnover", "Members", "Largest", "Top ten"} {
		columns = append(columns, document.Right(title))
	}
	t := d.Table(columns...)
	for i, setting := range s.Settings {
		row := []string{strconv.Itoa(i + 1)}
		for _, p := range s.Varied {
			row = append(row, setting.Params[p.Name])
		}
		if o := setting.Outcome; o == nil {
			t.Row(append(row, "failed")...)
		} else {
			t.Row(append(row, stats.Percent(o.Return), stats.Percent(o.YearlyReturn), stats.Percent(o.Volatility), stats.Share(o.Drawdown.Depth),
				stats.Percent(o.YearlyTurnover), strconv.Itoa(o.Members), stats.Share(o.Largest), stats.Share(o.LargestTen))...)
		}
	}
}

func (s *Sweep) addCharts(d *document.Document) {
	var dots []chart.Dot
	var lines []chart.Series
	for i, setting := range s.Settings {
		if o := setting.Outcome; o != nil {
			if lines = append(lines, chart.Series{Name: s.describe(i), Points: o.levels}); o.Volatility.Valid && o.Return.Valid {
				dots = append(dots, chart.Dot{Mark: strconv.Itoa(i + 1), Name: s.describe(i), X: o.Volatility.Decimal, Y: o.Return.Decimal})
			}
		}
	}
	d.Figure(chart.Chart{Title: "Return (up) against volatility (across), by number of setting", Unit: chart.Percent, Height: 340}.Dots(dots))
	d.Figure(chart.Chart{Title: "Level", Height: 320}.Lines(lines...))
}
