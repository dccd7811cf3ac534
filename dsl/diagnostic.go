package dsl

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agext/levenshtein"
)

// Diagnostic is one problem with a spec, or with running it.
type Diagnostic struct {
	// Summary is a fixed headline, such as "Unknown name".
	Summary string
	// Detail says what is wrong, with the values; Remedy says what to do.
	Detail, Remedy string
	Range          Range
	// Rule names the block, as `screen "large_cap"`; Clause is that block's clause.
	Rule, Clause string
	// Occasion says when a run met the problem, as "review of 2025-03-21".
	Occasion string
}

// Error renders the problem for a terminal, with its place underlined.
func (d *Diagnostic) Error() string {
	var place []string
	if d.Range.Source != nil {
		line, column := d.Range.Position()
		heading := fmt.Sprintf("  %s:%d:%d", d.Range.Source.Path, line, column)
		if d.Rule != "" {
			heading += ", in " + d.Rule
		}
		place = append(place, heading, underline(d.Range, line))
	}
	context := d.Occasion
	if d.Clause != "" {
		context = joinPresent(", ", "Methodology section "+d.Clause, d.Occasion)
	}
	if context != "" {
		place = append(place, "  "+strings.ToUpper(context[:1])+context[1:])
	}
	return joinPresent("\n\n", "Error: "+d.Summary, strings.Join(place, "\n"), d.Detail, d.Remedy)
}

func underline(r Range, line int) string {
	const width = 120
	before, within, after := r.line()
	if len(before) > width {
		before = append([]rune("…"), before[len(before)-width:]...)
	}
	within, after = within[:min(len(within), width)], after[:min(len(after), width)]
	number := strconv.Itoa(line)
	return fmt.Sprintf("  %s | %s\n  %s | %s%s",
		number, strings.ReplaceAll(string(slices.Concat(before, within, after)), "\t", " "),
		strings.Repeat(" ", len(number)), strings.Repeat(" ", len(before)), strings.Repeat("^", max(len(within), 1)))
}

func joinPresent(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}

// Diagnostics is every problem found in a spec.
type Diagnostics []*Diagnostic

// maxShown keeps a file that is no spec at all from filling the screen.
const maxShown = 50

func (ds Diagnostics) Error() string {
	var parts []string
	for _, d := range ds[:min(len(ds), maxShown)] {
		parts = append(parts, d.Error())
	}
	if len(ds) > maxShown {
		parts = append(parts, fmt.Sprintf("…and %d more problems.", len(ds)-maxShown))
	}
	return strings.Join(parts, "\n\n")
}

// Err returns the problems in file order, each once, or nil if there are none.
func (ds Diagnostics) Err() error {
	if len(ds) == 0 {
		return nil
	}
	path := func(d *Diagnostic) string {
		if d.Range.Source == nil {
			return ""
		}
		return d.Range.Source.Path
	}
	order := func(a, b *Diagnostic) int {
		return cmp.Or(cmp.Compare(path(a), path(b)), cmp.Compare(a.Range.Start, b.Range.Start),
			cmp.Compare(a.Summary, b.Summary), cmp.Compare(a.Detail, b.Detail))
	}
	sorted := slices.Clone(ds)
	slices.SortStableFunc(sorted, order)
	return slices.CompactFunc(sorted, func(a, b *Diagnostic) bool { return order(a, b) == 0 })
}

// Suggest returns `Did you mean "x"?` for the known name nearest to a wrong
// one. With none near, it lists the known names if they are few.
func Suggest(name string, known []string) string {
	const fewNames, longestName = 30, 100
	known = slices.Compact(slices.Sorted(slices.Values(known)))
	if begun := slices.DeleteFunc(slices.Clone(known), func(k string) bool { return !strings.HasPrefix(k, name) }); len(name) >= 3 && len(begun) == 1 {
		return fmt.Sprintf("Did you mean %q?", begun[0])
	}
	best, bestDistance := "", max(1, min(len(name)/3+1, 3))+1
	for _, candidate := range known {
		if len(name) > longestName || len(candidate) > longestName {
			continue
		}
		if d := levenshtein.Distance(strings.ToLower(name), strings.ToLower(candidate), nil); d < bestDistance && d < len(candidate) {
			best, bestDistance = candidate, d
		}
	}
	switch {
	case best != "":
		return fmt.Sprintf("Did you mean %q?", best)
	case len(known) > 0 && len(known) <= fewNames:
		return "Choose from: " + strings.Join(known, ", ") + "."
	}
	return ""
}
