package funnel

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/document"
)

// Title names the step for a reader.
func (step *Step) Title() string {
	switch step.Stage {
	case Universe:
		return "the universe"
	case Dropping:
		return "dropped after selection"
	case Weighing:
		return "given no weight"
	case Adding:
		return "added after selection"
	default:
		return step.Rule.Label()
	}
}

// Detail sums up the step's reasons, or returns "".
func (step *Step) Detail() string {
	const most = 4
	var parts []string
	others := 0
	for i, r := range step.Reasons {
		if i < most || len(step.Reasons) == most+1 {
			parts = append(parts, fmt.Sprintf("%s (%s)", r.Text, count(r.Count)))
		} else {
			others += r.Count
		}
	}
	if others > 0 {
		parts = append(parts, fmt.Sprintf("other reasons (%s)", count(others)))
	}
	return strings.Join(parts, "; ")
}

// Tabulate adds the steps to a document.
func (f *Funnel) Tabulate(d *document.Document) {
	table := d.Table(document.Left("Step"), document.Left("Clause"), document.Right("Left out"), document.Right("Remain"), document.Left("Of which"))
	table.Row("securities in the data", "", "", count(f.Securities))
	for i := range f.Steps {
		step := &f.Steps[i]
		change := count(step.LeftOut)
		if step.Added > 0 {
			change = count(step.Added) + " in"
		}
		table.Row(step.Title(), step.Rule.Source(), change, count(step.Remaining), step.Detail())
	}
}

func count(n int) string { return document.Exact(num.Int(n)) }

// Standing says where a name came in a ranking, as "rank 104 of 412, for 100 places", or returns "".
func (f Fate) Standing() string {
	if f.Rank == 0 {
		return ""
	}
	standing := fmt.Sprintf("rank %d of %d", f.Rank, f.Ranked)
	group, inGroup := strings.CutPrefix(f.Note, "in ")
	if inGroup {
		standing += " in " + group
	}
	if f.Places == 1 {
		standing += ", for 1 place"
	} else if f.Places > 1 {
		standing += fmt.Sprintf(", for %d places", f.Places)
	}
	if !inGroup && f.Note != "" {
		standing += "; " + f.Note
	}
	return standing
}

// Reason says in a few words why the name is in or out, with the rule and its clause.
func (f Fate) Reason() string {
	detail := cmp.Or(f.Standing(), f.Note)
	switch {
	case f.Rule == nil:
		return cmp.Or(detail, "passed every rule")
	case detail == "":
		return f.Rule.String()
	}
	return f.Rule.String() + ": " + detail
}
