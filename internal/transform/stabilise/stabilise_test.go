package stabilise

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/sat"
)

func find(t *testing.T, goal model.Goal) *Result {
	t.Helper()
	found, err := Find(t.Context(), goal, nil, solving.Options{NewSolver: sat.New})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestClaimsHoldOnEveryFairPath(t *testing.T) {
	proofs := 0
	for seed := range uint64(1200) {
		goal := testmodel.Goal(rand.New(rand.NewPCG(seed, 5)), true)
		found := find(t, goal)
		if found.Proved {
			proofs++
			if testmodel.HasPath(goal) {
				t.Fatalf("seed %d: proved, but there is a fair path", seed)
			}
			continue
		}
		// No fair path may break the eventualities infinitely often.
		broken := found.Goal
		broken.Fairness = append(slices.Clone(broken.Fairness), broken.Graph.AndAll(found.Eventually...).Not())
		if testmodel.HasPath(broken) {
			t.Fatalf("seed %d: an eventuality is wrong", seed)
		}
	}
	if proofs < 200 {
		t.Errorf("only %d proofs", proofs)
	}
}

// The counter is too wide for any search, and settles from its top bit down.
func TestCounterMustReachItsEnd(t *testing.T) {
	sys := &model.System{Graph: aig.New()}
	tick := sys.AddInput("tick")
	carry, full := tick, aig.True
	for i := range 200 {
		bit, latch := sys.AddLatch(fmt.Sprint("n#", i), model.ResetFalse)
		sys.Latches[latch].Next, carry = sys.Graph.Xor(bit, carry), sys.Graph.And(bit, carry)
		full = sys.Graph.And(full, bit)
	}
	sys.Step = []aig.Lit{full.Not()}
	goal := model.Goal{System: sys, Liveness: true}
	if find(t, goal).Proved {
		t.Error("proved, although the counter may wait for ever")
	}
	sys.Fairness = []aig.Lit{tick}
	if !find(t, goal).Proved {
		t.Error("not proved under fairness")
	}
}
