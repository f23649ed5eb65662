package solvercontrol

import (
	"slices"
	"testing"

	"unroll/sat"
)

// plain hides the controls of a solver.
type plain struct{ sat.Solver }

func TestOnlyTheBuiltInSolverLogsProofs(t *testing.T) {
	if !LogsProofs(sat.New()) || LogsProofs(plain{sat.New()}) || LogsProofs(Of(plain{sat.New()})) {
		t.Error("LogsProofs is wrong")
	}
}

func TestConstraintHoldsForOneQuery(t *testing.T) {
	for name, solver := range map[string]Solver{"built-in": Of(sat.New()), "fallback": Of(plain{sat.New()})} {
		solve := func(want sat.Status, assumptions ...sat.Lit) {
			t.Helper()
			if got, err := solver.Solve(t.Context(), assumptions...); got != want || err != nil {
				t.Fatalf("%s: Solve(%v) = %d, %v", name, assumptions, got, err)
			}
		}
		solver.Add(-1, -3)
		solver.Add(-2, -4)

		solver.Constrain(3, 4)
		if solve(sat.Satisfiable, 1); !solver.Value(4) {
			t.Errorf("%s: the model breaks the constraint", name)
		}
		solver.Constrain(3, 4)
		solve(sat.Unsatisfiable, 5, 1, 2)
		if failed := slices.Sorted(slices.Values(solver.Failed())); !slices.Equal(failed, []sat.Lit{1, 2}) {
			t.Errorf("%s: failed %v", name, failed)
		}
		solve(sat.Satisfiable, 5, 1, 2)

		solver.Constrain()
		solve(sat.Unsatisfiable)
		solve(sat.Satisfiable)
	}
}
