package induction

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/engine"
	"unroll/internal/solving"
	"unroll/internal/transform/simplify"
	"unroll/internal/transform/strengthen"
)

// knowledge is the invariants of a goal's system that have been proved, and their proof.
type knowledge struct {
	invariants []aig.Lit
	steps      []proof.Step
	others     *otherProofs // nil if the other properties cannot help
}

func (k *knowledge) copy() *knowledge {
	return &knowledge{invariants: slices.Clone(k.invariants), steps: slices.Clone(k.steps)}
}

// refresh takes in what has been proved of other properties since the last call.
func (k *knowledge) refresh() error {
	if k.others == nil {
		return nil
	}
	steps, invariants, err := k.others.news()
	k.steps = append(k.steps, steps...)
	k.invariants = append(k.invariants, invariants...)
	return err
}

// strengthen adds the invariants that simulation suggests and induction confirms.
func (k *knowledge) strengthen(ctx context.Context, g model.Goal, options solving.Options) error {
	steps, err := strengthen.Invariants(ctx, g, options)
	if err != nil {
		return err
	}
	invariants, err := proof.BindAll(steps, g.System)
	k.steps = append(k.steps, steps...)
	k.invariants = append(k.invariants, invariants...)
	return err
}

// otherProofs carries the invariants behind proved properties into a simplified goal.
type otherProofs struct {
	job      engine.Job
	original model.Goal
	reduced  *simplify.Reduction
	into     *aig.Graph
	seen     int
	scratch  *model.System // a clone of the original, once there is something to bind
}

func (o *otherProofs) news() (steps []proof.Step, invariants []aig.Lit, err error) {
	steps = o.job.Proved()[o.seen:]
	if len(steps) == 0 {
		return nil, nil, nil
	}
	o.seen += len(steps)
	if o.scratch == nil {
		o.scratch = o.original.System.Clone()
	}
	bound, err := proof.BindAll(steps, o.scratch)
	if err != nil {
		return nil, nil, err
	}
	carry := o.reduced.Carrier(o.scratch.Graph, o.into)
	for _, signal := range bound {
		if carried, ok := carry(signal); ok && carried != aig.True {
			invariants = append(invariants, carried)
		}
	}
	return steps, invariants, nil
}
