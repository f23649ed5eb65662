// Package bddcheck decides properties with binary decision diagrams: invariants, fair CTL,
// LTL, justice and COMPUTE. It also counts reachable states and looks for deadlocks.
//
// Properties with much the same cone of influence share a machine, which holds the
// transition relation, the reachable states and the fair states. Each property runs in a
// goroutine of its own, and those of one machine take turns.
package bddcheck

import (
	"context"
	"errors"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/engine"
	"unroll/internal/solving/bdd"
)

// Engine is the BDD engine.
type Engine struct{}

// Name returns "bdd".
func (Engine) Name() string { return "bdd" }

// Run decides every property that has a formula.
func (Engine) Run(ctx context.Context, job engine.Job) error {
	machines, err := newPool(ctx, job.Model(), job.Options().Memory)
	if err != nil {
		return err
	}
	machines.wantsProofs = job.Options().Proofs
	return job.EachProperty(ctx, machines.check)
}

func (p *pool) check(ctx context.Context, property *model.Property) (decision.Outcome, error) {
	if property.Formula == nil {
		return decision.Outcome{}, nil
	}
	q := p.questionFor(property)
	if decide := q.decide; p.wantsProofs && !needsMonitor(p.model, property) {
		q.decide = func(c checker) decision.Outcome {
			outcome := decide(c)
			if outcome.Verdict == decision.True {
				outcome.Proof, outcome.Basis = c.evidence(p.model, property), proof.Safety
			}
			return outcome
		}
	}
	outcome, err := p.answer(ctx, q)
	if errors.Is(err, bdd.ErrMemory) {
		return decision.GaveUp(decision.BDDsTooLarge), nil
	}
	return outcome, err
}
