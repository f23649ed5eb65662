package sat

import (
	"context"

	"unroll/internal/core/pace"
)

// effort measures work without a clock, so that runs repeat exactly. A tick is
// roughly one access to a new cache line.
type effort struct {
	ticks     int64
	conflicts int64
	nextPoll  int64
}

// ticksPerPoll is about a millisecond of work.
const ticksPerPoll = 30_000

func (e *effort) poll(ctx context.Context) error {
	if e.ticks < e.nextPoll {
		return nil
	}
	e.nextPoll = e.ticks + ticksPerPoll
	return pace.Poll(ctx)
}

// sweepCost estimates the ticks that one pass over the whole solver takes. Such
// passes wait until the search has done a multiple of it.
func (s *cdcl) sweepCost() int64 { return int64(s.variables + len(s.clauses.words)/4) }
