package liveness

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/internal/testmodel/proofcheck"
	"unroll/internal/transform/simplify"
	"unroll/internal/transform/stabilise"
	"unroll/sat"
)

var options = solving.Options{Bound: solving.Unbounded, Memory: 1 << 30, NewSolver: sat.New}

func expectTruth(t *testing.T, name string, goal model.Goal, outcome decision.Outcome, err error) {
	t.Helper()
	switch {
	case err != nil:
	case outcome.Verdict == decision.Unknown || (outcome.Verdict == decision.False) != testmodel.HasPath(goal):
		err = fmt.Errorf("the verdict is %v", outcome.Verdict)
	case outcome.Verdict == decision.False:
		err = goal.Confirm(outcome.Path)
	default:
		err = proofcheck.Proves(t.Context(), goal, outcome.Proof)
	}
	if err != nil {
		t.Errorf("%s: %v", name, err)
	}
}

func TestEachMethodAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(500) {
		goal := testmodel.Goal(rand.New(rand.NewPCG(seed, 7)), true)
		known := &stabilise.Result{Goal: goal}
		if seed%2 == 0 {
			if found, err := stabilise.Find(t.Context(), goal, nil, options); err != nil {
				t.Fatal(err)
			} else if !found.Proved {
				known = found
			}
		}
		for name, decide := range map[string]method{"counting": byCounting, "shadowing": byShadowing} {
			outcome, err := decide(t.Context(), known, options)
			expectTruth(t, fmt.Sprint(name, " with seed ", seed), goal, outcome, err)
		}
	}
}

func TestAnswersForASimplifiedGoalHoldOfTheOriginal(t *testing.T) {
	for seed := range uint64(500) {
		goal := testmodel.Goal(rand.New(rand.NewPCG(seed, 8)), true)
		reduction, err := simplify.Deep(t.Context(), goal, options)
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := Check(t.Context(), reduction.Goal, options)
		if err == nil {
			outcome, err = reduction.Lift(t.Context(), outcome, options)
		}
		expectTruth(t, fmt.Sprint("seed ", seed), goal, outcome, err)
	}
}

func TestLeapingFindsEveryShortLassoWithinTheBound(t *testing.T) {
	bounded := options
	bounded.Bound = 32
	for seed := range uint64(200) {
		goal := testmodel.Goal(rand.New(rand.NewPCG(seed, 10)), true)
		outcome, err := byLeaping(t.Context(), &stabilise.Result{Goal: goal}, bounded)
		if err != nil || (outcome.Verdict == decision.False) != testmodel.HasPath(goal) || outcome.Depth > bounded.Bound {
			t.Errorf("seed %d: %v at depth %d, %v", seed, outcome.Verdict, outcome.Depth, err)
		}
	}
}

// wrappingCounter has one lasso, of 16 steps.
func wrappingCounter() model.Goal {
	sys, carry := &model.System{Graph: aig.New()}, aig.True
	for i := range 4 {
		bit, at := sys.AddLatch(fmt.Sprint("x#", i), model.ResetFalse)
		sys.Latches[at].Next, carry = sys.Graph.Xor(bit, carry), sys.Graph.And(bit, carry)
	}
	sys.Fairness = []aig.Lit{carry}
	return model.Goal{System: sys, Liveness: true}
}

func TestCoverageStopsShortOfTheLasso(t *testing.T) {
	for _, decide := range []method{byCounting, byShadowing} {
		covered := 0
		ctx := decision.WithCoverage(t.Context(), func(depth int) { covered = max(covered, depth) })
		outcome, err := decide(ctx, &stabilise.Result{Goal: wrappingCounter()}, options)
		if err != nil || outcome.Depth != 16 || covered >= 16 {
			t.Errorf("got a lasso of %d steps after covering %d: %v", outcome.Depth, covered, err)
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, wrappingCounter(), options); err == nil {
		t.Error("no error")
	}
}
