package solving

import (
	"context"
	"errors"

	"unroll/sat"
)

// Probe puts a satisfiable and an unsatisfiable formula to a solver, so that one that cannot
// answer is refused whichever engine would have come to use it.
func Probe(ctx context.Context, newSolver func() sat.Solver) error {
	solver := newSolver()
	solver.Add(1, 2)
	solver.Add(-1, 2)
	solver.Add(-2, -3)
	for assumption, want := range []sat.Status{sat.Satisfiable, sat.Unsatisfiable} {
		status, err := solver.Solve(ctx, sat.Lit(1+2*assumption))
		if err != nil {
			return err
		}
		if status != want {
			return errors.New("the solver gives the wrong answer for a formula of three variables")
		}
	}
	return nil
}
