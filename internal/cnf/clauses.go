package cnf

// This file writes the clauses of one gate. A multiplexer or an exclusive or takes
// one variable instead of three, and a tree of ANDs that nothing else reads takes one.

import (
	"unroll/internal/aig"
	"unroll/sat"
)

// widestAnd keeps the long clause of a conjunction cheap to watch.
const widestAnd = 32

// gateMatcher finds the largest gate that can be encoded at a node.
type gateMatcher struct {
	readers  []uint8 // by node, saturating at 2
	operands []aig.Lit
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

// match returns the operands of gate n: those of a multiplexer, or else its conjuncts.
func (e *Encoder) match(n aig.Node) (operands []aig.Lit, isIte bool) {
	operands = e.gates.operands[:0]
	left, right := e.Graph.Fanins(n)
	if cond, then, otherwise, ok := e.Graph.AsIte(n); ok && (e.private(left) || e.private(right)) {
		e.gates.operands = append(operands, cond, then, otherwise)
		return e.gates.operands, true
	}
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
	return operands, false
}

// define gives n its variable and clauses, or pushes the operands that lack theirs
// and returns false.
func (e *Encoder) define(n aig.Node) bool {
	if !e.Graph.IsGate(n) {
		e.variable[n] = e.NewVariable()
		return true
	}
	operands, isIte := e.match(n)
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
	if isIte {
		e.addIte(out, in[0], in[1], in[2])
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

func (e *Encoder) addIte(out, cond, then, otherwise sat.Lit) {
	e.add(-cond, -then, out)
	e.add(-cond, then, -out)
	e.add(cond, -otherwise, out)
	e.add(cond, otherwise, -out)
}

// add goes through a buffer because a slice passed to an interface would be allocated.
func (e *Encoder) add(lits ...sat.Lit) {
	e.clause = append(e.clause[:0], lits...)
	e.Solver.Add(e.clause...)
}
