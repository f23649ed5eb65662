package model

import "unroll/internal/core/aig"

// Goal is a property reduced to a search for one path. The property holds if
// there is no such path.
type Goal struct {
	*System
	// Liveness asks for a fair infinite path. Otherwise the goal is one of safety,
	// which asks for a finite path whose last frame meets Bad, and ignores Fairness.
	Liveness bool
	Bad      aig.Lit
}

// Clone returns a goal whose system can be extended without touching g.
func (g Goal) Clone() Goal {
	g.System = g.System.Clone()
	return g
}

// Compact returns the same goal, with the same paths, in a graph that has nothing else in
// it. A model's graph also holds its other properties and its lemmas, which slow simulation down.
func (g Goal) Compact() Goal {
	sys := &System{Graph: aig.New()}
	copier := aig.NewCopier(g.Graph, sys.Graph, nil)
	for _, input := range g.Inputs {
		copier.Set(input.Lit, sys.AddInput(input.Name))
	}
	for _, latch := range g.Latches {
		lit, _ := sys.AddLatch(latch.Name, latch.Reset)
		copier.Set(latch.Lit, lit)
	}
	for i, latch := range g.Latches {
		sys.Latches[i].Next = copier.Copy(latch.Next)
	}
	sys.Initial, sys.Always = copier.CopyAll(g.Initial), copier.CopyAll(g.Always)
	sys.Step, sys.Fairness = copier.CopyAll(g.Step), copier.CopyAll(g.Fairness)
	return Goal{System: sys, Liveness: g.Liveness, Bad: copier.Copy(g.Bad)}
}
