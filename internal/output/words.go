package output

import (
	"fmt"
	"strings"
)

// Count returns a number with its noun: "1 security", "3 business days".
func Count(n int, noun string) string {
	if stem, ok := strings.CutSuffix(noun, "y"); n != 1 && ok && !strings.HasSuffix(stem, "a") {
		noun = stem + "ies"
	} else if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
