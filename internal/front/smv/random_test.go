package smv_test

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/front/smv/smvtest"
)

var (
	modelCount = flag.Int("models", 0, "how many random models each test takes, if not its default")
	firstSeed  = flag.Uint64("seed", 0, "the seed of the first random model")
)

// forRandomModels runs a subtest for each seed, and prints the models on which it fails.
func forRandomModels(t *testing.T, count int, test func(*testing.T, *smvtest.Model, *model.Model)) {
	t.Helper()
	if *modelCount > 0 {
		count = *modelCount
	}
	for seed := *firstSeed; seed < *firstSeed+uint64(count); seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := smvtest.Generate(seed)
			t.Log(random.Text)
			test(t, random, load(t, random.Text))
		})
	}
}

func texts(variables []model.Variable, frame aig.Values) []string {
	row := make([]string, len(variables))
	for i, v := range variables {
		var bits []bool
		for _, bit := range v.Bits {
			bits = append(bits, frame.Bool(bit))
		}
		row[i] = v.Decode(bits).Text
	}
	return row
}

func binary(n, width int) []bool {
	bits := make([]bool, width)
	for i := range bits {
		bits[i] = n>>i&1 == 1
	}
	return bits
}

// circuitGraph spells every state and step of a circuit, and checks its facts on the way.
func circuitGraph(t *testing.T, m *model.Model) map[string]bool {
	found := map[string]bool{}
	frame, after := m.Graph.NewValues(), m.Graph.NewValues()
	for state := range 1 << len(m.Latches) {
		latches := binary(state, len(m.Latches))
		m.Evaluate(frame, latches, binary(0, len(m.Inputs)))
		initial := frame.All(m.InitialConditions()) != 0
		if frame.All(m.Facts) == 0 {
			if initial {
				t.Error("an initial state breaks a fact")
			}
			continue
		}
		from, legal := texts(m.StateVariables, frame), frame.All(m.Always) != 0
		if key := fmt.Sprint(from, initial); legal && found[key] {
			t.Errorf("two states read %v", from)
		} else if legal {
			found[key] = true
		}
		for choice := range 1 << len(m.Inputs) {
			inputs := binary(choice, len(m.Inputs))
			m.Evaluate(frame, latches, inputs)
			m.Evaluate(after, m.Successor(frame), inputs)
			if after.All(m.Facts) == 0 {
				t.Errorf("a fact is not inductive from %v", from)
			}
			if legal && frame.All(m.Step) != 0 && after.All(m.Always) != 0 {
				found[fmt.Sprint(from, texts(m.InputVariables, frame), mover(m, frame), texts(m.StateVariables, after), invariants(m, frame))] = true
			}
		}
	}
	return found
}

func mover(m *model.Model, frame aig.Values) string {
	if m.Running == nil {
		return ""
	}
	return m.Moved(frame)
}

func invariants(m *model.Model, frame aig.Values) (values []bool) {
	for _, p := range m.Properties {
		if p.Kind == model.Invar {
			values = append(values, frame.Bool(p.Atoms[0]))
		}
	}
	return values
}

func TestCircuitHasExactlyTheSourcesSteps(t *testing.T) {
	forRandomModels(t, 250, func(t *testing.T, random *smvtest.Model, m *model.Model) {
		if len(m.Latches)+len(m.Inputs) > 13 {
			return
		}
		g, want := random.Explore(), map[string]bool{}
		for _, s := range g.States {
			want[fmt.Sprint(s.Values, s.Initial)] = true
		}
		for _, s := range g.Steps {
			want[fmt.Sprint(g.States[s.From].Values, s.Inputs, s.Moved, g.States[s.To].Values, s.Invariants)] = true
		}
		if got := circuitGraph(t, m); !maps.Equal(got, want) {
			t.Errorf("only in the circuit: %v\nonly in the source: %v", firstMissing(got, want), firstMissing(want, got))
		}
	})
}

func firstMissing(from, in map[string]bool) string {
	for _, key := range slices.Sorted(maps.Keys(from)) {
		if !in[key] {
			return key
		}
	}
	return "nothing"
}

func oneStep(m *model.Model, from, inputs []string, moved string, to []string) *trace.Trace {
	row := func(texts []string) (values []trace.Value) {
		for _, text := range texts {
			values = append(values, trace.Value{Text: text})
		}
		return values
	}
	t := m.Trace(&model.Path{Loop: trace.NoLoop})
	t.States, t.Inputs, t.Moved = [][]trace.Value{row(from), row(to)}, [][]trace.Value{row(inputs)}, []string{moved}
	return t
}

func TestReplayAcceptsExactlyTheSourcesSteps(t *testing.T) {
	forRandomModels(t, 250, func(t *testing.T, random *smvtest.Model, m *model.Model) {
		g, legal := random.Explore(), map[string][]bool{}
		for _, s := range g.Steps {
			legal[fmt.Sprint(s.From, s.Inputs, s.Moved, s.To)] = s.Invariants
		}
		last := m.Properties[len(m.Properties)-1]
		for i := 0; i < len(g.Steps); i += 1 + len(g.Steps)/40 {
			s := g.Steps[i]
			for _, to := range []int{s.To, (s.To + 1 + i) % len(g.States)} {
				want, isStep := legal[fmt.Sprint(s.From, s.Inputs, s.Moved, to)]
				path := oneStep(m, g.States[s.From].Values, s.Inputs, s.Moved, g.States[to].Values)
				replay, err := m.Source.Replay(path, last)
				if (err == nil) != (isStep && g.States[s.From].Initial) {
					t.Errorf("replaying %v gives %v", path.States, err)
				} else if err == nil && replay.Atoms[0][0] != want[len(want)-1] {
					t.Errorf("on %v the last invariant is %v", path.States, replay.Atoms[0])
				}
			}
		}
	})
}
