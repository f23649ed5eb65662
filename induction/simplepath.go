package induction

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
)

// simplePaths is an unrolling whose models visit no state twice. Saying so for all pairs
// of frames would be quadratic, so a pair is separated only once a model repeats in it.
type simplePaths struct {
	*cnf.Unroller
	state       []aig.Lit
	constrained bool // whether any pair has been separated
}

func newSimplePaths(unroller *cnf.Unroller, state []model.Latch) *simplePaths {
	s := &simplePaths{Unroller: unroller}
	for _, latch := range state {
		s.state = append(s.state, latch.Lit)
	}
	return s
}

// possible reports whether frames 0 to last can be all different and meet the
// assumptions. If effort is not 0, it limits the conflicts of each solver call.
func (s *simplePaths) possible(ctx context.Context, last, effort int, assumptions ...aig.Lit) (bool, error) {
	for {
		if effort > 0 {
			solvercontrol.Of(s.Solver).LimitConflicts(effort)
		}
		if possible, err := s.Possible(ctx, assumptions...); err != nil || !possible {
			return false, err
		}
		if !s.separateRepeats(last) {
			return true, nil
		}
	}
}

// separateRepeats forbids the repeats in the solver's model, and reports whether it had any.
func (s *simplePaths) separateRepeats(last int) bool {
	states := make([][]aig.Lit, last+1)
	for frame := range states {
		states[frame] = s.AllAt(frame, s.state)
	}
	values, repeats := s.Values(), false
	latest := map[string]int{}
	key := make([]byte, len(s.state))
	for frame, state := range states {
		for i, bit := range state {
			key[i] = byte(values.Word(bit) & 1)
		}
		if earlier, seen := latest[string(key)]; seen {
			s.separate(states[earlier], state)
			repeats = true
		}
		latest[string(key)] = frame
	}
	return repeats
}

func (s *simplePaths) separate(a, b []aig.Lit) {
	differences := make([]aig.Lit, len(a))
	for i := range a {
		differences[i] = s.Graph.Xor(a[i], b[i])
	}
	s.Clause(differences...)
	s.constrained = true
}
