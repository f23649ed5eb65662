package liveness

import (
	"context"
	"fmt"

	"unroll/internal/core/decision"
	"unroll/internal/core/proof"
	"unroll/internal/engine/ic3"
	"unroll/internal/solving"
	"unroll/internal/transform/stabilise"
	"unroll/internal/transform/tosafety"
)

// mostRounds bounds k, which takes a latch for each round.
const mostRounds = 4000

// byCounting is k-liveness (Claessen and Sörensson, FMCAD 2012): if no path is fair,
// there is a k such that none meets the fairness conditions more than k times over.
func byCounting(ctx context.Context, known *stabilise.Result, options solving.Options) (decision.Outcome, error) {
	// The depth that is clear of k rounds says nothing about lassos of that length.
	ctx = decision.WithCoverage(ctx, func(int) {})
	var prover ic3.Prover // a greater k only appends latches, so the frames carry over
	for k := 0; k <= mostRounds; k += 1 + k/2 {
		outcome, err := prover.Check(ctx, tosafety.Count(known.Goal, known.Eventually, k), options)
		switch {
		case err != nil || outcome.Verdict == decision.Unknown:
			return outcome, err
		case outcome.Verdict == decision.True:
			return proved(outcome, known, proof.Step{Rule: proof.Count, K: k}, fmt.Sprintf("k-liveness with k = %d", k)), nil
		}
		if lasso := lassoWithin(known.Goal, outcome.Path); lasso != nil {
			return refuted(known.Goal, lasso, "k-liveness")
		}
	}
	return decision.Outcome{}, nil
}
