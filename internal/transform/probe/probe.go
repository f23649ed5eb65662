// Package probe tries guesses about a system, by random walks and by a solver, within
// a budget. Effort is counted in gate evaluations, of which a machine does some 500
// million a second, so that what is found does not depend on the machine or its load.
package probe

import (
	"context"
	"errors"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
	"unroll/internal/transform/randomwalk"
	"unroll/sat"
)

// ErrBudget says that the budget is spent.
var ErrBudget = errors.New("out of effort")

// What the solver's work counts for.
const (
	effortToEncode   = 200 // a node
	effortToAssign   = 80  // a variable
	effortOfConflict = 2000
)

// Probe is a walk and a source of solvers that share one budget.
type Probe struct {
	System *model.System
	Walk   *randomwalk.Walk
	Budget int

	newSolver func() sat.Solver
	charged   int
}

// New returns a probe of sys, whose graph must not grow any more.
func New(sys *model.System, budget int, newSolver func() sat.Solver) *Probe {
	return &Probe{System: sys, Walk: randomwalk.New(sys, 1, newSolver), Budget: budget, newSolver: newSolver}
}

// Charge counts effort of the caller's own.
func (p *Probe) Charge(effort int) { p.charged += effort }

// Spent returns the effort so far.
func (p *Probe) Spent() int { return p.charged + p.Walk.Work }

// Unroller returns an unroller with a new solver.
func (p *Probe) Unroller(start cnf.Start) *cnf.Unroller {
	p.Charge(effortToEncode * p.System.Graph.Len())
	solver := solvercontrol.Of(p.newSolver())
	solver.KeepVariables()
	return cnf.NewUnroller(p.System, solver, start)
}

// Possible is u.Possible, but fails with ErrBudget, or with solvercontrol.ErrConflictLimit after
// about mostConflicts. It asks with growing limits, which tell what the answer cost.
func (p *Probe) Possible(ctx context.Context, u *cnf.Unroller, mostConflicts int, assumptions ...aig.Lit) (found bool, err error) {
	if slices.Contains(assumptions, aig.False) {
		return false, nil
	}
	for conflicts := 4; conflicts <= mostConflicts; conflicts *= 4 {
		if p.Spent() > p.Budget {
			return false, ErrBudget
		}
		p.Charge(conflicts * (effortOfConflict + u.Variables()/4))
		solvercontrol.Of(u.Solver).LimitConflicts(conflicts)
		if found, err = u.Possible(ctx, assumptions...); !errors.Is(err, solvercontrol.ErrConflictLimit) {
			break
		}
	}
	if found {
		p.Charge(effortToAssign * u.Variables())
	}
	return found, err
}
