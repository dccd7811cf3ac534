// Package compare reconciles calculated levels with published ones.
package compare

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/stats"
)

const (
	gapsListed  = 5
	jumpsListed = 10
)

// Options say what to compare, and how closely.
type Options struct {
	// Variant and Column choose a series where the files have several. Column is the published file's.
	Variant, Column string
	Tolerance       Tolerance
}

// Tolerance is the largest gap that passes: in index points, or in percent of the published level.
type Tolerance struct {
	size    decimal.Decimal
	percent bool
}

// ParseTolerance reads "0.01" or "0.05%".
func ParseTolerance(text string) (t Tolerance, err error) {
	text, t.percent = strings.CutSuffix(text, "%")
	if t.size, err = num.Parse(text); err != nil || t.size.IsNegative() {
		return t, errors.New("give index points like 0.01, or a percentage like 0.05%")
	}
	return t, nil
}

// MarshalText writes what [ParseTolerance] reads.
func (t Tolerance) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

func (t Tolerance) String() string {
	if t.percent {
		return t.size.String() + "%"
	}
	return t.size.String()
}

func (t Tolerance) allows(g Gap) bool {
	if t.percent {
		return g.Gap.Abs().Shift(2).Cmp(t.size.Mul(g.Published.Abs())) <= 0
	}
	return g.Gap.Abs().Cmp(t.size) <= 0
}

// Result is how two files of levels compare.
type Result struct {
	Ours      string    `json:"ours"`
	Published string    `json:"published"`
	Column    string    `json:"column"`
	Tolerance Tolerance `json:"tolerance"`
	// Agrees is true if no common day of any variant is past the tolerance.
	Agrees   bool       `json:"agrees"`
	Variants []*Variant `json:"variants"`
	// EventLog is the file that the jumps' events come from, if there is one.
	EventLog string   `json:"event_log,omitempty"`
	Warnings []string `json:"warnings"`
}

// Variant is how one series compares, on the days that both files have.
type Variant struct {
	Name string    `json:"variant"`
	From date.Date `json:"from"`
	To   date.Date `json:"to"`
	Days int       `json:"days"`
	// DaysApart counts those past the tolerance, of which FirstApart is the earliest.
	DaysApart     int                 `json:"days_apart"`
	FirstApart    *Gap                `json:"first_apart"`
	Last          Gap                 `json:"last"`
	Median        decimal.Decimal     `json:"median_gap"`
	TrackingError decimal.NullDecimal `json:"tracking_error"`
	Largest       []Gap               `json:"largest_gaps"`
	// Jumps are the largest of JumpDays, in order of date.
	JumpDays int    `json:"jump_days"`
	Jumps    []Jump `json:"jumps"`
	// OnlyOurs and OnlyPublished are the days that one file lacks, in the period that both cover.
	OnlyOurs      []date.Date `json:"only_ours"`
	OnlyPublished []date.Date `json:"only_published"`

	gaps stats.Series
}

// Gap is our level less the published one, in points and as a fraction of the published one.
type Gap struct {
	Date      date.Date           `json:"date"`
	Ours      decimal.Decimal     `json:"ours"`
	Published decimal.Decimal     `json:"published"`
	Gap       decimal.Decimal     `json:"gap"`
	Relative  decimal.NullDecimal `json:"relative"`
}

// Jump is a day on which the two series moved apart, or together, by more than rounding explains.
type Jump struct {
	Date     date.Date `json:"date"`
	Previous date.Date `json:"previous"`
	// Size is our level less what it would be had it made the published move. Gap is what that leaves.
	Size   decimal.Decimal `json:"size"`
	Gap    decimal.Decimal `json:"gap"`
	Events []*Events       `json:"events"`
}

// Files compares our levels, in a file or a run's folder, with a published file.
func Files(oursPath, publishedPath string, options Options) (*Result, error) {
	ours, err := readLevels(levelsIn(oursPath), "")
	if err != nil {
		return nil, err
	}
	published, err := readLevels(levelsIn(publishedPath), options.Column)
	if err != nil {
		return nil, err
	}
	names, err := variantsToCompare(ours, published, options.Variant)
	if err != nil {
		return nil, err
	}
	r := &Result{Ours: ours.path, Published: published.path, Column: published.column, Tolerance: options.Tolerance, Agrees: true,
		Warnings: append(append([]string{}, ours.warnings...), published.warnings...)}
	for _, name := range names {
		v, err := r.variant(name, ours, published)
		if err != nil {
			return nil, err
		}
		r.Variants, r.Agrees = append(r.Variants, v), r.Agrees && v.DaysApart == 0
	}
	if err := r.addEvents(); err != nil {
		r.Warnings = append(r.Warnings, "Our events are left out: "+err.Error())
	}
	return r, nil
}

func (r *Result) variant(name string, oursFile, publishedFile *levelFile) (*Variant, error) {
	allOurs, err := oursFile.pick(name)
	if err != nil {
		return nil, err
	}
	allPublished, err := publishedFile.pick(name)
	if err != nil {
		return nil, err
	}
	ours, published := stats.Common(allOurs, allPublished)
	if len(ours) == 0 {
		return nil, &dsl.Diagnostic{Summary: "No days in common", Remedy: "Check the files, or calculate the published period with --start and --to.",
			Detail: fmt.Sprintf("%s runs from %s to %s, and %s from %s to %s.",
				r.Ours, allOurs[0].Date, allOurs.Last().Date, r.Published, allPublished[0].Date, allPublished.Last().Date)}
	}
	v := &Variant{Name: name, From: ours[0].Date, To: ours.Last().Date, Days: len(ours), TrackingError: stats.TrackingError(ours, published),
		OnlyOurs: lackedBy(allPublished, allOurs), OnlyPublished: lackedBy(allOurs, allPublished)}
	gaps := make([]Gap, len(ours))
	for i, p := range ours {
		theirs := published[i].Value
		gaps[i] = Gap{p.Date, p.Value, theirs, p.Value.Sub(theirs), stats.Change(theirs, p.Value)}
		if v.gaps = append(v.gaps, stats.Point{Date: p.Date, Value: gaps[i].Gap}); !r.Tolerance.allows(gaps[i]) {
			v.DaysApart, v.FirstApart = v.DaysApart+1, cmp.Or(v.FirstApart, new(gaps[i]))
		}
	}
	v.Last = gaps[len(gaps)-1]
	v.findJumps(gaps)
	slices.SortStableFunc(gaps, func(a, b Gap) int { return b.Gap.Abs().Cmp(a.Gap.Abs()) })
	v.Median = gaps[(len(gaps)-1)/2].Gap.Abs().Add(gaps[len(gaps)/2].Gap.Abs()).DivRound(num.Int(2), -v.Last.Gap.Exponent())
	v.Largest = slices.DeleteFunc(gaps[:min(gapsListed, len(gaps))], func(g Gap) bool { return g.Gap.IsZero() })
	return v, nil
}

// lackedBy returns the days of other that s does not have, although they fall in its period.
func lackedBy(s, other stats.Series) []date.Date {
	days := []date.Date{}
	for _, p := range other {
		at, found := slices.BinarySearchFunc(s, p.Date, func(p stats.Point, day date.Date) int { return cmp.Compare(p.Date, day) })
		if !found && at > 0 && at < len(s) {
			days = append(days, p.Date)
		}
	}
	return days
}

func (v *Variant) findJumps(gaps []Gap) {
	oursDigit, publishedDigit := decimal.New(1, gaps[0].Ours.Exponent()), decimal.New(1, gaps[0].Published.Exponent())
	v.Jumps = []Jump{}
	for i, g := range gaps[1:] {
		before := gaps[i]
		if !before.Published.IsPositive() {
			continue
		}
		size := g.Ours.Sub(num.MulDiv(before.Ours, g.Published, before.Published)).Round(-g.Gap.Exponent())
		// Four rounded levels go into it, each up to half a last digit off.
		if rounding := oursDigit.Add(num.MulDiv(publishedDigit, before.Ours, before.Published)); size.Abs().Cmp(rounding.Round(-g.Gap.Exponent())) > 0 {
			v.Jumps = append(v.Jumps, Jump{g.Date, before.Date, size, g.Gap, []*Events{}})
		}
	}
	slices.SortStableFunc(v.Jumps, func(a, b Jump) int { return b.Size.Abs().Cmp(a.Size.Abs()) })
	v.JumpDays, v.Jumps = len(v.Jumps), v.Jumps[:min(jumpsListed, len(v.Jumps))]
	slices.SortFunc(v.Jumps, func(a, b Jump) int { return cmp.Compare(a.Date, b.Date) })
}
