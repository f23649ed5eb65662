package partition

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// builder copies a part into a graph of its own, at the cost of the part alone.
type builder struct {
	*Partition
	sys    *model.System
	images map[aig.Node]aig.Lit
	// leaves starts with node 0.
	leaves []aig.Node
}

// Model returns a part as a model without a Source. Its bits keep their names and its
// properties their indices, so its proofs are proofs about the whole. It is not safe for
// concurrent use.
func (p *Partition) Model(part Part) *model.Model {
	whole := p.model
	b := &builder{Partition: p, sys: &model.System{Graph: aig.New()}, images: map[aig.Node]aig.Lit{0: aig.False}, leaves: []aig.Node{0}}
	b.copyCircuit(part.nodes)
	b.sys.Always, b.sys.Step, b.sys.Fairness = b.all(whole.Always), b.all(whole.Step), b.all(whole.Fairness)
	for _, process := range whole.Processes {
		b.sys.Processes = append(b.sys.Processes, model.Process{Name: process.Name, Select: b.all(process.Select)})
	}
	for _, leaf := range b.leaves {
		b.sys.Initial = append(b.sys.Initial, b.all(p.initial[leaf])...)
		b.sys.Facts = append(b.sys.Facts, b.all(slices.DeleteFunc(slices.Clone(p.facts[leaf]), b.lacks))...)
	}
	m := &model.Model{
		System: b.sys, Format: whole.Format, Conditions: whole.Conditions, Running: b.all(whole.Running),
		StateVariables: b.variables(whole.StateVariables, p.states), InputVariables: b.variables(whole.InputVariables, p.inputs),
	}
	for _, c := range whole.Compassion {
		m.Compassion = append(m.Compassion, model.Compassion{Text: c.Text, Trigger: b.copy(c.Trigger), Response: b.copy(c.Response)})
	}
	for _, property := range part.Properties {
		own := *property
		own.Atoms = b.all(property.Atoms)
		m.Properties = append(m.Properties, &own)
	}
	return m
}

func (b *builder) copyCircuit(nodes []aig.Node) {
	whole := b.model
	var latches, inputs []int
	for _, n := range slices.Sorted(slices.Values(nodes)) {
		if whole.Graph.IsGate(n) {
			b.copy(n.Lit())
			continue
		}
		b.images[n], b.leaves = b.sys.Graph.NewLeaf(), append(b.leaves, n)
		if latch, ok := b.index.Latch(n); ok {
			latches = append(latches, latch)
		} else if input, ok := b.index.Input(n); ok {
			inputs = append(inputs, input)
		}
	}
	for _, i := range slices.Sorted(slices.Values(latches)) {
		latch := whole.Latches[i]
		latch.Lit, latch.Next = b.copy(latch.Lit), b.copy(latch.Next)
		b.sys.Latches = append(b.sys.Latches, latch)
	}
	for _, i := range slices.Sorted(slices.Values(inputs)) {
		b.sys.Inputs = append(b.sys.Inputs, model.Input{Name: whole.Inputs[i].Name, Lit: b.copy(whole.Inputs[i].Lit)})
	}
	b.sys.LatchesLeftOut, b.sys.InputsLeftOut = len(whole.Latches)-len(latches), len(whole.Inputs)-len(inputs)
}

// copy takes a signal whose leaves are all in the part.
func (b *builder) copy(l aig.Lit) aig.Lit {
	image, copied := b.images[l.Node()]
	if !copied {
		left, right := b.model.Graph.Fanins(l.Node())
		image = b.sys.Graph.And(b.copy(left), b.copy(right))
		b.images[l.Node()] = image
	}
	return image.NotIf(l.Negated())
}

func (b *builder) all(signals []aig.Lit) (images []aig.Lit) {
	for _, l := range signals {
		images = append(images, b.copy(l))
	}
	return images
}

func (b *builder) lacks(signal aig.Lit) bool {
	return slices.ContainsFunc(b.walker.Support(signal), func(leaf aig.Node) bool {
		_, has := b.images[leaf]
		return !has
	})
}

// mostConstants bounds the variables with one value that every part shows.
const mostConstants = 64

func (b *builder) variables(all []model.Variable, byLeaf map[aig.Node][]int) (variables []model.Variable) {
	var positions []int
	for _, leaf := range b.leaves {
		if leaf != 0 || len(byLeaf[0]) <= mostConstants {
			positions = append(positions, byLeaf[leaf]...)
		}
	}
	slices.Sort(positions)
	for _, i := range positions {
		if v := all[i]; !slices.ContainsFunc(v.Bits, b.lacks) {
			v.Bits = b.all(v.Bits)
			variables = append(variables, v)
		}
	}
	return variables
}
