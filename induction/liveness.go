package induction

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/solving"
	"unroll/internal/transform/stabilise"
	"unroll/internal/transform/tosafety"
)

// checkLiveness tries the stabilising signals with the invariants at hand, then with
// discovered ones, and last watches for a loop.
func checkLiveness(ctx context.Context, g model.Goal, known *knowledge, options solving.Options) (decision.Outcome, error) {
	found, err := stabilise.Find(ctx, g, known.invariants, options)
	if err == nil && !found.Proved {
		if err = known.strengthen(ctx, g, options); err == nil {
			found, err = stabilise.Find(ctx, g, known.invariants, options)
		}
	}
	if err != nil {
		return decision.Outcome{}, err
	}
	known = known.copy()
	known.steps = append(known.steps, found.Steps...)
	if found.Proved {
		return decision.Outcome{Verdict: decision.True, Depth: 1, Method: "stabilising signals", Proof: &proof.Proof{Steps: known.steps}}, nil
	}
	return watchForLoop(ctx, found, known, options)
}

func watchForLoop(ctx context.Context, found *stabilise.Result, known *knowledge, options solving.Options) (decision.Outcome, error) {
	g := found.Goal
	watched := make([]aig.Lit, len(g.Latches))
	for i, latch := range g.Latches {
		watched[i] = latch.Lit
	}
	known.steps = append(known.steps, proof.Step{Rule: proof.Shadow, Formulas: proof.Capture(g.System, watched)})
	outcome, err := newProver(tosafety.Shadow(g, found.Eventually, watched), known, options).run(ctx)
	switch {
	case err != nil || outcome.Verdict == decision.Unknown:
		return outcome, err
	case outcome.Verdict == decision.True:
		outcome.Method = "no fair loop: " + outcome.Method
		return outcome, nil
	}
	outcome.Path = g.CloseLoop(outcome.Path)
	return outcome, nil
}
