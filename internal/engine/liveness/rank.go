package liveness

import (
	"context"
	"errors"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/solving"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
	"unroll/internal/transform/simplify"
	"unroll/internal/transform/stabilise"
	"unroll/internal/transform/strengthen"
	"unroll/internal/transform/tosafety"
)

// narrowestRank is the width below which IC3 does as well by counting. It is a variable for tests.
var narrowestRank = 5

// ranked is for loops that end because a number falls, which IC3 would follow value by value.
// A rank is constant on a fair loop. If no few rounds in a row leave all ranks alone, there is no
// such loop. It merges no gates, since the guards that make a number fall are often redundant.
func ranked(ctx context.Context, goal model.Goal, options solving.Options) (decision.Outcome, error) {
	if len(strengthen.Numbers(goal.System, narrowestRank)) == 0 {
		return decision.Outcome{}, nil
	}
	reduction := simplify.Light(goal)
	steps, err := proveByRanks(ctx, reduction.Goal.Clone(), options)
	if steps == nil {
		return decision.Outcome{}, err
	}
	return reduction.Lift(ctx, decision.Outcome{Verdict: decision.True, Method: "a number that moves one way", Proof: &proof.Proof{Steps: steps}}, options)
}

func proveByRanks(ctx context.Context, goal model.Goal, options solving.Options) ([]proof.Step, error) {
	numbers := strengthen.Numbers(goal.System, narrowestRank)
	if len(numbers) == 0 {
		return nil, nil
	}
	steps, err := strengthen.Invariants(ctx, goal, options)
	if err != nil {
		return nil, err
	}
	invariants, _ := proof.BindAll(steps, goal.System)
	ranks := strengthen.NewRanks(goal.System, invariants, options)
	for _, candidates := range [][][]aig.Lit{numbers, strengthen.Combinations(goal.Graph, numbers)} {
		before := len(ranks.Steps)
		if err := ranks.Try(ctx, candidates); err != nil {
			return nil, err
		} else if len(ranks.Steps) == before {
			continue
		}
		invariants, _ := proof.BindAll(slices.Concat(steps, ranks.Steps), goal.System)
		found, err := stabilise.Find(ctx, goal, invariants, options, ranks.Bits...)
		var closing []proof.Step
		if err == nil && !found.Proved {
			closing, err = boundRounds(ctx, found, invariants, options)
		}
		if err != nil {
			return nil, err
		} else if found.Proved || closing != nil {
			return slices.Concat(steps, ranks.Steps, found.Steps, closing), nil
		}
	}
	return nil, nil
}

// boundRounds is k-liveness by plain induction. It returns the last steps of a proof, or nil.
func boundRounds(ctx context.Context, known *stabilise.Result, invariants []aig.Lit, options solving.Options) ([]proof.Step, error) {
	const mostRounds, effort = 32, 50_000
	for k := 2; k <= mostRounds && options.Allows(k+1); k *= 2 {
		counting := tosafety.Count(known.Goal, known.Eventually, k)
		// The count starts at 0, so the first k+1 frames are not bad.
		possible, err := badAfter(ctx, counting, k+1, invariants, effort, options)
		if errors.Is(err, solvercontrol.ErrConflictLimit) {
			break
		} else if err != nil {
			return nil, err
		}
		if !possible {
			closing := proof.Step{Rule: proof.Induction, K: k + 1, Formulas: proof.Capture(counting.System, []aig.Lit{counting.Bad.Not()})}
			return []proof.Step{{Rule: proof.Count, K: k}, closing}, nil
		}
	}
	return nil, nil
}

// badAfter reports whether so many good frames, reachable or not, can be followed by a bad one.
func badAfter(ctx context.Context, goal model.Goal, frames int, invariants []aig.Lit, effort int, options solving.Options) (bool, error) {
	u := cnf.NewUnroller(goal.System, options.NewSolver(), cnf.FromAnywhere)
	for frame := range frames + 1 {
		u.Constrain(frame)
		u.AssertAt(frame, slices.Concat(goal.Facts, invariants, []aig.Lit{goal.Bad.NotIf(frame < frames)})...)
	}
	solvercontrol.Of(u.Solver).LimitConflicts(effort)
	return u.Possible(ctx)
}
