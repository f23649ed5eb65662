package model

import "unroll/internal/core/aig"

// InputLits returns the literal of each input.
func (s *System) InputLits() []aig.Lit {
	lits := make([]aig.Lit, len(s.Inputs))
	for i, input := range s.Inputs {
		lits[i] = input.Lit
	}
	return lits
}

// ReadsInput reports whether any of signals reads an input.
func (s *System) ReadsInput(signals ...aig.Lit) bool {
	index, reads := s.Index(), false
	aig.NewWalker(s.Graph).Walk(signals, func(n aig.Node) bool {
		_, isInput := index.Input(n)
		reads = reads || isInput
		return !reads
	})
	return reads
}

// Influence returns the latches that can affect the signals, now or in a later frame.
func (s *System) Influence(signals ...aig.Lit) []Latch {
	index, seen := s.Index(), make([]bool, s.Graph.Len())
	var latches []Latch
	for open := append([]aig.Lit(nil), signals...); len(open) > 0; {
		n := open[len(open)-1].Node()
		open = open[:len(open)-1]
		if seen[n] {
			continue
		}
		seen[n] = true
		if i, isLatch := index.Latch(n); isLatch {
			latches = append(latches, s.Latches[i])
			open = append(open, s.Latches[i].Next)
		} else if s.Graph.IsGate(n) {
			left, right := s.Graph.Fanins(n)
			open = append(open, left, right)
		}
	}
	return latches
}
