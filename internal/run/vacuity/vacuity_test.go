package vacuity

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/engine/bddcheck"
	"unroll/internal/front/smv"
	"unroll/internal/run/portfolio"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/sat"
)

var options = solving.Options{Bound: solving.Unbounded, Memory: 4 << 30, NewSolver: sat.New}

func check(ctx context.Context, t *testing.T, items string) (codes, unfinished []string) {
	t.Helper()
	m, err := smv.Load(t.Context(), smv.File{Name: "model.smv", Data: []byte("MODULE main VAR n : 0..2; " + items)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	members := []portfolio.Member{{Engine: bddcheck.Engine{}, Weight: 1}}
	findings, err := Check(ctx, m, portfolio.Config{Options: options, Members: members, Scheduler: pace.NewScheduler(1)})
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range findings.Warnings {
		codes = append(codes, w.Code)
	}
	return codes, findings.Unfinished
}

func TestWarnings(t *testing.T) {
	for items, want := range map[string][]string{
		"":                                     nil,
		"INIT n = 0 INVAR n > 0":               {"no-initial-state"},
		"INIT n > 2":                           {"no-initial-state"},
		"INIT n = 0 TRANS next(n) = n + 1":     {"no-fair-path", "deadlock"},
		"INIT n = 0 TRANS n < 2":               {"deadlock"},
		"INIT n = 0 TRANS n < 2 & next(n) < 2": nil,
		"ASSIGN next(n) := 0; FAIRNESS n = 1":  {"no-fair-path"},
		"FAIRNESS n = 1 FAIRNESS n = 2":        nil,
		"COMPASSION (TRUE, FALSE)":             {"no-fair-path"},
	} {
		if got, unfinished := check(t.Context(), t, items); !slices.Equal(got, want) || unfinished != nil {
			t.Errorf("%s: got %v, want %v; unfinished: %v", items, got, want, unfinished)
		}
	}
}

func TestAQuestionCutShortIsNotAnAllClear(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if codes, unfinished := check(ctx, t, "INIT n = 0 TRANS next(n) = n + 1"); codes != nil || !slices.Contains(unfinished, "a deadlock") {
		t.Errorf("got %v; unfinished: %v", codes, unfinished)
	}
}

// In a run the searches race, so either could be wrong unseen.
func TestEachSearchFindsTheDeadlocksOfEnumeration(t *testing.T) {
	found := 0
	for seed := range uint64(300) {
		m := &model.Model{System: testmodel.System(rand.New(rand.NewPCG(seed, 0)))}
		var stuck [][]bool
		for _, state := range testmodel.Explore(m.System).States {
			if !slices.ContainsFunc(state.Frames, func(f testmodel.Frame) bool { return f.Next >= 0 }) {
				stuck = append(stuck, m.State(state.Frames[0].Values))
			}
		}
		searches := []deadlockSearch{stuckByBDDs}
		if stuck != nil { // the search by escapes need not end otherwise
			searches, found = append(searches, stuckByEscapes), found+1
		}
		for i, search := range searches {
			path, err := search(t.Context(), m, options)
			if err != nil || (path != nil) != (stuck != nil) {
				t.Fatalf("seed %d, search %d: got %v, %v; the stuck states are %v", seed, i, path, err, stuck)
			}
			if path != nil && (model.Goal{System: m.System, Bad: oneOf(m.System, stuck)}).Confirm(path) != nil {
				t.Fatalf("seed %d, search %d: %v does not lead to one of %v", seed, i, path, stuck)
			}
		}
	}
	if found < 10 {
		t.Errorf("only %d systems have a deadlock", found)
	}
}

func oneOf(sys *model.System, states [][]bool) aig.Lit {
	some := aig.False
	for _, state := range states {
		all := aig.True
		for i, latch := range sys.Latches {
			all = sys.Graph.And(all, latch.Lit.NotIf(!state[i]))
		}
		some = sys.Graph.Or(some, all)
	}
	return some
}
