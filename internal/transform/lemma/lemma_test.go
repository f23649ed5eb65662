package lemma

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

func prove(t *testing.T, sys *model.System, claims, allies []aig.Lit) *Result {
	t.Helper()
	m := &model.Model{System: sys, Lemmas: &model.Lemmas{System: sys}}
	for i, claim := range claims {
		m.Lemmas.Claims = append(m.Lemmas.Claims, model.Claim{Name: fmt.Sprint(i), Holds: claim})
	}
	result, err := Prove(t.Context(), m, allies, solving.Options{NewSolver: sat.New}, func() {})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestOnlyInvariantsAreProved(t *testing.T) {
	proved := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 6))
		sys := testmodel.System(rng)
		// The long lists are shared among workers.
		claims := make([]aig.Lit, []int{4, 10, 600}[seed%3])
		for i := range claims {
			claims[i] = sys.Graph.Or(testmodel.StateSignal(rng, sys, 1), testmodel.StateSignal(rng, sys, 1))
		}
		result, space := prove(t, sys, claims[1:], claims[:1]), testmodel.Explore(sys)
		for _, invariant := range result.Invariants {
			if space.Distance(invariant.Not()) >= 0 {
				t.Fatalf("seed %d: a false lemma was proved", seed)
			}
		}
		for _, dropped := range result.Dropped {
			var at int
			if _, err := fmt.Sscan(dropped.Name, &at); err != nil {
				t.Fatal(err)
			}
			if dropped.Path != nil && (model.Goal{System: sys, Bad: claims[at+1].Not()}).Confirm(dropped.Path) != nil {
				t.Fatalf("seed %d: the path does not break lemma %d", seed, at)
			}
		}
		if len(result.Proved)+len(result.Dropped) != len(claims)-1 {
			t.Fatalf("seed %d: lemmas were lost", seed)
		}
		proved += len(result.Proved)
	}
	if proved < 1000 {
		t.Errorf("only %d lemmas proved", proved)
	}
}

// rotating returns a ring of latches that all stay false, which only all together show.
func rotating(n int) (*model.System, []aig.Lit) {
	sys := &model.System{Graph: aig.New()}
	var off []aig.Lit
	for i := range n {
		lit, _ := sys.AddLatch(fmt.Sprint("l", i), model.ResetFalse)
		off = append(off, lit.Not())
	}
	for i := range n {
		sys.Latches[i].Next = off[(i+1)%n].Not()
	}
	return sys, off
}

func TestLemmaMayLeanOnAProperty(t *testing.T) {
	sys, off := rotating(2 * deepestRetry)
	allButOne := sys.Graph.AndAll(off[1:]...)
	if result := prove(t, sys, off[:1], nil); len(result.Dropped) != 1 || result.Dropped[0].Path != nil {
		t.Errorf("alone: %+v, want the lemma dropped as not inductive", result.Lemmas)
	}
	if result := prove(t, sys, off[:1], []aig.Lit{allButOne}); !slices.Equal(result.Proved, off[:1]) {
		t.Errorf("with the property: %+v, want the lemma proved", result.Lemmas)
	}
}

func TestFailureSpreadsRoundByRound(t *testing.T) {
	sys, off := rotating(20)
	result := prove(t, sys, off[:3], nil)
	var rounds []int
	for _, dropped := range result.Dropped {
		rounds = append(rounds, dropped.Round)
	}
	if want := []int{2, 1, 0}; !slices.Equal(rounds, want) {
		t.Errorf("rounds %v, want %v", rounds, want)
	}
}
