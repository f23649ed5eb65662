package bddcheck

import (
	"context"
	"flag"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/temporal"
	"unroll/internal/front/aiger"
	"unroll/internal/testmodel"
	"unroll/internal/transform/goal"
)

var seeds = flag.Uint64("seeds", 400, "how many random models to try")

func randomModel(seed uint64) *model.Model {
	rng := rand.New(rand.NewPCG(seed, 0))
	sys := testmodel.System(rng)
	m := &model.Model{System: sys}
	choice := model.Variable{}
	for _, input := range sys.Inputs {
		choice.Bits = append(choice.Bits, input.Lit)
	}
	m.InputVariables = []model.Variable{choice}
	signals := func(signal func(*rand.Rand, *model.System, int) aig.Lit, count int) (lits []aig.Lit) {
		for range count {
			lits = append(lits, signal(rng, sys, rng.IntN(3)))
		}
		return lits
	}
	add := func(kind model.Kind, f *temporal.Formula, atoms []aig.Lit) *model.Property {
		m.Properties = append(m.Properties, &model.Property{Index: len(m.Properties), Kind: kind, Formula: f, Atoms: atoms})
		return m.Properties[len(m.Properties)-1]
	}
	rarely := func() []aig.Lit { return []aig.Lit{sys.Graph.OrAll(signals(testmodel.FrameSignal, 2)...)} }
	if rng.IntN(6) == 0 {
		sys.Always = append(sys.Always, rarely()...)
	}
	if rng.IntN(6) == 0 {
		pair := signals(testmodel.StateSignal, 2)
		m.Compassion = []model.Compassion{{Trigger: pair[0], Response: pair[1]}}
	}
	for _, latch := range sys.Latches {
		m.StateVariables = append(m.StateVariables, model.Variable{Bits: []aig.Lit{latch.Lit}})
	}
	if seed%4 == 0 {
		defer changeOneAtATime(sys, int(seed/4%2))
	}
	var trap []aig.Lit
	if rng.IntN(3) == 0 {
		// A latch that may fall for good, which the justice property needs.
		latch := &sys.Latches[0]
		latch.Next, trap = sys.Graph.And(latch.Lit, rarely()[0]), []aig.Lit{latch.Lit}
	}
	for range seed % 3 {
		if len(sys.Latches) < 6 {
			addFreeLatch(rng, sys)
		}
	}
	first, second := temporal.NewAtom(0), temporal.NewAtom(1)
	add(model.Bad, first, rarely())
	add(model.Invar, first, rarely()).OnSteps = true
	for range 6 {
		add(model.CTL, randomFormula(rng, ctlOperators, 1+rng.IntN(3)), signals(testmodel.StateSignal, atomCount))
	}
	add(model.LTL, randomFormula(rng, ltlOperators, 2), signals(testmodel.StateSignal, atomCount))
	add(model.LTL, randomFormula(rng, ltlOperators, 1), signals(testmodel.FrameSignal, atomCount))
	often := func(f *temporal.Formula) *temporal.Formula {
		return temporal.New(temporal.Globally, temporal.New(temporal.Finally, f))
	}
	add(model.Justice, temporal.New(temporal.Not, temporal.New(temporal.And, often(first), often(second))),
		append(trap, signals(testmodel.FrameSignal, 2-len(trap))...))
	add(model.Compute, temporal.New(temporal.MinDistance, first, second), signals(testmodel.StateSignal, 2))
	add(model.Compute, temporal.New(temporal.MaxDistance, first, second), signals(testmodel.StateSignal, 2))
	return m
}

// addFreeLatch adds a latch that delays an input. It steers another latch, or lifts a constraint.
func addFreeLatch(rng *rand.Rand, sys *model.System) {
	g, condition := sys.Graph, testmodel.FrameSignal(rng, sys, 1)
	free, at := sys.AddLatch("free", model.Reset(rng.IntN(2)))
	sys.Latches[at].Next = sys.AddInput("next free").NotIf(rng.IntN(2) == 0)
	switch next := sys.Latches[at].Next; rng.IntN(4) {
	case 0:
		sys.Latches[0].Next = g.Xor(sys.Latches[0].Next, free)
	case 1:
		sys.Step = append(sys.Step, g.Or(next, condition))
	case 2:
		sys.Step = append(sys.Step, g.Iff(free, next), g.Or(free, condition))
	default:
		sys.Always = append(sys.Always, g.Or(free.NotIf(rng.IntN(2) == 0), condition))
	}
}

// changeOneAtATime forbids two changes in a step, among all latches but the last few.
func changeOneAtATime(sys *model.System, exempt int) {
	g, some := sys.Graph, aig.False
	for _, latch := range sys.Latches[:len(sys.Latches)-exempt] {
		changes := g.Xor(latch.Lit, latch.Next)
		sys.Step, some = append(sys.Step, g.And(some, changes).Not()), g.Or(some, changes)
	}
}

func poolFor(t testing.TB, m *model.Model, memory int64) *pool {
	machines, err := newPool(t.Context(), m, memory)
	if err != nil {
		t.Fatal(err)
	}
	return machines
}

// checkAll decides the properties concurrently, as a portfolio does.
func checkAll(t testing.TB, m *model.Model, memory int64) []decision.Outcome {
	outcomes, machines := make([]decision.Outcome, len(m.Properties)), poolFor(t, m, memory)
	var group sync.WaitGroup
	for i, p := range m.Properties {
		group.Go(func() {
			var err error
			if outcomes[i], err = machines.check(context.Background(), p); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	return outcomes
}

func override[T any](t *testing.T, threshold *T, to T) {
	usual := *threshold
	t.Cleanup(func() { *threshold = usual })
	*threshold = to
}

func TestAgreesWithExplicitSearchInPieces(t *testing.T) {
	override(t, &cutSize, 2)
	override(t, &clusterSize, 3)
	override(t, &eliminationSize, 6)
	override(t, &inlineSize, 1)
	override(t, &shortestSteps, 0)
	override(t, &mostMoved, 0.99)
	override(t, &fewestSolitary, 2)
	TestAgreesWithExplicitSearch(t)
}

func TestAgreesWithExplicitSearch(t *testing.T) {
	for seed := range *seeds {
		m := randomModel(seed)
		space := testmodel.Explore(m.System)
		for i, got := range checkAll(t, m, 0) {
			p := m.Properties[i]
			holds, value := expected(m, p, oracle{space, p.Atoms, space.FairStates(nil)})
			if got.Verdict == decision.Unknown || holds != (got.Verdict == decision.True) || got.Value != value {
				t.Fatalf("seed %d, %s %d: got %v %q, want %v %q", seed, p.Kind, i, got.Verdict, got.Value, holds, value)
			}
			if fault := judge(m, p, got.Path); !holds && fault != "" {
				t.Fatalf("seed %d, %s %d: %s", seed, p.Kind, i, fault)
			}
		}
	}
}

func expected(m *model.Model, p *model.Property, o oracle) (holds bool, value string) {
	switch p.Kind {
	case model.CTL:
		return o.holds(p.Formula), ""
	case model.Compute:
		return true, o.distance(p.Formula)
	case model.Bad, model.Invar:
		g, _ := goal.Safety(m, p)
		return !testmodel.HasPath(g), ""
	default:
		g, _ := goal.Liveness(m, p)
		return !testmodel.HasPath(g), ""
	}
}

// judge says what is wrong with a counterexample, if anything.
func judge(m *model.Model, p *model.Property, path *model.Path) string {
	if path == nil {
		return "there is no path"
	}
	path = m.Project(path)
	legal := model.Goal{System: m.System, Liveness: path.Loop >= 0, Bad: aig.True}
	if err := legal.Confirm(path); err != nil {
		return err.Error()
	}
	formula, linear := goal.Reading(p)
	if goal.IsInvariant(p) {
		formula, linear = temporal.New(temporal.Globally, p.Formula), true
	}
	atoms := make([][]bool, len(p.Atoms))
	for step, frame := range m.Frames(path) {
		for i, atom := range p.Atoms {
			if !p.OnSteps || step < len(path.Inputs)-1 {
				atoms[i] = append(atoms[i], frame.Bool(atom))
			}
		}
	}
	if linear && temporal.NewPath(atoms, len(path.Inputs), path.Loop).At(formula, 0) != temporal.Fails {
		return "the path does not break the property"
	}
	return ""
}

// Either latch can be held high from the start, but not both.
func TestAutarkiesAreHarmlessTogether(t *testing.T) {
	m, err := aiger.Load("m", []byte("aag 7 2 3 0 2 0 1 1\n2\n4\n6 2\n8 4\n10 0 1\n15\n1\n1\n12 6 8\n14 12 10\n"))
	if err != nil {
		t.Fatal(err)
	}
	if got := checkAll(t, m, 0)[0]; got.Verdict != decision.False || judge(m, m.Properties[0], got.Path) != "" {
		t.Errorf("got %v", got.Verdict)
	}
}

func TestTextbookCounterexamplesAreReal(t *testing.T) {
	for seed := range *seeds {
		m := randomModel(seed)
		space := testmodel.Explore(m.System)
		for _, p := range m.Properties[2:8] {
			holds, _ := expected(m, p, oracle{space, p.Atoms, space.FairStates(nil)})
			path, err := Textbook(t.Context(), m, p, 0)
			if err != nil || holds != (path == nil) || !holds && judge(m, p, path) != "" {
				t.Fatalf("seed %d, property %d: got %v, %v", seed, p.Index, path, err)
			}
		}
	}
}

func TestMeasureAgreesWithExplicitSearch(t *testing.T) {
	for seed := range *seeds {
		m := randomModel(seed)
		states, diameter := testmodel.Explore(m.System).States, 0
		if len(states) > 0 {
			diameter = states[len(states)-1].Depth + 1
		}
		got, err := Measure(t.Context(), m, 0)
		if err != nil || got.States.Int64() != int64(len(states)) || got.Diameter != diameter {
			t.Fatalf("seed %d: got %v, %v; want %d states and diameter %d", seed, got, err, len(states), diameter)
		}
	}
}

func TestDeadlockAgreesWithExplicitSearch(t *testing.T) {
	for seed := range *seeds {
		m := randomModel(seed)
		states := testmodel.Explore(m.System).States
		nearest := slices.IndexFunc(states, func(s testmodel.State) bool {
			return !slices.ContainsFunc(s.Frames, func(f testmodel.Frame) bool { return f.Next >= 0 })
		})
		path, err := Deadlock(t.Context(), m, 0)
		if err != nil || (path != nil) != (nearest >= 0) {
			t.Fatalf("seed %d: got %v, %v; the first deadlock is state %d", seed, path, err, nearest)
		}
		if path == nil {
			continue
		}
		if err := (model.Goal{System: m.System, Bad: aig.True}).Confirm(path); err != nil || len(path.Inputs)-1 != states[nearest].Depth {
			t.Fatalf("seed %d: %v after %d frames, want depth %d", seed, err, len(path.Inputs), states[nearest].Depth)
		}
	}
}
