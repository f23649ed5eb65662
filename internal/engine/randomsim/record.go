package randomsim

import (
	"context"

	"unroll/internal/core/model"
	"unroll/internal/transform/randomwalk"
)

// record drives a walk from its start and keeps what is needed to retrace any lane.
type record struct {
	system        *model.System
	walk          *randomwalk.Walk
	limit, budget int // of ticks, and of the walk's work
	start         []uint64
	moving        []uint64 // by tick
	inputs        []uint64 // by tick and input
}

func newRecord(sys *model.System, w *randomwalk.Walk, limit, budget int) *record {
	r := &record{system: sys, walk: w, limit: limit, budget: budget}
	for _, latch := range sys.Latches {
		r.start = append(r.start, w.Values.Word(latch.Lit))
	}
	return r
}

// advance takes the walk to its next frame, unless it has run its course.
func (r *record) advance(ctx context.Context) (bool, error) {
	if len(r.moving) == r.limit || r.walk.Live == 0 || r.walk.Work >= r.budget {
		return false, nil
	}
	if err := r.walk.Tick(ctx); err != nil {
		return false, err
	}
	r.moving = append(r.moving, r.walk.Moving)
	for _, input := range r.system.Inputs {
		r.inputs = append(r.inputs, r.walk.Values.Word(input.Lit))
	}
	return true, nil
}

func (r *record) inputsAt(tick, lane int) []bool {
	width := len(r.system.Inputs)
	return laneOf(r.inputs[tick*width:][:width], lane)
}

func laneOf(words []uint64, lane int) []bool {
	values := make([]bool, len(words))
	for i, word := range words {
		values[i] = word>>lane&1 == 1
	}
	return values
}
