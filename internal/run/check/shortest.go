package check

import (
	"context"
	"sync/atomic"
	"time"

	"unroll/bmc"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/engine"
	"unroll/internal/solving"
)

const (
	shortestPatience = time.Second
	// After so many searches in vain the others get a fiftieth of the time, since few users read that many long traces.
	patientSearches = 4
	// The verdict waits for the search, so it goes before the engines.
	shortestWeight = 50
)

// shortestSearch looks by BMC for the shortest path of a goal.
type shortestSearch struct {
	scheduler *pace.Scheduler
	options   solving.Options
	patience  time.Duration
	inVain    atomic.Int32
}

// find returns a shortest path, which may be the given one, or nil if the time is not enough to tell.
func (s *shortestSearch) find(ctx context.Context, g model.Goal, path *model.Path) (shortest *model.Path) {
	options, patience := s.options, s.patience
	if options.Bound = path.Steps() - 1; options.Bound < 0 {
		return path
	}
	if s.inVain.Load() >= patientSearches {
		patience /= 50
	}
	// Without processes to take in sweeps, BMC finds a shortest path first.
	free := *g.System
	free.Processes, g.System = nil, &free
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	// Whatever ends the search, the path at hand is still a counterexample.
	_ = pace.Block(ctx, func() {
		_ = s.scheduler.NewShare(shortestWeight).Run(limited, func(ctx context.Context) error {
			outcome, err := engine.Ask(ctx, bmc.Engine{}, g, options)
			if outcome.Reason.Cause == decision.BMCBound || outcome.Path != nil && (outcome.Path.Steps() >= path.Steps() || outcome.Path.Open && !path.Open) {
				shortest = path
			} else if outcome.Path != nil {
				shortest = outcome.Path
			}
			return err
		})
	})
	if shortest == nil {
		s.inVain.Add(1)
	}
	return shortest
}
