package aig

// Values holds 64 independent valuations of a graph's nodes, one a bit.
type Values []uint64

// NewValues returns valuations of g with every leaf false.
func (g *Graph) NewValues() Values { return make(Values, g.Len()) }

// Word returns the 64 values of l.
func (v Values) Word(l Lit) uint64 { return v[l>>1] ^ -uint64(l&1) }

// SetWord gives the leaf literal l its 64 values.
func (v Values) SetWord(l Lit, word uint64) { v[l>>1] = word ^ -uint64(l&1) }

// Bool returns the value of l in the first valuation.
func (v Values) Bool(l Lit) bool { return v.Word(l)&1 == 1 }

// SetBool gives the leaf literal l one value in all valuations.
func (v Values) SetBool(l Lit, value bool) { v.SetWord(l.NotIf(value), 0) }

// All returns the valuations in which every one of lits holds.
func (v Values) All(lits []Lit) uint64 {
	all := ^uint64(0)
	for _, l := range lits {
		all &= v.Word(l)
	}
	return all
}

// Simulate computes every gate that v has room for from the leaves.
func (g *Graph) Simulate(v Values) {
	for n, gate := range g.nodes[:len(v)] {
		if gate.right != False {
			v[n] = v.Word(gate.left) & v.Word(gate.right)
		}
	}
}

// SimulateCone computes only the gates of cone, which is in topological order.
func (g *Graph) SimulateCone(v Values, cone []Node) {
	for _, n := range cone {
		if gate := g.nodes[n]; gate.right != False {
			v[n] = v.Word(gate.left) & v.Word(gate.right)
		}
	}
}
