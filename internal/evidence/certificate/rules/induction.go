package rules

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"unroll/internal/core/aig"
	"unroll/internal/solving/neighbourhood"
)

// manyFormulas is the length from which a list is worth several cores, and neighbourhoods.
const manyFormulas = 256

func (d *derivation) induction(ctx context.Context, formulas []aig.Lit, k int, distinct []string) error {
	if len(formulas) == 0 {
		return nil
	}
	var err error
	if cores := runtime.GOMAXPROCS(0); len(formulas) < manyFormulas || len(distinct) > 0 || cores == 1 {
		if err = d.baseCase(ctx, formulas, k, share{}); err == nil {
			err = d.stepCase(ctx, formulas, k, distinct, share{})
		}
	} else {
		err = d.inductionOnCores(ctx, formulas, k, cores)
	}
	if err == nil {
		d.invariants = append(d.invariants, formulas...)
	}
	return err
}

// inductionOnCores splits each case among half of the cores. The workers only read the derivation.
func (d *derivation) inductionOnCores(ctx context.Context, formulas []aig.Lit, k, cores int) error {
	// Each worker holds the whole formula, so more of them cost memory.
	const mostPerCase = 4
	workers := min((cores+1)/2, mostPerCase)
	d.index()
	errs := make([]error, 2*workers)
	var group sync.WaitGroup
	for i := range workers {
		own := share{i, workers - 1}
		group.Go(func() { errs[i] = d.baseCase(ctx, formulas, k, own) })
		group.Go(func() { errs[workers+i] = d.stepCase(ctx, formulas, k, nil, own) })
	}
	group.Wait()
	return cmp.Or(errs...)
}

func (d *derivation) stepCase(ctx context.Context, formulas []aig.Lit, k int, distinct []string, own share) error {
	q := d.solvers.newQuery()
	path := []frame{d.bareFrame(q, anywhere)}
	if len(formulas) >= manyFormulas && len(distinct) == 0 {
		d.keepNear(q, path[0], true)
	}
	d.assumeOnPath(q, path[0])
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
	return q.prove(ctx, path[k], formulas, own, cause)
}

// baseCase proves the formulas in the first k frames. Each frame is judged before it
// is assumed to have a successor, since a path may end there.
func (d *derivation) baseCase(ctx context.Context, formulas []aig.Lit, k int, own share) error {
	if k == 0 {
		return nil
	}
	q := d.solvers.newQuery()
	f := d.bareFrame(q, atReset)
	if len(formulas) >= manyFormulas {
		d.keepNear(q, f, false)
	}
	q.assert(f.CopyAll(d.goal.Initial)...)
	d.assumeOnPath(q, f)
	err := q.prove(ctx, f, formulas, own, "fails in an initial state")
	for steps := 1; steps < k && err == nil; steps++ {
		f = d.nextFrame(q, f)
		err = cmp.Or(ctx.Err(), q.prove(ctx, f, formulas, own, fmt.Sprintf("fails at step %d", steps)))
	}
	return err
}

// keepNear makes an empty query about a lemma file's system try neighbourhoods first.
func (d *derivation) keepNear(q *query, first frame, moves bool) {
	if !d.hasGhosts || d.solvers.external != nil {
		return
	}
	var changing []aig.Lit
	for _, latch := range d.goal.Latches {
		if moves && latch.Next != latch.Lit {
			changing = append(changing, latch.Lit)
		}
	}
	named := first.CopyAll(d.model.Lemmas.Named)
	q.near = neighbourhood.New(q.encoder, first.CopyAll(changing), first.CopyAll(d.goal.InputLits()))
	q.near.Name(named)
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
