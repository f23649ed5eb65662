package rules

// A proof may look only at paths whose states differ in some latches, if a shortest path
// to a failure is such a path. Suppose that two of its frames agree in those latches. Cut
// out what lies between them, and go on from the first with the inputs of the second. The
// result is a shorter path to a failure, provided that each of the new frames, the twin
// of an old one, meets Always and Step, agrees again with the old one's successor, and
// fails where the old one does. This file checks that proviso.
//
// The invariants are known of the twin only once it is known to meet Always, so they
// cannot be used to show that it does: any constraint would then justify itself.

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// keepSimple makes q consider only paths whose states are pairwise different in the
// named latches, once it has checked that this loses no failure of the formulas.
func (d *derivation) keepSimple(ctx context.Context, q *query, path []frame, names []string, formulas []aig.Lit) error {
	if len(names) == 0 || len(path) == 1 {
		return nil
	}
	latches, err := d.latchesNamed(names)
	if err != nil {
		return err
	}
	if err := d.checkTwins(ctx, latches, formulas); err != nil {
		return err
	}
	states := make([][]aig.Lit, len(path))
	for i, f := range path {
		for _, latch := range latches {
			states[i] = append(states[i], f.Copy(latch.Lit))
		}
		q.Lits(states[i])
	}
	q.refine = func() bool { return separate(q, states) }
	return nil
}

func (d *derivation) latchesNamed(names []string) ([]model.Latch, error) {
	byName := make(map[string]model.Latch, len(d.goal.Latches))
	for _, latch := range d.goal.Latches {
		byName[latch.Name] = latch
	}
	latches := make([]model.Latch, len(names))
	for i, name := range names {
		var found bool
		if latches[i], found = byName[name]; !found {
			return nil, refusef("the model has no latch named %q", name)
		}
	}
	return latches, nil
}

// separate makes the states that are equal in the solver's model differ, and reports
// whether there were any. Few of all the pairs are ever needed.
func separate(q *query, states [][]aig.Lit) bool {
	var differences []aig.Lit
	latest := map[string][]aig.Lit{}
	for _, bits := range states {
		values := make([]byte, len(bits))
		for i, bit := range bits {
			if q.solver.Value(q.encoded(bit)) {
				values[i] = 1
			}
		}
		if earlier, repeated := latest[string(values)]; repeated {
			differences = append(differences, equal(q.graph, earlier, bits).Not())
		}
		latest[string(values)] = bits
	}
	q.assert(differences...)
	return len(differences) > 0
}

func equal(g *aig.Graph, a, b []aig.Lit) aig.Lit {
	same := make([]aig.Lit, len(a))
	for i := range a {
		same[i] = g.Iff(a[i], b[i])
	}
	return g.AndAll(same...)
}

func (d *derivation) checkTwins(ctx context.Context, latches []model.Latch, formulas []aig.Lit) error {
	q := d.solvers.newQuery()
	old, twin := d.firstFrame(q, anywhere), d.bareFrame(q, anywhere)
	for _, input := range d.goal.Inputs {
		twin.Set(input.Lit, old.Copy(input.Lit))
	}
	var nexts []aig.Lit
	for _, latch := range latches {
		twin.Set(latch.Lit, old.Copy(latch.Lit))
		nexts = append(nexts, latch.Next)
	}
	determined := func(what string, claim aig.Lit) error {
		if follows, err := q.establish(ctx, claim); follows || err != nil {
			return err
		}
		return refusef("the latches that are kept distinct do not determine %s", what)
	}
	g := q.graph
	if !slices.Equal(old.CopyAll(d.goal.Always), twin.CopyAll(d.goal.Always)) {
		unconditional, err := d.unconditionalInvariants(ctx)
		if err != nil {
			return err
		}
		q.assert(twin.CopyAll(unconditional)...)
		if err := determined("the constraints on states", g.AndAll(twin.CopyAll(d.goal.Always)...)); err != nil {
			return err
		}
	}
	d.assumeOnPath(q, twin)
	if err := determined("what is being proved", g.Implies(g.AndAll(twin.CopyAll(formulas)...), g.AndAll(old.CopyAll(formulas)...))); err != nil {
		return err
	}
	q.assert(old.CopyAll(d.goal.Step)...)
	if err := determined("the constraints on steps", g.AndAll(twin.CopyAll(d.goal.Step)...)); err != nil {
		return err
	}
	return determined("their own next values", equal(g, old.CopyAll(nexts), twin.CopyAll(nexts)))
}

// unconditionalInvariants returns the invariants that hold of every initial state and
// every successor of a path, with any inputs, whether or not that meets Always.
func (d *derivation) unconditionalInvariants(ctx context.Context) ([]aig.Lit, error) {
	base, step := d.solvers.newQuery(), d.solvers.newQuery()
	initial, before := d.initialState(base), d.firstFrame(step, anywhere)
	step.assert(before.CopyAll(d.goal.Step)...)
	after := d.bareFrame(step, before.successor)
	var kept []aig.Lit
	for _, invariant := range d.invariants {
		holds, err := base.establish(ctx, initial.Copy(invariant))
		if holds {
			holds, err = step.establish(ctx, after.Copy(invariant))
		}
		if err != nil {
			return nil, err
		}
		if holds {
			kept = append(kept, invariant)
		}
	}
	return kept, nil
}
