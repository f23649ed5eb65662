package system_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/front/smv"
	"unroll/internal/testmodel"
)

// behaviour lists the initial states, as "^state", and the reachable steps, as "state>state".
// A state is the first letter of each variable's value.
func behaviour(t *testing.T, m *model.Model) string {
	spell := func(frame aig.Values) (text string) {
		if frame.All(m.Facts) == 0 {
			t.Error("a fact excludes a reachable state")
		}
		for _, v := range m.StateVariables {
			var bits []bool
			for _, bit := range v.Bits {
				bits = append(bits, frame.Bool(bit))
			}
			text += v.Decode(bits).Text[:1]
		}
		return text
	}
	states, found := testmodel.Explore(m.System).States, map[string]bool{}
	for _, state := range states {
		for _, frame := range state.Frames {
			if state.Depth == 0 {
				found["^"+spell(frame.Values)] = true
			}
			if frame.Next >= 0 {
				found[spell(frame.Values)+">"+spell(states[frame.Next].Frames[0].Values)] = true
			}
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(found)), " ")
}

func TestInitialStatesAndSteps(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a free variable has no unused code", "VAR n : 0..2;", "0>0 0>1 0>2 1>0 1>1 1>2 2>0 2>1 2>2 ^0 ^1 ^2"},
		{"a frozen one stays", "FROZENVAR n : 1..3;", "1>1 2>2 3>3 ^1 ^2 ^3"},
		{"an input has no unused code", "IVAR i : 0..2; VAR n : 0..3; ASSIGN init(n) := 3; next(n) := n = 3 ? i : n;", "0>0 1>1 2>2 3>0 3>1 3>2 ^3"},
		{"an initial value reads another", "FROZENVAR a : 0..3; b : 0..2; ASSIGN init(a) := b + 1; init(b) := {0, 2};", "10>10 32>32 ^10 ^32"},
		{"initial conditions contradict", "VAR b : boolean; ASSIGN init(b) := TRUE; INIT !b", ""},
		{"an equation stops at the type's end", "VAR n : 0..3; INIT n = 2 TRANS next(n) = n + 1", "2>3 ^2"},
		{"a set in TRANS is partly outside", "VAR n : 0..2; INIT n = 1 TRANS next(n) in {n + 1, n + 2}", "1>2 ^1"},
		{"two equations both hold", "VAR n : 0..3; INIT n < 2 TRANS next(n) = n + 1 & next(n) = 2", "1>2 ^0 ^1"},
		{"an equation beside an assignment", "VAR n : 0..3; ASSIGN init(n) := 0; next(n) := {1, 2}; TRANS next(n) = n + 1", "0>1 1>2 ^0"},
		{"an equation on a frozen variable", "FROZENVAR b : boolean; TRANS next(b)", "T>T ^F ^T"},
		{"a disjunction is no equation", "VAR n : 0..3; INIT n = 0 TRANS n = 0 & (next(n) = 1 | next(n) = 3)", "0>1 0>3 ^0"},
		{"INVAR cuts states and steps", "VAR n : 0..2; INVAR n != 1", "0>0 0>2 2>0 2>2 ^0 ^2"},
		{"a set that always holds", "VAR n : 0..3; ASSIGN n := {1, 3};", "1>1 1>3 3>1 3>3 ^1 ^3"},
		{
			"one process moves, and main keeps all",
			"VAR a : process set; b : process set; MODULE set VAR v : boolean; ASSIGN init(v) := FALSE; next(v) := TRUE;",
			"FF>FF FF>FT FF>TF FT>FT FT>TT TF>TF TF>TT TT>TT ^FF",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, err := smv.Load(t.Context(), smv.File{Name: "model.smv", Data: []byte("MODULE main " + c.text)}, nil)
			if err != nil {
				t.Fatal(err)
			}
			if got := behaviour(t, m); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
