package tosafety

import (
	"fmt"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Shadow returns the goal of liveness-to-safety. At a step of its choice a path saves
// the values of the watched signals; the goal asks it to come back to them after
// meeting every fairness condition, while the eventualities never fail.
func Shadow(goal model.Goal, eventualities, watched []aig.Lit) model.Goal {
	sys := goal.System.Clone()
	g := sys.Graph
	save := sys.AddInput("<save>")
	looping, at := sys.AddLatch("<looping>", model.ResetFalse)
	goesOn := g.And(g.Or(looping, save), g.AndAll(eventualities...))
	sys.Latches[at].Next = goesOn

	first := len(sys.Latches)
	closed, met := watchFairness(sys)
	for i := range met {
		sys.Latches[first+i].Next = g.And(goesOn, met[i])
	}
	load := g.And(save, looping.Not())
	for i, signal := range watched {
		shadow, at := sys.AddLatch(fmt.Sprint("<shadow ", i, ">"), model.ResetFalse)
		sys.Latches[at].Next = g.Ite(load, signal, shadow)
		closed = append(closed, g.Iff(shadow, signal))
	}
	return model.Goal{System: sys, Bad: g.And(looping, g.AndAll(closed...))}
}
