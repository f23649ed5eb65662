package lemma

import (
	"context"
	"time"

	"unroll/internal/core/trace"
	"unroll/internal/solving/cnf"
)

// Telling a false lemma from a weak one is a courtesy, so it gets little time.
const (
	refuteEffort = time.Second
	refuteDepth  = 100
)

// refute looks for short paths that break the candidates, until the root causes are explained.
func (p *prover) refute(ctx context.Context, open []*candidate) error {
	if len(open) == 0 {
		return nil
	}
	u := cnf.NewUnroller(p.system, p.options.NewSolver(), cnf.FromInitial)
	for frame := 0; frame <= refuteDepth && hasRootCause(open); frame++ {
		u.Constrain(frame)
		for len(open) > 0 {
			holds := u.AllAt(frame, signals(open))
			broken, err := u.Possible(ctx, u.Graph.AndAll(holds...).Not())
			if err != nil {
				return err
			}
			if !broken {
				break
			}
			values, path := u.Values(), u.Path(frame+1, trace.NoLoop)
			for i, c := range open {
				if !values.Bool(holds[i]) {
					c.refutation = path
				}
			}
			open = undecided(open)
		}
	}
	return nil
}
