package counterexample

import (
	"slices"

	"unroll/internal/core/model"
)

// tighten writes a lasso with the fewest frames that give the same infinite path. A
// monitor often needs a pass or two through the loop before its own state repeats.
func tighten(sys *model.System, path *model.Path) *model.Path {
	if path.Loop < 0 {
		return path
	}
	drifting := make([]bool, len(sys.Latches))
	if path.Open {
		if drifting, _ = sys.Drift(path); drifting == nil {
			return path
		}
	}
	var frames [][]bool
	for i, frame := range sys.Frames(path) {
		state := sys.State(frame)
		for latch := range state {
			state[latch] = state[latch] && !drifting[latch]
		}
		frames = append(frames, append(state, path.Inputs[i]...))
	}
	loop := frames[path.Loop:]
	period := 1
	for len(loop)%period != 0 || !slices.EqualFunc(loop[period:], loop[:len(loop)-period], slices.Equal) {
		period++
	}
	start := path.Loop
	for start > 0 && slices.Equal(frames[start-1], frames[start-1+period]) {
		start--
	}
	return &model.Path{Start: path.Start, Inputs: path.Inputs[:start+period], Loop: start, Open: path.Open && slices.Contains(drifting, true)}
}
