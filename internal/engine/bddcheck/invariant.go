package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/solving/bdd"
	"unroll/internal/transform/goal"
)

// reach returns a trail to a reachable state that choose picks, or nil if there is none. It
// offers choose the states reached so far as the exploration goes, so as to stop early.
func (c checker) reach(choose func(reached bdd.Ref, complete bool) bdd.Ref) *trail {
	for mark, round := c.Mark(), 0; ; c.Release(mark) {
		reached, complete := c.explore(&round)
		if chosen := choose(reached, complete); chosen != bdd.False {
			return c.pathFromInitial(chosen)
		}
		if complete {
			return nil
		}
	}
}

// reachFrame returns a trail to a state with a frame that meets bad.
func (c checker) reachFrame(bad aig.Lit) *trail {
	f := c.newFilter(bdd.True, append(slices.Clone(c.frameRules), bad))
	return c.reach(func(reached bdd.Ref, _ bool) bdd.Ref { return c.pass(reached, f) })
}

// reachStep returns a trail whose last step meets bad, which is one of the machine's conditions.
func (c checker) reachStep(bad aig.Lit) *trail {
	condition, framed := slices.Index(c.conditions, bad), c.where(bdd.True, c.frameRules...)
	sources := c.preimageMeeting(condition, framed, bdd.True)
	t := c.reach(func(reached bdd.Ref, _ bool) bdd.Ref { return c.And(reached, sources) })
	if t != nil {
		c.stepInto(t, framed, condition)
	}
	return t
}

// reachFair returns a trail to a fair state that meets bad.
func (c checker) reachFair(bad aig.Lit) *trail {
	f, early := c.newFilter(bdd.True, []aig.Lit{bad}), earlyLook{}
	return c.reach(func(reached bdd.Ref, complete bool) bdd.Ref {
		switch found := c.pass(reached, f); {
		case found == bdd.False || goal.AlwaysContinues(c.system):
			return found
		case complete:
			return c.And(found, c.fairStates())
		default:
			return c.And(found, early.staysWithin(c, reached, c.fairness()))
		}
	})
}

// stuckStates returns the legal states, reachable or not, that have no successor.
func (c checker) stuckStates() bdd.Ref {
	walker := aig.NewWalker(c.system.Graph)
	facts := slices.DeleteFunc(c.system.Graph.Conjuncts(c.system.Facts...), func(fact aig.Lit) bool {
		return slices.ContainsFunc(walker.Support(fact), func(leaf aig.Node) bool { return !c.declares(leaf) })
	})
	framed := c.where(bdd.True, c.frameRules...)
	return c.where(c.Without(framed, c.preimage(framed, bdd.True)), slices.Concat(facts, c.invariants)...)
}

func (m *machine) declares(leaf aig.Node) bool {
	_, declared := m.variableOf[leaf]
	return declared
}
