package rules

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// lateStep is a step of a fair path, so late that all eventualities hold.
type lateStep struct {
	*query
	now, next frame
	// invariants is how many the derivation had when the step was made.
	invariants int
}

// lateFrame returns a frame that meets condition. Inputs that the condition fixes become
// constants, so that of a model with processes only the one that moves is encoded.
func (d *derivation) lateFrame(q *query, start state, condition aig.Lit) frame {
	f := d.bareFrame(q, start)
	for _, part := range d.goal.Graph.Conjuncts(condition) {
		if d.goal.Graph.IsLeaf(part.Node()) && !d.isLatch(part.Node()) {
			f.Set(part, aig.True)
		}
	}
	d.assumeOnPath(q, f)
	q.assert(f.CopyAll(slices.Concat([]aig.Lit{condition}, d.goal.Step, d.eventualities))...)
	return f
}

// lateStep assumes the invariants of the following frame only once a query has failed
// without them, since they double the formula.
func (d *derivation) lateStep() *lateStep {
	if d.late != nil && d.late.invariants == len(d.invariants) {
		return d.late
	}
	q := d.solvers.newQuery()
	now := d.lateFrame(q, anywhere, aig.True)
	late := &lateStep{query: q, now: now, next: d.bareFrame(q, now.successor), invariants: len(d.invariants)}
	q.assert(late.next.CopyAll(d.goal.Always)...)
	q.refine = func() bool {
		q.refine = nil
		d.assumeOnPath(q, late.next)
		return true
	}
	d.late = late
	return late
}

func (d *derivation) rising(ctx context.Context, formulas []aig.Lit) error {
	if !d.readsOnly(d.isLatch, formulas...) {
		return refusef("a formula reads an input")
	}
	late, next := d.lateStep(), d.goal.NextState()
	for i, f := range formulas {
		before, after := late.now.Copy(f), late.next.Copy(f)
		if rises, err := late.impossible(ctx, before, after.Not()); !rises {
			return blame(err, i, "can turn from true to false")
		}
		late.assert(late.graph.Iff(before, after))
		d.stable = append(d.stable, f)
		d.eventualities = append(d.eventualities, d.goal.Graph.Iff(f, next.Copy(f)))
	}
	return nil
}

func (d *derivation) settled(ctx context.Context, formulas []aig.Lit) error {
	late := d.lateStep()
	for i, f := range formulas {
		now := late.now.Copy(f)
		if stable, err := late.establish(ctx, late.graph.Iff(now, late.next.Copy(f))); !stable {
			return blame(err, i, "may change for ever")
		}
		if unfair, err := d.excludesFairness(ctx, late, now.Not()); !unfair {
			return blame(err, i, "may stay false on a fair path")
		}
		late.assert(now)
		d.eventualities = append(d.eventualities, f)
	}
	return nil
}

func (d *derivation) excludesFairness(ctx context.Context, late *lateStep, signal aig.Lit) (bool, error) {
	for _, condition := range d.conditions() {
		if excluded, err := late.impossible(ctx, signal, late.now.Copy(condition)); excluded || err != nil {
			return excluded, err
		}
	}
	return false, nil
}

// conditions returns the fairness conditions, of which there is at least one.
func (d *derivation) conditions() []aig.Lit {
	if len(d.goal.Fairness) == 0 {
		return []aig.Lit{aig.True}
	}
	return d.goal.Fairness
}

// refuteFairLoop tries first with the latches that plainly never change.
func (d *derivation) refuteFairLoop(ctx context.Context) error {
	constant := map[aig.Node]bool{}
	for _, latch := range d.goal.Latches {
		constant[latch.Lit.Node()] = latch.Next == latch.Lit
	}
	for _, f := range d.stable {
		constant[f.Node()] = true
	}
	impossible, err := d.fairStepsImpossible(ctx, constant)
	if !impossible && err == nil {
		if err = d.markUnchanging(ctx, constant); err == nil {
			impossible, err = d.fairStepsImpossible(ctx, constant)
		}
	}
	if !impossible && err == nil {
		return refusef("the signals that settle do not rule out a fair loop")
	}
	d.noFairLoop = impossible
	return err
}

// markUnchanging adds the latches that no late step changes.
func (d *derivation) markUnchanging(ctx context.Context, constant map[aig.Node]bool) error {
	late := d.lateStep()
	for _, latch := range d.goal.Latches {
		if constant[latch.Lit.Node()] {
			continue
		}
		unchanging, err := late.establish(ctx, late.graph.Iff(late.now.Copy(latch.Lit), late.next.Copy(latch.Lit)))
		if err != nil {
			return err
		}
		constant[latch.Lit.Node()] = unchanging
	}
	return nil
}

// fairStepsImpossible asks for a late step for each fairness condition, all with the
// same values of the stable formulas and of the constant latches.
func (d *derivation) fairStepsImpossible(ctx context.Context, constant map[aig.Node]bool) (bool, error) {
	q := d.solvers.newQuery()
	first := d.bareFrame(q, anywhere)
	agreeing := func(q *query, latch model.Latch) aig.Lit {
		if constant[latch.Lit.Node()] {
			return first.Copy(latch.Lit)
		}
		return q.graph.NewLeaf()
	}
	for _, condition := range slices.Compact(slices.Sorted(slices.Values(d.conditions()))) {
		f := d.lateFrame(q, agreeing, condition)
		q.assert(equal(q.graph, first.CopyAll(d.stable), f.CopyAll(d.stable)))
		q.assert(d.bareFrame(q, f.successor).CopyAll(d.goal.Always)...)
	}
	return q.impossible(ctx)
}
