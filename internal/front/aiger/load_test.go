package aiger

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/testmodel"
)

func mustLoad(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := Load("m", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestOutputsAreBadOnlyInOldFiles(t *testing.T) {
	for text, want := range map[string][]string{
		"aag 1 1 0 2 0\n2\n2\n3\n":            {"bad o0", "bad o1"},
		"aag 1 1 0 1 0 1\n2\n2\n3\n":          {"bad b0"},
		"aag 1 1 0 1 0 0 0 1\n2\n2\n1\n3\n":   {"justice j0"},
		"aag 1 1 0 1 0 0 1 0 1\n2\n2\n3\n2\n": {"bad o0"},
		everySection:                          {"bad b0", "justice j0", "justice j1"},
	} {
		var got []string
		for _, p := range mustLoad(t, text).Properties {
			got = append(got, string(p.Kind)+" "+p.Text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q has %v, want %v", text, got, want)
		}
	}
}

func TestNamesAreUniqueAndPrintable(t *testing.T) {
	m := mustLoad(t, "aig 5 2 3 0 0\n0\n0\n0\ni0 l1\ni1 x\nl0 x\nl2 \x1b[2J\xff\n")
	var got []string
	for _, v := range slices.Concat(m.InputVariables, m.StateVariables) {
		got = append(got, v.Name)
	}
	if want := []string{"l1", "x", "x#l0", "l1#l1", "\ufffd[2J\ufffd"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWrittenSystemsKeepTheirDistanceToBad(t *testing.T) {
	for seed := range uint64(300) {
		goal := testmodel.Goal(rand.New(rand.NewPCG(seed, 0)), false)
		goal.Initial, goal.Step = nil, nil
		c := NewCircuit(goal.System)
		c.Bad = []Signal{{Literal: c.Literal(goal.Bad)}}
		for _, constraint := range goal.Always {
			c.Constraints = append(c.Constraints, Signal{Literal: c.Literal(constraint)})
		}
		m := mustLoad(t, string(encoded(t, &c.File, Binary)))
		got, want := testmodel.Explore(m.System).Distance(m.Properties[0].Atoms[0].Not()), testmodel.Explore(goal.System).Distance(goal.Bad)
		if got != want {
			t.Fatalf("seed %d: bad after %d steps, want %d", seed, got, want)
		}
	}
}

// toggle flips a latch when its input is set, and may not be asked to flip it back.
const toggle = `aag 5 1 1 1 3 1 1 1 1
2
4 10
8
4
9
1
4
3
6 5 3
8 4 2
10 9 7
i0 flip
l0 on
o0 back
b0 lit
c0 forward
`

func togglePath(start bool, loop int, flips ...bool) *model.Path {
	path := &model.Path{Start: []bool{start}, Loop: loop}
	for _, flip := range flips {
		path.Inputs = append(path.Inputs, []bool{flip})
	}
	return path
}

func TestReplay(t *testing.T) {
	m := mustLoad(t, toggle)
	lasso := m.Trace(togglePath(false, 1, true, false))
	got, err := m.Source.Replay(lasso, m.Properties[0])
	if want := (&model.Replay{Atoms: [][]bool{{true, false}}, Fairness: [][]bool{{false, true}}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	jump := m.Trace(togglePath(false, trace.NoLoop, false, false))
	jump.States[1][0] = trace.Bool(true)
	for want, wrong := range map[string]*trace.Trace{
		"on does not start":           m.Trace(togglePath(true, trace.NoLoop, false)),
		"1 breaks constraint forward": m.Trace(togglePath(false, trace.NoLoop, true, true)),
		"wrong value after step 1":    m.Trace(togglePath(false, 0, true, false)),
		"wrong value after step 0":    jump,
		"needs a state":               {},
	} {
		if _, err := m.Source.Replay(wrong, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSourceNamesThings(t *testing.T) {
	m := mustLoad(t, toggle)
	path := m.Trace(togglePath(false, trace.NoLoop, true, true))
	got := []any{
		m.Source.Reads(m.Properties[0]), m.Source.Blame(path, m.Properties[0], 0, 1), m.Source.Blame(path, m.Properties[1], 0, 1),
		m.Source.Defines(), m.Source.Evaluate(path, []string{"back"}), m.Properties[0].Atoms,
	}
	want := []any{
		[]string{"on"}, "!lit", "j0[0]",
		[]model.Define{{Variable: trace.Variable{Name: "back"}, OnSteps: true}},
		[][]trace.Value{{trace.Bool(false)}, {trace.Bool(true)}}, []aig.Lit{m.Latches[0].Lit.Not()},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBitsCannotBeTakenForAMonitor(t *testing.T) {
	m := mustLoad(t, "aig 3 1 2 0 0\n0\n0\ni0 <save>\nl0 @first\nl1 \\@first\n")
	got := []string{m.Inputs[0].Name, m.Latches[0].Name, m.Latches[1].Name, m.StateVariables[0].Name}
	if want := []string{`\<save>`, `\@first`, `\\@first`, "@first"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
