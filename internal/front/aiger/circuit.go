package aiger

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Circuit is a file that is being made from a system.
type Circuit struct {
	File
	graph  *aig.Graph
	walker *aig.Walker
	image  []Literal // of each node; 0 for a gate that the file lacks
}

// NewCircuit starts a file with the inputs and latches of sys, in order, and with
// none of its constraints. The graph of sys must be complete.
func NewCircuit(sys *model.System) *Circuit {
	c := &Circuit{graph: sys.Graph, walker: aig.NewWalker(sys.Graph), image: make([]Literal, sys.Graph.Len())}
	for i, input := range sys.Inputs {
		c.Inputs = append(c.Inputs, input.Name)
		c.image[input.Lit.Node()] = literalOf(1 + i)
	}
	for i, latch := range sys.Latches {
		self := literalOf(c.firstLatch() + i)
		reset := [...]Literal{model.ResetFalse: 0, model.ResetTrue: 1, model.ResetFree: self}[latch.Reset]
		c.Latches = append(c.Latches, Latch{Reset: reset, Symbol: latch.Name})
		c.image[latch.Lit.Node()] = self
	}
	for i, latch := range sys.Latches {
		c.Latches[i].Next = c.Literal(latch.Next)
	}
	return c
}

// Literal adds the gates that signal needs, and returns its literal in the file.
func (c *Circuit) Literal(signal aig.Lit) Literal {
	var missing []aig.Node
	c.walker.Walk([]aig.Lit{signal}, func(n aig.Node) bool {
		if c.image[n] != 0 {
			return false
		}
		missing = append(missing, n)
		return true
	})
	slices.Sort(missing)
	for _, n := range missing {
		left, right := c.graph.Fanins(n)
		c.image[n] = literalOf(c.variables())
		c.Gates = append(c.Gates, Gate{c.known(right), c.known(left)})
	}
	return c.known(signal)
}

func (c *Circuit) known(signal aig.Lit) Literal {
	if signal.Negated() {
		return c.image[signal.Node()] ^ 1
	}
	return c.image[signal.Node()]
}
