package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/solving/bdd"
	"unroll/internal/transform/goal"
)

// fairness returns the positions of the system's fairness conditions among the machine's.
func (m *machine) fairness() []int {
	conditions := make([]int, len(m.system.Fairness))
	for i := range conditions {
		conditions[i] = i
	}
	return conditions
}

// fairStates returns the reachable states in which a fair path starts.
func (c checker) fairStates() bdd.Ref {
	return c.once(&c.fair, func() bdd.Ref {
		if goal.AlwaysContinues(c.system) {
			return c.reachable()
		}
		return c.staysWithin(c.reachable(), c.fairness())
	})
}

// staysWithin returns the states that start an infinite path in set on which each condition
// holds infinitely often. It is the fixed point of Emerson and Lei, in which each pruning
// already sees the result of the one before.
func (c checker) staysWithin(set bdd.Ref, conditions []int) bdd.Ref {
	mark := c.Mark()
	if len(conditions) == 0 {
		return c.withoutDeadEnds(set)
	}
	for i, unchanged := 0, 0; unchanged < len(conditions) && set != bdd.False; i++ {
		pruned := c.canReach(c.preimageMeeting(conditions[i%len(conditions)], set, set), set)
		if unchanged++; pruned != set {
			unchanged = 0
			if !c.interleaves() {
				pruned = c.withoutDeadEnds(pruned)
			}
		}
		set = c.Keep(mark, pruned)
	}
	return set
}

// withoutDeadEnds returns the states that start an infinite path in set.
func (c checker) withoutDeadEnds(set bdd.Ref) bdd.Ref {
	for mark := c.Mark(); ; {
		pruned := c.Keep(mark, c.preimage(set, set))
		if pruned == set {
			return set
		}
		set = pruned
	}
}

// fairLasso returns a fair lasso from an initial state whose loop also meets the signals,
// which are among the machine's conditions, or nil if there is none.
func (c checker) fairLasso(signals []aig.Lit) *trail {
	conditions := c.fairness()
	for _, signal := range signals {
		conditions = append(conditions, slices.Index(c.conditions, signal))
	}
	early := earlyLook{}
	for mark, round := c.Mark(), 0; ; c.Release(mark) {
		reached, complete := c.explore(&round)
		var hull bdd.Ref
		if complete {
			hull = c.staysWithin(c.reachable(), conditions)
		} else {
			hull = early.staysWithin(c, reached, conditions)
		}
		if from := c.And(c.initial, hull); from != bdd.False {
			return c.lasso(from, hull, conditions)
		}
		if complete {
			return nil
		}
	}
}

// earlyLook looks now and then for fair paths among the states reached so far, which
// would spare the rest of the exploration. It takes a small part of the work.
type earlyLook struct{ lastAt int64 }

func (l *earlyLook) staysWithin(c checker, reached bdd.Ref, conditions []int) bdd.Ref {
	hull := bdd.False
	if steps := c.exploration.steps; steps > max(2*l.lastAt, bdd.Turn) {
		l.lastAt = steps
		c.Attempt(steps/8, func() { hull = c.staysWithin(reached, conditions) })
	}
	return hull
}
