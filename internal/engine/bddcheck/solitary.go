package bddcheck

// This file finds variables of which no step changes two. A model can say so in a constraint
// rather than with processes, as networks of genes do. The relation is then the union of a
// small one for each of them, which saturation can use.

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving/cnf"
	"unroll/sat"
)

// layout is what a machine knows of the source's variables.
type layout struct {
	// words has the latches of each, most significant bit first.
	words [][]int
	// solitary are words of which at most one changes in a step.
	solitary [][]int
}

func layoutOf(m *model.Model) layout { return layout{words: wordsOf(m)} }

// solitaryWords picks them greedily, and returns none unless they are most of the words.
func solitaryWords(ctx context.Context, sys *model.System, words [][]int) (solitary [][]int, err error) {
	if len(sys.Processes) > 0 || len(sys.Step) == 0 || len(words) < fewestSolitary {
		return nil, nil
	}
	u := cnf.NewUnroller(sys, sat.New(), cnf.FromAnywhere)
	u.Constrain(0)
	u.ConstrainStep(0)
	another, refused := aig.False, 0
	for _, word := range words {
		changes := aig.False
		for _, i := range word {
			changes = u.Graph.Or(changes, u.Graph.Xor(u.At(0, sys.Latches[i].Lit), u.At(0, sys.Latches[i].Next)))
		}
		if changes == aig.False {
			continue
		}
		together, err := u.Possible(ctx, changes, another)
		if err != nil {
			return nil, err
		}
		if !together {
			solitary, another = append(solitary, word), u.Graph.Or(another, changes)
		} else if refused++; refused > len(solitary)/4+2 {
			return nil, nil
		}
	}
	if len(solitary) < fewestSolitary {
		return nil, nil
	}
	return solitary, nil
}

// moves lists the ways to step: one for each process or solitary word, or else a single one.
func (m *machine) moves() (moves []*partition) {
	for _, process := range m.system.Processes {
		moves = append(moves, &partition{selection: process.Select})
	}
	outside := func(latch int) bool {
		_, inCone := slices.BinarySearch(m.latches, latch)
		return !inCone
	}
	for i := range m.solitary {
		moves = append(moves, &partition{still: slices.DeleteFunc(slices.Concat(slices.Concat(m.solitary[:i]...), slices.Concat(m.solitary[i+1:]...)), outside)})
	}
	if moves == nil {
		return []*partition{{}}
	}
	return moves
}
