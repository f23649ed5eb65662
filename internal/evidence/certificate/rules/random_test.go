package rules

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/testmodel"
)

// randomStep makes a step up, with no regard for truth.
func randomStep(rng *rand.Rand, goal model.Goal) *proof.Step {
	choices := []proof.Rule{proof.Induction, proof.Induction, proof.Exhaustion}
	if goal.Liveness {
		choices = []proof.Rule{proof.Induction, proof.Rising, proof.Rising, proof.Settled, proof.Settled, proof.NoFairLoop}
		if rng.IntN(8) == 0 && len(goal.Latches) < 4 && len(goal.Fairness) < 3 {
			choices = []proof.Rule{proof.Count, proof.Shadow}
		}
	}
	step := &proof.Step{Rule: choices[rng.IntN(len(choices))], K: rng.IntN(4)}
	var formulas []aig.Lit
	for range 1 + rng.IntN(5)/4 {
		candidates := []aig.Lit{
			testmodel.StateSignal(rng, goal.System, 0), testmodel.StateSignal(rng, goal.System, 1),
			testmodel.FrameSignal(rng, goal.System, 1), goal.Bad.Not(), goal.Graph.AndAll(goal.Always...), goal.Graph.AndAll(goal.Step...),
		}
		formulas = append(formulas, candidates[rng.IntN(len(candidates))])
	}
	step.Formulas = proof.Capture(goal.System, formulas)
	for _, latch := range goal.Latches[:len(goal.Latches)*rng.IntN(2)] {
		if rng.IntN(3) > 0 {
			step.Distinct = append(step.Distinct, latch.Name)
		}
	}
	return step
}

func isRefusal(t *testing.T, err error) bool {
	t.Helper()
	var refusal *RefusalError
	if err != nil && !errors.As(err, &refusal) {
		t.Fatal(err)
	}
	return err != nil
}

// falseBelief returns what the derivation holds true and enumeration does not.
func falseBelief(d *derivation) string {
	space := testmodel.Explore(d.goal.System)
	for _, invariant := range d.invariants {
		if space.Distance(invariant.Not()) >= 0 {
			return "an invariant"
		}
	}
	if !d.goal.Liveness || len(d.eventualities) == 0 {
		return ""
	}
	often := d.goal.Clone()
	often.Fairness = append(often.Fairness, often.Graph.AndAll(d.eventualities...).Not())
	if testmodel.HasPath(often) {
		return "an eventuality"
	}
	return ""
}

func TestMadeUpStepsEstablishNothingFalse(t *testing.T) {
	accepted := map[string]int{}
	for seed := range uint64(1200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		goal := testmodel.Goal(rng, seed%2 == 0)
		if seed%3 == 0 {
			goal.Always = append(goal.Always, goal.Graph.Or(testmodel.FrameSignal(rng, goal.System, 1), testmodel.StateSignal(rng, goal.System, 0)))
		}
		d := &derivation{model: &model.Model{System: goal.System}, goal: goal.Clone()}
		for range 12 {
			if step := randomStep(rng, d.goal); !isRefusal(t, d.apply(t.Context(), step)) {
				accepted[fmt.Sprint(step.Rule, len(step.Distinct) > 0)]++
			}
		}
		if belief := falseBelief(d); belief != "" {
			t.Fatalf("seed %d: %s is false", seed, belief)
		}
		if !isRefusal(t, d.conclude(t.Context())) {
			if accepted[fmt.Sprint("liveness ", goal.Liveness)]++; testmodel.HasPath(goal) {
				t.Fatalf("seed %d: a goal that has a path is proved", seed)
			}
		}
	}
	if len(accepted) != 2*7+2 {
		t.Errorf("some rule is never accepted: %v", accepted)
	}
}
