package doctest

import (
	"slices"
	"strings"
)

// gap is the line that stands for any lines left out.
const gap = "…"

func isGap(line string) bool { return strings.TrimSpace(line) == gap }

// tidy drops what a reader cannot see: spaces at the ends of lines, and blank lines at the end.
func tidy(lines []string) []string {
	var kept []string
	for line := range strings.Lines(strings.TrimRight(strings.Join(lines, "\n"), " \t\r\n")) {
		kept = append(kept, strings.TrimRight(line, " \t\r\n"))
	}
	return kept
}

// refit returns the printed lines, shortened as the shown ones are. That is
// the shown lines themselves exactly if they are true.
func refit(shown, printed []string) []string {
	first := slices.IndexFunc(shown, isGap)
	if first < 0 {
		return printed
	}
	taken := min(first, len(printed))
	fitted, printed := slices.Clone(printed[:taken]), printed[taken:]
	for shown = shown[first:]; len(shown) > 0; {
		fitted, shown = append(fitted, shown[0]), shown[1:]
		size, start := slices.IndexFunc(shown, isGap), 0
		if size < 0 {
			size, start = len(shown), max(0, len(printed)-len(shown))
		} else {
			start = likeliestStart(shown[:size], printed)
		}
		end := min(start+size, len(printed))
		fitted, shown, printed = append(fitted, printed[start:end]...), shown[size:], printed[end:]
	}
	return fitted
}

// likeliestStart returns the first place in the printed lines that is most like the run.
func likeliestStart(run, printed []string) int {
	best, bestScore := 0, -1
	for start := 0; start+len(run) <= len(printed); start++ {
		score := 0
		for i, line := range run {
			score += sharedPrefix(line+"\n", printed[start+i]+"\n")
		}
		if score > bestScore {
			best, bestScore = start, score
		}
	}
	return best
}

func sharedPrefix(a, b string) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
