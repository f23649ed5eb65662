package rules

import (
	"context"
	"fmt"

	"unroll/internal/core/decision"
	"unroll/internal/solving/drup"
	"unroll/internal/solving/solvercontrol"
	"unroll/sat"
)

// solvers makes the solvers of one checker.
type solvers struct {
	external func() sat.Solver
}

func (s solvers) newSolver() sat.Solver {
	if s.external != nil {
		return s.external()
	}
	builtIn := solvercontrol.Of(sat.New())
	builtIn.KeepVariables()
	return confirm(builtIn)
}

// confirmed is a solver that says Unsatisfiable only if its clausal proof bears that out.
type confirmed struct {
	solvercontrol.Solver
	checker drup.Checker[sat.Lit]
	negated []sat.Lit
}

func confirm(solver solvercontrol.Solver) *confirmed {
	c := &confirmed{Solver: solver}
	solver.LogProof(func(clause []sat.Lit, deleted bool) {
		if deleted {
			c.checker.Delete(clause)
		} else {
			c.checker.Derive(clause) // one that does not follow is left out, and missed in Solve
		}
	})
	return c
}

func (c *confirmed) Add(clause ...sat.Lit) {
	c.checker.Add(clause)
	c.Solver.Add(clause...)
}

// Focus spares both the solver and the checker the rest of the formula.
func (c *confirmed) Focus(variables []sat.Lit) {
	c.checker.Focus(variables)
	c.Solver.Focus(variables)
}

func (c *confirmed) Solve(ctx context.Context, assumptions ...sat.Lit) (sat.Status, error) {
	status, err := c.Solver.Solve(ctx, assumptions...)
	if status != sat.Unsatisfiable {
		return status, err
	}
	c.negated = c.negated[:0]
	for _, l := range assumptions {
		c.negated = append(c.negated, -l)
	}
	if !c.checker.Follows(c.negated) {
		return sat.Unknown, fmt.Errorf("%w: the solver's clausal proof does not bear out its answer", decision.ErrSelfCheck)
	}
	return status, err
}
