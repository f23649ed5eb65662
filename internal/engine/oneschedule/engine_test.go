package oneschedule

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"unroll/induction"
	"unroll/internal/core/aig"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/proof"
	"unroll/internal/core/temporal"
	"unroll/internal/engine"
	"unroll/internal/engine/bddcheck"
	"unroll/internal/engine/ic3"
	"unroll/internal/solving"
	"unroll/internal/testmodel"
	"unroll/internal/testmodel/proofcheck"
	"unroll/internal/transform/goal"
	"unroll/sat"
)

var options = solving.Options{Bound: solving.Unbounded, Memory: 1 << 30, NewSolver: sat.New, Proofs: true}

func randomModel(seed uint64) *model.Model {
	rng := rand.New(rand.NewPCG(seed, 0))
	sys := testmodel.Processes(rng)
	m, g := &model.Model{System: sys.System}, sys.Graph
	a, b := temporal.NewAtom(0), temporal.NewAtom(1)
	always := func(f *temporal.Formula) *temporal.Formula { return temporal.New(temporal.Globally, f) }
	finally := func(f *temporal.Formula) *temporal.Formula { return temporal.New(temporal.Finally, f) }
	response := always(temporal.New(temporal.Or, temporal.New(temporal.Not, b), finally(a)))
	mostly := func() aig.Lit { return g.Or(sys.Signal(rng, 1), sys.Signal(rng, 1)) }
	for i, formula := range []*temporal.Formula{a, a, always(a), finally(a), finally(always(a)), response} {
		claim := []aig.Lit{mostly(), g.And(mostly(), mostly()), sys.State[rng.IntN(len(sys.State))]}[rng.IntN(2+i/3)]
		p := &model.Property{Index: i, Kind: model.LTL, Formula: formula, Atoms: []aig.Lit{claim, sys.Signal(rng, 1)}}
		if formula == a {
			p.Kind = model.Invar
		}
		m.Properties = append(m.Properties, p)
	}
	return m
}

// grounds names the ways in which an outcome was reached.
func grounds(outcome decision.Outcome) []string {
	ways := []string{fmt.Sprint(outcome.Verdict, " ", outcome.Basis)}
	if outcome.Proof != nil {
		for _, step := range outcome.Proof.Steps {
			way := string(step.Rule)
			switch {
			case step.Inner != nil:
				way += ", never at rest"
			case step.Rule == proof.Commute && step.K > 0:
				way += ", clash out of reach"
			case step.Rule == proof.Sweeps && len(step.Processes) > 0:
				way += " that stop"
			}
			ways = append(ways, way)
		}
	}
	return ways
}

func TestVerdictsAgreeWithEnumeration(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(900) {
		m := randomModel(seed)
		delegate := []engine.Engine{ic3.Engine{}, induction.Engine{}, bddcheck.Engine{}}[seed%3]
		s := Engine{Delegates: []engine.Engine{delegate}}.newStudy(m, options)
		for _, p := range m.Properties {
			outcome, err := s.check(t.Context(), p)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			for _, way := range grounds(outcome) {
				seen[way]++
			}
			answered, _ := goal.Of(outcome.Basis, m, p)
			exact, ok := goal.Liveness(m, p)
			if !ok {
				exact, _ = goal.Safety(m, p)
			}
			switch {
			case outcome.Verdict == decision.Unknown:
			case testmodel.HasPath(exact) != (outcome.Verdict == decision.False):
				t.Fatalf("seed %d: property %d is not %v", seed, p.Index, outcome.Verdict)
			case outcome.Verdict == decision.False:
				err = answered.Confirm(outcome.Path)
			default:
				err = proofcheck.Proves(t.Context(), answered, outcome.Proof)
			}
			if err != nil {
				t.Fatalf("seed %d, property %d: %v", seed, p.Index, err)
			}
		}
	}
	for _, way := range []string{
		"true safety", "true persistence", "false safety", "false liveness", "rest", "arrival", "sweeps", "sweeps that stop",
		"sweeps, never at rest", "commute", "commute, clash out of reach", "commute, never at rest",
	} {
		if seen[way] < 5 {
			t.Errorf("too few of %q: %v", way, seen)
		}
	}
}

func TestClashesAreReal(t *testing.T) {
	found := 0
	for seed := range uint64(300) {
		m := randomModel(seed)
		if !goal.Total(m.System) {
			continue
		}
		// With every process's bits in the cone, a clash there is one of the whole system.
		for _, latch := range m.Latches {
			if strings.HasPrefix(latch.Name, "l") {
				m.Properties[0].Atoms = append(m.Properties[0].Atoms, latch.Lit)
			}
		}
		clash, err := Engine{Delegates: []engine.Engine{ic3.Engine{}}}.FindClash(t.Context(), m, m.Properties[:1], options)
		if err != nil {
			t.Fatal(err)
		}
		if clash == nil {
			continue
		}
		found++
		if err := (model.Goal{System: m.System, Bad: aig.True}).Confirm(clash.Path); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var last []bool
		for _, frame := range m.Frames(clash.Path) {
			last = m.State(frame)
		}
		// after leaves out the latches that store the scheduler, which come last.
		after := func(movers ...[]aig.Lit) []bool {
			state, values := last, m.Graph.NewValues()
			for _, selected := range movers {
				m.Evaluate(values, state, make([]bool, len(m.Inputs)))
				for _, bit := range selected {
					values.SetBool(bit, true)
				}
				m.Graph.Simulate(values)
				state = m.Successor(values)
			}
			if turn := slices.IndexFunc(m.Latches, func(l model.Latch) bool { return l.Name == "turn0" }); turn >= 0 {
				return state[:turn]
			}
			return state
		}
		p, q := clash.First, clash.Second
		if slices.Equal(after(p), after()) || slices.Equal(after(q), after()) {
			t.Fatalf("seed %d: a process of the clash is not enabled", seed)
		}
		if slices.Equal(after(p, q), after(q, p)) && !slices.Equal(after(p, q), after(p)) && !slices.Equal(after(q, p), after(q)) {
			t.Fatalf("seed %d: the steps commute", seed)
		}
	}
	if found < 30 {
		t.Errorf("only %d clashes", found)
	}
}
