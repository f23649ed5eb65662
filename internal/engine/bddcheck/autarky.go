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

// autarkies returns those that bear on nothing but the constraints, of which each infinite path meets all.
func autarkies(sys *model.System) (found []autarky) {
	effort, index, walker := 1<<22, sys.Index(), aig.NewWalker(sys.Graph)
	readers := map[aig.Node]int{}
	for _, leaf := range walker.Support(slices.Concat(sys.Initial, sys.Fairness, sys.Facts)...) {
		readers[leaf] = 2
	}
	for _, latch := range sys.Latches {
		if effort -= sys.Graph.Len() / gatesPerStep; effort < 0 {
			return nil
		}
		for _, leaf := range walker.Support(latch.Next) {
			readers[leaf]++
		}
	}
	for i, latch := range sys.Latches {
		input := latch.Next.Node()
		if _, isInput := index.Input(input); !isInput || readers[input] > 1 || readers[latch.Lit.Node()] > 0 || latch.Reset == model.ResetFree {
			continue
		}
		for _, a := range []autarky{{i, true}, {i, false}} {
			if effort -= sys.Graph.Len(); effort > 0 && a.holds(sys) {
				found = append(found, a)
				break
			}
		}
	}
	return found
}

// holds looks at the first frame, where the latches have their resets, and at all later ones.
func (a autarky) holds(sys *model.System) bool {
	own, rules := sys.Latches[a.latch], slices.Concat(sys.Step, sys.Always)
	for _, first := range []bool{true, false} {
		graph := sys.Graph.Clone()
		frame := func() *aig.Copier {
			c := aig.NewCopier(sys.Graph, graph, aig.Node.Lit)
			for _, latch := range sys.Latches {
				if first && latch.Reset != model.ResetFree {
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

// justiceSystem is what a model's justice properties are asked of.
type justiceSystem struct {
	*model.System
	autarkies []autarky
}

func newJusticeSystem(m *model.Model) justiceSystem {
	sys := withoutTraps(m)
	if !slices.ContainsFunc(m.Properties, func(p *model.Property) bool { return p.Kind == model.Justice }) {
		return justiceSystem{System: sys}
	}
	return justiceSystem{sys, autarkies(sys)}
}

// holding returns the system with the autarkies held that the signals do not read, and what
// turns its paths into those of the whole.
func (j justiceSystem) holding(signals []aig.Lit) (*model.System, func(*model.Path)) {
	read := aig.NewWalker(j.Graph).Support(signals...)
	held := slices.DeleteFunc(slices.Clone(j.autarkies), func(a autarky) bool {
		return slices.Contains(read, j.Latches[a.latch].Lit.Node()) || slices.Contains(read, j.Latches[a.latch].Next.Node())
	})
	if len(held) == 0 {
		return j.System, func(*model.Path) {}
	}
	sys := j.Clone()
	copier := aig.NewCopier(sys.Graph, sys.Graph, aig.Node.Lit)
	for _, a := range held {
		a.set(j.System, copier)
		sys.Latches[a.latch].Next = aig.Const(a.value)
	}
	sys.Step, sys.Always = copier.CopyAll(sys.Step), copier.CopyAll(sys.Always)
	return sys, func(path *model.Path) {
		index := j.Index()
		for _, a := range held {
			next := j.Latches[a.latch].Next
			input, _ := index.Input(next.Node())
			for _, row := range path.Inputs {
				row[input] = a.value != next.Negated()
			}
		}
	}
}
