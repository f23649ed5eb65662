package aig

import "slices"

// Walker finds cones. It keeps its marks between calls, so that a call costs
// only the cone that it visits.
type Walker struct {
	graph *Graph
	mark  []uint32
	round uint32
	stack []Node
}

// NewWalker returns a walker over g, which may keep growing.
func NewWalker(g *Graph) *Walker { return &Walker{graph: g} }

// Walk calls visit once for each leaf and gate under roots. It goes below a
// gate only if visit returns true.
func (w *Walker) Walk(roots []Lit, visit func(Node) bool) {
	w.mark = append(w.mark, make([]uint32, w.graph.Len()-len(w.mark))...)
	w.round++
	w.mark[0] = w.round
	for _, root := range roots {
		w.stack = append(w.stack[:0], root.Node())
		for len(w.stack) > 0 {
			n := w.stack[len(w.stack)-1]
			w.stack = w.stack[:len(w.stack)-1]
			if w.mark[n] == w.round {
				continue
			}
			w.mark[n] = w.round
			if visit(n) && w.graph.IsGate(n) {
				left, right := w.graph.Fanins(n)
				w.stack = append(w.stack, right.Node(), left.Node())
			}
		}
	}
}

// Cone returns the leaves and gates under roots in topological order.
func (w *Walker) Cone(roots ...Lit) []Node {
	var cone []Node
	w.Walk(roots, func(n Node) bool {
		cone = append(cone, n)
		return true
	})
	slices.Sort(cone)
	return cone
}

// Support returns the leaves under roots in ascending order.
func (w *Walker) Support(roots ...Lit) []Node {
	var leaves []Node
	w.Walk(roots, func(n Node) bool {
		if w.graph.IsLeaf(n) {
			leaves = append(leaves, n)
		}
		return true
	})
	slices.Sort(leaves)
	return leaves
}

// Conjuncts splits the conjunction of roots into literals that are no plain
// AND gates. It leaves out True and repeats.
func (g *Graph) Conjuncts(roots ...Lit) []Lit {
	var conjuncts []Lit
	seen := map[Lit]bool{True: true}
	stack := slices.Clone(roots)
	slices.Reverse(stack)
	for len(stack) > 0 {
		l := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[l] {
			continue
		}
		seen[l] = true
		if l.Negated() || !g.IsGate(l.Node()) {
			conjuncts = append(conjuncts, l)
			continue
		}
		left, right := g.Fanins(l.Node())
		stack = append(stack, right, left)
	}
	return conjuncts
}
