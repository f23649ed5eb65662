package liveness

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/proof"
	"unroll/internal/engine/ic3"
	"unroll/internal/solving"
	"unroll/internal/transform/stabilise"
	"unroll/internal/transform/tosafety"
)

// byShadowing is liveness-to-safety (Biere, Artho and Schuppan, FMICS 2002). It leaves
// out the latches that are constant on a fair loop, since these close it anyway.
func byShadowing(ctx context.Context, known *stabilise.Result, options solving.Options) (decision.Outcome, error) {
	const how = "liveness-to-safety"
	goal, watched := known.Goal, changingLatches(known)
	outcome, err := ic3.Check(ctx, tosafety.Shadow(goal, known.Eventually, watched), options)
	switch {
	case err != nil || outcome.Verdict == decision.Unknown:
		return outcome, err
	case outcome.Verdict == decision.True:
		return proved(outcome, known, proof.Step{Rule: proof.Shadow, Formulas: proof.Capture(goal.System, watched)}, how), nil
	}
	return refuted(goal, lassoWithin(goal, outcome.Path), how)
}

func changingLatches(known *stabilise.Result) []aig.Lit {
	constant := map[aig.Node]bool{}
	for _, signal := range known.Constant {
		constant[signal.Node()] = true
	}
	var changing []aig.Lit
	for _, latch := range known.Goal.Latches {
		if latch.Next != latch.Lit && !constant[latch.Lit.Node()] {
			changing = append(changing, latch.Lit)
		}
	}
	return changing
}
