package interleave

import (
	"fmt"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// RoundRobin returns the safety goal of a state that breaks holds, in the system whose step
// is a sweep: each process moves in its turn. Each of the stoppers, which are positions in
// Processes, has an input by which it stops for good.
func (s *System) RoundRobin(stoppers []int, holds Function) model.Goal {
	sys := &model.System{Graph: aig.New()}
	g, state := sys.Graph, make(State, len(s.Model.Latches))
	for i, latch := range s.Model.Latches {
		state[i], _ = sys.AddLatch(latch.Name, latch.Reset)
	}
	sys.Initial, sys.Facts = s.initial.Values(g, state), s.invariant.Values(g, state)
	goal := model.Goal{System: sys, Bad: holds.All(g, state).Not()}
	stops := make([]aig.Lit, len(s.Processes))
	for _, p := range stoppers {
		code := s.Processes[p].Code
		stopped, latch := sys.AddLatch(fmt.Sprint("@stopped", code), model.ResetFalse)
		stops[p] = g.Or(stopped, sys.AddInput(fmt.Sprint("@stop", code)))
		sys.Latches[latch].Next = stops[p]
	}
	for i, p := range s.Processes {
		p.Move(g, state, stops[i].Not())
	}
	for i, next := range state {
		sys.Latches[i].Next = next
	}
	return goal
}

// RunOf returns the run that a path of RoundRobin stands for.
func (s *System) RunOf(stoppers []int, path *model.Path) Run {
	run := Run{Start: make(State, len(s.Model.Latches)), Stops: map[int]int{}}
	for i := range run.Start {
		run.Start[i] = aig.Const(path.Start[i])
	}
	for sweep := len(path.Inputs) - 1; sweep >= 0; sweep-- {
		for i, p := range stoppers {
			if path.Inputs[sweep][i] {
				run.Stops[p] = sweep
			}
		}
	}
	return run
}
