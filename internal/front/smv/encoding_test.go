package smv_test

import (
	"fmt"
	"slices"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
)

func TestLatchesAndInputs(t *testing.T) {
	m := load(t, `MODULE cell(start) VAR v : 1..3; ASSIGN init(v) := start; next(v) := {1, v};
		MODULE main
		IVAR go : boolean;
		VAR c : cell(two); big : 0..1000000; twin : 0..7; a#0 : boolean; a : 0..1;
		FROZENVAR f : boolean;
		DEFINE two := 1 + 1;
		ASSIGN twin := c.v + 1; init(a) := c.v / 2; init(big) := 0; next(big) := big; next(a) := a; next(a#0) := go;
		INIT a#0`)
	var latches, inputs []string
	for _, latch := range slices.Concat(m.Latches[:3], m.Latches[22:]) {
		latches = append(latches, fmt.Sprintf("%s=%c", latch.Name, "01?"[latch.Reset]))
	}
	for _, input := range m.Inputs {
		inputs = append(inputs, input.Name)
	}
	if got, want := fmt.Sprint(latches, inputs), "[c.v#0=1 c.v#1=0 big#0=0 a#0#0=1 a#0=1 f=?] [go next(c.v)#0]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if frozen := m.Latches[len(m.Latches)-1]; frozen.Next != frozen.Lit {
		t.Error("a frozen variable can change")
	}
	if len(m.Initial)+len(m.Always)+len(m.Step) != 0 || len(m.Facts) != 2 {
		t.Errorf("initial %v, always %v, step %v, facts %v", m.Initial, m.Always, m.Step, m.Facts)
	}
}

func TestEquationsInTransBecomeFunctions(t *testing.T) {
	m := load(t, `MODULE main VAR x : 0..5; b : boolean; c : boolean; d : boolean;
		TRANS next(x) = (x + 1) mod 6 & (!b <-> next(b)) & next(c) & !next(d)`)
	if len(m.Inputs)+len(m.Step) != 0 {
		t.Errorf("inputs %v, step %v", m.Inputs, m.Step)
	}
}

func TestFixingTheSchedulerLeavesOneProcess(t *testing.T) {
	m := load(t, `MODULE flip(shared) VAR own : boolean; ASSIGN next(own) := !own; next(shared) := own; FAIRNESS running
		MODULE main VAR shared : boolean; p : process flip(shared); q : process flip(shared);`)
	shared, p, q := m.Latches[0].Lit, m.Latches[1].Lit, m.Latches[2].Lit
	want := map[string][]aig.Lit{
		"main": {shared, p, q, aig.False, aig.False},
		"p":    {p, p.Not(), q, aig.True, aig.False},
		"q":    {q, p, q.Not(), aig.False, aig.True},
	}
	for i, name := range []string{"main", "p", "q"} {
		fixed := aig.NewCopier(m.Graph, m.Graph, aig.Node.Lit)
		for _, selected := range m.Processes[i].Select {
			fixed.Set(selected, aig.True)
		}
		got := fixed.CopyAll(append([]aig.Lit{m.Latches[0].Next, m.Latches[1].Next, m.Latches[2].Next}, m.Fairness...))
		if m.Processes[i].Name != name || !slices.Equal(got, want[name]) {
			t.Errorf("%s: got %v, want %v", m.Processes[i].Name, got, want[name])
		}
	}
	if want := []string{"p.running", "q.running"}; !slices.Equal(m.Conditions, want) {
		t.Errorf("the conditions are %v", m.Conditions)
	}
}

func TestSourceExplainsATrace(t *testing.T) {
	m := load(t, `MODULE main
		IVAR up : boolean;
		VAR x : 0..2; y : array 0..2 of -1..1; unused : boolean;
		DEFINE high := x = 2; odd := high & y[x] * -(x - 1) = 1; both := odd | x > 5; rising := next(x) > x; inverse := 2 / x;
		ASSIGN init(x) := 0; next(x) := min(x + 1, 2);
		INVARSPEC x >= 0 & !both
		INVARSPEC x != 9 & !high
		INVARSPEC high -> y[x] * -(x - 1) != 1`)
	path := m.Trace(&model.Path{Start: binary(0, len(m.Latches)), Inputs: slices.Repeat([][]bool{binary(0, len(m.Inputs))}, 3), Loop: trace.NoLoop})
	for i, want := range []string{"!odd", "!high", "high -> y[x] * -(x - 1) != 1"} {
		if got := m.Source.Blame(path, m.Properties[i], 0, 2); got != want {
			t.Errorf("property %d: blamed %s, want %s", i, got, want)
		}
	}
	if got := fmt.Sprint(m.Source.Reads(m.Properties[0])); got != "[x y[0] y[1] y[2]]" {
		t.Errorf("reads %s", got)
	}
	if got := fmt.Sprint(m.Source.Defines()[3:]); got != "[{{rising 0 0} true} {{inverse 1 0} false}]" {
		t.Errorf("defines %s", got)
	}
	got := fmt.Sprint(m.Source.Evaluate(path, []string{"rising", "inverse"}))
	if want := "[[{0 TRUE} {1 }] [{0 TRUE} {1 2}] [{0 } {1 1}]]"; got != want {
		t.Errorf("evaluated %s, want %s", got, want)
	}
	partial := &trace.Trace{
		StateVariables: []trace.Variable{{Name: "ghost"}, {Name: "x"}},
		States:         [][]trace.Value{{{Text: "on"}, {Text: "2"}}}, Loop: trace.NoLoop,
	}
	if got := fmt.Sprint(m.Source.Evaluate(partial, []string{"high", "odd"})); got != "[[{0 TRUE} {0 }]]" {
		t.Errorf("with other columns, evaluated %s", got)
	}
	if _, err := m.Source.Replay(partial, nil); err == nil {
		t.Error("a trace that lacks columns is replayed")
	}
	path.Loop, path.Inputs = 1, append(path.Inputs, path.Inputs[0])
	if _, err := m.Source.Replay(path, nil); err == nil || err.Error() != "state 2: next(x) is 1, but its assignment gives 2" {
		t.Errorf("a lasso that does not close gives %v", err)
	}
}
