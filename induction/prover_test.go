package induction

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/sat"
)

var unbounded = solving.Options{Bound: solving.Unbounded, NewSolver: sat.New}

func plainInduction(t *testing.T, g model.Goal) decision.Outcome {
	t.Helper()
	outcome, err := newProver(g, &knowledge{}, unbounded).run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func checkAgainstExplicitSearch(t *testing.T, seed uint64, g model.Goal, outcome decision.Outcome) {
	t.Helper()
	want := decision.True
	if testmodel.HasPath(g) {
		want = decision.False
	}
	if outcome.Verdict != want {
		t.Fatalf("seed %d: %s by %s, want %s", seed, outcome.Verdict, outcome.Method, want)
	}
	if want == decision.False {
		if err := g.Confirm(outcome.Path); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestSafetyAgreesWithExplicitSearch(t *testing.T) {
	for seed := range uint64(4000) {
		g := testmodel.Goal(rand.New(rand.NewPCG(seed, 3)), false)
		checkAgainstExplicitSearch(t, seed, g, plainInduction(t, g))
	}
}

func TestLivenessAgreesWithExplicitSearch(t *testing.T) {
	for seed := range uint64(1000) {
		g := testmodel.Goal(rand.New(rand.NewPCG(seed, 4)), true)
		if len(g.Latches) > 4 {
			continue
		}
		outcome, err := check(t.Context(), g.Clone(), &knowledge{}, unbounded)
		if err != nil {
			t.Fatal(err)
		}
		checkAgainstExplicitSearch(t, seed, g, outcome)
	}
}

// Two equal values rotate through two rings of three, and the property compares one pair.
func TestRotationNeedsKOfThree(t *testing.T) {
	sys := &model.System{Graph: aig.New()}
	for i := range 6 {
		sys.AddLatch(fmt.Sprint("cell", i), model.ResetFalse)
	}
	noise := sys.AddInput("noise")
	for i := range 6 {
		sys.Latches[i].Next = sys.Graph.Xor(sys.Latches[(i+2)%6].Lit, noise.NotIf(i < 2))
	}
	outcome := plainInduction(t, model.Goal{System: sys, Bad: sys.Graph.Xor(sys.Latches[0].Lit, sys.Latches[1].Lit)})
	if outcome.Verdict != decision.True || outcome.Depth != 3 {
		t.Errorf("got %s by %s, want true by 3-induction", outcome.Verdict, outcome.Method)
	}
}

// An unreachable state that may wait for ever before it goes bad defeats every k.
func TestUnreachableLoopNeedsSimplePaths(t *testing.T) {
	sys := &model.System{Graph: aig.New()}
	g := sys.Graph
	lost, _ := sys.AddLatch("lost", model.ResetFalse)
	bad, badLatch := sys.AddLatch("bad", model.ResetFalse)
	// The counter runs only while not lost, so the reachable paths are long and the others short.
	carry := lost.Not()
	for i := range 5 {
		bit, latch := sys.AddLatch(fmt.Sprint("n", i), model.ResetFalse)
		sys.Latches[latch].Next, carry = g.Xor(bit, carry), g.And(bit, carry)
	}
	sys.Latches[badLatch].Next = g.And(lost, g.Or(sys.AddInput("go"), sys.Latches[6].Lit))
	outcome := plainInduction(t, model.Goal{System: sys, Bad: bad})
	if outcome.Verdict != decision.True || outcome.Method != "2-induction on simple paths" {
		t.Errorf("got %s by %s, want true by 2-induction on simple paths", outcome.Verdict, outcome.Method)
	}
}

// Only one state is reachable, while the unreachable ones count up to the bad one.
func TestShortReachablePathsNeedTheCompletenessCheck(t *testing.T) {
	sys := &model.System{Graph: aig.New()}
	carry, _ := sys.AddLatch("counting", model.ResetFalse)
	for i := range 10 {
		bit, latch := sys.AddLatch(fmt.Sprint("n", i), model.ResetFalse)
		sys.Latches[latch].Next, carry = sys.Graph.Xor(bit, carry), sys.Graph.And(bit, carry)
	}
	outcome := plainInduction(t, model.Goal{System: sys, Bad: carry})
	if outcome.Verdict != decision.True || outcome.Depth != 1 {
		t.Errorf("got %s by %s, want true at depth 1", outcome.Verdict, outcome.Method)
	}
}
