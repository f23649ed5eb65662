// Package rules checks proofs, rule by rule as package proof states them, with plain
// SAT queries. It searches for nothing, believes nothing that a proof says, and shares
// no code with the engines, not even the translation to clauses.
package rules

import (
	"context"
	"errors"
	"fmt"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/sat"
)

// RefusalError says that a proof does not show what it claims. Any other error says nothing
// about the proof.
type RefusalError struct {
	// Step is nil if the fault lies before the first step or after the last.
	Step *proof.Step
	// Formula is the position of the step's formula that is to blame, or -1.
	Formula int
	// Cause has the formula, if there is one, as its subject.
	Cause string
}

func (r *RefusalError) Error() string { return r.Cause }

func refusef(format string, args ...any) error {
	return &RefusalError{Formula: -1, Cause: fmt.Sprintf(format, args...)}
}

// Checker checks proofs about one model.
type Checker struct {
	solvers solvers
	// model has a graph of its own, which holds the shared invariants.
	model    model.Model
	facts    []aig.Lit
	shared   map[*proof.Step]sharedStep
	commuted map[*proof.Step]*processes
}

// sharedStep is a step that holds of the model itself, and so of each of its goals.
type sharedStep struct {
	invariants []aig.Lit
	withGhosts bool
}

// NewChecker proves the model's Facts, and those of the common steps that hold of the
// model alone, so that no proof needs to repeat them. If external is nil, the built-in
// solver answers, and each unsatisfiable answer is confirmed from its clausal proof.
func NewChecker(ctx context.Context, m *model.Model, common []*proof.Step, external func() sat.Solver) (*Checker, error) {
	c := &Checker{solvers: solvers{external}, model: *m, shared: map[*proof.Step]sharedStep{}, commuted: map[*proof.Step]*processes{}}
	c.model.System = m.Clone()
	d := &derivation{solvers: c.solvers, model: m, goal: model.Goal{System: m.Clone()}}
	d.goal.Graph = c.model.Graph
	if err := d.proveFacts(ctx, m.Facts); err != nil {
		return nil, err
	}
	c.facts = d.invariants
	for _, step := range common {
		if step.Rule != proof.Ghosts && step.Rule != proof.Induction {
			continue
		}
		before := len(d.invariants)
		var refusal *RefusalError
		if err := d.apply(ctx, step); err == nil {
			c.shared[step] = sharedStep{d.invariants[before:], d.hasGhosts}
		} else if !errors.As(err, &refusal) { // a refused step may yet hold of a goal
			return nil, err
		}
	}
	return c, nil
}

// Check returns nil only if the steps show that the goal has no path. The goal must
// extend the model that goalOf is given.
func (c *Checker) Check(ctx context.Context, goalOf func(*model.Model) (model.Goal, bool), steps []*proof.Step) error {
	goal, exists := goalOf(&c.model)
	if !exists {
		return refusef("the property has no goal of the kind that the proof is about")
	}
	d := &derivation{solvers: c.solvers, model: &c.model, goal: goal.Clone(), commuted: c.commuted}
	d.invariants = append(d.invariants, c.facts...)
	for _, step := range steps {
		if shared, ok := c.shared[step]; ok {
			if shared.withGhosts {
				d.addGhosts()
			}
			d.invariants = append(d.invariants, shared.invariants...)
		} else if err := d.apply(ctx, step); err != nil {
			return err
		}
	}
	return d.conclude(ctx)
}
