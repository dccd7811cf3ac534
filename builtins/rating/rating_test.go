package rating_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/internal/proptest"
)

func parseAll(t *testing.T, names string) (ratings []rating.Rating) {
	t.Helper()
	for name := range strings.FieldsSeq(names) {
		r, err := rating.Parse(name)
		if err != nil {
			t.Fatal(err)
		}
		ratings = append(ratings, r)
	}
	return ratings
}

func TestTheAgenciesShareOneScale(t *testing.T) {
	scale := rating.Scale()
	for _, names := range []string{
		"AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C D",
		"Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C D",
	} {
		if got := parseAll(t, names); !slices.Equal(got, scale) {
			t.Errorf("%s = %v, want %v", names, got, scale)
		}
	}
	for i, worse := range append(scale[1:], rating.None) {
		if worse >= scale[i] {
			t.Errorf("%s is not below %s", worse, scale[i])
		}
	}
}

func TestParseIgnoresMarks(t *testing.T) {
	for text, want := range map[string]string{
		"NR": "NR", "WR": "NR", "WD": "NR", "SD": "D", "RD": "D", " baa3 ": "BBB-", "BBB−": "BBB-",
		"BBB *-": "BBB", "BBB- *+": "BBB-", "BBB*-": "BBB", "A1 /*-": "A+", "A+/Stable": "A+", "(P)Baa3": "BBB-",
		"AA+u": "AA+", "AAAu": "AAA", "Aaa (sf)": "AAA", "BB(EXP)": "BB", "A-/Watch Neg": "A-", "B+ (negative)": "B+",
	} {
		if got, err := rating.Parse(text); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestParseRefusesWhatIsAmbiguous(t *testing.T) {
	for _, text := range []string{"", "A-1", "A1+", "P-1", "F1", "Baa", "Baa4", "AAA+", "BBB -", "BBB/Ba1", "AA(mex)", "Aa1.br", "stable"} {
		if got, err := rating.Parse(text); err == nil {
			t.Errorf("Parse(%q) = %s", text, got)
		}
	}
}

func TestBestMiddleAndWorst(t *testing.T) {
	for names, want := range map[string]string{
		"": "NR NR NR", "NR WR": "NR NR NR", "NR A": "A A A", "BB+ NR Baa3": "BBB- BB+ BB+",
		"A AAA BB": "AAA A BB", "A A D": "A A D", "AAA AA A BBB": "AAA A BBB",
	} {
		r := parseAll(t, names)
		if got := fmt.Sprint(rating.Best(r...), rating.Middle(r...), rating.Worst(r...)); got != want {
			t.Errorf("%q gives %s, want %s", names, got, want)
		}
	}
}

func TestAverageGoesToTheWorseOfTwoAsNear(t *testing.T) {
	const bbb, bbbMinus, bbPlus = rating.Rating(14), rating.Rating(13), rating.Rating(12)
	got := fmt.Sprint(rating.Average(bbbMinus, bbPlus), rating.Average(bbbMinus, bbbMinus, bbPlus), rating.Average(bbb, rating.None), rating.Average())
	if want := "BB+ BBB- BBB NR"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMiddleLiesBetweenAndLeavesItsArgumentAlone(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		r := rapid.SliceOf(rapid.SampledFrom(append(rating.Scale(), rating.None))).Draw(t, "ratings")
		before := slices.Clone(r)
		if middle := rating.Middle(r...); middle < rating.Worst(r...) || middle > rating.Best(r...) || !slices.Equal(r, before) {
			t.Fatalf("Middle(%v) = %s and leaves %v", before, middle, r)
		}
	})
}

func Example() {
	sp, _ := rating.Parse("BB+")
	moodys, _ := rating.Parse("Baa3")
	fmt.Println(moodys > sp, rating.Best(sp, moodys), rating.Middle(sp, moodys, rating.None))
	// Output: true BBB- BB+
}
