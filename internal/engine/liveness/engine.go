// Package liveness decides liveness goals with IC3.
//
// It first learns which signals stop changing on a fair path. Then two reductions to
// safety race: k-liveness, which is usually the quicker proof, and liveness-to-safety,
// which goes straight for lassos, first by unrolling and then by IC3. Where
// the model has wide numbers, a ranking is tried beside them.
package liveness

import (
	"context"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/core/proof"
	"unroll/internal/engine"
	"unroll/internal/solving"
	"unroll/internal/transform/simplify"
	"unroll/internal/transform/stabilise"
)

// Engine is IC3 for liveness goals. It leaves safety goals alone.
type Engine struct{}

// Name returns "ic3".
func (Engine) Name() string { return "ic3" }

// Run simplifies and checks each liveness goal.
func (Engine) Run(ctx context.Context, job engine.Job) error {
	return job.EachGoal(ctx, func(ctx context.Context, goal model.Goal) (decision.Outcome, error) {
		if !goal.Liveness {
			return decision.Outcome{}, nil
		}
		return race(ctx, goal, job.Options(), ranked, simplified)
	})
}

func simplified(ctx context.Context, goal model.Goal, options solving.Options) (decision.Outcome, error) {
	reduction, err := simplify.Deep(ctx, goal, options)
	if err != nil {
		return decision.Outcome{}, err
	}
	outcome, err := Check(ctx, reduction.Goal, options)
	if err != nil {
		return decision.Outcome{}, err
	}
	return reduction.Lift(ctx, outcome, options)
}

// method decides a liveness goal, given what is known of its fair paths.
type method = func(context.Context, *stabilise.Result, solving.Options) (decision.Outcome, error)

// Check decides a liveness goal.
func Check(ctx context.Context, goal model.Goal, options solving.Options) (decision.Outcome, error) {
	known, err := stabilise.Find(ctx, goal, nil, options)
	if err != nil {
		return decision.Outcome{}, err
	}
	if known.Proved {
		return decision.Outcome{Verdict: decision.True, Method: "stabilising signals", Proof: &proof.Proof{Steps: known.Steps}}, nil
	}
	options.Memory /= 2
	return race(ctx, known, options, byCounting, inTurn(byLeaping, byShadowing))
}

// inTurn tries second once first has given up.
func inTurn(first, second method) method {
	return func(ctx context.Context, known *stabilise.Result, options solving.Options) (decision.Outcome, error) {
		if outcome, err := first(ctx, known, options); err != nil || outcome.Verdict != decision.Unknown {
			return outcome, err
		}
		return second(ctx, known, options)
	}
}

// race returns the first verdict, or else what the last method has to say.
func race[T any](ctx context.Context, known T, options solving.Options, methods ...func(context.Context, T, solving.Options) (decision.Outcome, error)) (decision.Outcome, error) {
	outcomes := make([]decision.Outcome, len(methods))
	winner, err := pace.Race(ctx, len(methods), func(ctx context.Context, i int) (won bool, err error) {
		outcomes[i], err = methods[i](ctx, known, options)
		return outcomes[i].Verdict != decision.Unknown, err
	})
	switch {
	case err != nil:
		return decision.Outcome{}, err
	case winner == pace.Nobody:
		return outcomes[len(outcomes)-1], nil
	}
	return outcomes[winner], nil
}

// proved completes the proof of a safety goal that the rule made of known.Goal.
func proved(safety decision.Outcome, known *stabilise.Result, rule proof.Step, how string) decision.Outcome {
	safety.Method = how
	if safety.Proof != nil {
		safety.Proof = safety.Proof.After(rule).After(known.Steps...)
	}
	return safety
}
