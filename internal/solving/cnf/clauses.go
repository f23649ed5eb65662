package cnf

// This file writes the clauses of one variable. It stands for a tree of gates that
// nothing else reads: a wide conjunction, or any function of a few operands.

import (
	"unroll/internal/core/aig"
	"unroll/sat"
)

// A conjunction of fewer operands may do better as a cut, and the long clause of one
// with more is dear to watch.
const narrowestAnd, widestAnd = 4, 32

// gateMatcher finds the largest gate that can be encoded at a node.
type gateMatcher struct {
	readers  []uint8 // by node, saturating at 2
	operands []aig.Lit
	covers   map[table]*covers
}

func (m *gateMatcher) countReaders(graph *aig.Graph) {
	for n := aig.Node(len(m.readers)); int(n) < graph.Len(); n++ {
		m.readers = append(m.readers, 0)
		left, right := graph.Fanins(n)
		m.readers[left.Node()] = min(m.readers[left.Node()]+1, 2)
		m.readers[right.Node()] = min(m.readers[right.Node()]+1, 2)
	}
}

// private reports whether l is a gate with one reader and no variable.
func (e *Encoder) private(l aig.Lit) bool {
	n := l.Node()
	return e.gates.readers[n] == 1 && e.variable[n] == 0 && e.Graph.IsGate(n)
}

// match returns the operands of gate n, and its clauses unless it is their conjunction.
func (e *Encoder) match(n aig.Node) ([]aig.Lit, *covers) {
	if conjuncts := e.conjuncts(n); len(conjuncts) >= narrowestAnd {
		return conjuncts, nil
	}
	best, clauses := e.bestCut(n)
	operands := e.gates.operands[:0]
	for _, operand := range best.operands[:best.width] {
		operands = append(operands, operand.Lit())
	}
	e.gates.operands = operands
	return operands, clauses
}

func (e *Encoder) conjuncts(n aig.Node) []aig.Lit {
	left, right := e.Graph.Fanins(n)
	operands := e.gates.operands[:0]
	operands = append(operands, left, right)
	for i := 0; i < len(operands) && len(operands) < widestAnd; {
		l := operands[i]
		if _, _, _, ite := e.Graph.AsIte(l.Node()); ite || l.Negated() || !e.private(l) {
			i++
			continue
		}
		operands[i], right = e.Graph.Fanins(l.Node())
		operands = append(operands, right)
	}
	e.gates.operands = operands
	return operands
}

// define gives n its variable and clauses, or pushes the operands that lack theirs
// and returns false.
func (e *Encoder) define(n aig.Node) bool {
	if !e.Graph.IsGate(n) {
		e.variable[n] = e.NewVariable()
		return true
	}
	operands, clauses := e.match(n)
	waiting := len(e.pending)
	for _, l := range operands {
		if e.variable[l.Node()] == 0 {
			e.pending = append(e.pending, l.Node())
		}
	}
	if len(e.pending) > waiting {
		return false
	}
	first := len(e.operands)
	for _, l := range operands {
		lit, _ := e.Encoded(l)
		e.operands = append(e.operands, lit)
	}
	in, out := e.operands[first:], e.NewVariable()
	e.variable[n] = out
	if clauses != nil {
		e.addCover(out, in, clauses[0])
		e.addCover(-out, in, clauses[1])
	} else {
		e.addAnd(out, in)
	}
	return true
}

func (e *Encoder) addAnd(out sat.Lit, in []sat.Lit) {
	for _, lit := range in {
		e.add(-out, lit)
	}
	e.clause = append(e.clause[:0], out)
	for _, lit := range in {
		e.clause = append(e.clause, -lit)
	}
	e.Solver.Add(e.clause...)
}

// addCover makes each product of the operands imply out.
func (e *Encoder) addCover(out sat.Lit, in []sat.Lit, sum []product) {
	for _, p := range sum {
		e.clause = append(e.clause[:0], out)
		for i, lit := range in {
			if p.high>>i&1 == 1 {
				e.clause = append(e.clause, -lit)
			} else if p.low>>i&1 == 1 {
				e.clause = append(e.clause, lit)
			}
		}
		e.Solver.Add(e.clause...)
	}
}

// add goes through a buffer because a slice passed to an interface would be allocated.
func (e *Encoder) add(lits ...sat.Lit) {
	e.clause = append(e.clause[:0], lits...)
	e.Solver.Add(e.clause...)
}
