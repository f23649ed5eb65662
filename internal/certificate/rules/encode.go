package rules

// This file is the Tseitin translation: a variable for each AND gate or multiplexer,
// made when it is first needed.

import (
	"unroll/internal/aig"
	"unroll/sat"
)

// encoded returns the solver's literal for signal, or 0 if it has none yet.
func (q *query) encoded(signal aig.Lit) sat.Lit {
	switch n := int(signal.Node()); {
	case n >= len(q.variable):
		return 0
	case signal.Negated():
		return -q.variable[n]
	default:
		return q.variable[n]
	}
}

func (q *query) encodeAll(signals []aig.Lit) []sat.Lit {
	q.variable = append(q.variable, make([]sat.Lit, q.graph.Len()-len(q.variable))...)
	lits := make([]sat.Lit, len(signals))
	var stack []aig.Node
	for i, signal := range signals {
		for stack = append(stack, signal.Node()); len(stack) > 0; {
			if operand, waits := q.define(stack[len(stack)-1]); waits {
				stack = append(stack, operand)
			} else {
				stack = stack[:len(stack)-1]
			}
		}
		lits[i] = q.encoded(signal)
	}
	return lits
}

// define gives n a variable and its clauses, or returns an operand that must come first.
func (q *query) define(n aig.Node) (operand aig.Node, waits bool) {
	if q.variable[n] != 0 {
		return 0, false
	}
	x, y, z, isIte := q.graph.AsIte(n)
	if !isIte {
		x, y = q.graph.Fanins(n) // both False for a leaf
	}
	for _, l := range [...]aig.Lit{x, y, z} {
		if q.encoded(l) == 0 {
			return l.Node(), true
		}
	}
	q.last++
	q.variable[n] = q.last
	out, a, b, c := q.last, q.encoded(x), q.encoded(y), q.encoded(z)
	switch {
	case isIte:
		q.solver.Add(-a, -b, out)
		q.solver.Add(-a, b, -out)
		q.solver.Add(a, -c, out)
		q.solver.Add(a, c, -out)
	case q.graph.IsGate(n):
		q.solver.Add(-out, a)
		q.solver.Add(-out, b)
		q.solver.Add(out, -a, -b)
	}
	return 0, false
}
