package aiger

import (
	"errors"
	"slices"

	"unroll/internal/core/model"
	"unroll/internal/core/trace"
)

// part replays traces of some latches and inputs, on a file cut down to those.
type part struct {
	*source
	// variables are the file's, in ascending order.
	variables []int
}

// Part implements model.Divisible.
func (s *source) Part(names []string) model.Source {
	p := part{source: s}
	for _, name := range names {
		p.variables = append(p.variables, s.variableOf()[name])
	}
	slices.Sort(p.variables)
	return p
}

func (s *source) numberVariables() map[string]int {
	numbers := map[string]int{}
	for i, name := range slices.Concat(s.names.inputs, s.names.latches) {
		numbers[name] = 1 + i
	}
	return numbers
}

func (p part) Replay(t *trace.Trace, property *model.Property) (*model.Replay, error) {
	whole, small := p.file, &source{file: &File{}}
	images := map[int]Literal{0: 0}
	for i, v := range p.variables {
		images[v] = Literal(2 * (1 + i))
	}
	var outside error
	var image func(l Literal) Literal
	image = func(l Literal) Literal {
		v := l.variable()
		if _, known := images[v]; !known && v < whole.firstGate() {
			outside = errors.New("the part reads a latch or an input that it lacks")
		} else if !known {
			gate := whole.Gates[v-whole.firstGate()]
			gate.Left, gate.Right = image(gate.Left), image(gate.Right)
			images[v], small.file.Gates = Literal(2*(1+len(p.variables)+len(small.file.Gates))), append(small.file.Gates, gate)
		}
		return images[v] ^ l&1
	}
	for _, v := range p.variables {
		if i := v - 1 - len(whole.Inputs); i < 0 {
			small.file.Inputs = append(small.file.Inputs, whole.Inputs[v-1])
		} else {
			latch := whole.Latches[i]
			latch.Next, latch.Reset = image(latch.Next), image(latch.Reset)
			small.file.Latches, small.names.latches = append(small.file.Latches, latch), append(small.names.latches, p.names.latches[i])
		}
	}
	signals := func(all []Signal) (own []Signal) {
		for _, signal := range all {
			own = append(own, Signal{Literal: image(signal.Literal), Symbol: signal.Symbol})
		}
		return own
	}
	small.file.Constraints, small.file.Fairness = signals(whole.Constraints), signals(whole.Fairness)
	small.specifications = make([]specification, 1)
	for _, atom := range p.atoms(property) {
		small.specifications[0].atoms = append(small.specifications[0].atoms, image(atom))
	}
	if outside != nil {
		return nil, outside
	}
	return small.Replay(t, &model.Property{})
}
