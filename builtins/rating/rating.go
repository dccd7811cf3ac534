// Package rating puts the long-term credit ratings of S&P, Moody's and Fitch
// on one ordered scale. Start with [Parse].
//
// A better rating is the greater value, so ratings compare with < and >=.
// Short-term and national scales are not covered.
package rating

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Rating is a notch on the scale from D up to AAA. The zero Rating is [None].
type Rating uint8

// None is "no rating": never rated, or withdrawn. It compares below D.
const None Rating = 0

// spellings lists each notch's names, S&P's first.
var spellings = [...][]string{
	{"NR", "WR", "WD"},
	{"D", "SD", "RD"},
	{"C"},
	{"CC", "Ca"},
	{"CCC-", "Caa3"}, {"CCC", "Caa2"}, {"CCC+", "Caa1"},
	{"B-", "B3"}, {"B", "B2"}, {"B+", "B1"},
	{"BB-", "Ba3"}, {"BB", "Ba2"}, {"BB+", "Ba1"},
	{"BBB-", "Baa3"}, {"BBB", "Baa2"}, {"BBB+", "Baa1"},
	{"A-", "A3"}, {"A", "A2"}, {"A+", "A1"},
	{"AA-", "Aa3"}, {"AA", "Aa2"}, {"AA+", "Aa1"},
	{"AAA"},
}

var byName = func() map[string]Rating {
	names := map[string]Rating{}
	for notch, spelt := range spellings {
		for _, name := range spelt {
			names[strings.ToUpper(name)] = Rating(notch)
		}
	}
	return names
}()

// The marks that say nothing about the notch. Anything else, such as a second
// rating or a national scale's suffix, is refused.
const (
	outlook = `(?:(?:CREDIT ?)?WATCH |OUTLOOK )?(?:STABLE|POS(?:ITIVE)?|NEG(?:ATIVE)?|DEV(?:ELOPING)?|EVOLVING)`
	remark  = `(?:` + outlook + `|RW[NPE]|SF|EXP|PRELIM|\*[+-]?)`
)

var (
	decorated = regexp.MustCompile(`^(?:\(P\) ?)?([A-Z]+?[1-3+-]?)U?(?: ?\(` + remark + `\)|(?: ?/ ?| )` + remark + `|\*[+-]?)*$`)
	dashes    = strings.NewReplacer("−", "-", "–", "-")
)

// Parse reads a rating in any of the three agencies' spellings, in any case.
// NR, WR and WD give [None]; SD and RD give D.
//
// It ignores marks for a watch, an outlook, or a provisional or unsolicited
// rating: "BBB- *-", "A+/Stable", "(P)Baa3", "AA+u".
func Parse(text string) (Rating, error) {
	name := strings.ToUpper(text)
	if r, ok := byName[name]; ok {
		return r, nil
	}
	if match := decorated.FindStringSubmatch(dashes.Replace(strings.Join(strings.Fields(name), " "))); match != nil {
		if r, ok := byName[match[1]]; ok {
			return r, nil
		}
	}
	return None, fmt.Errorf("%q is not a long-term credit rating; write AAA to D, Aaa to C, or NR for none", text)
}

// String returns the S&P spelling, and "NR" for [None].
func (r Rating) String() string {
	if int(r) >= len(spellings) {
		return fmt.Sprintf("Rating(%d)", uint8(r))
	}
	return spellings[r][0]
}

// Scale returns every rating from AAA down to D.
func Scale() []Rating {
	scale := make([]Rating, len(spellings)-1)
	for i := range scale {
		scale[i] = Rating(len(scale) - i)
	}
	return scale
}

// Best returns the highest rating, or [None] if there is none.
func Best(ratings ...Rating) Rating {
	best := None
	for _, r := range ratings {
		best = max(best, r)
	}
	return best
}

// Worst returns the lowest rating other than [None], or None if there is none.
func Worst(ratings ...Rating) Rating {
	worst := None
	for _, r := range ratings {
		if r != None && (worst == None || r < worst) {
			worst = r
		}
	}
	return worst
}

// Average returns the mean notch of the ratings other than [None], and the worse of two that are as near.
func Average(ratings ...Rating) Rating {
	total, rated := 0, 0
	for _, r := range ratings {
		if r != None {
			total, rated = total+int(r), rated+1
		}
	}
	if rated == 0 {
		return None
	}
	return Rating((2*total + rated - 1) / (2 * rated))
}

// Middle returns the median of the ratings other than [None]: the middle of
// three, the worse of two, or the only one.
func Middle(ratings ...Rating) Rating {
	rated := slices.DeleteFunc(slices.Clone(ratings), func(r Rating) bool { return r == None })
	if len(rated) == 0 {
		return None
	}
	slices.Sort(rated)
	return rated[(len(rated)-1)/2]
}
