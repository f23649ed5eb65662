package ic3

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/engine/ic3/netlist"
	"unroll/sat"
)

// relation is a goal in the solvers' variables. The latches come first among
// the leaves, so a cube keeps its meaning when the system is extended.
type relation struct {
	*netlist.Netlist
	goal    model.Goal
	next    []sat.Lit // by latch
	bad     sat.Lit
	initial []sat.Lit
	always  []sat.Lit
	step    []sat.Lit
	// assumed are clauses that hold in every frame of every path.
	assumed [][]sat.Lit
}

func newRelation(ctx context.Context, goal model.Goal, invariants []aig.Lit) (*relation, error) {
	graph := goal.Graph
	var leaves, next []aig.Lit
	for _, latch := range goal.Latches {
		leaves, next = append(leaves, latch.Lit), append(next, latch.Next)
	}
	for _, input := range goal.Inputs {
		leaves = append(leaves, input.Lit)
	}
	initial, always, step := graph.Conjuncts(goal.Initial...), graph.Conjuncts(goal.Always...), graph.Conjuncts(goal.Step...)
	var excluded [][]aig.Lit
	for _, invariant := range graph.Conjuncts(invariants...) {
		excluded = append(excluded, graph.Conjuncts(invariant.Not()))
	}
	roots := slices.Concat(next, []aig.Lit{goal.Bad}, initial, always, step, slices.Concat(excluded...))
	net, err := netlist.New(ctx, graph, leaves, roots)
	if err != nil {
		return nil, err
	}
	r := &relation{
		Netlist: net, goal: goal, next: net.Lits(next), bad: net.Lit(goal.Bad),
		initial: net.Lits(initial), always: net.Lits(always), step: net.Lits(step),
	}
	for _, signals := range excluded {
		r.assumed = append(r.assumed, cube(net.Lits(signals)).appendNegation(nil))
	}
	return r, nil
}

func latchIndex(l sat.Lit) int    { return int(netlist.Variable(l) - netlist.FirstLeaf) }
func latchVariable(i int) sat.Lit { return netlist.FirstLeaf + sat.Lit(i) }

func (r *relation) firstInput() sat.Lit { return latchVariable(len(r.next)) }
func (r *relation) firstGate() sat.Lit  { return r.firstInput() + sat.Lit(len(r.goal.Inputs)) }

// primed returns the literal that says that l holds in the following state.
func (r *relation) primed(l sat.Lit) sat.Lit {
	if l < 0 {
		return -r.next[latchIndex(l)]
	}
	return r.next[latchIndex(l)]
}

func (r *relation) appendPrimed(lits []sat.Lit, c cube) []sat.Lit {
	for _, l := range c {
		lits = append(lits, r.primed(l))
	}
	return lits
}

// contradictsReset reports whether l is false in every initial state by its latch's reset.
func (r *relation) contradictsReset(l sat.Lit) bool {
	reset := r.goal.Latches[latchIndex(l)].Reset
	return reset != model.ResetFree && (reset == model.ResetTrue) != (l > 0)
}

// signals translates c back into the goal's graph.
func (r *relation) signals(c cube) []aig.Lit {
	signals := make([]aig.Lit, len(c))
	for i, l := range c {
		signals[i] = r.goal.Latches[latchIndex(l)].Lit.NotIf(l < 0)
	}
	return signals
}
