package ic3

import (
	"math/rand/v2"
	"testing"

	"unroll/internal/aig"
	"unroll/internal/engine"
	"unroll/internal/model"
	"unroll/internal/testmodel"
	"unroll/sat"
)

var unbounded = engine.Options{Bound: engine.Unbounded, NewSolver: sat.New}

// randomGoal has more constraints than testmodel's, and some that read inputs.
func randomGoal(seed uint64) (model.Goal, *rand.Rand) {
	rng := rand.New(rand.NewPCG(seed, 3))
	goal := testmodel.Goal(rng, false)
	for _, list := range []*[]aig.Lit{&goal.Always, &goal.Step} {
		if rng.IntN(4) == 0 {
			*list = append(*list, testmodel.FrameSignal(rng, goal.System, 2))
		}
	}
	if rng.IntN(4) == 0 {
		goal.Latches[0].Reset = model.ResetFree
		goal.Initial = append(goal.Initial, testmodel.StateSignal(rng, goal.System, 2))
	}
	return goal, rng
}

// expectRight compares an outcome with explicit search.
func expectRight(t *testing.T, seed uint64, goal model.Goal, outcome engine.Outcome, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	space := testmodel.Explore(goal.System)
	if distance := space.Distance(goal.Bad); distance >= 0 {
		if outcome.Verdict != engine.False || goal.Confirm(outcome.Path) != nil || !outcome.Unshortened && outcome.Depth != distance {
			t.Fatalf("seed %d: %+v for a bad state at distance %d", seed, outcome, distance)
		}
		return
	}
	if outcome.Verdict != engine.True {
		t.Fatalf("seed %d: %v, want true", seed, outcome.Verdict)
	}
	sys := goal.System.Clone()
	for _, step := range outcome.Proof.Steps {
		invariants, err := step.Formulas.Bind(sys)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if broken := sys.Graph.AndAll(invariants...).Not(); testmodel.Explore(sys).Distance(broken) >= 0 {
			t.Fatalf("seed %d: a reachable state breaks the invariant", seed)
		}
	}
}

func TestAgreesWithExplicitSearch(t *testing.T) {
	for seed := range uint64(3000) {
		goal, _ := randomGoal(seed)
		outcome, err := Check(t.Context(), goal, unbounded)
		expectRight(t, seed, goal, outcome, err)
	}
}

func TestProverKeepsFramesWhileTheSystemGrows(t *testing.T) {
	for seed := range uint64(400) {
		goal, rng := randomGoal(seed)
		var prover Prover
		for _, name := range []string{"a", "b", "c"} {
			outcome, err := prover.Check(t.Context(), goal, unbounded)
			expectRight(t, seed, goal, outcome, err)
			goal = goal.Clone()
			seen, i := goal.AddLatch(name, model.ResetFalse)
			goal.Latches[i].Next = goal.Graph.Or(seen, goal.Bad)
			if goal.Bad = testmodel.FrameSignal(rng, goal.System, 1); rng.IntN(2) == 0 {
				goal.Bad = goal.Graph.And(seen, goal.Bad)
			}
		}
	}
}
