// Package partition cuts a model with many properties into small models, so that a property
// costs what its cone costs and not what the model does.
//
// A part has whole variables, every constraint and fairness condition, and all that these
// and its properties depend on or are tied to by the initial condition. The rest can neither
// block a path nor change one. So if the model has an initial state, the verdicts are the same.
package partition

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// Part is some properties and their cones.
type Part struct {
	Properties []*model.Property
	nodes      []aig.Node
}

const (
	// Properties share a part while it has at most this many gates, or twice those of the
	// largest cone in it. What they share then outweighs what each drags along.
	smallPart = 400
	// Beyond this many, the gates of the other properties cost more than the work that is shared.
	mostProperties = 256
	// fewGates is the size of a cone that is cheap to explore once for each such batch.
	fewGates = 2000
)

// Partition is the parts of a model.
type Partition struct {
	Parts []Part
	model *model.Model
	index model.Index
	// siblings has, for a leaf, the signals that come with it: its variable's other bits and
	// the initial conditions that read it.
	siblings map[aig.Node][]aig.Lit
	// These list what to consider for a part that has a leaf, or for any part under node 0.
	initial, facts map[aig.Node][]aig.Lit
	states, inputs map[aig.Node][]int
	// shared is what every part has.
	shared []aig.Lit

	walker *aig.Walker
	visit  []int
	visits int
}

// Of groups properties of m, which has no lemma file, in their order.
func Of(m *model.Model, properties []*model.Property) *Partition {
	p := &Partition{model: m, index: m.Index(), walker: aig.NewWalker(m.Graph), visit: make([]int, m.Graph.Len())}
	p.findSiblings()
	inPart := make([]int, m.Graph.Len())
	var part *Part
	size, largest := 0, 0
	for _, property := range properties {
		cone := p.cone(slices.Concat(p.shared, property.Atoms))
		// The gates of a property alone do not count, since no engine has to unroll them for another.
		own := len(p.walker.Cone(property.Atoms...))
		added := -own
		for _, n := range cone {
			if inPart[n] != len(p.Parts) {
				added++
			}
		}
		size, largest = size+max(added, 0), max(largest, len(cone)-own)
		if part == nil || size > max(smallPart, 2*largest) || (len(part.Properties) >= mostProperties && size < fewGates) {
			p.Parts, size, largest = append(p.Parts, Part{}), len(cone)-own, len(cone)-own
			part = &p.Parts[len(p.Parts)-1]
		}
		part.Properties = append(part.Properties, property)
		for _, n := range cone {
			if inPart[n] != len(p.Parts) {
				inPart[n], part.nodes = len(p.Parts), append(part.nodes, n)
			}
		}
	}
	return p
}

func (p *Partition) findSiblings() {
	m := p.model
	p.siblings, p.initial, p.facts = map[aig.Node][]aig.Lit{}, map[aig.Node][]aig.Lit{}, map[aig.Node][]aig.Lit{}
	p.shared = slices.Concat(m.Always, m.Step, m.Fairness, m.Running)
	for _, c := range m.Compassion {
		p.shared = append(p.shared, c.Trigger, c.Response)
	}
	for _, process := range m.Processes {
		p.shared = append(p.shared, process.Select...)
	}
	first := func(leaves []aig.Node) aig.Node { return append(leaves, 0)[0] }
	for _, conjunct := range m.Graph.Conjuncts(m.Initial...) {
		leaves := p.walker.Support(conjunct)
		p.initial[first(leaves)] = append(p.initial[first(leaves)], conjunct)
		for _, leaf := range leaves {
			p.siblings[leaf] = append(p.siblings[leaf], conjunct)
		}
	}
	for _, fact := range m.Graph.Conjuncts(m.Facts...) {
		leaf := first(p.walker.Support(fact))
		p.facts[leaf] = append(p.facts[leaf], fact)
	}
	list := func(variables []model.Variable, areInputs bool) map[aig.Node][]int {
		byLeaf := map[aig.Node][]int{}
		for i, v := range variables {
			leaves := p.walker.Support(v.Bits...)
			byLeaf[first(leaves)] = append(byLeaf[first(leaves)], i)
			// A state variable that is a function of others does not tie them together.
			if areInputs || !slices.ContainsFunc(v.Bits, func(bit aig.Lit) bool { return !m.Graph.IsLeaf(bit.Node()) }) {
				for j, leaf := range leaves {
					p.siblings[leaf] = append(p.siblings[leaf], leaves[(j+1)%len(leaves)].Lit())
				}
			}
		}
		return byLeaf
	}
	p.states, p.inputs = list(m.StateVariables, false), list(m.InputVariables, true)
}

// cone returns the nodes that the signals depend on, now or through earlier frames.
func (p *Partition) cone(open []aig.Lit) (nodes []aig.Node) {
	p.visits++
	p.visit[0] = p.visits
	for len(open) > 0 {
		n := open[len(open)-1].Node()
		if open = open[:len(open)-1]; p.visit[n] == p.visits {
			continue
		}
		p.visit[n], nodes = p.visits, append(nodes, n)
		if left, right := p.model.Graph.Fanins(n); p.model.Graph.IsGate(n) {
			open = append(open, left, right)
			continue
		}
		if latch, ok := p.index.Latch(n); ok {
			open = append(open, p.model.Latches[latch].Next)
		}
		open = append(open, p.siblings[n]...)
	}
	return nodes
}
