// Package initialstates finds initial states.
package initialstates

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/solving"
	"unroll/internal/solving/cnf"
)

// Some returns different initial states of sys, as paths of one frame: all of them, or
// most if there are more.
func Some(ctx context.Context, sys *model.System, most int, options solving.Options) ([]*model.Path, error) {
	u := cnf.NewUnroller(sys, options.NewSolver(), cnf.FromInitial)
	u.Constrain(0)
	var states []*model.Path
	for len(states) < most {
		if found, err := u.Possible(ctx); err != nil || !found {
			return states, err
		}
		state := u.Path(1, trace.NoLoop)
		states = append(states, state)
		other := make([]aig.Lit, len(sys.Latches))
		for i, latch := range sys.Latches {
			other[i] = u.At(0, latch.Lit).NotIf(state.Start[i])
		}
		u.Clause(other...)
	}
	return states, nil
}
