package counterexample

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/trace"
	"unroll/internal/front/smv"
	"unroll/internal/testmodel"
)

// counter stays or counts round from 0 to 3.
const counter = "MODULE main VAR n : 0..3; ASSIGN init(n) := 0; next(n) := {n, (n + 1) mod 4}; "

// traceOf reads a digit a state; the loop starts at the bracket.
func traceOf(text string) *trace.Trace {
	t := &trace.Trace{StateVariables: []trace.Variable{{Name: "n", Kind: trace.Integer}}, Loop: strings.Index(text, "(")}
	for _, digit := range strings.NewReplacer("(", "", ")", "").Replace(text) {
		t.States = append(t.States, []trace.Value{{Kind: trace.Integer, Text: string(digit)}})
	}
	return t
}

func TestJudgeAcceptsOnlyRealCounterexamples(t *testing.T) {
	const unbroken = "does not break"
	for _, c := range []struct{ items, trace, complaint string }{
		{"INVARSPEC n < 2", "012", ""},
		{"INVARSPEC n < 2", "011", unbroken},
		{"INVARSPEC n < 2", "12", "init(n) is 1"},
		{"INVARSPEC n < 2", "02", "next(n) is 2"},
		{"INVARSPEC n < 2", "04", "cannot have the value 4"},
		{"INVARSPEC n < 2 INVAR n != 1", "012", "constraint"},
		{"INVARSPEC n < 2 TRANS next(n) != n", "0012", "constraint"},
		{"INVARSPEC n < 2 FAIRNESS n = 0", "01(2)", ""},
		{"LTLSPEC F n = 3", "0(1)", ""},
		{"LTLSPEC F n = 3", "011", unbroken},
		{"LTLSPEC F n = 3", "0(12)", "next(n) is 1"},
		{"LTLSPEC G F n = 3", "0123(0)", ""},
		{"LTLSPEC G F n = 3", "(0123)", unbroken},
		{"LTLSPEC F n = 3 FAIRNESS n = 0", "0(1)", "fairness"},
		{"LTLSPEC F n = 3 FAIRNESS n = 1", "0(1)", ""},
		{"LTLSPEC F n = 3 COMPASSION (n = 1, n = 0)", "0(1)", "compassion"},
		{"LTLSPEC F n = 3 COMPASSION (n = 0, n = 2)", "0(1)", ""},
		{"CTLSPEC AF n = 3 COMPASSION (n = 1, n = 0)", "0(1)", ""},
		{"CTLSPEC AG (n = 1 -> AX n = 2)", "011", ""},
		{"CTLSPEC AG (n = 1 -> AX n = 2)", "012", unbroken},
	} {
		m, err := smv.Load(t.Context(), smv.File{Name: "counter.smv", Data: []byte(counter + c.items)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		_, err = Judge(m, m.Properties[0], traceOf(c.trace))
		if (err == nil) != (c.complaint == "") || err != nil && !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("%s on %s: got %v, want %q", c.items, c.trace, err, c.complaint)
		}
	}
}

func unwind(lasso *model.Path, steps int) [][]bool {
	inputs := slices.Clone(lasso.Inputs)
	for len(inputs) < steps {
		inputs = append(inputs, lasso.Inputs[lasso.Loop:]...)
	}
	return inputs[:steps]
}

func TestTightenUndoesUnwinding(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		sys := testmodel.System(rng)
		// A walk up to the first repeated state is as tight as a lasso can be.
		lasso, values := &model.Path{Start: make([]bool, len(sys.Latches)), Loop: trace.NoLoop}, sys.Graph.NewValues()
		for states := [][]bool{lasso.Start}; lasso.Loop < 0; {
			inputs := make([]bool, len(sys.Inputs))
			for i := range inputs {
				inputs[i] = rng.IntN(2) == 0
			}
			sys.Evaluate(values, states[len(states)-1], inputs)
			next := sys.Successor(values)
			lasso.Inputs, lasso.Loop = append(lasso.Inputs, inputs), slices.IndexFunc(states, func(s []bool) bool { return slices.Equal(s, next) })
			states = append(states, next)
		}
		stem, period := lasso.Loop+rng.IntN(5), (len(lasso.Inputs)-lasso.Loop)*(1+rng.IntN(3))
		got := tighten(sys, &model.Path{Start: lasso.Start, Inputs: unwind(lasso, stem+period), Loop: stem})
		if got.Loop != lasso.Loop || !slices.EqualFunc(got.Inputs, lasso.Inputs, slices.Equal) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, lasso)
		}
	}
}

func TestTightenKeepsALoopThatOnlySeemsToRepeat(t *testing.T) {
	sys := &model.System{Graph: aig.New()}
	sys.AddInput("i")
	lasso := &model.Path{Inputs: [][]bool{{true}, {false}, {true}}}
	if got := tighten(sys, lasso); len(got.Inputs) != 3 || got.Loop != 0 {
		t.Errorf("got %v", got)
	}
}
