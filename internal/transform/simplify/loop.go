package simplify

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
)

// A lifted lasso may grow by this many frames, and cost this many gate evaluations.
const (
	maxExtraFrames = 1 << 16
	maxEvaluations = 1 << 28
)

// closeLoop repeats the loop of a lasso that closes in the kept latches until the
// dropped ones close too. It tries 64 fixed choices of the dropped inputs at once,
// since one that lets the dropped part rest gives the shortest trace. It returns nil
// if none closes within the limits.
func (r *Reduction) closeLoop(ctx context.Context, path *model.Path) (*model.Path, error) {
	if r.original.Confirm(path) == nil {
		return path, nil
	}
	run := r.newLanes(path)
	stem, loop := path.Inputs[:path.Loop], path.Inputs[path.Loop:]
	if err := run.advance(ctx, stem); err != nil {
		return nil, err
	}
	laps := max(4, min(maxExtraFrames, maxEvaluations/r.original.Graph.Len())/len(loop))
	history := [][]uint64{slices.Clone(run.state)}
	for lap := 1; lap <= laps; lap++ {
		if err := run.advance(ctx, loop); err != nil {
			return nil, err
		}
		// Looking back to a few laps whose distances double finds any period soon enough.
		for i, earlier := range history {
			if same := sameLanes(earlier, run.state); same != 0 {
				return run.lasso(path, bits.TrailingZeros64(same), 1<<i>>1, lap), nil
			}
		}
		if lap&(lap-1) == 0 {
			history = append(history, slices.Clone(run.state))
		}
	}
	return nil, nil
}

func sameLanes(a, b []uint64) uint64 {
	same := ^uint64(0)
	for i := range a {
		same &^= a[i] ^ b[i]
	}
	return same
}

// lanes runs the original with given values for the kept inputs.
type lanes struct {
	system *model.System
	values aig.Values
	state  []uint64
	// dropped has the values of the dropped inputs, by position.
	dropped map[int]uint64
}

func (r *Reduction) newLanes(path *model.Path) *lanes {
	sys := r.original.System
	run := &lanes{system: sys, values: sys.Graph.NewValues(), state: make([]uint64, len(sys.Latches)), dropped: map[int]uint64{}}
	for i, high := range path.Start {
		run.state[i] = run.values.Word(aig.Const(high))
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for i, input := range sys.Inputs {
		if _, kept := r.image(input.Lit); !kept {
			run.dropped[i] = rng.Uint64()&^1 | 2 // the first lane is all false, the second all true
		}
	}
	return run
}

func (run *lanes) advance(ctx context.Context, rows [][]bool) error {
	sys := run.system
	for _, row := range rows {
		for i, input := range sys.Inputs {
			run.values.SetWord(input.Lit, run.values.Word(aig.Const(row[i]))|run.dropped[i])
		}
		for i, latch := range sys.Latches {
			run.values.SetWord(latch.Lit, run.state[i])
		}
		sys.Graph.Simulate(run.values)
		for i, latch := range sys.Latches {
			run.state[i] = run.values.Word(latch.Next)
		}
		if err := pace.Poll(ctx); err != nil {
			return err
		}
	}
	return nil
}

// lasso returns one lane's path, whose state after the given laps is that after the
// earlier ones.
func (run *lanes) lasso(path *model.Path, lane, earlier, laps int) *model.Path {
	for _, row := range path.Inputs {
		for i, word := range run.dropped {
			row[i] = word>>lane&1 == 1
		}
	}
	stem, loop := path.Inputs[:path.Loop], path.Inputs[path.Loop:]
	return &model.Path{Start: path.Start, Inputs: slices.Concat(stem, slices.Repeat(loop, laps)), Loop: len(stem) + earlier*len(loop)}
}
