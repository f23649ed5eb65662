package model

import "unroll/internal/aig"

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
