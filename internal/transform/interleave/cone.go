package interleave

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Cone is the part of a system that some signals depend on.
type Cone struct {
	// Latches are positions in the system's, in ascending order.
	Latches []int
	// Scheduler has the inputs and free latches that their next values read.
	Scheduler []aig.Lit
}

// Cones finds the cones of one system. It is not safe for concurrent use.
type Cones struct {
	sys    *model.System
	index  model.Index
	walker *aig.Walker
	// sources has the leaves that a latch's next value reads, once they are known.
	sources map[int][]aig.Node
}

// NewCones returns a finder for the cones of sys.
func NewCones(sys *model.System) *Cones {
	return &Cones{sys: sys, index: sys.Index(), walker: aig.NewWalker(sys.Graph), sources: map[int][]aig.Node{}}
}

// maxSchedulerBits bounds the values that are tried one by one.
const maxSchedulerBits = 12

// Of returns the cone of a signal that reads the given leaves. It fails unless these are
// part of the system's state, and the cone has a scheduler of a few bits.
func (c *Cones) Of(leaves []aig.Node) (Cone, bool) {
	if slices.ContainsFunc(leaves, c.isChosen) {
		return Cone{}, false
	}
	var cone Cone
	seen := map[aig.Node]bool{}
	for open := slices.Clone(leaves); len(open) > 0 && len(cone.Scheduler) <= maxSchedulerBits; open = open[1:] {
		switch n := open[0]; {
		case seen[n]:
		case c.isChosen(n):
			cone.Scheduler = append(cone.Scheduler, n.Lit())
		default:
			latch, _ := c.index.Latch(n)
			cone.Latches = append(cone.Latches, latch)
			open = append(open, c.sourcesOf(latch)...)
		}
		seen[open[0]] = true
	}
	slices.Sort(cone.Latches)
	slices.Sort(cone.Scheduler)
	return cone, len(cone.Scheduler) > 0 && len(cone.Scheduler) <= maxSchedulerBits
}

// isChosen reports whether a leaf is an input, or a latch that stores a function of inputs.
func (c *Cones) isChosen(leaf aig.Node) bool {
	latch, isLatch := c.index.Latch(leaf)
	if !isLatch {
		return true
	}
	sources := c.sourcesOf(latch)
	return len(sources) > 0 && !slices.ContainsFunc(sources, func(n aig.Node) bool {
		_, isLatch := c.index.Latch(n)
		return isLatch
	})
}

func (c *Cones) sourcesOf(latch int) []aig.Node {
	if _, known := c.sources[latch]; !known {
		c.sources[latch] = c.walker.Support(c.sys.Latches[latch].Next)
	}
	return c.sources[latch]
}
