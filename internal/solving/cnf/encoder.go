// Package cnf turns circuits into clauses, lazily: only the cone of a literal that
// someone asks for reaches the solver. An Encoder does so for one graph, and an
// Unroller for the frames of a transition system.
package cnf

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/sat"
)

// Encoder gives literals of a graph, which may keep growing, to a solver. It hands
// out all of the solver's variables.
//
// Every variable that it defines is equivalent to its gate, so a literal may be
// assumed and read in either sign.
type Encoder struct {
	Graph  *aig.Graph
	Solver sat.Solver

	variable []sat.Lit // by node; 0 until it is encoded
	// Variable v is defined in terms of operands[firstOperand[v]:firstOperand[v+1]].
	operands     []sat.Lit
	firstOperand []int32
	gates        gateMatcher
	pending      []aig.Node
	clause       []sat.Lit
}

// NewEncoder returns an encoder for an empty solver.
func NewEncoder(graph *aig.Graph, solver sat.Solver) *Encoder {
	e := &Encoder{Graph: graph, Solver: solver, firstOperand: []int32{0, 0}}
	e.variable = []sat.Lit{e.NewVariable()}
	solver.Add(-e.variable[0])
	return e
}

// NewVariable returns a variable that stands for no node.
func (e *Encoder) NewVariable() sat.Lit {
	e.firstOperand = append(e.firstOperand, int32(len(e.operands)))
	return sat.Lit(e.Variables())
}

// Variables returns how many variables have been handed out.
func (e *Encoder) Variables() int { return len(e.firstOperand) - 2 }

// Encoded returns the solver's literal for l if it has one yet.
func (e *Encoder) Encoded(l aig.Lit) (sat.Lit, bool) {
	if int(l.Node()) >= len(e.variable) {
		return 0, false
	}
	v := e.variable[l.Node()]
	if l.Negated() {
		return -v, v != 0
	}
	return v, v != 0
}

// Lit returns the solver's literal for l, encoding its cone first.
func (e *Encoder) Lit(l aig.Lit) sat.Lit {
	if lit, ok := e.Encoded(l); ok {
		return lit
	}
	e.variable = append(e.variable, make([]sat.Lit, e.Graph.Len()-len(e.variable))...)
	e.gates.countReaders(e.Graph)
	e.pending = append(e.pending[:0], l.Node())
	for len(e.pending) > 0 {
		top := len(e.pending) - 1
		if n := e.pending[top]; e.variable[n] != 0 || e.define(n) {
			e.pending = e.pending[:top]
		}
	}
	lit, _ := e.Encoded(l)
	return lit
}

// Lits returns the solver's literals for lits.
func (e *Encoder) Lits(lits []aig.Lit) []sat.Lit {
	encoded := make([]sat.Lit, len(lits))
	for i, l := range lits {
		encoded[i] = e.Lit(l)
	}
	return encoded
}

// Assert makes each of lits true for good.
func (e *Encoder) Assert(lits ...aig.Lit) {
	for _, l := range lits {
		if l != aig.True {
			e.Solver.Add(e.Lit(l))
		}
	}
}

// Clause makes at least one of lits true for good.
func (e *Encoder) Clause(lits ...aig.Lit) { e.Solver.Add(e.Lits(lits)...) }

// Possible reports whether all of assumptions can hold together with what has been asserted.
func (e *Encoder) Possible(ctx context.Context, assumptions ...aig.Lit) (bool, error) {
	status, err := e.Solver.Solve(ctx, e.Lits(assumptions)...)
	return status == sat.Satisfiable, err
}

// Value returns the value of a leaf, or of an encoded gate, in the last model. A leaf
// that the solver has never seen is false.
func (e *Encoder) Value(l aig.Lit) bool {
	if lit, ok := e.Encoded(l); ok {
		return e.Solver.Value(lit)
	}
	return l.Negated()
}

// Values returns the value of every node in the last model.
func (e *Encoder) Values() aig.Values {
	values := e.Graph.NewValues()
	for n := range aig.Node(len(e.variable)) {
		if e.Graph.IsLeaf(n) {
			values.SetBool(n.Lit(), e.Value(n.Lit()))
		}
	}
	e.Graph.Simulate(values)
	return values
}

// Operands returns the literals that define variable v; a leaf has none.
func (e *Encoder) Operands(v sat.Lit) []sat.Lit {
	return e.operands[e.firstOperand[v]:e.firstOperand[v+1]]
}
