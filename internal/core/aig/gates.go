package aig

// Or returns the disjunction of a and b.
func (g *Graph) Or(a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Implies returns a -> b.
func (g *Graph) Implies(a, b Lit) Lit { return g.Or(a.Not(), b) }

// Xor returns the exclusive or of a and b.
func (g *Graph) Xor(a, b Lit) Lit {
	// One shape for all four sign patterns, so that they share their gates.
	flip := a.Negated() != b.Negated()
	a, b = a.Node().Lit(), b.Node().Lit()
	return g.Or(g.And(a, b.Not()), g.And(a.Not(), b)).NotIf(flip)
}

// Iff returns the equivalence of a and b.
func (g *Graph) Iff(a, b Lit) Lit { return g.Xor(a, b).Not() }

// Ite returns then where cond holds and otherwise elsewhere.
func (g *Graph) Ite(cond, then, otherwise Lit) Lit {
	switch {
	case then == otherwise:
		return then
	case then == otherwise.Not():
		return g.Xor(cond, otherwise)
	case then == True || then == cond:
		return g.Or(cond, otherwise)
	case otherwise == True || otherwise == cond.Not():
		return g.Implies(cond, then)
	}
	return g.Or(g.And(cond, then), g.And(cond.Not(), otherwise))
}

// AndAll returns the conjunction of lits as a balanced tree.
func (g *Graph) AndAll(lits ...Lit) Lit { return balanced(lits, True, g.And) }

// OrAll returns the disjunction of lits as a balanced tree.
func (g *Graph) OrAll(lits ...Lit) Lit { return balanced(lits, False, g.Or) }

func balanced(lits []Lit, neutral Lit, join func(a, b Lit) Lit) Lit {
	switch len(lits) {
	case 0:
		return neutral
	case 1:
		return lits[0]
	}
	half := len(lits) / 2
	return join(balanced(lits[:half], neutral, join), balanced(lits[half:], neutral, join))
}

// AsIte recognises gate n as a multiplexer, n = cond ? then : otherwise.
// An exclusive or is the case then == otherwise.Not().
func (g *Graph) AsIte(n Node) (cond, then, otherwise Lit, ok bool) {
	a, b := g.Fanins(n)
	if !a.Negated() || !b.Negated() || !g.IsGate(a.Node()) || !g.IsGate(b.Node()) {
		return False, False, False, false
	}
	x, y := g.nodes[a.Node()], g.nodes[b.Node()]
	switch {
	case x.left == y.left.Not():
		return x.left, x.right.Not(), y.right.Not(), true
	case x.left == y.right.Not():
		return x.left, x.right.Not(), y.left.Not(), true
	case x.right == y.left.Not():
		return x.right, x.left.Not(), y.right.Not(), true
	case x.right == y.right.Not():
		return x.right, x.left.Not(), y.left.Not(), true
	}
	return False, False, False, false
}
