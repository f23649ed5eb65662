package smvtest

import (
	"fmt"
	"slices"
)

// Graph is every state that meets the invariant constraints, reachable or not.
type Graph struct {
	States []State
	Steps  []Step

	model *Model
}

// State is a value for each state variable.
type State struct {
	// Values are spelt as in a trace.
	Values  []string
	Initial bool

	row []int
}

// Step is one transition.
type Step struct {
	From, To int
	Inputs   []string
	// Moved is empty without processes.
	Moved string
	// Invariants has the value of each INVARSPEC.
	Invariants []bool

	step
}

func valuations(variables []*variable) [][]int {
	rows := [][]int{nil}
	for _, v := range variables {
		var longer [][]int
		for _, row := range rows {
			for _, value := range v.values {
				longer = append(longer, append(slices.Clone(row), value))
			}
		}
		rows = longer
	}
	return rows
}

func spellRow(variables []*variable, row []int) []string {
	texts := make([]string, len(row))
	for i, v := range variables {
		texts[i] = v.sort.spell(row[i])
	}
	return texts
}

func allHold(conditions []expr, s *step) bool {
	return !slices.ContainsFunc(conditions, func(e expr) bool { return !e.holds(s) })
}

func (c *choice) allows(value int, s *step) bool {
	return c == nil || slices.Contains(c.values(s), value)
}

// Explore builds the model's graph.
func (m *Model) Explore() *Graph {
	g := &Graph{model: m}
	for _, row := range valuations(m.states) {
		s := &step{now: row}
		legal, initial := allHold(m.invar, s), allHold(m.init, s)
		for i, v := range m.states {
			legal, initial = legal && v.always.allows(row[i], s), initial && v.initial.allows(row[i], s)
		}
		if legal {
			g.States = append(g.States, State{Values: spellRow(m.states, row), Initial: initial, row: row})
		}
	}
	for _, inputs := range valuations(m.inputs) {
		for process := range m.processes {
			for from := range g.States {
				for to := range g.States {
					g.tryStep(from, to, step{now: g.States[from].row, next: g.States[to].row, inputs: inputs, process: process})
				}
			}
		}
	}
	return g
}

func (g *Graph) tryStep(from, to int, s step) {
	m := g.model
	for i, v := range m.states {
		assigned := v.next[s.process]
		kept := assigned == nil && (v.frozen || len(v.next) > 0)
		if kept && s.next[i] != s.now[i] || !assigned.allows(s.next[i], &s) {
			return
		}
	}
	if !allHold(m.trans, &s) {
		return
	}
	taken := Step{From: from, To: to, Inputs: spellRow(m.inputs, s.inputs), step: s}
	if s.process > 0 {
		taken.Moved = fmt.Sprintf("p%d", s.process)
	} else if m.processes > 1 {
		taken.Moved = "main"
	}
	for _, spec := range m.specs {
		if spec.kind == "INVARSPEC" {
			taken.Invariants = append(taken.Invariants, spec.formula.atom.holds(&s))
		}
	}
	g.Steps = append(g.Steps, taken)
}
