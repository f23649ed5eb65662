package bddcheck

import (
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
)

// withTurns returns m with a process for each value of an input that says who moves, which
// is how models spell out what "process" does. Without such an input it returns m.
func withTurns(m *model.Model) *model.Model {
	const widest, mostCopies = 8, 1 << 22
	if len(m.Processes) > 0 {
		return m
	}
	f := turnFinder{graph: m.Graph, effort: mostCopies}
	f.moving = slices.DeleteFunc(slices.Clone(m.Latches), func(l model.Latch) bool { return l.Next == l.Lit })
	best, least, walker := m, mostMoved, aig.NewWalker(m.Graph)
	for _, variable := range m.InputVariables {
		bits := walker.Support(variable.Bits...)
		if len(bits) < 2 || len(bits) > widest {
			continue
		}
		if turns, moved := f.try(bits); moved < least {
			scheduled, system := *m, *m.System
			scheduled.System, system.Processes = &system, turns
			best, least = &scheduled, moved
		}
	}
	return best
}

type turnFinder struct {
	graph  *aig.Graph
	moving []model.Latch
	effort int
}

// try returns a process for each value of the inputs, and the part of the latches that one
// moves on average. It gives up, with 1, once that is plainly too large.
func (f *turnFinder) try(inputs []aig.Node) (turns []model.Process, moved float64) {
	for value := range 1 << len(inputs) {
		if f.effort -= f.graph.Len(); f.effort < 0 || len(f.moving) == 0 || moved > mostMoved*float64(value)+1 {
			return nil, 1
		}
		chosen, turn := aig.NewScratchCopier(f.graph), model.Process{}
		for i, input := range inputs {
			turn.Select = append(turn.Select, input.Lit().NotIf(value>>i&1 == 0))
			chosen.Set(turn.Select[i], aig.True)
		}
		turns = append(turns, turn)
		for _, latch := range f.moving {
			if chosen.Copy(latch.Next) != chosen.Copy(latch.Lit) {
				moved += 1 / float64(len(f.moving))
			}
		}
	}
	return turns, moved / float64(len(turns))
}
