package compare

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/stats"
	"github.com/rulebook/rulebook/internal/table"
)

var levelNames = slices.Concat([]string{"level", "index_level", "index_value"}, table.CloseNames, []string{"value"})

// levelFile is a table of levels. One with no variant column has a single variant, named "".
type levelFile struct {
	path, column string
	variants     []string
	series       map[string]stats.Series
	warnings     []string
}

func levelsIn(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, "levels.csv")
	}
	return path
}

// readLevels reads the named column or, for "", the one that holds the levels.
func readLevels(path, column string) (*levelFile, error) {
	t, err := table.ReadFile(path, table.Options{Expect: append([]string{column}, levelNames...)})
	if err != nil {
		return nil, err
	}
	dateColumn, err := t.Need(slices.Concat(table.DateNames, []string{"effective_date"})...)
	if err != nil {
		return nil, err
	}
	variants, err := t.Find("variant")
	if err != nil {
		return nil, err
	}
	levelColumn, err := findLevels(t, column, dateColumn, variants)
	if err != nil {
		return nil, err
	}
	dates, err := dateColumn.Dates()
	if err != nil {
		return nil, err
	}
	levels, err := levelColumn.Numbers(table.AsDecimal)
	if err != nil {
		return nil, err
	}
	f := &levelFile{path: path, column: levelColumn.Header, series: map[string]stats.Series{}}
	for row := range t.Len() {
		if err := f.add(row, variants.Text(row), dates, levels); err != nil {
			return nil, err
		}
	}
	for _, warning := range t.Warnings() {
		f.warnings = append(f.warnings, path+": "+warning)
	}
	return f, f.sort()
}

func findLevels(t *table.Table, name string, keys ...*table.Column) (*table.Column, error) {
	if name != "" {
		return t.Need(name)
	}
	if column, err := t.Find(levelNames...); column != nil || err != nil {
		return column, err
	}
	if others := slices.DeleteFunc(slices.Clone(t.Columns), func(c *table.Column) bool { return slices.Contains(keys, c) }); len(others) == 1 {
		return others[0], nil
	}
	return nil, &dsl.Diagnostic{Summary: "Cannot tell which column has the levels", Detail: fmt.Sprintf("%s has the columns %s.", t.File, t.Headers()),
		Remedy: `Call it "level", or for the published file name it with --column.`}
}

func (f *levelFile) add(row int, variant string, dates table.Dates, levels table.Numbers) error {
	level, given, err := levels.At(row)
	if err != nil || !given {
		return err
	}
	day, err := dates.At(row)
	if err != nil {
		return err
	} else if day.IsZero() {
		return dates.Column.Errorf(row, "the level has no date")
	}
	if f.series[variant] == nil {
		f.variants = append(f.variants, variant)
	}
	f.series[variant] = append(f.series[variant], stats.Point{Date: day, Value: level.Decimal()})
	return nil
}

// sort puts each series in order, and gives all its levels the same decimals.
func (f *levelFile) sort() error {
	if len(f.variants) == 0 {
		return &dsl.Diagnostic{Summary: "No levels", Detail: fmt.Sprintf("The column %q of %s is empty.", f.column, f.path)}
	}
	for _, variant := range f.variants {
		s, places := f.series[variant], int32(0)
		slices.SortStableFunc(s, func(a, b stats.Point) int { return cmp.Compare(a.Date, b.Date) })
		for i, p := range s {
			if places = max(places, -p.Value.Exponent()); i > 0 && s[i-1].Date == p.Date && !s[i-1].Value.Equal(p.Value) {
				return &dsl.Diagnostic{Summary: "Two levels for one day", Detail: fmt.Sprintf("%s gives both %s and %s for %s.", f.path, s[i-1].Value, p.Value, p.Date),
					Remedy: "Keep one, or tell the series apart in a column called variant."}
			}
		}
		for i := range s {
			s[i].Value = s[i].Value.Round(places)
		}
		f.series[variant] = slices.CompactFunc(s, func(a, b stats.Point) bool { return a.Date == b.Date })
	}
	return nil
}

func (f *levelFile) isNamed() bool { return len(f.variants) > 1 || f.variants[0] != "" }

// pick returns the series of a variant. A file that names none serves for any.
func (f *levelFile) pick(variant string) (stats.Series, error) {
	if !f.isNamed() {
		return f.series[""], nil
	} else if s := f.series[variant]; s != nil {
		return s, nil
	}
	return nil, &dsl.Diagnostic{Summary: "Unknown variant", Detail: fmt.Sprintf("%s has no variant %q.", f.path, variant), Remedy: dsl.Suggest(variant, f.variants)}
}

// variantsToCompare returns the one chosen, or else those that the files leave no doubt about.
func variantsToCompare(ours, published *levelFile, chosen string) ([]string, error) {
	if chosen != "" {
		return []string{chosen}, nil
	} else if ours.isNamed() && published.isNamed() {
		return published.variants, nil
	}
	named := ours
	if published.isNamed() {
		named = published
	}
	if len(named.variants) > 1 {
		return nil, &dsl.Diagnostic{Summary: "Several variants", Detail: fmt.Sprintf("%s has %s, and the other file has one series.", named.path, strings.Join(named.variants, ", ")),
			Remedy: "Choose one with --variant."}
	}
	return named.variants, nil
}
