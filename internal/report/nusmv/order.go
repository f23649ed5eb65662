package nusmv

import (
	"cmp"
	"slices"

	"unroll/internal/core/model"
)

// ByCone sorts properties as NuSMV does before it checks several: those that depend on the
// fewest variables first. property must return one of an SMV model.
func ByCone[T any](items []T, property func(T) *model.Property) {
	if len(items) < 2 {
		return
	}
	sizes := make(map[*model.Property]int, len(items))
	for _, item := range items {
		p := property(item)
		sizes[p] = p.Listing.ConeSize(p)
	}
	slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(sizes[property(a)], sizes[property(b)]) })
}
