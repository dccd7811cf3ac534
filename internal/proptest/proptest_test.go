package proptest_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/internal/proptest"
)

func TestEveryRunDrawsTheSameValues(t *testing.T) {
	draws := func() (values []int) {
		proptest.Check(t, func(t *rapid.T) { values = append(values, rapid.Int().Draw(t, "n")) })
		return values
	}
	if first, second := draws(), draws(); len(first) == 0 || !slices.Equal(first, second) {
		t.Errorf("drew %v, then %v", first, second)
	}
}
