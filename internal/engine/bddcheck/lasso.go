package bddcheck

import (
	"slices"

	"unroll/internal/solving/bdd"
)

// lasso returns a trail from a state of from that stays in hull and meets every condition
// on its loop. The hull is a result of staysWithin, and includes from.
func (c checker) lasso(from, hull bdd.Ref, conditions []int) *trail {
	if c.textbook && len(conditions) == 0 {
		return c.walkToLoop(from, hull)
	}
	mark := c.Mark()
	loop := c.fairCycle(c.pickState(from), hull, conditions)
	onLoop, inner := bdd.False, c.Mark()
	for _, s := range loop.states {
		onLoop = c.Keep(inner, c.Or(onLoop, c.singleton(s)))
	}
	t, _ := c.findPath(from, hull, onLoop)
	entry := slices.IndexFunc(loop.states, func(s state) bool { return slices.Equal(s, t.last()) })
	t.extend(&trail{
		states:     slices.Concat(loop.states[entry:], loop.states[1:entry+1]),
		inputs:     slices.Concat(loop.inputs[entry:], loop.inputs[:entry]),
		cycle:      len(loop.inputs),
		roundabout: loop.roundabout,
	})
	c.Release(mark)
	return t
}

// fairCycle returns a cycle that can be reached from start. It tours the conditions and
// tries to return. Where it cannot, it has sunk into a later component, and starts again.
func (c checker) fairCycle(start state, hull bdd.Ref, conditions []int) *trail {
	const patience = 3
	sources := map[int]bdd.Ref{}
	for _, condition := range conditions {
		sources[condition] = c.preimageMeeting(condition, hull, hull)
	}
	for mark, tries := c.Mark(), 1; ; tries++ {
		t := c.tour(start, hull, conditions, sources)
		back, farthest := c.findPath(c.singleton(t.last()), hull, c.singleton(start))
		if back != nil {
			t.extend(back)
			return t
		}
		// Small moves keep the lasso short, but there may be very many components.
		if start = t.last(); tries >= patience {
			start = c.pickState(farthest)
		}
		c.Release(mark)
	}
}

// tour returns a trail of at least one step that meets every condition, nearest first.
// sources has the states that have a step into hull that meets each.
func (c checker) tour(start state, hull bdd.Ref, conditions []int, sources map[int]bdd.Ref) *trail {
	mark, t := c.Mark(), &trail{states: []state{start}}
	if len(conditions) == 0 {
		c.stepHome(t, hull)
	}
	for pending := slices.Clone(conditions); len(pending) > 0; c.Release(mark) {
		targets := bdd.False
		for _, condition := range pending {
			targets = c.Or(targets, sources[condition])
		}
		known := len(t.inputs)
		leg, _ := c.findPath(c.singleton(t.last()), hull, targets)
		t.extend(leg)
		here := c.singleton(t.last())
		c.stepHome(t, hull, pending[slices.IndexFunc(pending, func(i int) bool { return c.Intersects(here, sources[i]) })])
		pending = c.unmet(pending, t.states[known:], t.inputs[known:])
	}
	return t
}

// unmet returns the conditions that none of the steps meets.
func (c checker) unmet(conditions []int, states []state, inputs [][]bool) []int {
	values, whole := c.system.Graph.NewValues(), make([]bool, len(c.system.Latches))
	for step, row := range inputs {
		for i, latch := range c.latches {
			whole[latch] = states[step][i]
		}
		c.simulate(values, whole, row)
		conditions = slices.DeleteFunc(conditions, func(i int) bool { return values.Bool(c.conditions[i]) })
	}
	return conditions
}

// stepHome takes a step into hull, back to the trail's first state if it can.
func (c checker) stepHome(t *trail, hull bdd.Ref, conditions ...int) {
	if c.inputsBetween(t.last(), t.states[0], conditions...) != nil {
		hull = c.singleton(t.states[0])
	}
	c.stepInto(t, hull, conditions...)
}
