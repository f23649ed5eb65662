package rules

import (
	"cmp"
	"context"
	"fmt"

	"unroll/internal/core/aig"
)

func (d *derivation) induction(ctx context.Context, formulas []aig.Lit, k int, distinct []string) error {
	if len(formulas) == 0 {
		return nil
	}
	if err := d.baseCase(ctx, formulas, k); err != nil {
		return err
	}
	q := d.solvers.newQuery()
	path := []frame{d.firstFrame(q, anywhere)}
	for i := range k {
		if err := ctx.Err(); err != nil {
			return err
		}
		q.assert(path[i].CopyAll(formulas)...)
		path = append(path, d.nextFrame(q, path[i]))
	}
	if err := d.keepSimple(ctx, q, path, distinct, formulas); err != nil {
		return err
	}
	cause := fmt.Sprintf("is not %d-inductive", k)
	if k == 0 {
		cause = "does not follow from what comes before it"
	}
	if err := q.prove(ctx, path[k], formulas, cause); err != nil {
		return err
	}
	d.invariants = append(d.invariants, formulas...)
	return nil
}

// baseCase proves the formulas in the first k frames. Each frame is judged before it
// is assumed to have a successor, since a path may end there.
func (d *derivation) baseCase(ctx context.Context, formulas []aig.Lit, k int) error {
	if k == 0 {
		return nil
	}
	q := d.solvers.newQuery()
	f := d.initialFrame(q)
	err := q.prove(ctx, f, formulas, "fails in an initial state")
	for steps := 1; steps < k && err == nil; steps++ {
		f = d.nextFrame(q, f)
		err = cmp.Or(ctx.Err(), q.prove(ctx, f, formulas, fmt.Sprintf("fails at step %d", steps)))
	}
	return err
}

func (d *derivation) exhaustion(ctx context.Context, k int, distinct []string) error {
	if d.goal.Liveness {
		return refusef("the rule does not apply to a liveness goal")
	}
	good := d.goal.Bad.Not()
	q := d.solvers.newQuery()
	path := []frame{d.initialFrame(q)}
	for i := range k {
		if err := q.refute(ctx, fmt.Sprintf("a bad state is reached at step %d", i), path[i].Copy(d.goal.Bad)); err != nil {
			return err
		}
		path = append(path, d.nextFrame(q, path[i]))
	}
	if err := d.keepSimple(ctx, q, path, distinct, []aig.Lit{good}); err != nil {
		return err
	}
	if err := q.refute(ctx, fmt.Sprintf("there is a path of %d steps", k)); err != nil {
		return err
	}
	d.invariants = append(d.invariants, good)
	return nil
}
