package system

import (
	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/front/smv/ir"
)

// initialiser states the initial condition with as many resets as it can.
type initialiser struct {
	*Builder
	index model.Index
	// firstLatch is the first latch whose reset may be set: a lemma file must leave the model's.
	firstLatch int
}

func (b *Builder) initialise(program *ir.Program, facts []aig.Lit, firstLatch int) {
	s := b.system
	z := initialiser{Builder: b, index: s.Index(), firstLatch: firstLatch}
	open := z.takeResets(b.truths(program.Init)...)
	// An assignment comes after those that it reads, so a latch is settled before it is copied.
	known := aig.NewCopier(s.Graph, s.Graph, z.atReset)
	for _, a := range program.InitialOrder {
		b.Poll()
		v := b.variables[a.Variable]
		if a.Value.Type.Set {
			open = append(open, z.takeResets(b.Within(v.Now, a.Value))...)
			continue
		}
		for i, bit := range known.CopyAll(b.Assign(v.layout, a.Value, nil)) {
			open = append(open, z.takeResets(b.Iff(v.now[i], bit))...)
		}
	}
	open = aig.NewCopier(s.Graph, s.Graph, z.atReset).CopyAll(append(open, facts...))
	s.Initial = append(s.Initial, z.takeResets(open...)...)
}

// atReset returns a latch's initial value if that is known, and otherwise the leaf itself.
func (z initialiser) atReset(leaf aig.Node) aig.Lit {
	if i, ok := z.index.Latch(leaf); ok && z.system.Latches[i].Reset != model.ResetFree {
		return aig.Const(z.system.Latches[i].Reset == model.ResetTrue)
	}
	return leaf.Lit()
}

// takeResets turns the conjuncts that are single latches into resets, and returns the others.
func (z initialiser) takeResets(conditions ...aig.Lit) (others []aig.Lit) {
	for _, conjunct := range z.Conjuncts(conditions...) {
		i, isLatch := z.index.Latch(conjunct.Node())
		switch {
		case !isLatch || i < z.firstLatch || z.system.Latches[i].Reset != model.ResetFree:
			others = append(others, conjunct)
		case conjunct.Negated():
			z.system.Latches[i].Reset = model.ResetFalse
		default:
			z.system.Latches[i].Reset = model.ResetTrue
		}
	}
	return others
}
