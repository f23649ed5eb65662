package simplify_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/engine/randomsim"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/internal/testmodel/proofcheck"
	"unroll/internal/transform/simplify"
	"unroll/sat"
)

var options = solving.Options{Bound: solving.Unbounded, NewSolver: sat.New}

// redundantGoal returns a random goal with twins of some latches, which are equal
// plainly, in disguise, only thanks to a constraint, or only nearly.
func redundantGoal(seed uint64) model.Goal {
	rng := rand.New(rand.NewPCG(seed, 1))
	goal := testmodel.Goal(rng, seed%2 == 0)
	sys, g := goal.System, goal.Graph
	for range rng.IntN(3) {
		latch := sys.Latches[rng.IntN(len(sys.Latches))]
		twin, at := sys.AddLatch(latch.Name+"'"+string(rune('a'+len(sys.Latches))), latch.Reset)
		next, noise := latch.Next, testmodel.FrameSignal(rng, sys, 2)
		switch rng.IntN(6) {
		case 0:
			next = g.Xor(g.Xor(next, noise), noise)
		case 1:
			next = g.And(next, noise)
			sys.Step = append(sys.Step, noise)
		case 2:
			next = g.And(next, noise)
			sys.Always = append(sys.Always, g.Iff(twin, latch.Lit))
		case 3:
			next = g.Xor(next, g.AndAll(noise, testmodel.StateSignal(rng, sys, 1), twin))
		case 4:
			sys.Latches[at].Reset = model.ResetFree
			sys.Initial = append(sys.Initial, g.Iff(twin, latch.Lit))
		}
		sys.Latches[at].Next = next
		if reader := &sys.Latches[rng.IntN(at)]; rng.IntN(4) > 0 {
			reader.Next = g.Xor(reader.Next, g.And(g.Xor(twin, latch.Lit), noise))
		}
	}
	if rng.IntN(4) == 0 {
		sys.Always = append(sys.Always, g.Or(testmodel.FrameSignal(rng, sys, 1), testmodel.FrameSignal(rng, sys, 1)))
	}
	if rng.IntN(4) == 0 {
		sys.Initial = append(sys.Initial, testmodel.StateSignal(rng, sys, 2))
	}
	sys.Facts = []aig.Lit{testmodel.StateSignal(rng, sys, 1)}
	if proofcheck.Sound(context.Background(), sys, nil) != nil {
		sys.Facts = nil
	}
	return goal
}

func eachReduction(t *testing.T, check func(seed uint64, goal model.Goal, r *simplify.Reduction)) {
	t.Helper()
	for seed := range uint64(1200) {
		goal := redundantGoal(seed)
		deep, err := simplify.Deep(t.Context(), goal, options)
		if err != nil {
			t.Fatal(err)
		}
		check(seed, goal, simplify.Light(goal))
		check(seed, goal, deep)
	}
}

func TestVerdictsSurviveAndPathsLift(t *testing.T) {
	eachReduction(t, func(seed uint64, goal model.Goal, r *simplify.Reduction) {
		outcome := decision.Outcome{Verdict: decision.True}
		if testmodel.HasPath(r.Goal) {
			if outcome, _ = randomsim.Check(t.Context(), r.Goal, options); outcome.Path == nil {
				t.Fatalf("seed %d: no path to lift", seed)
			}
		}
		lifted, err := r.Lift(t.Context(), outcome, options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !testmodel.HasPath(goal) {
			if lifted.Verdict != decision.True {
				t.Errorf("seed %d: got %v for a goal without a path", seed, lifted.Verdict)
			}
		} else if lifted.Verdict != decision.False || goal.Confirm(lifted.Path) != nil {
			t.Errorf("seed %d: got %v and %v for a goal with a path", seed, lifted.Verdict, lifted.Path)
		}
	})
}

func TestClaimsCheckAndHoldInEveryReachableFrame(t *testing.T) {
	eachReduction(t, func(seed uint64, goal model.Goal, r *simplify.Reduction) {
		lifted, _ := r.Lift(t.Context(), decision.Outcome{Verdict: decision.True, Proof: &proof.Proof{}}, options)
		if err := proofcheck.Sound(t.Context(), goal.System, lifted.Proof.Steps); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		sys := goal.System.Clone()
		var claims []aig.Lit
		for _, step := range lifted.Proof.Steps {
			formulas, err := step.Formulas.Bind(sys)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			claims = append(claims, formulas...)
		}
		if broken := sys.Graph.AndAll(claims...).Not(); testmodel.Explore(sys).Distance(broken) >= 0 {
			t.Errorf("seed %d: a claim fails in a reachable frame", seed)
		}
	})
}

func TestCarriedSignalsAreReachedAtTheSameDepth(t *testing.T) {
	eachReduction(t, func(seed uint64, goal model.Goal, r *simplify.Reduction) {
		from, into := goal.System.Clone(), r.Goal.System.Clone()
		signal := testmodel.FrameSignal(rand.New(rand.NewPCG(seed, 5)), from, 1)
		carried, ok := r.Carrier(from.Graph, into.Graph)(signal)
		if space := testmodel.Explore(from); ok && len(space.States) > 0 {
			if got, want := testmodel.Explore(into).Distance(carried), space.Distance(signal); got != want {
				t.Errorf("seed %d: distance %d, want %d", seed, got, want)
			}
		}
		if !slices.EqualFunc(goal.Processes, r.Goal.Processes, func(a, b model.Process) bool { return a.Name == b.Name }) {
			t.Errorf("seed %d: the processes changed", seed)
		}
	})
}
