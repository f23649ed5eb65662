package interleave

// This file turns a history into a path of the model. A solver supplies what the cone leaves
// open, and fails where a constraint that was left out forbids the history.

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/core/trace"
	"unroll/internal/solving/cnf"
	"unroll/sat"
)

// maxLaps is how often a loop is taken for a monitor, or what is outside the cone, to repeat.
const maxLaps = 4

// Lift returns a path of goal, which extends the model, that takes the history's steps. For
// a liveness goal the history must rest or cycle. Lift returns nil if there is no such path,
// or none within so many bytes.
func (s *System) Lift(ctx context.Context, goal model.Goal, h *History, solver sat.Solver, memory int64) (*model.Path, error) {
	l := &lifter{System: s, goal: goal, unroller: cnf.NewUnroller(goal.System, solver, cnf.FromAnywhere), memory: memory}
	for _, latch := range s.Latches {
		l.unroller.Bind(0, goal.Latches[latch].Lit, h.Start[latch])
	}
	if fits, err := l.take(ctx, h.Moves); !fits {
		return nil, err
	}
	if goal.Liveness {
		return l.loop(ctx, s.lap(h.End, max(h.Period, 1)))
	}
	u, last := l.unroller, l.frames
	u.AssertAt(0, goal.InitialConditions()...)
	u.Constrain(last)
	if found, err := u.Possible(ctx, u.At(last, goal.Bad)); !found {
		return nil, err
	}
	return u.Path(last+1, trace.NoLoop), nil
}

type lifter struct {
	*System
	goal     model.Goal
	unroller *cnf.Unroller
	memory   int64
	frames   int
}

// take adds a frame for each value of the scheduler.
func (l *lifter) take(ctx context.Context, codes []int) (fits bool, err error) {
	u := l.unroller
	for _, code := range codes {
		if err := pace.Poll(ctx); err != nil || !u.Fits(l.memory) {
			return false, err
		}
		for i, bit := range l.Scheduler {
			// Where the bit is a latch, the step before must have chosen this value.
			value := aig.Const(code>>i&1 == 1)
			u.Assert(u.Graph.Iff(u.At(l.frames, bit), value))
			u.Bind(l.frames, bit, value)
		}
		l.state(l.frames)
		u.Constrain(l.frames)
		l.frames++
	}
	return true, nil
}

func (l *lifter) state(frame int) []aig.Lit {
	state := make([]aig.Lit, len(l.goal.Latches))
	for i, latch := range l.goal.Latches {
		state[i] = l.unroller.At(frame, latch.Lit)
	}
	return state
}

func (l *lifter) loop(ctx context.Context, lap []int) (*model.Path, error) {
	u := l.unroller
	var starts []int
	for laps := 0; laps < maxLaps && len(lap) > 0; laps++ {
		starts = append(starts, l.frames)
		if fits, err := l.take(ctx, lap); !fits {
			return nil, err
		}
		u.AssertAt(0, l.goal.InitialConditions()...)
		u.ConstrainStep(l.frames - 1)
		for _, start := range slices.Backward(starts) {
			if found, err := u.Possible(ctx, l.fairLoopFrom(start)...); err != nil {
				return nil, err
			} else if found {
				return u.Path(l.frames, start), nil
			}
		}
	}
	return nil, nil
}

func (l *lifter) fairLoopFrom(start int) (conditions []aig.Lit) {
	u, first := l.unroller, l.state(start)
	for i, again := range l.state(l.frames) {
		conditions = append(conditions, u.Graph.Iff(first[i], again))
	}
	for _, condition := range l.goal.Fairness {
		met := aig.False
		for frame := start; frame < l.frames; frame++ {
			met = u.Graph.Or(met, u.At(frame, condition))
		}
		conditions = append(conditions, met)
	}
	return conditions
}
