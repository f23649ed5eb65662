package bddcheck

import (
	"context"
	"math/big"

	"unroll/internal/core/model"
	"unroll/internal/solving/bdd"
	"unroll/internal/transform/goal"
)

// Space is the size of a model's reachable part.
type Space struct {
	States *big.Int
	// Diameter is the number of breadth-first layers, and so one more than the most steps
	// that any state is from the initial ones.
	Diameter int
}

// Measure counts the reachable states and their layers. It fails with bdd.ErrMemory beyond
// the given number of bytes, of which 0 allows any. The count is often far easier than the
// layers, so States may be set despite an error.
func Measure(ctx context.Context, m *model.Model, memory int64) (space Space, err error) {
	err = wholeMachine(m, memory).do(ctx, func(c checker) {
		space.States = c.countReachable()
		s := &c.exploration.sweep
		for !s.complete {
			c.advanceSweep(bdd.Turn)
		}
		// A state in which no inputs meet the constraints is on no path, and such states may be all of the last layer.
		if space.Diameter = s.layers; c.where(c.Without(s.visited, s.earlier), c.frameRules...) == bdd.False {
			space.Diameter--
		}
	})
	return space, err
}

// Count is Measure without the diameter.
func Count(ctx context.Context, m *model.Model, memory int64) (states *big.Int, err error) {
	err = wholeMachine(m, memory).do(ctx, func(c checker) { states = c.countReachable() })
	return states, err
}

func wholeMachine(m *model.Model, memory int64) *machine {
	return newMachine((&cone{system: withTurns(m).System}).widened(), layoutOf(m), bdd.NewBudget(memory))
}

func (c checker) countReachable() *big.Int {
	return c.Count(c.where(c.exploreAll(), c.frameRules...), len(c.current))
}

// Deadlock returns a short path to a reachable state without a successor, or nil if there
// is none. Its memory is limited as Measure's is.
func Deadlock(ctx context.Context, m *model.Model, memory int64) (*model.Path, error) {
	if goal.Total(m.System) {
		return nil, nil
	}
	var path *model.Path
	constrained := newMachine(coneOf(withTurns(m).System, nil, nil), layoutOf(m), bdd.NewBudget(memory))
	err := constrained.do(ctx, func(c checker) {
		stuck := c.stuckStates()
		if stuck == bdd.False {
			return
		}
		if t := c.reach(func(reached bdd.Ref, _ bool) bdd.Ref { return c.And(reached, stuck) }); t != nil {
			path = c.systemPath(t)
		}
	})
	return path, err
}
