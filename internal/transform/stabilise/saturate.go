package stabilise

import (
	"context"
	"errors"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/proof"
	"unroll/internal/solving/neighbourhood"
	"unroll/internal/solving/solvercontrol"
)

// queryEffort bounds one query, in conflicts. Giving a candidate up is always safe.
const queryEffort = 2000

// saturate finds constant signals, and their values, until no more turn up.
func (f *finder) saturate(ctx context.Context) error {
	for known := -1; known < len(f.Eventually); {
		known = len(f.Eventually)
		if err := f.findRising(ctx); err != nil {
			return err
		}
		if known == len(f.Eventually) {
			if err := f.findSettled(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// findRising makes one pass over the open candidates.
func (f *finder) findRising(ctx context.Context) error {
	var rising, open []aig.Lit
	for _, signal := range f.open {
		found := false
		for _, candidate := range []aig.Lit{signal, signal.Not()} {
			after := f.next.Copy(candidate)
			falls, err := f.possible(ctx, candidate, after.Not())
			if err != nil {
				return err
			}
			if found = !falls; found {
				rising = append(rising, candidate)
				f.learn(f.Goal.Graph.Iff(candidate, after))
				break
			}
		}
		if !found {
			open = append(open, signal)
		}
	}
	f.open = open
	f.Constant = append(f.Constant, rising...)
	f.unsettled = append(f.unsettled, rising...)
	f.record(proof.Rising, rising)
	return nil
}

// findSettled fixes the value of a constant signal whose other value is unfair. It
// only serves to find more constant signals, or to help a later engine.
func (f *finder) findSettled(ctx context.Context) error {
	if len(f.open) == 0 {
		return nil
	}
	conditions := f.stateConditions()
	var settled, unsettled []aig.Lit
	for _, signal := range f.unsettled {
		value, found, err := f.onlyFairValue(ctx, signal, conditions)
		if err != nil {
			return err
		}
		if found {
			settled = append(settled, value)
			f.learn(value)
		} else {
			unsettled = append(unsettled, signal)
		}
	}
	f.unsettled = unsettled
	f.record(proof.Settled, settled)
	return nil
}

func (f *finder) onlyFairValue(ctx context.Context, signal aig.Lit, conditions []aig.Lit) (value aig.Lit, found bool, err error) {
	for _, condition := range conditions {
		for _, value := range []aig.Lit{signal, signal.Not()} {
			if fair, err := f.possible(ctx, value.Not(), condition); err != nil || !fair {
				return value, err == nil, err
			}
		}
	}
	return aig.False, false, nil
}

// stateConditions returns the fairness conditions that read the state.
func (f *finder) stateConditions() (conditions []aig.Lit) {
	index, walker := f.Goal.Index(), aig.NewWalker(f.Goal.Graph)
	isLatch := func(n aig.Node) bool {
		_, ok := index.Latch(n)
		return ok
	}
	for _, condition := range f.Goal.Fairness {
		if slices.ContainsFunc(walker.Support(condition), isLatch) {
			conditions = append(conditions, condition)
		}
	}
	return conditions
}

// possible returns false only if no step can meet the signals.
func (f *finder) possible(ctx context.Context, signals ...aig.Lit) (bool, error) {
	f.solver.Focus(nil)
	if f.local {
		f.solver.Focus(f.near.Around(neighbourhood.Radius{Hops: 1}, signals...))
	}
	f.solver.LimitConflicts(queryEffort)
	possible, err := f.encoder.Possible(ctx, signals...)
	if errors.Is(err, solvercontrol.ErrConflictLimit) {
		return true, nil
	}
	return possible, err
}
