package oneschedule

import (
	"context"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/engine"
)

// delegate races the other engines on a safety goal.
func (s *study) delegate(ctx context.Context, g model.Goal) (decision.Outcome, error) {
	s.stepBack()
	outcomes := make([]decision.Outcome, len(s.Delegates))
	winner, err := pace.Race(ctx, len(outcomes), func(ctx context.Context, i int) (won bool, err error) {
		outcomes[i], err = engine.Ask(ctx, s.Delegates[i], g, s.options)
		return outcomes[i].Verdict != decision.Unknown, err
	})
	if winner == pace.Nobody {
		return decision.Outcome{}, err
	}
	return outcomes[winner], nil
}
