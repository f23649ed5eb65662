package liveness

import (
	"context"
	"errors"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/core/trace"
	"unroll/internal/solving"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
	"unroll/internal/transform/stabilise"
	"unroll/internal/transform/tosafety"
)

// byLeaping looks for a lasso in a few long unrollings, with bounded effort. A lasso
// fits into any unrolling that is longer than itself, and with room to spare it is far
// easier to find than all shorter ones are to rule out, as BMC must.
func byLeaping(ctx context.Context, known *stabilise.Result, options solving.Options) (decision.Outcome, error) {
	loop := tosafety.Shadow(known.Goal, known.Eventually, changingLatches(known))
	for _, depth := range []int{32, 128, 256} {
		if !options.Allows(depth) {
			break
		}
		path, err := pathOfLength(ctx, loop, depth, options)
		if err != nil {
			return decision.Outcome{}, err
		}
		if path != nil {
			return refuted(known.Goal, lassoWithin(known.Goal, path), "one long unrolling")
		}
	}
	return decision.Outcome{}, nil
}

// pathOfLength returns nil if there is no such path, or if it is too hard to find.
func pathOfLength(ctx context.Context, goal model.Goal, steps int, options solving.Options) (*model.Path, error) {
	const mostConflicts, mostNodes, bytesPerNode = 30_000, 1_000_000, 200
	if nodes := int64(steps) * int64(goal.Graph.Len()); nodes > mostNodes || options.Memory > 0 && nodes*bytesPerNode > options.Memory {
		return nil, nil
	}
	u := cnf.NewUnroller(goal.System, options.NewSolver(), cnf.FromInitial)
	for frame := range steps + 1 {
		if err := pace.Poll(ctx); err != nil {
			return nil, err
		}
		u.Constrain(frame)
	}
	u.AssertAt(steps, goal.Bad)
	solvercontrol.Of(u.Solver).LimitConflicts(mostConflicts)
	found, err := u.Possible(ctx)
	if errors.Is(err, solvercontrol.ErrConflictLimit) {
		return nil, nil
	} else if !found {
		return nil, err
	}
	return u.Path(steps+1, trace.NoLoop), nil
}
