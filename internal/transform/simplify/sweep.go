package simplify

import (
	"context"
	"errors"

	"unroll/internal/core/aig"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
	"unroll/internal/transform/probe"
)

// sweeper holds classes against a solver.
type sweeper struct {
	*probe.Probe
	classes *classes
}

// sweep goes through one frame from the leaves up, and proves each node equal to its
// leader or parts the two. It returns what it proved, also when it fails, and whether
// that is all that the classes claimed.
func (s *sweeper) sweep(ctx context.Context, u *cnf.Unroller, frame int) (proved []equality, all bool, err error) {
	frameOf := s.FrameReader(u, frame)
	all = true
	for n := range aig.Node(s.System.Graph.Len()) {
		for s.classes.leader[n] != n.Lit() {
			claim := equality{n, s.classes.leader[n]}
			leader := u.At(frame, claim.to)
			differ, err := s.canDiffer(ctx, u, u.At(frame, n.Lit()), leader)
			if err == nil && !differ {
				u.Bind(frame, n.Lit(), leader)
				proved = append(proved, claim)
				break
			}
			all = false
			if errors.Is(err, solvercontrol.ErrConflictLimit) {
				s.classes.isolate(n)
				break
			}
			if err == nil {
				err = s.learn(ctx, frameOf)
			}
			if err != nil {
				return proved, false, err
			}
		}
	}
	return proved, all, nil
}

func (s *sweeper) canDiffer(ctx context.Context, u *cnf.Unroller, a, b aig.Lit) (bool, error) {
	const mostConflicts = 1024
	if a == b {
		return false, nil
	}
	if differ, err := s.Possible(ctx, u, mostConflicts, a, b.Not()); differ || err != nil {
		return differ, err
	}
	return s.Possible(ctx, u, mostConflicts, a.Not(), b)
}

// learn splits the classes by the solver's frame and by those that follow it, which
// later rounds would otherwise have to find one by one.
func (s *sweeper) learn(ctx context.Context, frameOf func() (state, inputs []bool)) error {
	s.Walk.Jump(frameOf())
	s.classes.refine(s.Walk.Values, s.Walk.Live)
	const patience = 2
	return s.walkOn(ctx, patience, s.Budget)
}

// walkOn refines the classes until patience ticks in a row split none.
func (s *sweeper) walkOn(ctx context.Context, patience, budget int) error {
	for idle := 0; idle < patience && s.Spent() < budget && s.Walk.Live != 0; idle++ {
		if err := s.Walk.Tick(ctx); err != nil {
			return err
		}
		s.Charge(s.System.Graph.Len())
		if s.classes.refine(s.Walk.Values, s.Walk.Live) {
			idle = -1
		}
	}
	return nil
}
