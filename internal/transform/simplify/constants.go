package simplify

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// startValues returns, for each latch with a fixed initial value, its literal that
// is false initially.
func startValues(sys *model.System) map[aig.Node]aig.Lit {
	start := map[aig.Node]aig.Lit{}
	for _, condition := range sys.Graph.Conjuncts(sys.InitialConditions()...) {
		if sys.Graph.IsLeaf(condition.Node()) {
			start[condition.Node()] = condition.Not()
		}
	}
	return start
}

// constantLatches finds the latches that ternary simulation never moves from their
// initial values. A signal only ever goes from known to unknown, so each is
// visited once.
func constantLatches(sys *model.System) []equality {
	g, start := sys.Graph, startValues(sys)
	values := g.NewValues()
	for _, low := range start {
		values.SetBool(low, false)
	}
	g.Simulate(values)

	unknown := make([]bool, g.Len())
	var queue []aig.Node
	forget := func(n aig.Node) {
		if !unknown[n] {
			unknown[n] = true
			queue = append(queue, n)
		}
	}
	for _, input := range sys.Inputs {
		forget(input.Lit.Node())
	}
	for _, latch := range sys.Latches {
		if _, fixed := start[latch.Lit.Node()]; !fixed || values.Bool(latch.Next) != values.Bool(latch.Lit) {
			forget(latch.Lit.Node())
		}
	}
	knownFalse := func(l aig.Lit) bool { return !unknown[l.Node()] && !values.Bool(l) }
	readers := newReaders(sys)
	for len(queue) > 0 {
		n := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		for _, reader := range readers.of(n) {
			if left, right := g.Fanins(reader); !g.IsGate(reader) || !knownFalse(left) && !knownFalse(right) {
				forget(reader)
			}
		}
	}

	var constants []equality
	for _, latch := range sys.Latches {
		if !unknown[latch.Lit.Node()] {
			constants = append(constants, equality{latch.Lit.Node(), aig.Const(values.Bool(latch.Lit))})
		}
	}
	return constants
}

// readers lists for each node the gates that read it and the latches that follow it.
type readers struct {
	first []int32
	nodes []aig.Node
}

func newReaders(sys *model.System) readers {
	g := sys.Graph
	eachEdge := func(visit func(from, reader aig.Node)) {
		for n := range aig.Node(g.Len()) {
			if g.IsGate(n) {
				left, right := g.Fanins(n)
				visit(left.Node(), n)
				visit(right.Node(), n)
			}
		}
		for _, latch := range sys.Latches {
			visit(latch.Next.Node(), latch.Lit.Node())
		}
	}
	r := readers{first: make([]int32, g.Len()+1)}
	eachEdge(func(from, _ aig.Node) { r.first[from]++ })
	for n := range g.Len() {
		r.first[n+1] += r.first[n]
	}
	r.nodes = make([]aig.Node, r.first[g.Len()])
	eachEdge(func(from, reader aig.Node) {
		r.first[from]--
		r.nodes[r.first[from]] = reader
	})
	return r
}

func (r readers) of(n aig.Node) []aig.Node { return r.nodes[r.first[n]:r.first[n+1]] }
