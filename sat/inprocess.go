package sat

import "context"

// Inprocessing simplifies the clauses between restarts. Each technique waits
// until the search has done work comparable to its own, so a run of small queries
// never pays for it.

// technique says how to run a simplification, and how often.
type technique struct {
	// run works at the root until the ticks reach deadline.
	run func(s *cdcl, ctx context.Context, deadline int64) error
	// Round n waits for n times as many conflicts, and for n² times as many sweeps' worth of ticks.
	conflicts, sweeps int64
	// percent is its share of the ticks since its last round.
	percent int64
}

var (
	variableElimination = technique{run: (*cdcl).eliminate, conflicts: 100, sweeps: 60, percent: 100}
	vivification        = technique{run: (*cdcl).vivify, conflicts: 4000, sweeps: 1, percent: 10}
)

// schedule is the past of a technique in one solver.
type schedule struct {
	rounds int64
	last   effort
}

func (s *cdcl) inprocess(ctx context.Context) error {
	switch {
	case s.focus.active:
	case !s.eliminated.forbidden && s.due(variableElimination, &s.plans.eliminate):
		return s.runRound(ctx, variableElimination, &s.plans.eliminate)
	case s.due(vivification, &s.plans.vivify):
		return s.runRound(ctx, vivification, &s.plans.vivify)
	}
	return nil
}

func (s *cdcl) due(t technique, plan *schedule) bool {
	round := plan.rounds + 1
	return s.effort.conflicts-plan.last.conflicts >= t.conflicts*round &&
		s.effort.ticks-plan.last.ticks >= t.sweeps*round*round*s.sweepCost()
}

func (s *cdcl) runRound(ctx context.Context, t technique, plan *schedule) error {
	s.backtrack(0)
	err := t.run(s, ctx, s.effort.ticks+(s.effort.ticks-plan.last.ticks)*t.percent/100)
	plan.rounds++
	plan.last = s.effort
	return err
}
