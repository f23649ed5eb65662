package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/solving/bdd"
)

// state has a value for each latch of a machine.
type state []bool

// trail is a path of a machine.
type trail struct {
	states []state
	// inputs[i] has the system's inputs for the step out of states[i]. It is one row short.
	inputs [][]bool
	// cycle is the number of steps at the end that form a loop: the last state repeats an earlier one.
	cycle int
	// roundabout marks a trail that was not found breadth first.
	roundabout bool
}

func (t *trail) last() state { return t.states[len(t.states)-1] }

// extend appends a trail that starts where t ends. An empty t takes any trail.
func (t *trail) extend(rest *trail) {
	t.states = append(t.states[:len(t.inputs)], rest.states...)
	t.inputs = append(t.inputs, rest.inputs...)
	t.cycle, t.roundabout = rest.cycle, t.roundabout || rest.roundabout
}

func (c checker) pickState(set bdd.Ref) state {
	if c.textbook {
		return c.pickLeast(set)
	}
	return c.stateOf(c.Pick(set))
}

// pickNear picks the state most like another. A trail that moves only what it must is
// easier to read, and to lead back to where it began.
func (c checker) pickNear(set bdd.Ref, other state) state {
	if c.textbook {
		return c.pickLeast(set)
	}
	return c.stateOf(c.Nearest(set, c.literals(other)))
}

func (c checker) stateOf(values []bool) state {
	s := make(state, len(c.current))
	for i, v := range c.current {
		s[i] = values[v]
	}
	return s
}

func (c checker) literals(s state) []bdd.Literal {
	literals := make([]bdd.Literal, len(s))
	for i, v := range c.current {
		literals[i] = bdd.Literal{Var: v, Value: s[i]}
	}
	return literals
}

func (c checker) singleton(s state) bdd.Ref { return c.Cube(c.literals(s)) }

// inputsBetween returns inputs that lead from a state to one of its successors, and meet
// the conditions listed.
func (c checker) inputsBetween(from, to state, conditions ...int) []bool {
	known := c.literals(from)
	for i, v := range c.current {
		known = append(known, bdd.Literal{Var: v.Primed(), Value: to[i]})
	}
	for _, p := range c.partitions {
		if !c.mayChange(p, from, to) {
			continue
		}
		conjuncts := slices.Clip(p.conjuncts)
		for _, condition := range conditions {
			conjuncts = append(conjuncts, p.conditions[condition])
		}
		if values, ok := c.solve(known, conjuncts); ok {
			return c.inputRow(values, p.selection)
		}
	}
	return nil
}

// mayChange reports whether the states differ only in latches that the partition changes.
func (m *machine) mayChange(p *partition, from, to state) bool {
	for i, v := range m.current {
		if from[i] != to[i] && !slices.Contains(p.changed, v) {
			return false
		}
	}
	return true
}

func (m *machine) inputRow(values []bool, selection []aig.Lit) []bool {
	row := make([]bool, len(m.system.Inputs))
	for i, input := range m.system.Inputs {
		v, declared := m.variableOf[input.Lit.Node()]
		row[i] = slices.Contains(selection, input.Lit) ||
			declared && values[v] && !slices.Contains(selection, input.Lit.Not())
	}
	return row
}

// stepInto extends the trail by one step into set, which meets the conditions listed.
func (c checker) stepInto(t *trail, set bdd.Ref, conditions ...int) {
	mark, from := c.Mark(), t.last()
	here := c.singleton(from)
	to := c.pickNear(c.And(set, c.union(func(p *partition) bdd.Ref {
		source := here
		for _, condition := range conditions {
			source = c.And(source, p.conditions[condition])
		}
		return c.Apply(source, p.forward)
	})), from)
	t.states, t.inputs = append(t.states, to), append(t.inputs, c.inputsBetween(from, to, conditions...))
	c.Release(mark)
}

// longestUnrolling bounds the frames that closing a loop outside the cone may take.
const longestUnrolling = 1 << 14

// systemPath turns a trail from an initial state into a path of the whole system. The
// last frame of a finite one meets the signals. A lasso is left open if the latches
// outside the cone are too slow to come round.
func (c checker) systemPath(t *trail, signals ...aig.Lit) *model.Path {
	values, _ := c.solve(c.literals(t.states[0]), c.start.conjuncts)
	path := &model.Path{Inputs: slices.Clone(t.inputs), Loop: trace.NoLoop}
	for _, latch := range c.system.Latches {
		v, declared := c.variableOf[latch.Lit.Node()]
		path.Start = append(path.Start, declared && values[v] || !declared && latch.Reset == model.ResetTrue)
	}
	for i, latch := range c.latches {
		path.Start[latch] = t.states[0][i]
	}
	if t.cycle > 0 {
		return c.closeLoop(path, t.cycle)
	}
	values, _ = c.solve(c.literals(t.last()), c.newFilter(c.singleton(t.last()), slices.Concat(signals, c.frameRules)).conjuncts)
	path.Inputs = append(path.Inputs, c.inputRow(values, nil))
	return path
}

// closeLoop repeats the last steps of the path until every latch of the system comes round.
func (c checker) closeLoop(path *model.Path, cycle int) *model.Path {
	stem, limit := len(path.Inputs)-cycle, len(path.Inputs)+longestUnrolling
	open := &model.Path{Start: path.Start, Inputs: slices.Clip(path.Inputs), Loop: stem, Open: true}
	// A state can repeat only at the same place in the cycle.
	type place struct {
		state  string
		offset int
	}
	seen := map[place]int{}
	values, now := c.system.Graph.NewValues(), path.Start
	for i := 0; i <= max(limit, stem+4*cycle); i++ {
		if i >= stem {
			here := place{key(now), (i - stem) % cycle}
			if first, repeats := seen[here]; repeats {
				path.Loop = first
				return path
			}
			seen[here] = i
		}
		if i == len(path.Inputs) {
			path.Inputs = append(path.Inputs, path.Inputs[i-cycle])
		}
		c.simulate(values, now, path.Inputs[i])
		now = c.system.Successor(values)
	}
	return open
}

// simulate fills values with a frame of the whole system.
func (c checker) simulate(values aig.Values, latches, inputs []bool) {
	c.system.Evaluate(values, latches, inputs)
	c.Charge(len(values) / gatesPerStep)
}

func key(bits []bool) string {
	packed := make([]byte, (len(bits)+7)/8)
	for i, bit := range bits {
		if bit {
			packed[i/8] |= 1 << (i % 8)
		}
	}
	return string(packed)
}
