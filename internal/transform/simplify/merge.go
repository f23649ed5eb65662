package simplify

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
)

// equality says that a latch or gate has the value of another signal in every frame.
// A latch equals a constant or a latch that is not itself replaced; a gate equals
// an earlier node.
type equality struct {
	node aig.Node
	to   aig.Lit
}

// reduce applies equalities that are inductive together, and keeps the cone of influence.
func reduce(goal model.Goal, equalities []equality) *Reduction {
	if len(equalities) == 0 {
		return restrict(goal)
	}
	merged := merge(goal, equalities)
	return merged.then(restrict(merged.Goal))
}

// merge rebuilds goal without the replaced nodes.
func merge(goal model.Goal, equalities []equality) *Reduction {
	replacement := make(map[aig.Node]aig.Lit, len(equalities))
	for _, e := range equalities {
		replacement[e.node] = e.to
	}
	r := project(goal, func(n aig.Node) bool { _, replaced := replacement[n]; return !replaced })
	for _, e := range equalities {
		if goal.Graph.IsLeaf(e.node) {
			r.leaves[e.node], _ = r.image(e.to)
		}
	}
	// The equalities of gates rest on Initial, so they must not rewrite it.
	exact, swept := r.copier(), r.copier()
	for n := range aig.Node(goal.Graph.Len()) {
		if to, replaced := replacement[n]; replaced && goal.Graph.IsGate(n) {
			swept.Set(n.Lit(), swept.Copy(to))
		}
	}
	r.copyBehaviour(swept)
	initial := exact.CopyAll(goal.Initial)
	for _, latch := range goal.Latches {
		if _, replaced := replacement[latch.Lit.Node()]; replaced && latch.Reset != model.ResetFree {
			initial = append(initial, exact.Copy(latch.Lit.NotIf(latch.Reset == model.ResetFalse)))
		}
	}
	r.Goal.Initial = withoutResets(r.Goal.System, initial)
	r.Goal.Facts = exact.CopyAll(goal.Facts)
	r.steps = []proof.Step{inductionStep(goal.System, equalities)}
	return r
}

// withoutResets returns the conjuncts of initial that the resets of sys do not already state.
func withoutResets(sys *model.System, initial []aig.Lit) []aig.Lit {
	resets := sys.InitialConditions()
	return sys.Graph.Conjuncts(append(resets, initial...)...)[len(resets):]
}

func inductionStep(sys *model.System, equalities []equality) proof.Step {
	scratch := *sys
	scratch.Graph = sys.Graph.Clone()
	formulas := make([]aig.Lit, len(equalities))
	for i, e := range equalities {
		formulas[i] = scratch.Graph.Iff(e.node.Lit(), e.to)
	}
	return proof.Step{Rule: proof.Induction, K: 1, Formulas: proof.Capture(&scratch, formulas)}
}
