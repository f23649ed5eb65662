package solvercontrol

import (
	"context"
	"slices"

	"unroll/sat"
)

// fallback stands in for the controls on a solver that has none.
type fallback struct {
	sat.Solver
	constraint  []sat.Lit
	constrained bool
	failed      []sat.Lit
}

func (*fallback) Focus([]sat.Lit)                {}
func (*fallback) KeepVariables()                 {}
func (*fallback) LimitConflicts(int)             {}
func (*fallback) Prefer(sat.Lit)                 {}
func (*fallback) Fixed(sat.Lit) bool             { return false }
func (*fallback) LogProof(func([]sat.Lit, bool)) {}
func (f *fallback) Failed() []sat.Lit            { return f.failed }

func (f *fallback) Constrain(clause ...sat.Lit) {
	f.constraint, f.constrained = slices.Clone(clause), true
}

func (f *fallback) Solve(ctx context.Context, assumptions ...sat.Lit) (sat.Status, error) {
	constrained := f.constrained
	f.constrained, f.failed = false, nil
	status, err := f.Solver.Solve(ctx, assumptions...)
	if status == sat.Unsatisfiable {
		f.failed = f.Solver.Failed()
	}
	if status != sat.Satisfiable || !constrained || slices.ContainsFunc(f.constraint, f.Value) {
		return status, err
	}
	return f.solveByCases(ctx, assumptions)
}

// solveByCases assumes each literal of the constraint in turn. An activation
// literal would be quicker, but the numbering of variables is the caller's.
func (f *fallback) solveByCases(ctx context.Context, assumptions []sat.Lit) (sat.Status, error) {
	needed := map[sat.Lit]bool{}
	for _, choice := range f.constraint {
		status, err := f.Solver.Solve(ctx, append(slices.Clip(assumptions), choice)...)
		if status != sat.Unsatisfiable {
			return status, err
		}
		for _, l := range f.Solver.Failed() {
			needed[l] = true
		}
	}
	f.failed = slices.DeleteFunc(slices.Clone(assumptions), func(l sat.Lit) bool { return !needed[l] })
	return sat.Unsatisfiable, nil
}
