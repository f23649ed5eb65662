package simplify_test

import (
	"fmt"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/testmodel/proofcheck"
	"unroll/internal/transform/simplify"
)

// addCounter adds a counter that goes up where enable holds, with its sum built by xor.
func addCounter(sys *model.System, name string, width int, enable aig.Lit, xor func(a, b aig.Lit) aig.Lit) (bits []aig.Lit) {
	for i := range width {
		bit, at := sys.AddLatch(fmt.Sprint(name, "#", i), model.ResetFalse)
		sys.Latches[at].Next = xor(bit, enable)
		bits, enable = append(bits, bit), sys.Graph.And(enable, bit)
	}
	return bits
}

// miter asks whether two counters differ.
func miter(disguised bool) model.Goal {
	sys := &model.System{Graph: aig.New()}
	g, enable := sys.Graph, sys.AddInput("enable")
	xor := g.Xor
	if disguised {
		xor = func(a, b aig.Lit) aig.Lit { return g.And(g.Or(a, b), g.And(a, b).Not()) }
	}
	a, b := addCounter(sys, "a", 20, enable, g.Xor), addCounter(sys, "b", 20, enable, xor)
	goal := model.Goal{System: sys}
	for i := range a {
		goal.Bad = g.Or(goal.Bad, g.Xor(a[i], b[i]))
	}
	return goal
}

func TestEqualCountersAreMerged(t *testing.T) {
	if r := simplify.Light(miter(false)); r.Goal.Bad != aig.False || len(r.Goal.Latches) > 0 {
		t.Errorf("Light left %d latches of two counters that are built alike", len(r.Goal.Latches))
	}
	if r := simplify.Light(miter(true)); r.Goal.Bad == aig.False {
		t.Error("the disguise does not test Deep")
	}
	if r, err := simplify.Deep(t.Context(), miter(true), options); err != nil || r.Goal.Bad != aig.False {
		t.Errorf("Deep did not merge two counters that are built differently: %v", err)
	}
}

func TestConstantsSpreadAlongAChain(t *testing.T) {
	sys := &model.System{Graph: aig.New()}
	noise, last := sys.AddInput("noise"), aig.False
	for i := range 5000 {
		latch, at := sys.AddLatch(fmt.Sprint("l", i), model.ResetFalse)
		sys.Latches[at].Next, last = sys.Graph.And(sys.Graph.Or(last, latch), noise), latch
	}
	if r := simplify.Light(model.Goal{System: sys, Bad: last}); r.Goal.Bad != aig.False {
		t.Errorf("%d latches are left", len(r.Goal.Latches))
	}
}

func TestLassoWaitsForWhatWasDropped(t *testing.T) {
	for _, c := range []struct {
		name          string
		width, frames int
		enable        func(*model.System) aig.Lit
	}{
		{"short counter", 5, 32, func(*model.System) aig.Lit { return aig.True }},
		{"long counter", 40, 1, func(*model.System) aig.Lit { return aig.True }},
		{"long counter that an input can hold", 40, 1, func(sys *model.System) aig.Lit { return sys.AddInput("hold").Not() }},
	} {
		sys := &model.System{Graph: aig.New()}
		addCounter(sys, "x", c.width, c.enable(sys), sys.Graph.Xor)
		r := simplify.Light(model.Goal{System: sys, Liveness: true})
		got, err := r.Lift(t.Context(), decision.Outcome{Verdict: decision.False, Depth: 1, Path: &model.Path{Inputs: [][]bool{{}}}}, options)
		if err != nil || got.Depth != c.frames || got.Path.Open != (c.name == "long counter") {
			t.Errorf("%s: got %v at depth %d, %v; want %d frames", c.name, got.Verdict, got.Depth, err, c.frames)
		}
	}
}

func TestContradictionOutsideTheConeLeavesNoPath(t *testing.T) {
	sys := &model.System{Graph: aig.New()}
	a, _ := sys.AddLatch("a", model.ResetFree)
	b, _ := sys.AddLatch("b", model.ResetFree)
	c, _ := sys.AddLatch("c", model.ResetFree)
	sys.Initial = []aig.Lit{sys.Graph.Xor(a, b), sys.Graph.Xor(b, c), sys.Graph.Xor(a, c)}
	r := simplify.Light(model.Goal{System: sys, Bad: aig.True})
	got, err := r.Lift(t.Context(), decision.Outcome{Verdict: decision.False, Path: &model.Path{Inputs: [][]bool{{}}, Loop: trace.NoLoop}}, options)
	if err != nil || got.Verdict != decision.True || len(r.Goal.Latches) > 0 {
		t.Errorf("got %v, %v with %d latches", got.Verdict, err, len(r.Goal.Latches))
	}
	if err := proofcheck.Proves(t.Context(), model.Goal{System: sys, Bad: aig.True}, got.Proof); err != nil {
		t.Error(err)
	}
}
