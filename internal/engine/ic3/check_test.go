package ic3

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/sat"
)

var unbounded = solving.Options{Bound: solving.Unbounded, NewSolver: sat.New}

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
func expectRight(t *testing.T, seed uint64, goal model.Goal, outcome decision.Outcome, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	space := testmodel.Explore(goal.System)
	if distance := space.Distance(goal.Bad); distance >= 0 {
		if outcome.Verdict != decision.False || goal.Confirm(outcome.Path) != nil || !outcome.Unshortened && outcome.Depth != distance {
			t.Fatalf("seed %d: %+v for a bad state at distance %d", seed, outcome, distance)
		}
		return
	}
	if outcome.Verdict != decision.True {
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

// plain hides the controls of a solver, as an external one lacks them.
type plain struct{ sat.Solver }

func TestWorksWithAnySolverAndLittleMemory(t *testing.T) {
	options := solving.Options{Bound: solving.Unbounded, Memory: 1, NewSolver: func() sat.Solver { return plain{sat.New()} }}
	for seed := range uint64(400) {
		goal, _ := randomGoal(seed)
		outcome, err := Check(t.Context(), goal, options)
		expectRight(t, seed, goal, outcome, err)
	}
}

// scrambler is a counter with random logic mixed in: deep, and hard to generalise.
func scrambler(seed uint64) model.Goal {
	rng := rand.New(rand.NewPCG(seed, 5))
	sys := &model.System{Graph: aig.New()}
	for i := range 9 {
		sys.AddLatch(fmt.Sprint("l", i), model.ResetFalse)
	}
	carry, bad := sys.AddInput("go"), aig.True
	for i := range sys.Latches {
		latch := &sys.Latches[i]
		latch.Next, carry = sys.Graph.Xor(latch.Lit, carry), sys.Graph.And(latch.Lit, carry)
		if rng.IntN(3) == 0 {
			latch.Next = sys.Graph.Xor(latch.Next, testmodel.StateSignal(rng, sys, 2))
		}
		bad = sys.Graph.And(bad, latch.Lit.NotIf(rng.IntN(2) == 0))
	}
	return model.Goal{System: sys, Bad: bad}
}

func TestAgreesWithExplicitSearchOnDeepSystems(t *testing.T) {
	for seed := range uint64(60) {
		goal, options := scrambler(seed), unbounded
		options.Memory = int64(seed % 2)
		outcome, err := Check(t.Context(), goal, options)
		expectRight(t, seed, goal, outcome, err)
	}
}

// shift returns latches through which a single true value moves from first to last.
func shift(length int) (*model.System, []aig.Lit) {
	sys := &model.System{Graph: aig.New()}
	var stages []aig.Lit
	for i, before := 0, aig.False; i < length; i++ {
		stage, _ := sys.AddLatch(fmt.Sprint("s", i), model.ResetFalse)
		sys.Latches[i].Next, before = before, stage
		stages = append(stages, stage)
	}
	sys.Latches[0].Reset = model.ResetTrue
	return sys, stages
}

func TestStepBindsEveryFrameButTheLast(t *testing.T) {
	sys, stages := shift(4)
	sys.Step = []aig.Lit{stages[2].Not()}
	for stage, want := range map[int]decision.Verdict{2: decision.False, 3: decision.True} {
		outcome, err := Check(t.Context(), model.Goal{System: sys, Bad: stages[stage]}, unbounded)
		if err != nil || outcome.Verdict != want {
			t.Errorf("stage %d: %v, %v; want %v", stage, outcome.Verdict, err, want)
		}
	}
}

func TestBoundGivesUnknownWithTheDepthCovered(t *testing.T) {
	sys, stages := shift(20)
	covered := -1
	ctx := decision.WithCoverage(t.Context(), func(depth int) { covered = depth })
	outcome, err := Check(ctx, model.Goal{System: sys, Bad: stages[19]}, solving.Options{Bound: 1, NewSolver: sat.New})
	if err != nil || outcome.Verdict != decision.Unknown || outcome.Reason.Cause != decision.IC3Bound || covered != 1 {
		t.Errorf("%+v, %v, covered %d", outcome, err, covered)
	}
}

func TestInvariantsThatArriveLateAreUsed(t *testing.T) {
	sys, stages := shift(30)
	sys.Latches[0].Reset = model.ResetFalse
	asked := 0
	prover := Prover{Invariants: func() []aig.Lit {
		if asked++; asked < 3 {
			return nil
		}
		return []aig.Lit{stages[28].Not()}
	}}
	outcome, err := prover.Check(t.Context(), model.Goal{System: sys, Bad: stages[29]}, unbounded)
	if err != nil || outcome.Verdict != decision.True || len(outcome.Proof.Steps[0].Formulas.Roots) > 1 {
		t.Errorf("%+v, %v", outcome, err)
	}
}

func TestWrongInvariantsAreCaught(t *testing.T) {
	sys, stages := shift(3)
	sys.Latches[0].Next = stages[2]
	goal := model.Goal{System: sys, Bad: sys.Graph.And(stages[0], stages[1])}
	for fault, excluded := range map[string][][]aig.Lit{
		"does not hold initially": {{stages[0]}, {stages[1]}, {stages[2]}},
		"allows a bad state":      {stages},
		"is not inductive":        {stages[:2], stages[1:]},
	} {
		_, err := certify(t.Context(), goal, nil, excluded, sat.New)
		if !errors.Is(err, decision.ErrSelfCheck) || !strings.Contains(err.Error(), fault) {
			t.Errorf("got %v, want an invariant that %s", err, fault)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	sys, stages := shift(20)
	ctx = decision.WithCoverage(ctx, func(int) { cancel() })
	if _, err := Check(ctx, model.Goal{System: sys, Bad: stages[19]}, unbounded); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
