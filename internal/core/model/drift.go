package model

import (
	"slices"

	"unroll/internal/core/aig"
)

// patientLaps is how long the drift is followed latch by latch. After that it is taken to
// reach all that cannot matter.
const patientLaps = 64

// Drift takes a lasso that need not close, and repeats the inputs of its loop for ever. It
// marks the latches that may have other values from lap to lap, and reports whether the
// constraints, the fairness conditions and the watched signals are the same in every lap.
func (s *System) Drift(p *Path, watched ...aig.Lit) (drifting []bool, harmless bool) {
	watched = slices.Concat(watched, s.Always, s.Step, s.Fairness)
	loop := &Path{Inputs: p.Inputs[p.Loop:]}
	for i, frame := range s.Frames(p) {
		if i == p.Loop {
			loop.Start = s.State(frame)
			break
		}
	}
	drifting = make([]bool, len(s.Latches))
	for lap := 0; ; lap++ {
		if lap == patientLaps {
			matters := map[aig.Lit]bool{}
			for _, latch := range s.Influence(watched...) {
				matters[latch.Lit] = true
			}
			for i, latch := range s.Latches {
				drifting[i] = drifting[i] || !matters[latch.Lit]
			}
		}
		after, harmless := s.driftAfter(loop, drifting, watched)
		if !harmless || slices.Equal(after, drifting) {
			return after, harmless
		}
		drifting = after
	}
}

// driftAfter simulates one lap with the drifting latches unknown.
func (s *System) driftAfter(loop *Path, drifting []bool, watched []aig.Lit) (after []bool, harmless bool) {
	unknown := make([]bool, s.Graph.Len())
	isUnknown := func(l aig.Lit) bool { return unknown[l.Node()] }
	after = slices.Clone(drifting)
	var end []bool
	for _, frame := range s.Frames(loop) {
		for i, latch := range s.Latches {
			unknown[latch.Lit.Node()] = after[i]
		}
		mayHold := func(l aig.Lit) bool { return isUnknown(l) || frame.Bool(l) }
		for n := range aig.Node(len(unknown)) {
			if left, right := s.Graph.Fanins(n); s.Graph.IsGate(n) {
				unknown[n] = (isUnknown(left) || isUnknown(right)) && mayHold(left) && mayHold(right)
			}
		}
		if slices.ContainsFunc(watched, isUnknown) {
			return nil, false
		}
		for i, latch := range s.Latches {
			after[i] = isUnknown(latch.Next)
		}
		end = s.Successor(frame)
	}
	for i := range after {
		after[i] = after[i] || drifting[i] || end[i] != loop.Start[i]
	}
	return after, true
}
