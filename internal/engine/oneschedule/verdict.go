package oneschedule

import (
	"cmp"
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/diag"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/transform/goal"
	"unroll/internal/transform/interleave"
)

// safety decides p's safety goal, whose Bad reads only the cone.
func (r *reduction) safety(ctx context.Context, p *model.Property, g model.Goal) (decision.Outcome, error) {
	parts, err := r.parts(ctx, g)
	if err != nil {
		return decision.Outcome{}, err
	}
	steps := []proof.Step{*r.commute}
	var all finding
	for _, part := range parts {
		found, err := r.invariant(ctx, r.system.Function(g.System, part.conjuncts...), part.menders)
		if found.refutation != nil && err == nil {
			return r.refuteSafety(ctx, p, g, found.refutation)
		}
		if !found.proved {
			return decision.Outcome{}, err
		}
		steps = append(steps, proof.Step{
			Rule: proof.Sweeps, K: found.sweeps, Inner: found.inner,
			Formulas: proof.Capture(g.System, part.conjuncts), Processes: r.system.Codes(part.menders),
		})
		all.sweeps, all.method = max(all.sweeps, found.sweeps), cmp.Or(all.method, found.method)
		all.unrecorded = all.unrecorded || found.unrecorded
	}
	if all.method == "" {
		all.method = "rests " + within(all.sweeps)
	}
	return r.proved(proof.Safety, all, steps), nil
}

// refuteSafety shows a fair path through the bad state, where a finite one is not enough.
func (r *reduction) refuteSafety(ctx context.Context, p *model.Property, g model.Goal, h *interleave.History) (decision.Outcome, error) {
	if goal.FinitePathRefutes(r.model, p) {
		return r.refuted(ctx, proof.Safety, g, h)
	}
	onward, err := r.system.Replay(ctx, interleave.Run{Start: h.End}, maxSweeps, func(interleave.State) bool { return true })
	if err != nil || onward.Ending == interleave.GoesOn {
		return decision.Outcome{}, err
	}
	onward.Start, onward.Moves = h.Start, append(h.Moves, onward.Moves...)
	g, _ = goal.Liveness(r.model, p)
	return r.refuted(ctx, proof.Liveness, g, onward)
}

// persistence decides p by the signal of sys that has to hold in the end.
func (r *reduction) persistence(ctx context.Context, p *model.Property, sys *model.System, signal aig.Lit) (decision.Outcome, error) {
	service, err := r.local.Service(ctx)
	if service == interleave.Starves {
		return decision.Outcome{}, err
	}
	holds := r.system.Function(sys, signal)
	rule, method := proof.Rest, "rests "
	found, err := r.plain.atRest(ctx, holds, false)
	if err == nil && !found.proved && found.refutation == nil && service == interleave.EveryoneMoves {
		var breakers []int
		if breakers, err = r.local.Breakers(ctx, holds); err == nil && len(breakers) == 0 {
			rule, method = proof.Arrival, "met "
			found, err = r.plain.eventually(ctx, holds)
		}
	}
	if found.refutation != nil {
		g, _ := goal.Liveness(r.model, p)
		return r.refuted(ctx, proof.Liveness, g, found.refutation)
	}
	if !found.proved {
		return decision.Outcome{}, err
	}
	depth := r.plain.depth()
	steps := []proof.Step{*r.commute, {Rule: rule, K: depth, Formulas: proof.Capture(sys, []aig.Lit{signal})}, {Rule: proof.NoFairLoop}}
	return r.proved(proof.Persistence, finding{sweeps: depth, method: method + within(depth)}, steps), nil
}

func within(sweeps int) string { return "in " + diag.Count(sweeps, "round") }

func (r *reduction) proved(basis proof.Basis, found finding, steps []proof.Step) decision.Outcome {
	outcome := decision.Outcome{Verdict: decision.True, Basis: basis, Method: "one schedule for all: " + found.method, Depth: found.sweeps}
	if !r.unrecorded && !found.unrecorded {
		outcome.Proof = &proof.Proof{Steps: steps}
	}
	return outcome
}

func (r *reduction) refuted(ctx context.Context, basis proof.Basis, g model.Goal, h *interleave.History) (decision.Outcome, error) {
	path, err := r.system.Lift(ctx, g, h, r.options.NewSolver(), r.options.Memory)
	if path == nil {
		return decision.Outcome{}, err
	}
	return decision.Outcome{Verdict: decision.False, Basis: basis, Method: "processes in turn", Path: path, Unshortened: true}, nil
}
