package tosafety_test

import (
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/testmodel"
	"unroll/internal/transform/tosafety"
)

// smallGoals calls check with goals that stay enumerable once they are extended. Its
// verdict is that of the goal confined, from some frame on, to the eventuality.
func smallGoals(check func(seed uint64, goal model.Goal, eventuality aig.Lit, hasPath bool)) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 2))
		goal := testmodel.Goal(rng, true)
		if len(goal.Latches) > 3 || len(goal.Fairness) > 3 {
			continue
		}
		if seed%5 == 0 {
			goal.Fairness = nil
		}
		eventuality := goal.Graph.Or(testmodel.FrameSignal(rng, goal.System, 1), aig.Const(seed%2 == 0))
		confined := goal.Clone()
		late, at := confined.AddLatch("late", model.ResetFalse)
		confined.Latches[at].Next = confined.Graph.Or(late, confined.AddInput("now"))
		confined.Step = append(confined.Step, confined.Graph.Implies(late, eventuality))
		confined.Fairness = append(confined.Fairness, late)
		check(seed, goal, eventuality, testmodel.HasPath(confined))
	}
}

func TestCountIsExactOnceKReachesTheNumberOfStates(t *testing.T) {
	smallGoals(func(seed uint64, goal model.Goal, eventuality aig.Lit, want bool) {
		safety := tosafety.Count(goal, []aig.Lit{eventuality}, 1<<len(goal.Latches)-1)
		if got := testmodel.HasPath(safety); got != want {
			t.Errorf("seed %d: has a path: %v, want %v", seed, got, want)
		}
	})
}

func TestShadowIsExactOverAllLatchesAndSoundOverSome(t *testing.T) {
	smallGoals(func(seed uint64, goal model.Goal, eventuality aig.Lit, want bool) {
		var watched []aig.Lit
		for _, latch := range goal.Latches {
			watched = append(watched, latch.Lit)
		}
		if got := testmodel.HasPath(tosafety.Shadow(goal, []aig.Lit{eventuality}, watched)); got != want {
			t.Errorf("seed %d: has a path: %v, want %v", seed, got, want)
		}
		if want && !testmodel.HasPath(tosafety.Shadow(goal, []aig.Lit{eventuality}, watched[1:])) {
			t.Errorf("seed %d: watching fewer latches lost the path", seed)
		}
	})
}
