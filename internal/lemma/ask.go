package lemma

import (
	"context"

	"unroll/internal/aig"
	"unroll/internal/cnf"
	"unroll/internal/tuned"
)

type asker struct {
	encoder *cnf.Encoder
	solver  tuned.Solver
}

func newAsker(u *cnf.Unroller) *asker {
	a := &asker{encoder: u.Encoder, solver: tuned.Of(u.Solver)}
	a.solver.KeepVariables()
	return a
}

func (a *asker) canFail(ctx context.Context, holds aig.Lit) (bool, error) {
	if holds == aig.True || a.solver.Fixed(a.encoder.Lit(holds)) {
		return false, nil
	}
	return a.encoder.Possible(ctx, holds.Not())
}
