package report

import (
	"errors"
	"fmt"

	"unroll/internal/core/model"
	"unroll/internal/core/result"
	"unroll/internal/core/trace"
	"unroll/internal/report/story"
)

// Simulation is a random run of the model.
type Simulation struct {
	// Trace has been replayed.
	Trace    *trace.Trace
	Seed     uint64
	Warnings []model.Warning
}

func (s Simulation) story(narrator *story.Narrator) *story.Story {
	return narrator.Plain("simulation", fmt.Sprintf("Random run with --seed %d", s.Seed), s.Trace)
}

// Simulation shows a random run and writes the output files, in place of Finish.
func (r *Reporter) Simulation(s Simulation) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.console.Close()
	return errors.Join(r.printer.simulation(s), r.warn(s.Warnings...), r.writeFiles(&result.Run{Model: r.model, Warnings: s.Warnings}, s))
}
