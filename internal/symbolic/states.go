package symbolic

import (
	"context"
	"math/big"

	"unroll/internal/bdd"
	"unroll/internal/goal"
	"unroll/internal/model"
)

// Space is the size of a model's reachable part.
type Space struct {
	States *big.Int
	// Diameter is the number of breadth-first layers, and so one more than the most steps
	// that any state is from the initial ones.
	Diameter int
}

// Measure counts the reachable states. It fails with bdd.ErrMemory beyond the given
// number of bytes, of which 0 allows any.
func Measure(ctx context.Context, m *model.Model, memory int64) (Space, error) {
	var space Space
	whole := newMachine(m.System, wordsOf(m), (&cone{}).widened(m.System), bdd.NewBudget(memory))
	err := whole.do(ctx, func(c checker) {
		s := &c.exploration.sweep
		for !s.complete {
			c.advanceSweep(bdd.Turn)
		}
		reached := c.where(s.visited, c.frameRules...)
		space = Space{States: c.Count(reached, len(c.current)), Diameter: s.layers}
		// A state in which no inputs meet the constraints is on no path, and may be all of the last layer.
		if c.Without(reached, s.earlier) == bdd.False {
			space.Diameter--
		}
	})
	return space, err
}

// Deadlock returns a short path to a reachable state without a successor, or nil if there
// is none. Its memory is limited as Measure's is.
func Deadlock(ctx context.Context, m *model.Model, memory int64) (*model.Path, error) {
	if goal.Total(m.System) {
		return nil, nil
	}
	var path *model.Path
	constrained := newMachine(m.System, wordsOf(m), coneOf(m.System, nil, nil), bdd.NewBudget(memory))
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
