package model_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/testmodel"
)

func TestConfirmChecksEveryCondition(t *testing.T) {
	// The latch starts false and copies the input.
	sys := &model.System{Graph: aig.New()}
	latch, _ := sys.AddLatch("l", model.ResetFalse)
	input := sys.AddInput("i")
	sys.Latches[0].Next = input
	only := func(l aig.Lit) []aig.Lit { return []aig.Lit{l} }
	for _, c := range []struct {
		inputs    string
		loop      int
		change    func(*model.Goal)
		complaint string
	}{
		{"10", trace.NoLoop, func(*model.Goal) {}, ""},
		{"100", trace.NoLoop, func(*model.Goal) {}, "not bad"},
		{"", trace.NoLoop, func(*model.Goal) {}, "shape"},
		{"10", trace.NoLoop, func(g *model.Goal) { g.Liveness = true }, "shape"},
		{"10", trace.NoLoop, func(g *model.Goal) { g.Latches[0].Reset = model.ResetTrue }, "not initial"},
		{"10", trace.NoLoop, func(g *model.Goal) { g.Initial = only(latch) }, "not initial"},
		{"10", trace.NoLoop, func(g *model.Goal) { g.Always = only(latch.Not()) }, "frame 1"},
		{"10", trace.NoLoop, func(g *model.Goal) { g.Step = only(latch) }, "frame 0"},
		{"10", trace.NoLoop, func(g *model.Goal) { g.Step, g.Fairness = only(input), only(aig.False) }, ""},
		{"10", 0, func(g *model.Goal) { g.Fairness = []aig.Lit{latch, latch.Not()} }, ""},
		{"10", 0, func(g *model.Goal) { g.Step = only(input) }, "frame 1"},
		{"10", 1, func(*model.Goal) {}, "does not close"},
		{"10", 2, func(*model.Goal) {}, "shape"},
		{"11", 1, func(g *model.Goal) { g.Fairness = only(latch.Not()) }, "not fair"},
	} {
		goal, path := model.Goal{System: sys.Clone(), Bad: latch, Liveness: c.loop >= 0}, &model.Path{Start: []bool{false}, Loop: c.loop}
		c.change(&goal)
		for _, digit := range c.inputs {
			path.Inputs = append(path.Inputs, []bool{digit == '1'})
		}
		if err := goal.Confirm(path); (err == nil) != (c.complaint == "") || err != nil && !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("inputs %s, loop %d: got %v, want %q", c.inputs, c.loop, err, c.complaint)
		}
	}
}

// observe lists all that a goal says of each reachable frame.
func observe(g model.Goal) (seen []int) {
	for _, state := range testmodel.Explore(g.System).States {
		for _, frame := range state.Frames {
			seen = append(seen, state.Depth, frame.Next)
			for _, signal := range append([]aig.Lit{g.Bad}, g.Fairness...) {
				seen = append(seen, int(frame.Values.Word(signal)&1))
			}
		}
	}
	return seen
}

func TestCopiesHaveTheSamePaths(t *testing.T) {
	for seed := range uint64(200) {
		g := testmodel.Goal(rand.New(rand.NewPCG(seed, 0)), seed%2 == 0)
		for name, copied := range map[string]model.Goal{"Clone": g.Clone(), "Compact": g.Compact()} {
			if copied.Liveness != g.Liveness || !slices.Equal(observe(copied), observe(g)) {
				t.Fatalf("seed %d: %s changes the goal", seed, name)
			}
		}
	}
}

func TestLatchesWithoutInfluenceNeverChangeASignal(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		sys := testmodel.System(rng)
		signal := testmodel.StateSignal(rng, sys, 0)
		influence, now, other := sys.Influence(signal), sys.Graph.NewValues(), sys.Graph.NewValues()
		for _, latch := range sys.Latches {
			word := rng.Uint64()
			now.SetWord(latch.Lit, word)
			if other.SetWord(latch.Lit, word); !slices.Contains(influence, latch) {
				other.SetWord(latch.Lit, rng.Uint64())
			}
		}
		for step := range len(sys.Latches) {
			for _, input := range sys.InputLits() {
				now.SetWord(input, rng.Uint64())
				other.SetWord(input, now.Word(input))
			}
			for _, values := range []aig.Values{now, other} {
				sys.Graph.Simulate(values)
				before := slices.Clone(values)
				for _, latch := range sys.Latches {
					values.SetWord(latch.Lit, before.Word(latch.Next))
				}
			}
			if now.Word(signal) != other.Word(signal) {
				t.Fatalf("seed %d: the signal differs after step %d", seed, step)
			}
		}
	}
}
