package check

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"unroll/internal/command/export"
	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/core/pace"
	"unroll/internal/core/result"
	"unroll/internal/core/trace"
	"unroll/internal/engine"
	"unroll/internal/engine/randomsim"
	"unroll/internal/evidence/certificate"
	"unroll/internal/front/aiger"
	"unroll/internal/front/load"
	"unroll/internal/solving"
	"unroll/internal/transform/goal"
	"unroll/internal/transform/partition"
	"unroll/sat"
)

var options = solving.Options{Bound: solving.Unbounded, Memory: DefaultMemory, NewSolver: sat.New}

// counters has small counters, some of which read one another or are tied by INIT, and three properties for each.
func counters(seed uint64) load.File {
	rng := rand.New(rand.NewPCG(seed, 0))
	text := &strings.Builder{}
	text.WriteString("MODULE main IVAR go : boolean; VAR gate : boolean;\n")
	text.WriteString([]string{"", "FAIRNESS go\n", "TRANS gate -> !next(gate)\n"}[seed%3])
	for i := range 40 {
		other := fmt.Sprint("x", max(i-1-rng.IntN(3), 0))
		enable := []string{"TRUE", "go", "gate", other + " = 1", other + " = " + other}[rng.IntN(5)]
		fmt.Fprintf(text, "VAR x%d : 0..4; y%[1]d : boolean; ASSIGN y%[1]d := x%[1]d > 1; next(x%[1]d) := %s ? (x%[1]d + 1) mod %[3]d : x%[1]d;\n", i, enable, 2+rng.IntN(3))
		fmt.Fprintf(text, "INIT x%d = %s\n", i, []string{"0", "0", "1", other}[rng.IntN(3+min(i, 1))])
		fmt.Fprintf(text, "INVARSPEC x%d < 3\nLTLSPEC G (y%[1]d -> X F x%[1]d = 0)\nCTLSPEC AG (x%[1]d = 1 -> AF !y%[1]d)\n", i)
	}
	return load.File{Name: "counters.smv", Data: []byte(text.String())}
}

func mustLoad(t *testing.T, file load.File) *model.Model {
	t.Helper()
	m, err := load.Model(t.Context(), file, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestPartsGiveTheVerdictsAndEvidenceOfTheWhole(t *testing.T) {
	for seed := range uint64(3) {
		m := mustLoad(t, counters(seed))
		if parts := partition.Of(m, m.Properties).Parts; len(parts) < 2 {
			t.Fatalf("only %d parts", len(parts))
		}
		run := func(properties []*model.Property, config Config) *result.Run {
			config.Options, config.Members, config.Jobs = options, Auto.Members(m), 2
			found, err := Run(t.Context(), m, properties, config)
			if err != nil {
				t.Fatal(err)
			}
			return found
		}
		half := len(m.Properties) / 2
		whole := slices.Concat(run(m.Properties[:half], Config{}).Properties, run(m.Properties[half:], Config{}).Properties)
		brief, full := run(m.Properties, Config{PartialTraces: true}), run(m.Properties, Config{PreferProofs: true})
		dir := t.TempDir()
		if err := certificate.Write(dir, full); err != nil {
			t.Fatal(err)
		}
		stored, err := certificate.Read(dir)
		if err != nil {
			t.Fatal(err)
		}
		verifier, err := certificate.NewVerifier(t.Context(), stored, load.Options{}, counters(seed), nil)
		if err != nil {
			t.Fatal(err)
		}
		for i, p := range verifier.Model().Properties {
			if want := whole[i].Verdict; want == decision.Unknown || brief.Properties[i].Verdict != want || full.Properties[i].Verdict != want {
				t.Errorf("seed %d: %s is %v, and %v or %v in parts", seed, p.Text, want, brief.Properties[i].Verdict, full.Properties[i].Verdict)
			}
			if finding, err := verifier.Verify(t.Context(), p); err != nil || finding.Status != certificate.Verified {
				t.Errorf("seed %d: %s: %s, %v", seed, p.Text, finding.Detail, err)
			}
		}
	}
}

func TestAPartOfACircuitReplaysItsOwnTraces(t *testing.T) {
	smv := mustLoad(t, counters(0))
	circuit, err := export.AIGER(smv, smv.Properties)
	var text bytes.Buffer
	if err != nil || circuit.Write(&text, aiger.Binary) != nil {
		t.Fatal(err)
	}
	m := mustLoad(t, load.File{Data: text.Bytes()})
	found, err := Run(t.Context(), m, m.Properties, Config{Options: options, Members: Auto.Members(m), Jobs: 2, PartialTraces: true})
	if err != nil {
		t.Fatal(err)
	}
	refuted := slices.DeleteFunc(found.Properties, func(p *result.Property) bool { return p.Verdict != decision.False })
	if len(refuted) < 10 || slices.ContainsFunc(refuted, func(p *result.Property) bool { return len(p.Counterexample.Trace.StateVariables) == len(m.Latches) }) {
		t.Fatalf("%d are false, or one was replayed on the whole", len(refuted))
	}
	p, names := refuted[0], []string{}
	for _, v := range slices.Concat(p.Counterexample.Trace.StateVariables, p.Counterexample.Trace.InputVariables) {
		names = append(names, v.Name)
	}
	first := &p.Counterexample.Trace.States[0][0]
	*first = trace.Bool(*first != trace.Bool(true))
	if _, err := m.Source.(model.Divisible).Part(names).Replay(p.Counterexample.Trace, p.Property); err == nil {
		t.Error("a wrong trace replays")
	}
}

func TestALongRandomPathGivesWayToTheShortest(t *testing.T) {
	data, err := os.ReadFile("../../../cmd/unroll/testdata/faults/long-random-trace.aag")
	if err != nil {
		t.Fatal(err)
	}
	m := mustLoad(t, load.File{Data: data})
	g, _ := goal.Safety(m, m.Properties[0])
	long, err := engine.Ask(t.Context(), randomsim.Engine{}, g, options)
	if err != nil || long.Depth != 700 {
		t.Fatalf("simulation took %d steps: %v", long.Depth, err)
	}
	search := &shortestSearch{scheduler: pace.NewScheduler(1), options: options, patience: time.Hour}
	shortest := search.find(t.Context(), g, long.Path)
	if shortest.Steps() != 30 || g.Confirm(shortest) != nil || search.find(t.Context(), g, shortest) != shortest {
		t.Errorf("the shortest path has %d steps", shortest.Steps())
	}
	if search.patience = 0; search.find(t.Context(), g, long.Path) != nil {
		t.Error("a search with no time claims a shortest path")
	}
}
