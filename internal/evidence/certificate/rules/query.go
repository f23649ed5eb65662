package rules

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/sat"
)

// query is a circuit without latches, what is assumed about it, and its solver.
type query struct {
	*encoder
	asserted map[aig.Lit]bool
	// refine, if it is set, looks at each model. It may assert something that the
	// model breaks, and then returns true.
	refine func() bool
}

func (s solvers) newQuery() *query {
	return &query{encoder: newEncoder(s.newSolver()), asserted: map[aig.Lit]bool{}}
}

// assert makes each of the signals true for good.
func (q *query) assert(signals ...aig.Lit) {
	for _, signal := range q.graph.Conjuncts(signals...) {
		if !q.asserted[signal] {
			q.asserted[signal] = true
			q.solver.Add(q.encodeAll([]aig.Lit{signal})...)
		}
	}
}

// impossible reports whether the signals cannot all hold, given what is asserted.
func (q *query) impossible(ctx context.Context, signals ...aig.Lit) (bool, error) {
	assumptions := q.encodeAll(signals)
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
	for _, part := range q.graph.Conjuncts(claim) {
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

// prove establishes the formulas in frame f, one after the other, or refuses the
// first that does not follow.
func (q *query) prove(ctx context.Context, f frame, formulas []aig.Lit, cause string) error {
	for i, formula := range formulas {
		if follows, err := q.establish(ctx, f.Copy(formula)); !follows {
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
