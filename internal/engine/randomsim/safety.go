package randomsim

import (
	"context"
	"math/bits"

	"unroll/internal/core/model"
	"unroll/internal/core/trace"
)

// findBad walks until a lane meets the goal's Bad, and returns its path or nil.
func findBad(ctx context.Context, goal model.Goal, r *record) (*model.Path, error) {
	for {
		if more, err := r.advance(ctx); !more {
			return nil, err
		}
		if bad := r.walk.Valid & r.walk.Values.Word(goal.Bad); bad != 0 {
			return withoutLoops(goal.System, r.path(bits.TrailingZeros64(bad))), nil
		}
	}
}

// path returns the frames from which a lane moved, and its present one.
func (r *record) path(lane int) *model.Path {
	path := &model.Path{Start: laneOf(r.start, lane), Loop: trace.NoLoop}
	for tick, moving := range r.moving {
		if moving>>lane&1 == 1 || tick == len(r.moving)-1 {
			path.Inputs = append(path.Inputs, r.inputsAt(tick, lane))
		}
	}
	return path
}

// withoutLoops leaves each state of a finite path the way that the path last left it.
func withoutLoops(sys *model.System, path *model.Path) *model.Path {
	states := make([]uint64, len(path.Inputs))
	lastVisit := map[uint64]int{}
	for i, frame := range sys.Frames(path) {
		for _, latch := range sys.Latches {
			states[i] = mix(states[i], frame.Word(latch.Lit)&1)
		}
		lastVisit[states[i]] = i
	}
	short := &model.Path{Start: path.Start, Loop: trace.NoLoop}
	for i := 0; i < len(states); i++ {
		i = lastVisit[states[i]]
		short.Inputs = append(short.Inputs, path.Inputs[i])
	}
	return short
}
