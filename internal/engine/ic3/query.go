package ic3

import (
	"context"

	"unroll/sat"
)

// blocked asks whether c, which has no initial state, has no predecessor in the
// frame before level. If inductive is set, predecessors inside c do not count. It
// returns nil if there is one, and otherwise enough literals of c to make a lemma.
func (s *search) blocked(ctx context.Context, level int, c cube, inductive bool) (cube, error) {
	solver := s.frames.solverAt(level - 1)
	solver.focusOnStep(c, 1)
	s.ordered = append(s.ordered[:0], c...)
	s.activity.sort(s.ordered)
	s.primed = s.relation.appendPrimed(s.primed[:0], s.ordered)
	if inductive {
		s.clause = c.appendNegation(s.clause[:0])
		solver.Constrain(s.clause...)
	}
	if found, err := solver.possible(ctx, s.primed...); found || err != nil {
		if found {
			s.witnesses.record(solver, level-1)
		}
		return nil, err
	}
	return s.initial.separate(ctx, s.core(solver.Failed()), s.ordered)
}

// core returns literals of the last query's cube whose primed forms are failed.
func (s *search) core(failed []sat.Lit) cube {
	s.failed.set(failed, true)
	core := make(cube, 0, len(failed)+1)
	for i, l := range s.primed {
		if member := s.failed.at(l); *member {
			*member = false
			core = append(core, s.ordered[i])
		}
	}
	return core
}

// predecessor lifts the model that blocked has just found.
func (s *search) predecessor(level int) region {
	return s.lifter.lift(s.frames.solverAt(level-1), s.primed, s.relation.always, s.relation.step)
}

// knownToEnter reports whether a remembered step leads into c from a state that is
// in the frame before level and outside avoided.
func (s *search) knownToEnter(level int, c, avoided cube) bool {
	s.primed = s.relation.appendPrimed(s.primed[:0], c)
	return s.witnesses.has(level-1, avoided, s.primed)
}
