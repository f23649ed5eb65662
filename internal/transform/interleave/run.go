package interleave

import (
	"context"
	"slices"

	"unroll/internal/core/aig"
	"unroll/internal/core/pace"
)

// Run is one run under round robin.
type Run struct {
	// Start is concrete.
	Start State
	// Stops has, for some processes, the first sweep in which they no longer move.
	Stops map[int]int
}

// Ending is why a replay ended.
type Ending uint8

// The endings.
const (
	// Arrived means that the condition that was watched has changed.
	Arrived Ending = iota
	// Rests means that no running process is enabled.
	Rests
	// Cycles means that the run has come back to an earlier state, and never rests.
	Cycles
	// GoesOn means that the limit on sweeps was reached.
	GoesOn
)

// History is the steps of a run that change something.
type History struct {
	Start, End State
	// Moves has the value of the scheduler in each step.
	Moves []int
	// Sweeps counts those in which something moved. If the run Cycles, it repeats the last
	// Period of them.
	Sweeps, Period int
	Ending         Ending
}

// Replay follows a run for at most so many sweeps, and while the condition holds.
func (s *System) Replay(ctx context.Context, run Run, sweeps int, while func(State) bool) (*History, error) {
	h := &History{Start: run.Start, End: slices.Clone(run.Start)}
	lastStop := 0
	for _, sweep := range run.Stops {
		lastStop = max(lastStop, sweep)
	}
	// Brent's method: compare with one earlier state, which is renewed at doubling distances.
	var earlier State
	earlierSweep := 0
	for going := while(h.End); going; h.Sweeps++ {
		switch {
		case slices.Equal(earlier, h.End):
			h.Ending, h.Period = Cycles, h.Sweeps-earlierSweep
			return h, nil
		case h.Sweeps >= sweeps:
			h.Ending = GoesOn
			return h, nil
		case h.Sweeps >= max(lastStop, 2*earlierSweep):
			earlier, earlierSweep = slices.Clone(h.End), h.Sweeps
		}
		if err := pace.Poll(ctx); err != nil {
			return nil, err
		}
		before := len(h.Moves)
		for i, p := range s.Processes {
			if stop, stops := run.Stops[i]; going && (!stops || h.Sweeps < stop) && p.Enabled.Holds(h.End) {
				p.Move(noGates, h.End, aig.True)
				h.Moves, going = append(h.Moves, p.Code), while(h.End)
			}
		}
		if len(h.Moves) == before {
			h.Ending = Rests
			return h, nil
		}
	}
	return h, nil
}

// lap returns the values of the scheduler for sweeps from state, in which every process has
// its turn, enabled or not, and so has every choice that changes nothing.
func (s *System) lap(state State, sweeps int) (codes []int) {
	state = slices.Clone(state)
	for range sweeps {
		for _, p := range s.Processes {
			own := slices.IndexFunc(s.choices, func(c choice) bool { return c.code == p.Code })
			if s.choices[own].legal.Holds(state) {
				codes = append(codes, p.Code)
				p.Move(noGates, state, aig.True)
			}
		}
		for _, c := range s.choices {
			if c.process == nil && c.legal.Holds(state) {
				codes = append(codes, c.code)
			}
		}
	}
	return codes
}
