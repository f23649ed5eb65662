package ic3

import (
	"context"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/engine"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
)

// oneGoal is a job with a single goal.
type oneGoal struct {
	engine.Job
	goal    model.Goal
	proved  []proof.Step
	outcome decision.Outcome
}

func (j *oneGoal) Options() solving.Options { return unbounded }
func (j *oneGoal) Proved() []proof.Step     { return j.proved }

func (j *oneGoal) EachGoal(ctx context.Context, check func(context.Context, model.Goal) (decision.Outcome, error)) (err error) {
	j.outcome, err = check(ctx, j.goal)
	return err
}

func TestEngineWithProvedInvariantsAgreesWithExplicitSearch(t *testing.T) {
	for seed := range uint64(600) {
		goal, rng := randomGoal(seed)
		job := &oneGoal{goal: goal}
		for range 4 {
			if never := testmodel.FrameSignal(rng, goal.System, 2); !testmodel.HasPath(model.Goal{System: goal.System, Bad: never}) {
				job.proved = append(job.proved, proof.Step{Rule: proof.Induction, Formulas: proof.Capture(goal.System, []aig.Lit{never.Not()})})
			}
		}
		err := Engine{}.Run(t.Context(), job)
		expectRight(t, seed, goal, job.outcome, err)
	}
}

func TestEngineLeavesLivenessAlone(t *testing.T) {
	goal, _ := randomGoal(1)
	goal.Liveness = true
	job := &oneGoal{goal: goal}
	if err := (Engine{}).Run(t.Context(), job); err != nil || job.outcome != (decision.Outcome{}) {
		t.Errorf("%+v, %v", job.outcome, err)
	}
}
