package oneschedule

import (
	"context"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/core/proof"
	"unroll/internal/core/temporal"
	"unroll/internal/solving"
)

// delegate races the other engines on a safety goal.
func (s *session) delegate(ctx context.Context, g model.Goal) (decision.Outcome, error) {
	s.stepBack()
	// Their depths count sweeps of a model that is not the user's.
	ctx = decision.WithCoverage(ctx, func(int) {})
	jobs := make([]goalJob, len(s.Delegates))
	winner, err := pace.Race(ctx, len(jobs), func(ctx context.Context, i int) (bool, error) {
		jobs[i] = goalJob{goal: g, options: s.options}
		err := s.Delegates[i].Run(ctx, &jobs[i])
		return jobs[i].outcome.Verdict != decision.Unknown, err
	})
	if winner == pace.Nobody {
		return decision.Outcome{}, err
	}
	return jobs[winner].outcome, nil
}

// goalJob is a job of one safety goal.
type goalJob struct {
	goal    model.Goal
	options solving.Options
	outcome decision.Outcome
}

func (j *goalJob) property() *model.Property {
	return &model.Property{Kind: model.Invar, Formula: temporal.NewAtom(0), Atoms: []aig.Lit{j.goal.Bad.Not()}}
}

func (j *goalJob) Model() *model.Model {
	return &model.Model{System: j.goal.System, Properties: []*model.Property{j.property()}}
}

func (j *goalJob) EachGoal(ctx context.Context, check func(context.Context, model.Goal) (decision.Outcome, error)) (err error) {
	j.outcome, err = check(ctx, j.goal)
	return err
}

func (j *goalJob) EachProperty(ctx context.Context, check func(context.Context, *model.Property) (decision.Outcome, error)) (err error) {
	j.outcome, err = check(ctx, j.property())
	return err
}

func (j *goalJob) EachSubject(ctx context.Context, check func(context.Context, *model.Property) (decision.Outcome, error)) error {
	return j.EachProperty(ctx, check)
}

func (j *goalJob) Options() solving.Options   { return j.options }
func (*goalJob) Proved() []proof.Step         { return nil }
func (*goalJob) LemmaFailed()                 {}
func (*goalJob) StepBack()                    {}
func (*goalJob) ReportLemmas(decision.Lemmas) {}
