package diag

import (
	"fmt"
	"strings"
)

// DidYouMean returns `; did you mean "x"?` for the candidate nearest to a misspelt
// word, ready to end a message, or nothing if no candidate is near.
func DidYouMean(word string, candidates []string) string {
	nearest, ok := Nearest(word, candidates)
	if !ok {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", nearest)
}

// Nearest returns the first candidate that the fewest typing slips turn into word.
// It allows one slip in three characters and three in all; case costs nothing.
func Nearest(word string, candidates []string) (nearest string, ok bool) {
	const mostSlips, longest = 3, 200
	if len(word) > longest {
		return "", false
	}
	folded := strings.ToLower(word)
	limit := min(mostSlips, (len(word)+1)/3)
	for _, candidate := range candidates {
		if candidate == word || max(len(candidate)-len(word), len(word)-len(candidate)) > limit {
			continue
		}
		if d := slips(folded, strings.ToLower(candidate)); d <= limit {
			nearest, ok, limit = candidate, true, d-1
		}
	}
	return nearest, ok
}

// slips counts the insertions, deletions, replacements and swaps of neighbours between a and b.
func slips(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range len(b) {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
