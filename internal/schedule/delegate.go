package schedule

import (
	"context"

	"unroll/internal/aig"
	"unroll/internal/engine"
	"unroll/internal/model"
	"unroll/internal/pace"
	"unroll/internal/proof"
	"unroll/internal/temporal"
)

// delegate races the other engines on a safety goal.
func (s *session) delegate(ctx context.Context, g model.Goal) (engine.Outcome, error) {
	s.stepBack()
	// Their depths count sweeps of a model that is not the user's.
	ctx = engine.WithCoverage(ctx, func(int) {})
	jobs := make([]goalJob, len(s.Delegates))
	winner, err := pace.Race(ctx, len(jobs), func(ctx context.Context, i int) (bool, error) {
		jobs[i] = goalJob{goal: g, options: s.options}
		err := s.Delegates[i].Run(ctx, &jobs[i])
		return jobs[i].outcome.Verdict != engine.Unknown, err
	})
	if winner == pace.Nobody {
		return engine.Outcome{}, err
	}
	return jobs[winner].outcome, nil
}

// goalJob is a job of one safety goal.
type goalJob struct {
	goal    model.Goal
	options engine.Options
	outcome engine.Outcome
}

func (j *goalJob) property() *model.Property {
	return &model.Property{Kind: model.Invar, Formula: temporal.NewAtom(0), Atoms: []aig.Lit{j.goal.Bad.Not()}}
}

func (j *goalJob) Model() *model.Model {
	return &model.Model{System: j.goal.System, Properties: []*model.Property{j.property()}}
}

func (j *goalJob) EachGoal(ctx context.Context, check func(context.Context, model.Goal) (engine.Outcome, error)) (err error) {
	j.outcome, err = check(ctx, j.goal)
	return err
}

func (j *goalJob) EachProperty(ctx context.Context, check func(context.Context, *model.Property) (engine.Outcome, error)) (err error) {
	j.outcome, err = check(ctx, j.property())
	return err
}

func (j *goalJob) EachSubject(ctx context.Context, check func(context.Context, *model.Property) (engine.Outcome, error)) error {
	return j.EachProperty(ctx, check)
}

func (j *goalJob) Options() engine.Options  { return j.options }
func (*goalJob) Proved() []proof.Step       { return nil }
func (*goalJob) LemmaFailed()               {}
func (*goalJob) StepBack()                  {}
func (*goalJob) ReportLemmas(engine.Lemmas) {}
