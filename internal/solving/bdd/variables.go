package bdd

import (
	"cmp"
	"slices"
)

// Var names a variable, whatever its level. Variables are numbered from 0 as they are made.
type Var int32

type variable struct {
	level uint32
	// primed marks the second of a pair, which stays directly below the first.
	primed bool
	// spare marks a variable that NewVarBelow has made and not handed out.
	spare bool
}

// Literal is a variable with a value.
type Literal struct {
	Var   Var
	Value bool
}

// Primed returns the second variable of the pair that v begins.
func (v Var) Primed() Var { return v + 1 }

// NewVar adds a variable below all others.
func (w *Workspace) NewVar() Var { return w.appendVariable(false) }

// NewPair adds a variable and its primed twin below all others. The two move together.
func (w *Workspace) NewPair() Var {
	v := w.appendVariable(false)
	w.appendVariable(true)
	return v
}

func (m *Manager) appendVariable(primed bool) Var {
	v := Var(len(m.variables))
	m.variables = append(m.variables, variable{level: uint32(v), primed: primed})
	m.order = append(m.order, v)
	return v
}

// NewVarBelow returns an unused variable a little below the last one that f depends on.
func (w *Workspace) NewVarBelow(f Ref) Var {
	// Making room in the order costs a pass over all nodes, so it is made for several at once.
	const batch, reach = 8, 24
	at := 0
	for _, v := range w.Support(f) {
		at = max(at, w.Level(v)+1)
	}
	if at < len(w.order) && w.variables[w.order[at]].primed {
		at++
	}
	for _, v := range w.order[at:min(at+reach, len(w.order))] {
		if w.variables[v].spare {
			w.variables[v].spare = false
			return v
		}
	}
	first := w.NewVar()
	for range batch - 1 {
		v := w.NewVar()
		w.variables[v].spare = true
	}
	w.adopt(slices.Concat(w.order[:at], w.order[first:], w.order[at:first]))
	return first
}

// adopt renumbers the levels, for an order that the edges already follow.
func (m *Manager) adopt(order []Var) {
	for level, v := range order {
		m.variables[v].level = uint32(level)
	}
	for i := 1; i < len(m.nodes); i++ {
		if n := &m.nodes[i]; !n.isFree() {
			n.level = m.variables[m.order[n.level]].level
		}
	}
	m.order = order
	m.epoch++
	m.rehash()
}

// Variables returns how many variables there are.
func (w *Workspace) Variables() int { return len(w.variables) }

// Level returns v's present position in the order.
func (w *Workspace) Level(v Var) int { return int(w.variables[v].level) }

// Var returns the function that is true where v is.
func (w *Workspace) Var(v Var) Ref { return w.Hold(w.branch(w.variables[v].level, False, True)) }

// Cube returns the conjunction of literals, whose variables are distinct.
func (w *Workspace) Cube(literals []Literal) Ref {
	literals = slices.Clone(literals)
	slices.SortFunc(literals, func(a, b Literal) int { return cmp.Compare(w.Level(b.Var), w.Level(a.Var)) })
	cube := True
	for _, l := range literals {
		if level := w.variables[l.Var].level; l.Value {
			cube = w.branch(level, False, cube)
		} else {
			cube = w.branch(level, cube, False)
		}
	}
	return w.Hold(cube)
}
