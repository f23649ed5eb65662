package bddcheck

// This file makes a counterexample that depends on nothing but the model: where there is a
// choice it takes the least state, and it closes a loop at the first state that lies on one.
// That is the construction of Clarke, Grumberg, McMillan and Zhao, and NuSMV's.

import (
	"context"
	"slices"

	"unroll/internal/core/model"
	"unroll/internal/solving/bdd"
)

// Textbook returns that counterexample to a CTL property, or nil if the property holds.
// Its memory is limited as Measure's is.
func Textbook(ctx context.Context, m *model.Model, p *model.Property, memory int64) (path *model.Path, err error) {
	whole := newMachine(coneOf(m.System, p.Atoms, nil).widened(), layoutOf(m), bdd.NewBudget(memory))
	whole.textbook = true
	err = whole.do(ctx, func(c checker) {
		if t := c.checkCTL(normalise(p.Formula, p.Atoms)); t != nil {
			path = c.systemPath(t)
		}
	})
	return path, err
}

// pickLeast compares states by their variables in declaration order.
func (c checker) pickLeast(set bdd.Ref) state {
	mark := c.Mark()
	defer c.Release(mark)
	for _, latch := range slices.Concat(c.words...) {
		if low := c.Without(set, c.Var(c.current[latch])); low != bdd.False {
			set = c.Keep(mark, low)
		}
	}
	return c.stateOf(c.Pick(set))
}

// walkToLoop is lasso for a system without fairness.
func (c checker) walkToLoop(from, hull bdd.Ref) *trail {
	t := &trail{states: []state{c.pickState(from)}}
	for mark := c.Mark(); ; c.Release(mark) {
		start, here := t.last(), c.singleton(t.last())
		if back, _ := c.findPath(here, hull, c.preimage(here, hull)); back != nil {
			c.stepInto(back, c.singleton(start))
			back.cycle = len(back.inputs)
			t.extend(back)
			return t
		}
		c.stepInto(t, hull)
	}
}
