package export

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// flattener puts a model and the monitors of its goals into one system that has only
// latches with a reset, and no constraints. Each goal then asks that its own constraints
// have held so far, so that one goal's monitor cannot cut another goal's paths.
type flattener struct {
	out    *model.System
	base   *model.System
	copier *aig.Copier // of base
	// started is false in the first frame only. It is False until it is needed.
	started aig.Lit
	// broken has a latch for each signal that must hold at every step: set once it has not.
	broken map[aig.Lit]aig.Lit
}

// flatGoal has the conditions of a justice property, or else a bad state.
type flatGoal struct {
	bad     aig.Lit
	justice []aig.Lit
}

func newFlattener(base *model.System) *flattener {
	f := &flattener{out: &model.System{Graph: aig.New()}, base: base, broken: map[aig.Lit]aig.Lit{aig.True: aig.False}}
	f.copier = f.embed(base.Graph, base.Latches, base.Inputs, "")
	if len(f.out.Latches) == 0 {
		f.hasStarted() // ABC's sequential engines refuse a circuit without latches
	}
	return f
}

// embed adds latches and inputs of graph, whose other leaves are the base's.
func (f *flattener) embed(graph *aig.Graph, latches []model.Latch, inputs []model.Input, prefix string) *aig.Copier {
	copier := aig.NewCopier(graph, f.out.Graph, func(n aig.Node) aig.Lit { return f.copier.Copy(n.Lit()) })
	for _, input := range inputs {
		copier.Set(input.Lit, f.out.AddInput(prefix+input.Name))
	}
	first := len(f.out.Latches)
	for _, latch := range latches {
		lit, _ := f.out.AddLatch(prefix+latch.Name, latch.Reset)
		copier.Set(latch.Lit, lit)
	}
	for i, latch := range latches {
		if latch.Reset == model.ResetFree {
			f.out.Latches[first+i].Reset = model.ResetFalse
			chosen := f.out.AddInput(prefix + latch.Name + "@init")
			copier.Set(latch.Lit, f.out.Graph.Ite(f.hasStarted(), copier.Copy(latch.Lit), chosen))
		}
	}
	for i, latch := range latches {
		f.out.Latches[first+i].Next = copier.Copy(latch.Next)
	}
	return copier
}

func (f *flattener) hasStarted() aig.Lit {
	if f.started == aig.False {
		var at int
		f.started, at = f.out.AddLatch("export@started", model.ResetFalse)
		f.out.Latches[at].Next = aig.True
	}
	return f.started
}

// add takes a goal that extends the base. Its own bits get names that begin with name.
func (f *flattener) add(goal model.Goal, name string) flatGoal {
	copier, g := f.copier, f.out.Graph
	if goal.System != f.base {
		copier = f.embed(goal.Graph, goal.Latches[len(f.base.Latches):], goal.Inputs[len(f.base.Inputs):], name)
	}
	all := func(signals []aig.Lit) aig.Lit { return g.AndAll(copier.CopyAll(signals)...) }
	legalFrame := all(goal.Always)
	if initial := all(goal.Initial); initial != aig.True {
		legalFrame = g.And(legalFrame, g.Or(f.hasStarted(), initial))
	}
	// Step bears only on later frames: a path may end in a state with no successor.
	legalPast := f.everBroken(g.And(legalFrame, all(goal.Step)), name).Not()
	if goal.Liveness {
		return flatGoal{justice: slices.Concat(copier.CopyAll(goal.Fairness), []aig.Lit{legalPast})}
	}
	return flatGoal{bad: g.AndAll(legalPast, legalFrame, copier.Copy(goal.Bad))}
}

// everBroken returns a signal that says that legal was false in an earlier frame.
func (f *flattener) everBroken(legal aig.Lit, name string) aig.Lit {
	if _, known := f.broken[legal]; !known {
		broken, at := f.out.AddLatch(name+"@broken", model.ResetFalse)
		f.out.Latches[at].Next, f.broken[legal] = f.out.Graph.Or(broken, legal.Not()), broken
	}
	return f.broken[legal]
}
