package bddcheck

// These tests pin the choices that keep a relation small, on shapes that generated models have.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/solving/bdd"
)

// inspect calls look with the built machine of a whole model.
func inspect(t *testing.T, m *model.Model, look func(checker)) {
	t.Helper()
	whole := coneOf(m.System, nil, nil).widened()
	if err := newMachine(whole, layoutOf(m), bdd.NewBudget(0)).do(t.Context(), look); err != nil {
		t.Fatal(err)
	}
}

// table returns a case with a row for each value of key, and so many random values in each.
func table(seed uint64, key string, rows, choices int) string {
	rng := rand.New(rand.NewPCG(seed, 0))
	var text strings.Builder
	for row := range rows {
		values := make([]string, choices)
		for i := range values {
			values[i] = fmt.Sprint(rng.IntN(rows))
		}
		fmt.Fprintf(&text, "%s = %d : {%s}; ", key, row, strings.Join(values, ", "))
	}
	return "case " + text.String() + "esac"
}

func TestNarrowWordsAreInterleavedOnlyIfTheirBitsMeet(t *testing.T) {
	for behaviour, want := range map[string]bool{
		"ASSIGN next(a) := go ? b : a;":                      true,
		"ASSIGN next(a) := (a + b) mod 32;":                  true,
		"ASSIGN next(go) := a < b;":                          true,
		"TRANS go -> next(a) = b":                            true,
		"ASSIGN next(go) := a = 3 & b = 17 | a = 9 & b = 4;": false,
		"ASSIGN next(a) := " + table(1, "b", 32, 1) + ";":    false,
	} {
		m := load(t, "MODULE main VAR go : boolean; a : 0..31; b : 0..31; "+behaviour)
		inspect(t, m, func(c checker) {
			place := func(bit aig.Lit) bdd.Var { return c.variableOf[bit.Node()] }
			a, b := m.StateVariables[1].Bits, m.StateVariables[2].Bits
			if got := place(a[4]) < place(b[0]) && place(b[4]) < place(a[0]); got != want {
				t.Errorf("%.50s: interleaved is %t", behaviour, got)
			}
		})
	}
}

func TestNextValuesThatReadOthersNeedNoCuts(t *testing.T) {
	m := load(t, "MODULE main VAR a : 0..255; b : 0..255; c : 0..255; ASSIGN"+
		" next(a) := "+table(1, "a", 256, 1)+"; next(b) := "+table(2, "b", 256, 1)+
		"; next(c) := "+table(3, "(next(a) + next(b)) mod 256", 256, 1)+";")
	inspect(t, m, func(c checker) {
		if extra := c.Variables() - len(c.variableOf) - len(c.current); extra > 0 {
			t.Errorf("%d gates got variables of their own", extra)
		}
	})
}

func TestChoicesOfALargeTableAreQuantifiedOnce(t *testing.T) {
	m := load(t, "MODULE main VAR a : 0..255; ASSIGN next(a) := "+table(1, "a", 256, 8)+";")
	inspect(t, m, func(c checker) {
		for _, stage := range c.partitions[0].forward {
			if slices.ContainsFunc(c.Support(stage.Relation), c.isHidden(nil).has) {
				t.Error("every image has to quantify the choices")
			}
		}
	})
}

func TestAnInputThatSaysWhoMovesGivesProcesses(t *testing.T) {
	for next, want := range map[string]int{"who = @ ? !x[@] : x[@]": 4, "who = @ ? !x[@] : go": 0, "who != @ ? !x[@] : x[@]": 0} {
		source := "MODULE main IVAR go : boolean; who : 0..3; VAR x : array 0..3 of boolean; ASSIGN "
		for i := range 4 {
			source += strings.ReplaceAll("init(x[@]) := FALSE; next(x[@]) := "+next+"; ", "@", fmt.Sprint(i))
		}
		m := load(t, source+"CTLSPEC AG EF x[3]  LTLSPEC G F x[0]  INVARSPEC !x[1] | !x[2]")
		if got := len(withTurns(m).Processes); got != want || len(m.Processes) > 0 {
			t.Errorf("%s: %d processes, want %d", next, got, want)
		}
		if got := verdicts(t, m); got != "true false false" {
			t.Errorf("%s: got %s", next, got)
		}
	}
}
