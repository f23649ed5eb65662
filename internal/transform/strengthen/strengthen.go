// Package strengthen discovers simple invariants, which make many properties
// inductive that are not on their own.
//
// Random walks suggest candidates: constants, equivalences and implications among
// latches and the values of small variables, and bounds on numbers. Counterexamples to
// induction then strike candidates out until the rest are inductive together.
package strengthen

import (
	"context"
	"errors"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/solving"
	"unroll/internal/transform/probe"
)

// The budget, in the unit of package probe.
const (
	leastEffort   = 1 << 24
	effortPerNode = 200_000
	mostEffort    = 1 << 29
)

// Invariants returns steps whose formulas read only latches and hold in every frame of
// every path of the goal's system. Formulas.Bind builds them in a clone of it. The
// effort is bounded, so there may be none.
func Invariants(ctx context.Context, goal model.Goal, options solving.Options) ([]proof.Step, error) {
	sys := goal.System.Clone()
	atoms, bounds := atomsOf(sys), boundsOf(sys)
	budget := min(mostEffort, leastEffort+effortPerNode*goal.Graph.Len())
	s := &search{Probe: probe.New(sys, budget, options.NewSolver), samples: newSamples(atoms, bounds)}
	if found, err := s.sample(ctx); !found {
		return nil, err
	}
	// A constant or an equivalence hides the weaker candidates that it implies. Once
	// it has fallen, the next pass brings them up.
	// The first goes without implications, so that it is done even if they are too many.
	const passes = 5
	var steps []proof.Step
	for pass := range passes {
		candidates := s.samples.candidates(s.proved, pass > 0)
		kept, err := s.inductiveSubset(ctx, candidates)
		if errors.Is(err, probe.ErrBudget) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(kept) > 0 {
			s.proved = append(s.proved, kept...)
			steps = append(steps, inductionStep(sys, kept))
		}
		if pass > 0 && len(kept) == len(candidates) {
			break
		}
	}
	return steps, nil
}

// search is the state of one call.
type search struct {
	*probe.Probe
	samples *samples
	proved  []clause
}

// sample collects reachable states, and reports whether it found any.
func (s *search) sample(ctx context.Context) (found bool, err error) {
	for _, ticks := range []int{8, 24, 96, 384} {
		if err := s.Walk.Restart(ctx); err != nil || s.Walk.Live == 0 {
			return found && err == nil, err
		}
		for tick := 0; tick < ticks && s.Walk.Live != 0 && s.Spent() < s.Budget/4; tick++ {
			if err := s.Walk.Tick(ctx); err != nil {
				return false, err
			}
			s.samples.add(s.Walk.Values, s.Walk.Valid)
			found = found || s.Walk.Valid != 0
		}
	}
	return found, nil
}

// clause is the disjunction of two signals, which may be the same one.
type clause [2]aig.Lit

func inductionStep(sys *model.System, clauses []clause) proof.Step {
	scratch := sys.Clone()
	formulas := make([]aig.Lit, len(clauses))
	for i, c := range clauses {
		formulas[i] = scratch.Graph.Or(c[0], c[1])
	}
	return proof.Step{Rule: proof.Induction, K: 1, Formulas: proof.Capture(scratch, formulas)}
}
