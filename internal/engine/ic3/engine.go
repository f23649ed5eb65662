package ic3

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/engine"
	"unroll/internal/transform/simplify"
)

// Engine runs IC3 on each safety goal, after simplifying it.
type Engine struct{}

// Name implements engine.Engine.
func (Engine) Name() string { return "ic3" }

// Run implements engine.Engine.
func (Engine) Run(ctx context.Context, job engine.Job) error {
	return job.EachGoal(ctx, func(ctx context.Context, goal model.Goal) (decision.Outcome, error) {
		if goal.Liveness {
			return decision.Outcome{}, nil
		}
		return checkSimplified(ctx, goal, job)
	})
}

func checkSimplified(ctx context.Context, goal model.Goal, job engine.Job) (decision.Outcome, error) {
	options := job.Options()
	reduction, err := simplify.Deep(ctx, goal, options)
	if err != nil {
		return decision.Outcome{}, err
	}
	small := reduction.Goal.Clone()
	help := &provedInvariants{job: job, original: goal.System, reduction: reduction, into: small.Graph}
	outcome, err := (&Prover{Invariants: help.update}).Check(ctx, small, options)
	if err != nil {
		return decision.Outcome{}, err
	}
	outcome, err = reduction.Lift(ctx, outcome, options)
	if outcome.Proof != nil && len(help.signals) > 0 {
		outcome.Proof = outcome.Proof.After(help.steps...)
	}
	return outcome, err
}

// provedInvariants carries what other engines prove meanwhile into a reduced goal.
type provedInvariants struct {
	job       engine.Job
	original  *model.System
	reduction *simplify.Reduction
	into      *aig.Graph

	steps   []proof.Step
	signals []aig.Lit
}

// update skips invariants that read ghosts, or something that the reduction dropped.
func (p *provedInvariants) update() []aig.Lit {
	steps := p.job.Proved()
	if len(steps) <= len(p.steps) {
		return p.signals
	}
	sys := p.original.Clone()
	var invariants []aig.Lit
	for _, step := range steps[len(p.steps):] {
		if step.Rule != proof.Induction {
			continue
		}
		if formulas, err := step.Formulas.Bind(sys); err == nil {
			invariants = append(invariants, formulas...)
		}
	}
	p.steps = steps
	carry := p.reduction.Carrier(sys.Graph, p.into)
	for _, invariant := range sys.Graph.Conjuncts(invariants...) {
		if signal, ok := carry(invariant); ok && signal != aig.True {
			p.signals = append(p.signals, signal)
		}
	}
	return p.signals
}
