package strengthen_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/internal/testmodel/proofcheck"
	"unroll/internal/transform/strengthen"
	"unroll/sat"
)

// discover returns the conjunction of the invariants, built in the graph of sys.
func discover(t *testing.T, sys *model.System) aig.Lit {
	t.Helper()
	steps, err := strengthen.Invariants(t.Context(), model.Goal{System: sys}, solving.Options{Bound: solving.Unbounded, NewSolver: sat.New})
	if err != nil {
		t.Fatal(err)
	}
	if err := proofcheck.Sound(t.Context(), sys, steps); err != nil {
		t.Error(err)
	}
	all := aig.True
	for _, step := range steps {
		formulas, err := step.Formulas.Bind(sys)
		if err != nil {
			t.Fatal(err)
		}
		all = sys.Graph.And(all, sys.Graph.AndAll(formulas...))
	}
	return all
}

func TestInvariantsHoldInEveryReachableFrame(t *testing.T) {
	found := 0
	for seed := range uint64(800) {
		rng := rand.New(rand.NewPCG(seed, 6))
		sys := testmodel.System(rng)
		for i := range sys.Latches {
			sys.Latches[i].Name = fmt.Sprint("v", i/3, "#", i%3)
		}
		if seed%2 == 0 {
			makeRare(sys, rng.IntN(len(sys.Latches)))
		}
		invariant := discover(t, sys)
		if invariant != aig.True {
			found++
		}
		if testmodel.Explore(sys).Distance(invariant.Not()) >= 0 {
			t.Errorf("seed %d: an invariant fails in a reachable frame", seed)
		}
	}
	if found < 400 {
		t.Errorf("only %d systems had invariants", found)
	}
}

// makeRare lets a latch change only in one state of the others, which simulation may miss.
func makeRare(sys *model.System, at int) {
	enable := aig.True
	for i, latch := range sys.Latches {
		enable = sys.Graph.And(enable, sys.Graph.Or(latch.Lit, aig.Const(i == at)))
	}
	latch := &sys.Latches[at]
	latch.Next = sys.Graph.Ite(enable, latch.Next, latch.Lit)
}

// count returns how many states of sys meet a signal.
func count(sys *model.System, signal aig.Lit) (states int) {
	values := sys.Graph.NewValues()
	for state := range 1 << len(sys.Latches) {
		for i, latch := range sys.Latches {
			values.SetBool(latch.Lit, state>>i&1 == 1)
		}
		if sys.Graph.Simulate(values); values.Bool(signal) {
			states++
		}
	}
	return states
}

func TestFindsTheRangeOfACounterThatNoWalkExhausts(t *testing.T) {
	const width, last = 14, 9999
	sys := &model.System{Graph: aig.New()}
	g, atLast, carry := sys.Graph, aig.True, sys.AddInput("up")
	for i := range width {
		bit, _ := sys.AddLatch(fmt.Sprint("x#", i), model.ResetFalse)
		atLast = g.And(atLast, bit.NotIf(last>>i&1 == 0))
	}
	for i, latch := range sys.Latches {
		sys.Latches[i].Next, carry = g.And(atLast.Not(), g.Xor(latch.Lit, carry)), g.And(carry, latch.Lit)
	}
	if got := count(sys, discover(t, sys)); got != last+1 {
		t.Errorf("the invariants allow %d states, want %d", got, last+1)
	}
}

func TestFindsThatARingHasAtMostOneToken(t *testing.T) {
	const size = 10
	sys := &model.System{Graph: aig.New()}
	pass := sys.AddInput("pass")
	for i := range size {
		sys.AddLatch(fmt.Sprint("token", i), model.ResetFalse)
	}
	sys.Latches[0].Reset = model.ResetTrue
	for i, latch := range sys.Latches {
		sys.Latches[i].Next = sys.Graph.Ite(pass, sys.Latches[(i+1)%size].Lit, latch.Lit)
	}
	if got := count(sys, discover(t, sys)); got != size+1 {
		t.Errorf("the invariants allow %d states, want %d", got, size+1)
	}
}
