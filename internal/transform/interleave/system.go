package interleave

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
)

// System is a cone of a model as processes. Each step of the model is, in that cone, a step
// of one process or no change at all. The converse can fail, since a constraint that reads
// anything outside the cone is left out. Latches outside the cone keep their initial values.
type System struct {
	Cone
	Model *model.System
	// Processes are in the order of their turns.
	Processes []*Process
	// choices has the values of the scheduler that some state allows.
	choices []choice
	// initial holds in the initial states, and invariant in all that are reachable.
	initial, invariant Function
	// writers has the processes that can change each latch.
	writers map[int][]int
}

// Process is one function from state to state. It is enabled where it changes something,
// and it changes nothing where the model's constraints forbid its step.
type Process struct {
	// Code is a value of the scheduler that picks the process; bit i is Scheduler[i].
	Code    int
	Enabled Function
	writes  []int
	next    Function
}

// choice is one value of the scheduler.
type choice struct {
	code  int
	legal Function
	// process is nil for a choice that changes nothing.
	process *Process
}

// Move lets p take a step in state where moves holds. It changes state in place.
func (p *Process) Move(graph *aig.Graph, state State, moves aig.Lit) {
	if moves == aig.False {
		return
	}
	for i, next := range p.next.Values(graph, state) {
		latch := p.writes[i]
		if moves != aig.True {
			next = graph.Ite(moves, next, state[latch])
		}
		state[latch] = next
	}
}

// after returns the state that follows a step of p.
func (p *Process) after(graph *aig.Graph, state State) State {
	next := slices.Clone(state)
	p.Move(graph, next, aig.True)
	return next
}

// Function returns signals of sys, which is the model or extends it. They must read only
// latches of the cone.
func (s *System) Function(sys *model.System, signals ...aig.Lit) Function {
	return latchCutter(sys).cut(signals...)
}

func latchCutter(sys *model.System) cutter {
	index := sys.Index()
	return newCutter(sys.Graph, func(n aig.Node) int {
		latch, _ := index.Latch(n)
		return latch
	})
}

// Start returns a state in graph, and the conditions under which it is initial.
func (s *System) Start(graph *aig.Graph) (State, []aig.Lit) {
	state := make(State, len(s.Model.Latches))
	for i, latch := range s.Model.Latches {
		if state[i] = aig.Const(latch.Reset == model.ResetTrue); latch.Reset == model.ResetFree {
			state[i] = graph.NewLeaf()
		}
	}
	return state, s.initial.Values(graph, state)
}

// touching returns the processes that can change a latch that one of the functions reads.
func (s *System) touching(functions ...Function) []int {
	var processes []int
	for _, f := range functions {
		for _, latch := range f.reads {
			processes = append(processes, s.writers[latch]...)
		}
	}
	slices.Sort(processes)
	return slices.Compact(processes)
}

// Select returns the literals of the model that pick p.
func (s *System) Select(p *Process) []aig.Lit {
	selected := slices.Clone(s.Scheduler)
	for i, bit := range selected {
		selected[i] = bit.NotIf(p.Code>>i&1 == 0)
	}
	return selected
}

// Codes returns the scheduler's values for the processes at the given positions.
func (s *System) Codes(processes []int) []int {
	codes := make([]int, len(processes))
	for i, p := range processes {
		codes[i] = s.Processes[p].Code
	}
	return codes
}

// Everyone returns the positions of all processes.
func (s *System) Everyone() []int {
	all := make([]int, len(s.Processes))
	for i := range all {
		all[i] = i
	}
	return all
}

// Commute returns the proof step that names the processes. The caller adds why no clash is
// reachable, if there is any.
func (s *System) Commute() proof.Step {
	latches := make([]aig.Lit, len(s.Latches))
	for i, latch := range s.Latches {
		latches[i] = s.Model.Latches[latch].Lit
	}
	step := proof.Step{Rule: proof.Commute, Formulas: proof.Capture(s.Model, latches), Processes: s.Codes(s.Everyone())}
	bits := proof.Capture(s.Model, s.Scheduler)
	for _, bit := range bits.Roots {
		step.Scheduler = append(step.Scheduler, bits.Names[bit.Node()])
	}
	return step
}
