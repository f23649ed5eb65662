package diag

import (
	"fmt"
	"strings"
)

// Count returns a number with its noun: "1 step", "2 steps", "3 properties".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if stem, ok := strings.CutSuffix(noun, "y"); ok {
		noun = stem + "ie"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
