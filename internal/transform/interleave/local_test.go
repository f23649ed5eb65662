package interleave

import (
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/sat"
)

// pair is two processes over the latches a and b. The first moves where turn is false.
type pair struct {
	*model.System
	turn, a, b aig.Lit
}

func newPair(steps func(g *aig.Graph, a, b aig.Lit) (first, second [2]aig.Lit)) pair {
	p := pair{System: &model.System{Graph: aig.New()}}
	p.turn = p.AddInput("turn")
	p.a, _ = p.AddLatch("a", model.ResetFalse)
	p.b, _ = p.AddLatch("b", model.ResetFalse)
	first, second := steps(p.Graph, p.a, p.b)
	for i := range p.Latches {
		p.Latches[i].Next = p.Graph.Ite(p.turn, second[i], first[i])
	}
	return p
}

func (p pair) local(t *testing.T) *Local {
	t.Helper()
	cone, _ := NewCones(p.System).Of([]aig.Node{p.a.Node(), p.b.Node()})
	system, err := Split(t.Context(), p.System, cone)
	if system == nil {
		t.Fatal("no processes:", err)
	}
	return system.NewLocal(sat.New())
}

func TestWhatIsAClash(t *testing.T) {
	const set = aig.True
	for name, c := range map[string]struct {
		clashes int
		steps   func(g *aig.Graph, a, b aig.Lit) (first, second [2]aig.Lit)
	}{
		"the second waits for the first": {0, func(g *aig.Graph, a, b aig.Lit) (_, _ [2]aig.Lit) {
			return [2]aig.Lit{set, b}, [2]aig.Lit{a, g.Or(a, b)}
		}},
		"the first does the second's work": {1, func(_ *aig.Graph, a, _ aig.Lit) (_, _ [2]aig.Lit) { return [2]aig.Lit{set, set}, [2]aig.Lit{a, set} }},
		"the second does the first's work": {1, func(_ *aig.Graph, a, _ aig.Lit) (_, _ [2]aig.Lit) { return [2]aig.Lit{a, set}, [2]aig.Lit{set, set} }},
	} {
		clashes, peace, err := newPair(c.steps).local(t).Clashes(t.Context())
		if err != nil || len(clashes) != c.clashes || peace.Holds(State{aig.False, aig.False}) != (c.clashes == 0) {
			t.Errorf("%s: %d clashes, %v", name, len(clashes), err)
		}
	}
}

func blinkAndSet(_ *aig.Graph, a, b aig.Lit) (first, second [2]aig.Lit) {
	return [2]aig.Lit{a.Not(), b}, [2]aig.Lit{a, aig.True}
}

func TestWhatFairnessPromises(t *testing.T) {
	for want, constrain := range map[Service]func(p pair){
		Starves:       func(p pair) { p.Fairness = []aig.Lit{p.turn} },
		SomeoneMoves:  func(p pair) { p.Step = []aig.Lit{p.Graph.Implies(p.turn, p.b.Not())} },
		EveryoneMoves: func(p pair) { p.Fairness = []aig.Lit{p.turn.Not(), p.Graph.Or(p.turn, p.b)} },
	} {
		p := newPair(blinkAndSet)
		constrain(p)
		if got, err := p.local(t).Service(t.Context()); got != want || err != nil {
			t.Errorf("service %d, want %d: %v", got, want, err)
		}
	}
}

func TestAFactThatRestsOnADroppedConstraintIsNotKept(t *testing.T) {
	p := newPair(blinkAndSet)
	coin := p.AddInput("coin")
	p.Step = []aig.Lit{p.Graph.Implies(p.turn, coin), p.Graph.Implies(p.turn, coin.Not())}
	p.Facts = []aig.Lit{p.b.Not()}
	if kept, err := p.local(t).KeepsInvariant(t.Context()); kept || err != nil {
		t.Errorf("kept: %v, %v", kept, err)
	}
}
