package bddcheck

// This file gives each justice property a smaller system with the same counterexamples.

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// justiceSystem is what a model's justice properties are asked of.
type justiceSystem struct {
	*model.System
	// free are the latches with a reset whose next value is an input that no other latch and no
	// fairness condition reads. Initial and Facts say nothing of them.
	free      []int
	autarkies []autarky
}

func newJusticeSystem(m *model.Model) justiceSystem {
	j := justiceSystem{System: withoutTraps(m)}
	if !slices.ContainsFunc(m.Properties, func(p *model.Property) bool { return p.Kind == model.Justice }) {
		return j
	}
	index, copies, read := j.Index(), map[aig.Node]int{}, slices.Concat(j.Initial, j.Facts, j.Fairness)
	for _, latch := range j.Latches {
		if copies[latch.Next.Node()]++; j.Graph.IsGate(latch.Next.Node()) {
			read = append(read, latch.Next)
		}
	}
	readsInput, readsLatch := j.reader(read...), j.reader(slices.Concat(j.Initial, j.Facts)...)
	for i, latch := range j.Latches {
		if _, isInput := index.Input(latch.Next.Node()); isInput && copies[latch.Next.Node()] == 1 &&
			latch.Reset != model.ResetFree && !readsInput(latch.Next) && !readsLatch(latch.Lit) {
			j.free = append(j.free, i)
		}
	}
	j.autarkies = autarkies(j.System, j.free)
	return j
}

// reader returns a test of whether the signals read a leaf.
func (j justiceSystem) reader(signals ...aig.Lit) func(leaf aig.Lit) bool {
	support := aig.NewWalker(j.Graph).Support(signals...)
	return func(leaf aig.Lit) bool {
		_, found := slices.BinarySearch(support, leaf.Node())
		return found
	}
}

// reduced is the system for one property.
type reduced struct {
	*model.System
	atoms []aig.Lit
	// held has the value of each input of an autarky, and early the inputs that come a step early.
	held  map[int]bool
	early []int
}

// reduce holds the autarkies that the atoms do not read. A free latch whose input nothing else
// reads only delays that input, so the input takes its place, and the state is a bit smaller.
func (j justiceSystem) reduce(atoms []aig.Lit) reduced {
	r := reduced{System: j.System, atoms: atoms, held: map[int]bool{}}
	if len(j.free) == 0 {
		return r
	}
	r.System = j.Clone()
	index, copier := j.Index(), aig.NewCopier(r.Graph, r.Graph, aig.Node.Lit)
	inAtoms, inRules := j.reader(atoms...), j.reader(slices.Concat(atoms, j.Step, j.Always)...)
	started, at := r.AddLatch("<started>", model.ResetFalse)
	r.Latches[at].Next = aig.True
	for _, i := range j.free {
		latch := j.Latches[i]
		input, _ := index.Input(latch.Next.Node())
		a := slices.IndexFunc(j.autarkies, func(a autarky) bool { return a.latch == i })
		switch {
		case a >= 0 && !inAtoms(latch.Lit) && !inAtoms(latch.Next):
			j.autarkies[a].set(j.System, copier)
			r.held[input] = j.autarkies[a].value != latch.Next.Negated()
		case !inRules(latch.Next):
			copier.Set(latch.Lit, r.Graph.Ite(started, latch.Next, aig.Const(latch.Reset == model.ResetTrue)))
			r.early = append(r.early, input)
		}
	}
	for i := range r.Latches {
		r.Latches[i].Next = copier.Copy(r.Latches[i].Next)
	}
	r.Step, r.Always, r.Fairness, r.atoms = copier.CopyAll(r.Step), copier.CopyAll(r.Always), copier.CopyAll(r.Fairness), copier.CopyAll(atoms)
	return r
}

// restore turns a lasso into one of the model.
func (r reduced) restore(lasso *model.Path) {
	later := append(slices.Clone(lasso.Inputs[1:]), lasso.Inputs[lasso.Loop])
	for step, row := range lasso.Inputs {
		lasso.Inputs[step] = slices.Clone(row)
		for _, input := range r.early {
			lasso.Inputs[step][input] = later[step][input]
		}
		for input, value := range r.held {
			lasso.Inputs[step][input] = value
		}
	}
}
