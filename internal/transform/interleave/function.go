package interleave

import (
	"unroll/internal/core/aig"
)

// State has a literal for each latch of the system, all in one graph. A state of constants
// is a concrete one, so the same code simulates and unrolls.
type State []aig.Lit

// Function is signals of the state in a graph of their own, so that applying it costs only
// its own size.
type Function struct {
	graph *aig.Graph
	// reads has the latch of each leaf. The leaves are the graph's first nodes.
	reads []int
	roots []aig.Lit
}

// cutter cuts functions out of one graph.
type cutter struct {
	graph   *aig.Graph
	walker  *aig.Walker
	latchOf func(aig.Node) int
}

func newCutter(graph *aig.Graph, latchOf func(aig.Node) int) cutter {
	return cutter{graph, aig.NewWalker(graph), latchOf}
}

func (c cutter) cut(signals ...aig.Lit) Function {
	f := Function{graph: aig.New()}
	cone := c.walker.Cone(signals...)
	images := make(map[aig.Node]aig.Lit, len(cone))
	image := func(l aig.Lit) aig.Lit { return images[l.Node()].NotIf(l.Negated()) }
	for _, n := range cone {
		if c.graph.IsLeaf(n) {
			images[n], f.reads = f.graph.NewLeaf(), append(f.reads, c.latchOf(n))
		}
	}
	for _, n := range cone {
		if c.graph.IsGate(n) {
			left, right := c.graph.Fanins(n)
			images[n] = f.graph.And(image(left), image(right))
		}
	}
	for _, signal := range signals {
		f.roots = append(f.roots, image(signal))
	}
	return f
}

// Values builds the signals in the graph of the state.
func (f Function) Values(graph *aig.Graph, state State) []aig.Lit {
	leaf := func(n aig.Node) aig.Lit { return state[f.reads[n-1]] }
	return aig.NewCopier(f.graph, graph, leaf).CopyAll(f.roots)
}

// All builds the conjunction of the signals in the graph of the state.
func (f Function) All(graph *aig.Graph, state State) aig.Lit {
	return graph.AndAll(f.Values(graph, state)...)
}

// Holds reports whether all the signals hold in a concrete state.
func (f Function) Holds(state State) bool { return f.All(noGates, state) == aig.True }

// noGates is the graph of concrete states. Constants never add a gate to it.
var noGates = aig.New()
