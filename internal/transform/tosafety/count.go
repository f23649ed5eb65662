// Package tosafety turns a liveness goal into a safety goal that has a path whenever
// the liveness goal has one. Its two functions are the proof rules Count and Shadow,
// so stored proofs depend on the names and the meaning of the latches added here.
//
// Both take eventualities: signals of the goal's graph that hold in all but finitely
// many frames of every fair path. Both extend a clone of the goal and constrain
// nothing, so the goal's signals and invariants keep their meaning.
package tosafety

import (
	"fmt"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Count returns the goal of k-liveness. A round is a run of steps that meets every
// fairness condition; the goal asks for more than k rounds during which the
// eventualities never fail.
func Count(goal model.Goal, eventualities []aig.Lit, k int) model.Goal {
	sys := goal.System.Clone()
	g := sys.Graph
	calm := g.AndAll(eventualities...)
	round := g.AndAll(sys.Fairness...)
	if len(sys.Fairness) > 1 {
		first := len(sys.Latches)
		_, met := watchFairness(sys)
		round = g.AndAll(met...)
		for i := range met {
			sys.Latches[first+i].Next = g.AndAll(calm, round.Not(), met[i])
		}
	}
	counted := aig.True
	for i := range k + 1 {
		more, at := sys.AddLatch(fmt.Sprint("<more rounds than ", i, ">"), model.ResetFalse)
		sys.Latches[at].Next = g.And(calm, g.Or(more, g.And(counted, round)))
		counted = more
	}
	return model.Goal{System: sys, Bad: counted}
}

// watchFairness adds a latch for each fairness condition, whose next value the
// caller sets. met is the latch or its condition.
func watchFairness(sys *model.System) (seen, met []aig.Lit) {
	for i, condition := range sys.Fairness {
		latch, _ := sys.AddLatch(fmt.Sprint("<seen fairness ", i, ">"), model.ResetFalse)
		seen, met = append(seen, latch), append(met, sys.Graph.Or(latch, condition))
	}
	return seen, met
}
