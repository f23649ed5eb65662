package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// withoutTraps returns a system that has the same counterexamples to the model's justice
// properties, but never steps into a trap: a value of a latch that stays for good and rules
// them all out. Translations to AIGER keep their constraints in such a latch, and the states
// beyond a broken constraint are most of the state space. Without traps it is the model's system.
func withoutTraps(m *model.Model) *model.System {
	system, index, needed := m.System, m.Index(), neededByJustice(m)
	needed = slices.DeleteFunc(needed, func(l aig.Lit) bool {
		_, isLatch := index.Latch(l.Node())
		return !isLatch
	})
	pruned := system
	for before := 0; len(needed) != before; {
		before = len(needed)
		needed = slices.DeleteFunc(needed, func(l aig.Lit) bool {
			latch, _ := index.Latch(l.Node())
			next := system.Latches[latch].Next.NotIf(l.Negated())
			if !neverReturns(pruned, l, next) {
				return false
			}
			shallow := *pruned
			shallow.Step = append(slices.Clip(pruned.Step), next)
			shallow.Latches = slices.Clone(pruned.Latches)
			shallow.Latches[latch].Next = aig.Const(!l.Negated())
			pruned = &shallow
			return true
		})
	}
	return pruned
}

// neededByJustice returns signals that hold infinitely often in every counterexample to a justice property.
func neededByJustice(m *model.Model) []aig.Lit {
	var needed []aig.Lit
	first := true
	for _, p := range m.Properties {
		if p.Kind != model.Justice {
			continue
		}
		own := m.Graph.Conjuncts(slices.Concat(m.Fairness, p.Atoms)...)
		if first {
			needed, first = own, false
		} else {
			needed = slices.DeleteFunc(needed, func(l aig.Lit) bool { return !slices.Contains(own, l) })
		}
	}
	return needed
}

// neverReturns reports whether, after the first step, l plainly cannot turn true. next is its next value.
func neverReturns(system *model.System, l, next aig.Lit) bool {
	copier := aig.NewScratchCopier(system.Graph)
	for _, latch := range system.Latches {
		if latch.Next.IsConst() {
			copier.Set(latch.Lit, latch.Next)
		}
	}
	copier.Set(l, aig.False)
	conjuncts := copier.Target().Conjuncts(copier.CopyAll(append(slices.Clip(system.Step), next))...)
	slices.Sort(conjuncts)
	for i, conjunct := range conjuncts {
		if conjunct == aig.False || i > 0 && conjunct == conjuncts[i-1].Not() {
			return true
		}
	}
	return false
}
