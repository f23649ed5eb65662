package strengthen

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
)

// inductiveSubset returns the candidates that hold initially and are inductive
// together, given what is proved.
func (s *search) inductiveSubset(ctx context.Context, candidates []clause) ([]clause, error) {
	const effortOfClause = 500
	alive, err := s.holdIn(ctx, s.Unroller(cnf.FromInitial), 0, slices.Clone(candidates))
	for before := -1; err == nil && len(alive) != before && len(alive) > 0; {
		before = len(alive)
		u := s.Unroller(cnf.FromAnywhere)
		s.Charge(effortOfClause * (len(s.proved) + len(alive)))
		u.Constrain(0)
		u.AssertAt(0, s.System.Facts...)
		for _, c := range slices.Concat(s.proved, alive) {
			u.Clause(u.At(0, c[0]), u.At(0, c[1]))
		}
		alive, err = s.holdIn(ctx, u, 1, alive)
	}
	return alive, err
}

// holdIn returns the candidates that cannot fail in a frame. It asks about a batch at
// a time, and gives up a batch that is too hard.
func (s *search) holdIn(ctx context.Context, u *cnf.Unroller, frame int, open []clause) ([]clause, error) {
	const batchSize = 32
	u.Constrain(frame)
	frameOf := s.FrameReader(u, frame)
	var held []clause
	for len(open) > 0 {
		batch := open[:min(len(open), batchSize)]
		fails, err := s.canFail(ctx, u, frame, batch)
		switch {
		case errors.Is(err, solvercontrol.ErrConflictLimit):
			open = open[len(batch):]
		case err != nil:
			return nil, err
		case !fails:
			held, open = append(held, batch...), open[len(batch):]
		default:
			s.Walk.Jump(frameOf())
			if err := s.strikeOut(ctx, &open, &held); err != nil {
				return nil, err
			}
		}
	}
	return held, nil
}

func (s *search) canFail(ctx context.Context, u *cnf.Unroller, frame int, batch []clause) (bool, error) {
	const mostConflicts = 1 << 12
	var broken []aig.Lit
	for _, c := range batch {
		broken = append(broken, u.Graph.And(u.At(frame, c[0]).Not(), u.At(frame, c[1]).Not()))
	}
	return s.Possible(ctx, u, mostConflicts, u.Graph.OrAll(broken...))
}

// strikeOut removes the clauses that fail in the walk's states, and in those that follow
// for as long as that pays. The states that do harm become samples.
func (s *search) strikeOut(ctx context.Context, lists ...*[]clause) error {
	const patience = 3
	for idle := 0; idle < patience; idle++ {
		var harmful uint64
		for _, list := range lists {
			s.Charge(4 * len(*list))
			*list = slices.DeleteFunc(*list, func(c clause) bool {
				failing := s.Walk.Valid &^ s.Walk.Values.Word(c[0]) &^ s.Walk.Values.Word(c[1])
				if failing&harmful == 0 {
					harmful |= failing & -failing
				}
				return failing != 0
			})
		}
		if harmful != 0 {
			idle = 0
		}
		for ; harmful != 0; harmful &= harmful - 1 {
			s.samples.addOne(s.Walk.Values, bits.TrailingZeros64(harmful))
		}
		if err := s.Walk.Tick(ctx); err != nil {
			return err
		}
	}
	return nil
}
