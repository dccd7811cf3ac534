package num

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/internal/proptest"
)

// Long division goes wrong, if at all, on words that are nearly empty or full.
func TestWordsDivideAsBigIntegersDo(t *testing.T) {
	word := rapid.OneOf(rapid.Uint64(), rapid.SampledFrom([]uint64{0, 1, 1 << 63, 1<<63 - 1, 1<<63 + 1, math.MaxUint64 - 1, math.MaxUint64}))
	proptest.Check(t, func(t *rapid.T) {
		for range 50 {
			q, d := Wide{low: word.Draw(t, "q0"), high: word.Draw(t, "q1")}, Wide{low: word.Draw(t, "d0") | 1, high: word.Draw(t, "d1")}
			top := product(q, d)
			exact := new(big.Int).Mul(setWords(new(big.Int), q.low, q.high), setWords(new(big.Int), d.low, d.high))
			if setWords(new(big.Int), top[:]...).Cmp(exact) != 0 || exact.Sign() > 0 && top.digits() != len(exact.String()) {
				t.Fatalf("%v times %v gives %v, of %d digits", q, d, top, top.digits())
			}
			if low, high := top.over(d); low != q.low || high != q.high {
				t.Fatalf("%v over %v gives %d, %d", top, d, low, high)
			}
			// One less has the largest remainder.
			if top[0]--; top[0] != math.MaxUint64 && q.low > 0 {
				if low, high := top.over(d); low != q.low-1 || high != q.high {
					t.Fatalf("%v over %v gives %d, %d", top, d, low, high)
				}
			}
		}
	})
}
