package randomsim

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// avoidingTraps returns the goal's system, with constraints that keep a walk from
// lowering a latch that the goal needs and that never rises again. Monitors have such
// latches, and so do netlists that keep their constraints in a "valid" bit; a walk that
// ignores them is lost within a few steps.
func avoidingTraps(goal model.Goal) *model.System {
	const mostTried = 64
	sys, index := goal.System.Clone(), goal.Index()
	wanted := []aig.Lit{goal.Bad}
	if goal.Liveness {
		wanted = goal.Fairness
	}
	needed := slices.DeleteFunc(sys.Graph.Conjuncts(wanted...), func(l aig.Lit) bool {
		_, isLatch := index.Latch(l.Node())
		return !isLatch
	})
	for _, latch := range needed[:min(len(needed), mostTried)] {
		at, _ := index.Latch(latch.Node())
		next := sys.Latches[at].Next.NotIf(latch.Negated())
		lowered := afterFirstStep(sys)
		lowered.Set(latch, aig.False)
		if lowered.Copy(next) == aig.False {
			sys.Step = append(sys.Step, next)
		}
	}
	return sys
}

// afterFirstStep returns a copier into a scratch graph that knows the latches with a
// constant next value.
func afterFirstStep(sys *model.System) *aig.Copier {
	copier := aig.NewScratchCopier(sys.Graph)
	for _, latch := range sys.Latches {
		if latch.Next.IsConst() {
			copier.Set(latch.Lit, latch.Next)
		}
	}
	return copier
}
