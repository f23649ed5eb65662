package stabilise

import (
	"context"
	"errors"

	"unroll/internal/core/aig"
	"unroll/internal/core/pace"
	"unroll/internal/core/proof"
	"unroll/internal/solving/cnf"
	"unroll/internal/solving/solvercontrol"
)

const (
	// concludeEffort bounds the final query, in conflicts, while candidates are left.
	concludeEffort = 100_000
	// largestCopies bounds the nodes of the copies; later copies then go without the invariants.
	largestCopies = 2_000_000
)

// conclude asks for one step per fairness condition, all agreeing on the constant signals.
func (f *finder) conclude(ctx context.Context) error {
	if f.concluded > len(f.Eventually) {
		return nil
	}
	f.concluded = len(f.Eventually) + 1
	solver := solvercontrol.Of(f.options.NewSolver())
	copies := cnf.NewEncoder(aig.New(), solver)
	conditions := f.Goal.Fairness
	if len(conditions) == 0 {
		conditions = []aig.Lit{aig.True}
	}
	shared, allShared := f.sharedLatches(copies.Graph)
	var constant []aig.Lit
	for i, condition := range conditions {
		if err := pace.Poll(ctx); err != nil {
			return err
		}
		step := f.copyStep(copies, shared, condition)
		if i == 0 || (!allShared && copies.Graph.Len() < largestCopies) {
			copies.Assert(step.CopyAll(f.invariants)...)
		}
		if i == 0 {
			constant = step.CopyAll(f.Constant)
		}
		for j, signal := range step.CopyAll(f.Constant) {
			copies.Assert(copies.Graph.Iff(signal, constant[j]))
		}
	}
	if len(f.open) > 0 {
		solver.LimitConflicts(concludeEffort)
	}
	loops, err := copies.Possible(ctx)
	if errors.Is(err, solvercontrol.ErrConflictLimit) {
		return nil
	}
	if f.Proved = err == nil && !loops; f.Proved {
		f.Steps = append(f.Steps, proof.Step{Rule: proof.NoFairLoop})
	}
	return err
}

// sharedLatches gives each constant latch one leaf for all copies, so that hashing
// merges whatever reads only such latches.
func (f *finder) sharedLatches(into *aig.Graph) (leaves map[aig.Node]aig.Lit, all bool) {
	constant := map[aig.Node]bool{}
	for _, signal := range f.Constant {
		constant[signal.Node()] = true
	}
	leaves = map[aig.Node]aig.Lit{}
	for _, latch := range f.Goal.Latches {
		if latch.Next == latch.Lit || constant[latch.Lit.Node()] {
			leaves[latch.Lit.Node()] = into.NewLeaf()
		}
	}
	return leaves, len(leaves) == len(f.Goal.Latches)
}

// copyStep asserts a legal step that meets condition and the eventualities.
func (f *finder) copyStep(copies *cnf.Encoder, shared map[aig.Node]aig.Lit, condition aig.Lit) *aig.Copier {
	goal := f.Goal
	step := aig.NewCopier(goal.Graph, copies.Graph, func(n aig.Node) aig.Lit {
		if leaf, ok := shared[n]; ok {
			return leaf
		}
		return copies.Graph.NewLeaf()
	})
	// A condition such as "running" fixes the scheduler, and most of the step folds away.
	for _, conjunct := range goal.Graph.Conjuncts(condition) {
		if _, isShared := shared[conjunct.Node()]; goal.Graph.IsLeaf(conjunct.Node()) && !isShared {
			step.Set(conjunct, aig.True)
		}
	}
	for _, holds := range [][]aig.Lit{{condition}, goal.Always, goal.Step, f.Eventually} {
		copies.Assert(step.CopyAll(holds)...)
	}
	return step
}
