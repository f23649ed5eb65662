package bddcheck

// Translations to AIGER put the monitors of all properties into one circuit, each with a switch
// that lifts its constraints. A switch is found as an autarky: a value for a free latch that
// meets every constraint that reads the latch. Holding it there loses no counterexample to a
// property that does not read it, and takes its monitor out of the cone.

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// autarky is a latch whose next value is an input, and the value at which to hold both.
type autarky struct {
	latch int
	value bool
}

// autarkies returns those among the free latches that only the constraints read.
func autarkies(sys *model.System, free []int) (found []autarky) {
	effort, walker := 1<<22, aig.NewWalker(sys.Graph)
	read := slices.Clone(sys.Fairness)
	for _, latch := range sys.Latches {
		read = append(read, latch.Next)
	}
	elsewhere := walker.Support(read...)
	for _, i := range free {
		if _, isRead := slices.BinarySearch(elsewhere, sys.Latches[i].Lit.Node()); isRead {
			continue
		}
		for _, a := range []autarky{{i, true}, {i, false}} {
			if effort -= sys.Graph.Len(); effort > 0 && a.holds(sys, free) {
				found = append(found, a)
				break
			}
		}
	}
	return found
}

// holds looks at the first frame, where the latches have their resets, and at all later ones.
// The other free latches may be held too, so it counts on no value of theirs.
func (a autarky) holds(sys *model.System, free []int) bool {
	own, rules := sys.Latches[a.latch], slices.Concat(sys.Step, sys.Always)
	for _, first := range []bool{true, false} {
		graph := sys.Graph.Clone()
		frame := func() *aig.Copier {
			c := aig.NewCopier(sys.Graph, graph, aig.Node.Lit)
			for i, latch := range sys.Latches {
				if first && latch.Reset != model.ResetFree && (i == a.latch || !slices.Contains(free, i)) {
					c.Set(latch.Lit, aig.Const(latch.Reset == model.ResetTrue))
				} else if !first && latch.Next.IsConst() {
					c.Set(latch.Lit, latch.Next)
				}
			}
			return c
		}
		held, kept := frame(), aig.NewCopier(graph, graph, aig.Node.Lit)
		a.set(sys, held)
		a.set(sys, kept)
		// Each conjunct must stay as it is or become true, and holding must do no more than that.
		before := graph.Conjuncts(frame().CopyAll(rules)...)
		after := slices.DeleteFunc(slices.Clone(before), func(rule aig.Lit) bool { return kept.Copy(rule) == aig.True })
		if slices.ContainsFunc(aig.NewWalker(graph).Support(after...), func(n aig.Node) bool { return n == own.Lit.Node() || n == own.Next.Node() }) ||
			!slices.Equal(unite(after, nil), unite(graph.Conjuncts(held.CopyAll(rules)...), nil)) {
			return false
		}
	}
	return true
}

func (a autarky) set(sys *model.System, c *aig.Copier) {
	c.Set(sys.Latches[a.latch].Lit, aig.Const(a.value))
	c.Set(sys.Latches[a.latch].Next, aig.Const(a.value))
}
