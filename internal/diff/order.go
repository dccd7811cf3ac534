package diff

import (
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

const placeAttribute = "place"

// movedBlocks returns the fewest blocks whose moving gives each sequence its new order.
func movedBlocks(pairs []pair, before []*dsl.Block) []pair {
	sequences := map[string][]pair{}
	for _, both := range pairs {
		if both.before != nil && both.after != nil && both.after.Schema.Sequence != "" {
			sequences[both.after.Schema.Sequence] = append(sequences[both.after.Schema.Sequence], both)
		}
	}
	var moved []pair
	for _, sequence := range sequences {
		places := make([]int, len(sequence))
		for i, both := range sequence {
			places[i] = slices.Index(before, both.before)
		}
		for i, stays := range longestRise(places) {
			if !stays {
				moved = append(moved, sequence[i])
			}
		}
	}
	return moved
}

// longestRise marks a longest increasing subsequence.
func longestRise(numbers []int) []bool {
	length, previous, last := make([]int, len(numbers)), make([]int, len(numbers)), 0
	for i := range numbers {
		length[i], previous[i] = 1, -1
		for k := range i {
			if numbers[k] < numbers[i] && length[k] >= length[i] {
				length[i], previous[i] = length[k]+1, k
			}
		}
		if length[i] >= length[last] {
			last = i
		}
	}
	marked := make([]bool, len(numbers))
	for ; last >= 0; last = previous[last] {
		marked[last] = true
	}
	return marked
}

// placeOf says where a block stands in its sequence, or nothing if its place does not matter.
func placeOf(b *dsl.Block, siblings []*dsl.Block) string {
	sequence := slices.DeleteFunc(slices.Clone(siblings), func(other *dsl.Block) bool { return other.Schema.Sequence != b.Schema.Sequence })
	switch i := slices.Index(sequence, b); {
	case b.Schema.Sequence == "" || len(sequence) == 1:
		return ""
	case i == 0:
		return fmt.Sprintf("1 of %d, before %s", len(sequence), sequence[1].Name())
	default:
		return fmt.Sprintf("%d of %d, after %s", i+1, len(sequence), sequence[i-1].Name())
	}
}

func placeValue(before, after string) []Value {
	if after == "" {
		return nil
	}
	return []Value{{Attribute: placeAttribute, Old: before, New: after}}
}

// rivalReviews reports the one case in which the order of reviews matters: of
// two that take effect on the same day, the first written wins.
func (p *period) rivalReviews() {
	precedes := func(a, b *rules.Review) bool { return a.Block.Range.Start < b.Block.Range.Start }
	former := map[string]*rules.Review{}
	for _, r := range p.before.edition.Reviews {
		former[r.Name] = r
	}
	for _, first := range p.after.edition.Reviews {
		for _, second := range p.after.edition.Reviews {
			a, b := former[first.Name], former[second.Name]
			if a != nil && b != nil && precedes(first, second) && precedes(b, a) && first.Selects == second.Selects && coincide(p.after.plan, first, second) {
				p.add(Reordered, nameOf(first.Rule), placeValue("after "+second.String(), "before "+second.String()+", so it wins on a day that has both"))
			}
		}
	}
}

func coincide(plan *rules.Plan, a, b *rules.Review) bool {
	const monthsAhead = 40 * 12
	_, last := plan.Calendar.Range()
	schedule, err := plan.Schedule(plan.BaseDate, min(plan.BaseDate.AddMonths(monthsAhead), last))
	taken := map[date.Date]*rules.Review{}
	for _, o := range schedule {
		if o.Review != a && o.Review != b {
			continue
		}
		if other := taken[o.Effective]; other != nil && other != o.Review {
			return true
		}
		taken[o.Effective] = o.Review
	}
	return err != nil // In doubt, the move is reported.
}
