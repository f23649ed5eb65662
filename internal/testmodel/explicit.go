package testmodel

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Space is the reachable part of a system, state by state.
type Space struct {
	// States are in breadth-first order.
	States []State
	system *model.System
}

// State is one reachable state.
type State struct {
	// Depth is the number of steps from the nearest initial state.
	Depth int
	// Frames has an entry for each choice of inputs that meets Always.
	Frames []Frame
}

// Frame is a state with inputs.
type Frame struct {
	Values aig.Values
	// Next is the position of the following state, or -1 if there is none.
	Next int
}

// Explore enumerates the reachable states of sys.
func Explore(sys *model.System) *Space {
	space := &Space{system: sys}
	position := map[uint64]int{}
	visit := func(state uint64, depth int) int {
		if _, seen := position[state]; !seen {
			position[state] = -1
			if frames := framesOf(sys, state); len(frames) > 0 {
				position[state] = len(space.States)
				space.States = append(space.States, State{Depth: depth, Frames: frames})
			}
		}
		return position[state]
	}
	values, initial := sys.Graph.NewValues(), sys.InitialConditions()
	for state := range uint64(1) << len(sys.Latches) {
		sys.Evaluate(values, unpack(state, len(sys.Latches)), make([]bool, len(sys.Inputs)))
		if values.All(initial) != 0 {
			visit(state, 0)
		}
	}
	for i := 0; i != len(space.States); i++ { // visit appends
		state := space.States[i]
		for j, frame := range state.Frames {
			if frame.Values.All(sys.Step) != 0 {
				state.Frames[j].Next = visit(pack(sys.Successor(frame.Values)), state.Depth+1)
			}
		}
	}
	return space
}

func framesOf(sys *model.System, state uint64) []Frame {
	var frames []Frame
	for inputs := range uint64(1) << len(sys.Inputs) {
		values := sys.Graph.NewValues()
		sys.Evaluate(values, unpack(state, len(sys.Latches)), unpack(inputs, len(sys.Inputs)))
		if values.All(sys.Always) != 0 {
			frames = append(frames, Frame{Values: values, Next: -1})
		}
	}
	return frames
}

func unpack(word uint64, n int) []bool {
	bits := make([]bool, n)
	for i := range bits {
		bits[i] = word>>i&1 == 1
	}
	return bits
}

func pack(bits []bool) (word uint64) {
	for i, bit := range bits {
		if bit {
			word |= 1 << i
		}
	}
	return word
}

// Distance returns the fewest steps to a frame that meets signal, or -1.
func (s *Space) Distance(signal aig.Lit) int {
	for _, state := range s.States {
		if slices.ContainsFunc(state.Frames, func(f Frame) bool { return f.Values.Bool(signal) }) {
			return state.Depth
		}
	}
	return -1
}

// FairStates marks the states that start a fair path which stays among the marked
// states of within. A nil within allows all.
func (s *Space) FairStates(within []bool) []bool {
	alive := slices.Clone(within)
	if within == nil {
		alive = slices.Repeat([]bool{true}, len(s.States))
	}
	for {
		before := slices.Clone(alive)
		for _, condition := range append([]aig.Lit{aig.True}, s.system.Fairness...) {
			alive = s.canMeet(condition, alive)
		}
		if slices.Equal(before, alive) {
			return alive
		}
	}
}

// canMeet marks the alive states that reach a step between alive states that meets condition.
func (s *Space) canMeet(condition aig.Lit, alive []bool) []bool {
	can := make([]bool, len(alive))
	for changed := true; changed; {
		changed = false
		for i, state := range slices.Backward(s.States) {
			if alive[i] && !can[i] && slices.ContainsFunc(state.Frames, func(f Frame) bool {
				return f.Next >= 0 && alive[f.Next] && (can[f.Next] || f.Values.Bool(condition))
			}) {
				can[i], changed = true, true
			}
		}
	}
	return can
}

// HasPath reports whether the path that goal asks for exists.
func HasPath(goal model.Goal) bool {
	space := Explore(goal.System)
	if goal.Liveness {
		return slices.Contains(space.FairStates(nil), true)
	}
	return space.Distance(goal.Bad) >= 0
}
