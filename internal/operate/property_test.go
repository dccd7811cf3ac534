package operate_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/internal/proptest"
)

// Whatever is revised and however, the record verifies and what was first
// published stays. If no policy keeps an error, the next level is a fresh run's.
func TestAnyRunOfCorrections(t *testing.T) {
	t.Parallel()
	days := []int{2, 3, 4, 5, 8, 9}
	proptest.Check(t, func(r *rapid.T) {
		pick := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(r, label) }
		d := newDesk(t, "fields { score = number }\n"+block(`select "s"`, `rank_by = [{ highest = "score" }]`, "count = 2")+pick("formula", "", withDivisor)+
			block(`review "r"`, `selection = "2024-01-03"`, `effective = "2024-01-04"`, pick("review", "", `fixing = "selection"`, "phase_in { days = 2 }"))+
			"variant \"TR\" { returns = \"gross\" }"+block(`variant "D"`, `of = "TR"`, `level = "previous_level * (1 + underlying_return / 2)"`), "")
		var price, dividend, score [6][3]int
		write := func() {
			prices, actions, scores := "-- prices --\ndate,id,close\n", "-- actions --\ndate,id,type,amount\n", "-- scores --\ndate,id,score\n"
			for i, day := range days {
				for s, id := range []string{"A", "B", "C"} {
					prices += fmt.Sprintf("%s,%s,%d\n", jan(day), id, 100+i*s+price[i][s])
					scores += fmt.Sprintf("%s,%s,%d\n", jan(day), id, s+score[i][s])
					if dividend[i][s] > 0 {
						actions += fmt.Sprintf("%s,%s,dividend,%d\n", jan(day), id, dividend[i][s])
					}
				}
			}
			d.data = prices + actions + scores
		}
		write()
		policies, keepsErrors, published := []string{"restate", "fix_forward", "restate_levels", "leave"}, rapid.Bool().Draw(r, "keeps errors"), ""
		if !keepsErrors {
			policies = policies[:2]
		}
		for closed := 2; closed < len(days)-1; closed++ {
			d.close(days[closed])
			published = d.levels(true)
			table := rapid.SampledFrom([]*[6][3]int{&price, &dividend, &score}).Draw(r, "table")
			table[rapid.IntRange(0, closed).Draw(r, "day")][rapid.IntRange(0, 2).Draw(r, "id")] += 5
			write()
			must(d.job().Correct(t.Context(), operate.CorrectOptions{Choice: ledger.Kind(pick("policy", policies...)), Reason: "a test"}))(t)
		}
		d.close(9)
		if _, err := d.job().Verify(t.Context()); err != nil || !strings.HasPrefix(d.levels(true), published) {
			r.Fatalf("%v; %s has become %s", err, published, d.levels(true))
		}
		if got, want := strings.Fields(d.levels(false)), strings.Fields(d.fresh(9)); !keepsErrors && got[5] != want[5] {
			r.Fatalf("got %s, want %s in the end", got, want)
		}
	})
}
