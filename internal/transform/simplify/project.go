package simplify

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// project starts a reduction to the latches and inputs that keep accepts.
func project(goal model.Goal, keep func(aig.Node) bool) *Reduction {
	sys := &model.System{Graph: aig.New()}
	r := &Reduction{Goal: model.Goal{System: sys, Liveness: goal.Liveness}, original: goal, leaves: map[aig.Node]aig.Lit{}}
	for n := range aig.Node(goal.Graph.Len()) {
		if goal.Graph.IsLeaf(n) && keep(n) {
			r.leaves[n] = sys.Graph.NewLeaf()
		}
	}
	for _, latch := range goal.Latches {
		if lit, kept := r.image(latch.Lit); kept {
			latch.Lit = lit // Next waits for copyBehaviour
			sys.Latches = append(sys.Latches, latch)
		}
	}
	for _, input := range goal.Inputs {
		if lit, kept := r.image(input.Lit); kept {
			sys.Inputs = append(sys.Inputs, model.Input{Name: input.Name, Lit: lit})
		}
	}
	return r
}

func (r *Reduction) copier() *aig.Copier {
	return aig.NewCopier(r.original.Graph, r.Goal.Graph, func(n aig.Node) aig.Lit { return r.leaves[n] })
}

// copyBehaviour completes a projection, except for Initial and Facts.
func (r *Reduction) copyBehaviour(copier *aig.Copier) {
	from, to := r.original, &r.Goal
	for i, latch := range to.Latches {
		to.Latches[i].Next = copier.Copy(latch.Next)
	}
	to.Always = withoutTrue(copier.CopyAll(from.Always))
	to.Step = withoutTrue(copier.CopyAll(from.Step))
	if from.Liveness {
		to.Fairness = copier.CopyAll(from.Fairness)
	} else {
		to.Bad = copier.Copy(from.Bad)
	}
	for _, process := range from.Processes {
		to.Processes = append(to.Processes, model.Process{Name: process.Name, Select: copier.CopyAll(process.Select)})
	}
}

func withoutTrue(lits []aig.Lit) []aig.Lit {
	return slices.DeleteFunc(lits, func(l aig.Lit) bool { return l == aig.True })
}
