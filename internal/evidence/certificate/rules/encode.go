package rules

import (
	"unroll/internal/core/aig"
	"unroll/sat"
)

// encoder is the Tseitin translation of a growing graph. A multiplexer or a tree of AND
// gates gets one variable, equivalent to it, when it is first needed.
type encoder struct {
	graph  *aig.Graph
	solver sat.Solver
	last   sat.Lit
	// These have an entry for each node.
	variable []sat.Lit // 0 until the node is encoded
	readers  []int32
	// definitions has the operands of each variable.
	definitions [][]sat.Lit
}

func newEncoder(solver sat.Solver) *encoder {
	solver.Add(-1) // the constant
	return &encoder{graph: aig.New(), solver: solver, last: 1, variable: []sat.Lit{1}, readers: []int32{0}, definitions: make([][]sat.Lit, 2)}
}

// encoded returns the solver's literal for a signal that Lits has seen, or else 0.
func (e *encoder) encoded(signal aig.Lit) sat.Lit {
	if signal.Negated() {
		return -e.variable[signal.Node()]
	}
	return e.variable[signal.Node()]
}

// Operands, Variables and Lits make the encoder a neighbourhood.Circuit.
func (e *encoder) Operands(v sat.Lit) []sat.Lit { return e.definitions[v] }

func (e *encoder) Variables() int { return int(e.last) }

func (e *encoder) Lits(signals []aig.Lit) []sat.Lit {
	for n := len(e.variable); n < e.graph.Len(); n++ {
		e.variable, e.readers = append(e.variable, 0), append(e.readers, 0)
		left, right := e.graph.Fanins(aig.Node(n))
		e.readers[left.Node()]++
		e.readers[right.Node()]++
	}
	lits := make([]sat.Lit, len(signals))
	var stack, operands []aig.Lit
	for i, signal := range signals {
		for stack = append(stack, signal); len(stack) > 0; {
			n, waiting := stack[len(stack)-1].Node(), len(stack)
			if e.variable[n] != 0 {
				stack = stack[:waiting-1]
				continue
			}
			var isIte bool
			operands, isIte = e.operands(operands[:0], n)
			for _, operand := range operands {
				if e.encoded(operand) == 0 {
					stack = append(stack, operand)
				}
			}
			if len(stack) == waiting {
				e.define(n, operands, isIte)
			}
		}
		lits[i] = e.encoded(signal)
	}
	return lits
}

// operands appends those of a multiplexer, or else n's conjuncts. A leaf has none.
func (e *encoder) operands(list []aig.Lit, n aig.Node) (_ []aig.Lit, isIte bool) {
	if cond, then, otherwise, ok := e.graph.AsIte(n); ok {
		return append(list, cond, then, otherwise), true
	}
	if e.graph.IsLeaf(n) {
		return list, false
	}
	left, right := e.graph.Fanins(n)
	list = append(list, left, right)
	for i := 0; i < len(list); i++ {
		for e.isPartOfReader(list[i]) {
			list[i], right = e.graph.Fanins(list[i].Node())
			list = append(list, right)
		}
	}
	return list, false
}

// isPartOfReader reports whether l is an AND gate that needs no variable of its own.
func (e *encoder) isPartOfReader(l aig.Lit) bool {
	n := l.Node()
	_, _, _, isIte := e.graph.AsIte(n)
	return !l.Negated() && e.graph.IsGate(n) && !isIte && e.readers[n] == 1 && e.variable[n] == 0
}

func (e *encoder) define(n aig.Node, operands []aig.Lit, isIte bool) {
	e.last++
	e.variable[n] = e.last
	definition := make([]sat.Lit, len(operands))
	for i, operand := range operands {
		definition[i] = e.encoded(operand)
	}
	e.definitions = append(e.definitions, definition)
	switch out := e.last; {
	case isIte:
		cond, then, otherwise := definition[0], definition[1], definition[2]
		e.solver.Add(-cond, -then, out)
		e.solver.Add(-cond, then, -out)
		e.solver.Add(cond, -otherwise, out)
		e.solver.Add(cond, otherwise, -out)
	case len(operands) > 0:
		all := []sat.Lit{out}
		for _, operand := range definition {
			e.solver.Add(-out, operand)
			all = append(all, -operand)
		}
		e.solver.Add(all...)
	}
}
