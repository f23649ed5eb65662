package story

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"unroll/internal/core/diag"
	"unroll/internal/report/console"
)

// choose returns the test for names that match any of the patterns. A pattern may
// list several, with commas. Each must match one of names.
func choose(patterns, names []string) (func(name string) bool, error) {
	var alternatives []*regexp.Regexp
	for _, list := range patterns {
		parts := strings.Split(list, ",")
		// A name from an AIGER file may itself hold a comma.
		if slices.Contains(names, list) {
			parts = []string{list}
		}
		for _, pattern := range parts {
			expression := compile(strings.TrimSpace(pattern))
			if !slices.ContainsFunc(names, expression.MatchString) {
				return nil, fmt.Errorf("--show %q matches no variable or DEFINE%s", pattern, console.Clean(hint(pattern, names)))
			}
			alternatives = append(alternatives, expression)
		}
	}
	return func(name string) bool {
		return slices.ContainsFunc(alternatives, func(e *regexp.Regexp) bool { return e.MatchString(name) })
	}, nil
}

// compile translates the wildcards * and ?. Brackets stand for themselves, since they
// index arrays. The name of an instance or an array matches all that is in it.
func compile(pattern string) *regexp.Regexp {
	quoted := regexp.QuoteMeta(strings.ToValidUTF8(pattern, "?"))
	wildcards := strings.NewReplacer(`\\`, `\\`, `\*`, `.*`, `\?`, `.`)
	return regexp.MustCompile(`(?s)^` + wildcards.Replace(quoted) + `($|[.\[])`)
}

func hint(pattern string, names []string) string {
	if inner := "*." + pattern; slices.ContainsFunc(names, compile(inner).MatchString) {
		return fmt.Sprintf("; did you mean %q?", inner)
	}
	if nearest, ok := diag.Nearest(pattern, names); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	const examples = 5
	switch {
	case len(names) == 0:
		return "; the model has none"
	case len(names) > examples:
		return fmt.Sprintf("; the model has %s and %d more", strings.Join(names[:examples], ", "), len(names)-examples)
	default:
		return "; the model has " + strings.Join(names, ", ")
	}
}
