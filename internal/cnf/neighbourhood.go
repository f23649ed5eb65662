package cnf

import (
	"unroll/internal/aig"
	"unroll/sat"
)

// Neighbourhood picks the part of a large formula that a query about a few latches is
// likely to need: its own cone, and the cones of the premises that read those latches.
// Logic over constants of the run, such as frozen variables, is left out. A solver
// focused on that part is sound when it finds no model.
type Neighbourhood struct {
	encoder  *Encoder
	varies   []bool // by variable: reads a latch that changes, or an input
	isLatch  map[sat.Lit]bool
	premises map[sat.Lit][]sat.Lit // by the variable of a latch that they read
	mark     []uint32
	round    uint32
	vars     []sat.Lit
}

// NewNeighbourhood takes the leaves of the encoder's graph that are changing latches and inputs.
func NewNeighbourhood(encoder *Encoder, latches, inputs []aig.Lit) *Neighbourhood {
	n := &Neighbourhood{encoder: encoder, isLatch: map[sat.Lit]bool{}, premises: map[sat.Lit][]sat.Lit{}}
	leaves := append(encoder.Lits(latches), encoder.Lits(inputs)...)
	n.varies = make([]bool, encoder.Variables()+1)
	for i, leaf := range leaves {
		n.varies[max(leaf, -leaf)] = true
		n.isLatch[max(leaf, -leaf)] = i < len(latches)
	}
	return n
}

// Assert makes premises true for good.
func (n *Neighbourhood) Assert(premises ...aig.Lit) {
	for _, premise := range n.encoder.Graph.Conjuncts(premises...) {
		n.encoder.Assert(premise)
		lit := n.encoder.Lit(premise)
		for _, v := range n.cone(lit) {
			if n.isLatch[v] {
				n.premises[v] = append(n.premises[v], lit)
			}
		}
	}
}

// Around returns the variables near the signals. The slice is reused.
func (n *Neighbourhood) Around(signals ...aig.Lit) []sat.Lit {
	for _, v := range n.cone(n.encoder.Lits(signals)...) {
		if n.isLatch[v] {
			n.extend(n.premises[v])
		}
	}
	return n.vars
}

func (n *Neighbourhood) cone(roots ...sat.Lit) []sat.Lit {
	for v := len(n.varies); v <= n.encoder.Variables(); v++ {
		varies := false
		for _, operand := range n.encoder.Operands(sat.Lit(v)) {
			varies = varies || n.varies[max(operand, -operand)]
		}
		n.varies = append(n.varies, varies)
	}
	n.mark = append(n.mark, make([]uint32, len(n.varies)-len(n.mark))...)
	n.round++
	n.vars = n.vars[:0]
	n.extend(roots)
	return n.vars
}

func (n *Neighbourhood) extend(roots []sat.Lit) {
	next := len(n.vars)
	for n.visit(roots); next < len(n.vars); next++ {
		if v := n.vars[next]; n.varies[v] {
			n.visit(n.encoder.Operands(v))
		}
	}
}

func (n *Neighbourhood) visit(lits []sat.Lit) {
	for _, lit := range lits {
		if v := max(lit, -lit); n.mark[v] != n.round {
			n.mark[v] = n.round
			n.vars = append(n.vars, v)
		}
	}
}
