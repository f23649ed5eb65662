package rules

import (
	"context"
	"errors"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/solving/neighbourhood"
	"unroll/internal/solving/solvercontrol"
	"unroll/sat"
)

// query is a circuit without latches, what is assumed about it, and its solver.
type query struct {
	*encoder
	asserted map[aig.Lit]bool
	// refine, if it is set, looks at each model. It may assert something that the
	// model breaks, and then returns true.
	refine func() bool
	// near, if it is set, guesses which part of the formula a claim needs. Nothing rests on that.
	near *neighbourhood.Neighbourhood
}

func (s solvers) newQuery() *query {
	return &query{encoder: newEncoder(s.newSolver()), asserted: map[aig.Lit]bool{}}
}

// assert makes each of the signals true for good.
func (q *query) assert(signals ...aig.Lit) {
	for _, signal := range q.graph.Conjuncts(signals...) {
		if !q.asserted[signal] {
			q.asserted[signal] = true
			q.solver.Add(q.Lits([]aig.Lit{signal})...)
			if q.near != nil {
				q.near.Note(signal)
			}
		}
	}
}

// impossible reports whether the signals cannot all hold, given what is asserted.
func (q *query) impossible(ctx context.Context, signals ...aig.Lit) (bool, error) {
	assumptions := q.Lits(signals)
	for {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		switch status, err := q.solver.Solve(ctx, assumptions...); {
		case err != nil:
			return false, err
		case status == sat.Unsatisfiable:
			return true, nil
		case q.refine == nil || !q.refine():
			return false, nil
		}
	}
}

// refute refuses the proof, with the given cause, unless the signals are impossible.
func (q *query) refute(ctx context.Context, cause string, signals ...aig.Lit) error {
	if impossible, err := q.impossible(ctx, signals...); impossible || err != nil {
		return err
	}
	return refusef("%s", cause)
}

// establish reports whether claim follows from what is asserted, and asserts it if so. It
// takes the conjuncts in order, since each may make the next one easy.
func (q *query) establish(ctx context.Context, claim aig.Lit) (bool, error) {
	parts := q.graph.Conjuncts(claim)
	if err := q.establishNearby(ctx, parts); err != nil {
		return false, err
	}
	for _, part := range parts {
		if q.asserted[part] {
			continue
		}
		if follows, err := q.impossible(ctx, part.Not()); !follows {
			return false, err
		}
		q.assert(part)
	}
	return true, nil
}

// establishNearby asserts as many of the parts as follow within their neighbourhood.
func (q *query) establishNearby(ctx context.Context, parts []aig.Lit) error {
	if q.near == nil {
		return nil
	}
	solver, open := q.solver.(*confirmed), slices.DeleteFunc(slices.Clone(parts), func(part aig.Lit) bool { return q.asserted[part] })
	defer q.near.Follow(parts)
	if len(open) == 0 {
		return nil
	}
	defer solver.Focus(nil)
	for region := range q.near.Widening(open) {
		for solver.Focus(region); len(open) > 0; open = open[1:] {
			solver.LimitConflicts(neighbourhood.Effort)
			status, err := solver.Solve(ctx, q.Lits([]aig.Lit{open[0].Not()})...)
			if err != nil && !errors.Is(err, solvercontrol.ErrConflictLimit) {
				return err
			} else if status != sat.Unsatisfiable {
				break
			}
			q.assert(open[0])
		}
		if len(open) == 0 {
			break
		}
	}
	return nil
}

// share is one worker's part of a list of formulas. The zero share is all of them.
type share struct{ worker, others int }

func (s share) has(formula int) bool {
	// Neighbours in a list tend to share what the solver learns.
	const batch = 64
	return formula/batch%(s.others+1) == s.worker
}

// prove establishes the formulas in frame f, one after the other, or refuses the first that
// does not follow. It takes for granted those that are another worker's to establish.
func (q *query) prove(ctx context.Context, f frame, formulas []aig.Lit, own share, cause string) error {
	for i, formula := range formulas {
		if !own.has(i) {
			q.assert(f.Copy(formula))
		} else if follows, err := q.establish(ctx, f.Copy(formula)); !follows {
			return blame(err, i, cause)
		}
	}
	return nil
}

// blame returns err if there is one, and otherwise refuses a formula.
func blame(err error, formula int, cause string) error {
	if err != nil {
		return err
	}
	return &RefusalError{Formula: formula, Cause: cause}
}
