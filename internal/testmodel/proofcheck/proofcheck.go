// Package proofcheck lets the tests of an engine put its proofs before the certificate checker.
package proofcheck

import (
	"context"
	"errors"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/evidence/certificate/rules"
	"unroll/sat"
)

// Proves fails unless p shows that goal has no path.
func Proves(ctx context.Context, goal model.Goal, p *proof.Proof) error {
	if p == nil {
		return errors.New("there is no proof")
	}
	checker, err := rules.NewChecker(ctx, &model.Model{System: goal.System}, nil, sat.New)
	if err != nil {
		return err
	}
	var steps []*proof.Step
	for i := range p.Steps {
		steps = append(steps, &p.Steps[i])
	}
	return checker.Check(ctx, func(*model.Model) (model.Goal, bool) { return goal, true }, steps)
}

// Sound fails unless the Facts of sys, and each of the steps, check.
func Sound(ctx context.Context, sys *model.System, steps []proof.Step) error {
	return Proves(ctx, model.Goal{System: sys, Bad: aig.False}, &proof.Proof{Steps: steps})
}
