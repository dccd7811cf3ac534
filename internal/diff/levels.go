package diff

import (
	"cmp"
	"errors"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/stats"
)

// LevelImpact is how one variant's published levels differ, on the days that both specs calculate.
type LevelImpact struct {
	Variant         Sides[string]            `json:"variant"`
	FirstDifference date.Date                `json:"first_difference,omitzero"`
	Level           Sides[decimal.Decimal]   `json:"last_level"`
	Performance     Sides[stats.Performance] `json:"performance"`
	// LargestGap is the new level over the old, less one, where that is furthest from zero.
	LargestGap    stats.Point         `json:"largest_gap,omitzero"`
	TrackingError decimal.NullDecimal `json:"tracking_error"`

	levels Sides[stats.Series]
	gaps   stats.Series
}

// compareLevels pairs the variants by name or, if no name is shared, takes the first of each.
func (m *measurement) compareLevels() error {
	var pairs []Sides[int]
	for i, v := range m.after.plan.Variants {
		if former := m.before.plan.Variant(v.Name); former != nil {
			pairs = append(pairs, Sides[int]{slices.Index(m.before.plan.Variants, former), i})
		}
	}
	if len(pairs) == 0 {
		pairs = []Sides[int]{{}}
	}
	for _, pair := range pairs {
		was, is := stats.Common(m.before.history.Levels[pair.Old], m.after.history.Levels[pair.New])
		if len(was) == 0 {
			return errors.New("the impact is unknown, because the two specs have no business day in common on this data")
		}
		v := levelImpact(was, is)
		v.Variant = Sides[string]{m.before.plan.Variants[pair.Old].Name, m.after.plan.Variants[pair.New].Name}
		if m.Variants = append(m.Variants, v); !v.FirstDifference.IsZero() {
			m.differsOn(v.FirstDifference)
		}
	}
	return nil
}

func levelImpact(was, is stats.Series) *LevelImpact {
	v := &LevelImpact{Level: Sides[decimal.Decimal]{was.Last().Value, is.Last().Value}, Performance: Sides[stats.Performance]{was.Performance(), is.Performance()},
		TrackingError: stats.TrackingError(is, was), levels: Sides[stats.Series]{was, is}}
	for i, p := range is {
		if !p.Value.Equal(was[i].Value) {
			v.FirstDifference = cmp.Or(v.FirstDifference, p.Date)
		}
		gap := stats.Point{Date: p.Date, Value: stats.Change(was[i].Value, p.Value).Decimal}
		if v.gaps = append(v.gaps, gap); gap.Value.Abs().Cmp(v.LargestGap.Value.Abs()) > 0 {
			v.LargestGap = gap
		}
	}
	return v
}
