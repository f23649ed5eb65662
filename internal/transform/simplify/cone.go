package simplify

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// restrict keeps what the goal and the constraints can observe. The rest can
// neither block a step nor change one, so it matters only if it has no initial state.
func restrict(goal model.Goal) *Reduction {
	g := goal.Graph
	initial := g.Conjuncts(goal.Initial...)
	inCone := influence(goal, initial)
	r := project(goal, func(n aig.Node) bool { return inCone[n] })
	copier := r.copier()
	r.copyBehaviour(copier)

	// From here on a gate counts as inside if all its leaves are.
	inCone[0] = true
	for n := range aig.Node(g.Len()) {
		if g.IsGate(n) {
			left, right := g.Fanins(n)
			inCone[n] = inCone[left.Node()] && inCone[right.Node()]
		}
	}
	outside := func(l aig.Lit) bool { return !inCone[l.Node()] }
	r.Goal.Initial = withoutTrue(copier.CopyAll(slices.DeleteFunc(initial, outside)))
	r.Goal.Facts = withoutTrue(copier.CopyAll(slices.DeleteFunc(g.Conjuncts(goal.Facts...), outside)))
	return r
}

// influence marks the nodes that the goal reads, now or through earlier frames, and
// those that a conjunct of initial ties to them.
func influence(goal model.Goal, initial []aig.Lit) []bool {
	g, index := goal.Graph, goal.Index()
	ties := tiedBy(g, initial)
	marked := make([]bool, g.Len())
	stack := observed(goal)
	for len(stack) > 0 {
		n := stack[len(stack)-1].Node()
		stack = stack[:len(stack)-1]
		if marked[n] {
			continue
		}
		marked[n] = true
		if g.IsGate(n) {
			left, right := g.Fanins(n)
			stack = append(stack, left, right)
		} else if i, ok := index.Latch(n); ok {
			stack = append(append(stack, goal.Latches[i].Next), ties(n)...)
		}
	}
	return marked
}

// observed returns the signals that decide whether a path is the one asked for.
func observed(goal model.Goal) []aig.Lit {
	signals := slices.Concat(goal.Always, goal.Step)
	for _, process := range goal.Processes {
		signals = append(signals, process.Select...)
	}
	if goal.Liveness {
		return append(signals, goal.Fairness...)
	}
	return append(signals, goal.Bad)
}

// tiedBy groups conjuncts that share leaves. The function that it returns hands out
// the group that reads a leaf, each group once.
func tiedBy(g *aig.Graph, conjuncts []aig.Lit) func(leaf aig.Node) []aig.Lit {
	parent := map[aig.Node]aig.Node{}
	root := func(n aig.Node) aig.Node {
		for {
			up, ok := parent[n]
			if !ok {
				return n
			}
			if above, ok := parent[up]; ok {
				parent[n] = above
			}
			n = up
		}
	}
	aig.NewWalker(g).Walk(conjuncts, func(n aig.Node) bool {
		if g.IsGate(n) {
			left, right := g.Fanins(n)
			for _, fanin := range []aig.Lit{left, right} {
				if a, b := root(fanin.Node()), root(n); a != b {
					parent[a] = b
				}
			}
		}
		return true
	})
	groups := map[aig.Node][]aig.Lit{}
	for _, conjunct := range conjuncts {
		group := root(conjunct.Node())
		groups[group] = append(groups[group], conjunct)
	}
	return func(leaf aig.Node) []aig.Lit {
		group := groups[root(leaf)]
		delete(groups, root(leaf))
		return group
	}
}
