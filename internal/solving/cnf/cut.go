package cnf

// This file chooses how much of the circuit under a gate one variable stands for.

import (
	"slices"

	"unroll/internal/core/aig"
)

// cut is a gate as a function of a few nodes under it.
type cut struct {
	operands [mostOperands]aig.Node
	width    int
	table    table
}

// bestCut starts from gate n and takes in the gates under it for as long as that saves
// clauses. A gate that others read will have its clauses anyway, so it saves none.
func (e *Encoder) bestCut(n aig.Node) (cut, *covers) {
	const clausesOfAnd = 3
	best, _ := cut{operands: [mostOperands]aig.Node{n}, width: 1, table: operandTables[0]}.expand(e.Graph, 0)
	// A multiplexer is worth having whole even if one of its halves is shared.
	left, right := e.Graph.Fanins(n)
	if _, _, _, ok := e.Graph.AsIte(n); ok && (e.private(left) || e.private(right)) {
		best, _ = best.expand(e.Graph, 1)
		best, _ = best.expand(e.Graph, slices.Index(best.operands[:], left.Node()))
	}
	clauses := e.gates.coversOf(best.table)
	for i := 0; i < best.width; i++ {
		operand := best.operands[i]
		if !e.private(operand.Lit()) {
			continue
		}
		if wider, ok := best.expand(e.Graph, i); ok {
			if c := e.gates.coversOf(wider.table); c.size() < clauses.size()+clausesOfAnd {
				best, clauses, i = wider, c, -1
			}
		}
	}
	return best, clauses
}

// expand replaces the operand at a position, which is a gate, by its fanins. It fails if
// they do not fit.
func (c cut) expand(g *aig.Graph, at int) (cut, bool) {
	left, right := g.Fanins(c.operands[at])
	low, high := c.table.cofactors(at)
	c.operands[at] = 0 // free for a fanin
	gate := ^table(0)
	for _, fanin := range [...]aig.Lit{left, right} {
		i := slices.Index(c.operands[:], fanin.Node())
		if i < 0 {
			if i = slices.Index(c.operands[:], 0); i < 0 {
				return cut{}, false
			}
			c.operands[i], c.width = fanin.Node(), max(c.width, i+1)
		}
		if fanin.Negated() {
			gate &^= operandTables[i]
		} else {
			gate &= operandTables[i]
		}
	}
	c.table = gate&high | low&^gate
	return c, true
}

func (m *gateMatcher) coversOf(t table) *covers {
	c := m.covers[t]
	if c == nil {
		if m.covers == nil {
			m.covers = map[table]*covers{}
		}
		c = coversOf(t)
		m.covers[t] = c
	}
	return c
}
