package bddcheck

import (
	"cmp"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// cone is the part of a system that some properties depend on. The constraints and the
// fairness conditions are always in it, so that no latch outside can block or spoil a path.
type cone struct {
	system *model.System
	// latches are positions in the system, in ascending order.
	latches []int
	signals []aig.Lit
	// conditions are those signals that steps will be asked to meet.
	conditions []aig.Lit
}

func coneOf(system *model.System, signals, conditions []aig.Lit) *cone {
	c := &cone{system: system, signals: slices.Concat(signals, conditions), conditions: conditions}
	index, seen := system.Index(), make([]bool, system.Graph.Len())
	stack := slices.Concat(c.signals, system.Always, system.Step, system.Fairness)
	for len(stack) > 0 {
		n := stack[len(stack)-1].Node()
		if stack = stack[:len(stack)-1]; seen[n] {
			continue
		}
		seen[n] = true
		if latch, isLatch := index.Latch(n); isLatch {
			c.latches, stack = append(c.latches, latch), append(stack, system.Latches[latch].Next)
		} else if system.Graph.IsGate(n) {
			left, right := system.Graph.Fanins(n)
			stack = append(stack, left, right)
		}
	}
	slices.Sort(c.latches)
	return c
}

// widened returns the cone with every latch of the system in it.
func (c *cone) widened() *cone {
	whole := &cone{system: c.system, latches: make([]int, len(c.system.Latches)), signals: c.signals, conditions: c.conditions}
	for i := range whole.latches {
		whole.latches[i] = i
	}
	return whole
}

// mergeCones replaces each cone by one that includes it, so that cones which are much
// alike become the same one, and share a machine.
func mergeCones(cones []*cone) []*cone {
	largestFirst := slices.Clone(cones)
	slices.SortStableFunc(largestFirst, func(a, b *cone) int { return cmp.Compare(len(b.latches), len(a.latches)) })
	var groups []*cone
	groupOf := map[*cone]*cone{}
	for _, c := range largestFirst {
		at := slices.IndexFunc(groups, func(group *cone) bool {
			return group.system == c.system && nearly(len(c.latches), len(group.latches)) &&
				nearly(len(c.latches), len(group.latches)+c.outside(group))
		})
		if at < 0 {
			at, groups = len(groups), append(groups, &cone{system: c.system})
		}
		group := groups[at]
		if c.outside(group) > 0 {
			group.latches = unite(group.latches, c.latches)
		}
		group.signals, group.conditions = append(group.signals, c.signals...), unite(group.conditions, c.conditions)
		groupOf[c] = group
	}
	merged := make([]*cone, len(cones))
	for i, c := range cones {
		merged[i] = groupOf[c]
	}
	return merged
}

// fitsIn reports whether c is most of a larger cone.
func (c *cone) fitsIn(larger *cone) bool {
	return c.system == larger.system && nearly(len(c.latches), len(larger.latches)) && c.outside(larger) == 0
}

// outside returns how many of c's latches the other cone lacks.
func (c *cone) outside(other *cone) (count int) {
	rest := other.latches
	for _, latch := range c.latches {
		for len(rest) > 0 && rest[0] < latch {
			rest = rest[1:]
		}
		if len(rest) == 0 || rest[0] != latch {
			count++
		}
	}
	return count
}

// nearly reports whether a cone of the first size loses little in one of the second.
func nearly(size, larger int) bool { return larger <= size+size/2+4 }

func unite[T cmp.Ordered](a, b []T) []T {
	union := slices.Concat(a, b)
	slices.Sort(union)
	return slices.Compact(union)
}
