package cnf

import "unroll/sat"

type coneMarks struct {
	mark  []uint32
	round uint32
}

// Operands returns the literals that define variable v; a leaf has none.
func (e *Encoder) Operands(v sat.Lit) []sat.Lit {
	return e.operands[e.firstOperand[v]:e.firstOperand[v+1]]
}

// Cone appends to vars the variables under roots, nearest first. Any assignment to
// them that meets their clauses extends to all other definitions.
func (e *Encoder) Cone(vars []sat.Lit, roots ...sat.Lit) []sat.Lit {
	c := &e.cone
	c.mark = append(c.mark, make([]uint32, e.Variables()+1-len(c.mark))...)
	c.round++
	visit := func(lits []sat.Lit) {
		for _, lit := range lits {
			if v := max(lit, -lit); c.mark[v] != c.round {
				c.mark[v] = c.round
				vars = append(vars, v)
			}
		}
	}
	next := len(vars)
	for visit(roots); next < len(vars); next++ {
		visit(e.Operands(vars[next]))
	}
	return vars
}
