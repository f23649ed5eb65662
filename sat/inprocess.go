package sat

import "context"

// Inprocessing simplifies the clauses between restarts. Each technique waits
// until the search has done a multiple of the work that it will take, so a run of
// small queries never pays for it.

type schedule struct {
	rounds int64
	last   effort
}

// due reports whether the search has had conflicts times the coming round's number
// of conflicts, and sweeps times the cost of a pass over the solver, since the last round.
func (s *cdcl) due(plan *schedule, conflicts, sweeps int64) bool {
	return s.effort.conflicts-plan.last.conflicts >= conflicts*(plan.rounds+1) &&
		s.effort.ticks-plan.last.ticks >= sweeps*s.sweepCost()
}

// runScheduled runs a technique at the root, with a percentage of the ticks since its last round.
func (s *cdcl) runScheduled(ctx context.Context, plan *schedule, percent int64, technique func(context.Context, int64) error) error {
	s.backtrack(0)
	err := technique(ctx, s.effort.ticks+(s.effort.ticks-plan.last.ticks)*percent/100)
	plan.rounds++
	plan.last = s.effort
	return err
}

func (s *cdcl) inprocess(ctx context.Context) error {
	switch {
	case s.focus.active:
	case !s.eliminated.forbidden && s.due(&s.plans.eliminate, 300, 100):
		return s.runScheduled(ctx, &s.plans.eliminate, 100, s.eliminate)
	case s.due(&s.plans.vivify, 500, 2):
		return s.runScheduled(ctx, &s.plans.vivify, 15, s.vivify)
	}
	return nil
}
