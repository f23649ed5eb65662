// Package aig is a structurally hashed and-inverter graph: the circuit that
// every front end builds and every engine reads.
//
// A graph only grows, and a gate always comes after its fanins, so ascending
// node order is a topological order. Any number of goroutines may read a graph
// that nobody extends; an engine that needs new gates extends a Clone.
package aig

import "slices"

// Node numbers a leaf or a gate. Node 0 is the constant false.
type Node uint32

// Lit is a node or its negation.
type Lit uint32

// The constants.
const (
	False Lit = 0
	True  Lit = 1
)

// Const returns the constant literal for value.
func Const(value bool) Lit { return False.NotIf(value) }

// Lit returns the node's positive literal.
func (n Node) Lit() Lit { return Lit(n << 1) }

// Node returns the node that l refers to.
func (l Lit) Node() Node { return Node(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf negates l when negate is set.
func (l Lit) NotIf(negate bool) Lit {
	if negate {
		return l ^ 1
	}
	return l
}

// Negated reports whether l is the negation of its node.
func (l Lit) Negated() bool { return l&1 == 1 }

// IsConst reports whether l is True or False.
func (l Lit) IsConst() bool { return l <= True }

// fanins are both False for a leaf; a gate has False < left < right.
type fanins struct{ left, right Lit }

// Graph holds leaves and two-input AND gates.
type Graph struct {
	nodes []fanins
	table []Node // open addressing; 0 marks an empty slot
	gates int
}

// New returns a graph that holds only the constant.
func New() *Graph {
	return &Graph{nodes: make([]fanins, 1), table: make([]Node, 64)}
}

// Clone returns an independent graph in which every literal of g keeps its meaning.
func (g *Graph) Clone() *Graph {
	return &Graph{nodes: slices.Clone(g.nodes), table: slices.Clone(g.table), gates: g.gates}
}

// Len returns the number of nodes, the constant included.
func (g *Graph) Len() int { return len(g.nodes) }

// NewLeaf adds a free signal.
func (g *Graph) NewLeaf() Lit {
	g.nodes = append(g.nodes, fanins{})
	return Node(len(g.nodes) - 1).Lit()
}

// IsGate reports whether n is an AND gate.
func (g *Graph) IsGate(n Node) bool { return g.nodes[n].right != False }

// IsLeaf reports whether n is a free signal.
func (g *Graph) IsLeaf(n Node) bool { return n != 0 && !g.IsGate(n) }

// Fanins returns the operands of gate n.
func (g *Graph) Fanins(n Node) (left, right Lit) { return g.nodes[n].left, g.nodes[n].right }

// And returns the conjunction of a and b, reusing a node where it can.
func (g *Graph) And(a, b Lit) Lit {
	if a > b {
		a, b = b, a
	}
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	if simpler, ok := g.absorb(a, b); ok {
		return simpler
	}
	key := fanins{a, b}
	slot := g.find(key)
	if g.table[slot] != 0 {
		return g.table[slot].Lit()
	}
	gate := Node(len(g.nodes))
	g.nodes = append(g.nodes, key)
	g.table[slot] = gate
	if g.gates++; 2*g.gates > len(g.table) {
		g.grow()
	}
	return gate.Lit()
}

// absorb applies the two-level rules that need no new gate. b is the later node.
func (g *Graph) absorb(a, b Lit) (Lit, bool) {
	y := g.nodes[b.Node()]
	if y.right == False {
		return False, false
	}
	switch {
	case y.left == a.Not() || y.right == a.Not():
		if b.Negated() {
			return a, true
		}
		return False, true
	case !b.Negated() && (y.left == a || y.right == a):
		return b, true
	}
	x := g.nodes[a.Node()]
	if x.right == False {
		return False, false
	}
	if a.Negated() && b.Negated() {
		switch {
		case x.left == y.left && x.right == y.right.Not(), x.left == y.right && x.right == y.left.Not():
			return x.left.Not(), true
		case x.right == y.right && x.left == y.left.Not(), x.right == y.left && x.left == y.right.Not():
			return x.right.Not(), true
		}
		return False, false
	}
	if x.left != y.left.Not() && x.left != y.right.Not() && x.right != y.left.Not() && x.right != y.right.Not() {
		return False, false
	}
	switch {
	case a.Negated():
		return b, true
	case b.Negated():
		return a, true
	}
	return False, true
}

// home returns the slot at which the search for key begins.
func (g *Graph) home(key fanins) int {
	hash := (uint64(key.left)<<32 | uint64(key.right)) * 0x9E3779B97F4A7C15
	return int(hash>>33) & (len(g.table) - 1)
}

// find returns the slot that holds key, or the empty slot where it belongs.
func (g *Graph) find(key fanins) int {
	mask := len(g.table) - 1
	for slot := g.home(key); ; slot = (slot + 1) & mask {
		if n := g.table[slot]; n == 0 || g.nodes[n] == key {
			return slot
		}
	}
}

func (g *Graph) grow() {
	g.table = make([]Node, 2*len(g.table))
	for n, key := range g.nodes {
		if key.right == False {
			continue
		}
		// No two gates are equal, which spares reading those that are in the way.
		slot := g.home(key)
		for g.table[slot] != 0 {
			slot = (slot + 1) & (len(g.table) - 1)
		}
		g.table[slot] = Node(n)
	}
}
