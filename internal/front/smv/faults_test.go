package smv_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"unroll/internal/core/decision"
	"unroll/internal/core/model"
	"unroll/internal/front/smv"
	"unroll/internal/run/check"
	"unroll/internal/solving"
	"unroll/sat"
)

// outcomeAt checks a model at one width of integers, and returns a letter for each verdict, or the error.
func outcomeAt(t *testing.T, bits int, body string) string {
	t.Helper()
	m, err := smv.Options{IntegerBits: bits, ReachableErrors: true}.Load(t.Context(), smv.File{Name: "m", Data: []byte("MODULE main " + body)}, nil)
	if err != nil {
		return err.Error()
	}
	if m.Faults != nil {
		m.Faults.Wider = nil
	}
	run, err := check.Run(t.Context(), m, m.Properties, check.Config{
		Options: solving.Options{Bound: solving.Unbounded, Memory: check.DefaultMemory, NewSolver: sat.New},
		Members: check.Choice("bdd").Members(m), Jobs: 1,
	})
	if fault, ok := errors.AsType[*model.FaultError](err); ok {
		return fmt.Sprint("after ", fault.Trace.Steps(), ": ", fault.Message)
	} else if err != nil {
		t.Fatalf("%s: %v", body, err)
	}
	letters := ""
	for _, p := range run.Properties {
		letters += map[decision.Verdict]string{decision.True: "T", decision.False: "F", decision.Unknown: "?"}[p.Verdict]
	}
	return "=" + letters
}

func TestFaultsCountOnlyWhereARunMeetsThem(t *testing.T) {
	const down = "VAR d : 0..3; ASSIGN init(d) := 2; next(d) := max(d - 1, 0); "
	const stays = "VAR d : 0..3; ASSIGN init(d) := 2; next(d) := max(d - 1, 1); "
	for body, want := range map[string]string{
		stays + "VAR x : 0..6; ASSIGN next(x) := 6 / d; INVARSPEC d > 0":                             "=T",
		down + "VAR x : 0..6; ASSIGN next(x) := 6 / d; INVARSPEC d < 3":                              "after 2: m:1:",
		down + "VAR x : 0..6; ASSIGN x := 6 / d; INVAR x = 3 | x = 6 INVARSPEC d > 0":                "after 1:",
		down + "VAR x : 0..6; ASSIGN x := 6 / d; INVAR d != 0 INVARSPEC d > 0":                       "=T",
		down + "VAR x : 0..6; ASSIGN next(x) := 6 / d; TRANS d != 0 INVARSPEC d < 3":                 "=T",
		down + "VAR x : 0..6; TRANS next(x) = 6 / d TRANS next(x) in {3, 6} INVARSPEC d < 3":         "the divisor can be zero",
		down + "INVAR 6 / d = 3 | 6 / d = 6 INVARSPEC d > 0":                                         "the divisor can be zero",
		down + "VAR a : array 1..2 of boolean; LTLSPEC G a[d]":                                       "after 2:",
		down + "FAIRNESS case d > 0 : TRUE; esac INVARSPEC TRUE":                                     "not exhaustive",
		"VAR x : 0..3; ASSIGN init(x) := 1; next(x) := x + 1; INVAR x > 0 INVARSPEC x > 0":           "after 2:",
		"VAR x : 0..3; y : 0..3; ASSIGN init(x) := y + 1; INIT x = y + 1 INVARSPEC y < 3":            "in an initial state",
		"VAR x : 0..3; y : 0..3; ASSIGN init(x) := y + 1; INIT y < 3 INVARSPEC x < 3":                "=F",
		"VAR x : 0..3; IVAR i : 0..3; ASSIGN next(x) := {i, i + 1}; TRANS i < 3 INVARSPEC x <= 3":    "=T",
		"VAR x : integer; ASSIGN init(x) := 0; next(x) := x + 1; INVARSPEC x < 999 INVARSPEC x < 5":  "=?F",
		"VAR x : integer; INIT x = 0 TRANS next(x) = x + 1 INVARSPEC x < 999 LTLSPEC F x < 0":        "=??",
		"VAR x : integer; INIT x > 999 TRANS next(x) = x INVARSPEC FALSE":                            "=?",
		"VAR x : integer; INIT x * x = 1000000 TRANS next(x) = x INVARSPEC FALSE":                    "=?",
		"VAR x : integer; INVAR x >= 0 & !(x > 9) INVARSPEC x < 10 SPEC AG EF x = 9":                 "=TT",
		"VAR x : integer; y : integer; INVAR x in 1..3 & y = 2 * x INVARSPEC y < 7":                  "=T",
		"VAR x : integer; INIT x = 0 TRANS x < 5 & next(x) = x + 1 | next(x) = 0 INVARSPEC x < 6":    "=T",
		"IVAR i : integer; VAR b : boolean; ASSIGN init(b) := TRUE; next(b) := i < 999; INVARSPEC b": "=?",
		"VAR x : integer; ASSIGN init(x) := 0; next(x) := x + 1; INVAR x < 999 SPEC AG x < 5":        "=?",
	} {
		if got := outcomeAt(t, 8, body); !strings.Contains(got, want) {
			t.Errorf("%s\ngot %s, want %s", body, got, want)
		}
	}
}

// A verdict at 4 bits is one about all integers, so it must also be that of a wide range.
func TestAVerdictOnIntegersHoldsOnAWideRange(t *testing.T) {
	decided := map[string]int{}
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		pick := func(options ...string) string { return options[rng.IntN(len(options))] }
		number := func() string { return fmt.Sprint(rng.IntN(20) - 9) }
		comparison := func(left string, others ...string) string {
			sides := []string{left, pick(append(others, number(), number())...)}
			first := rng.IntN(2)
			return sides[first] + pick(" = ", " = ", " = ", " < ", " <= ", " > ", " >= ", " != ") + sides[1-first]
		}
		var formula func(depth int, atom func() string) string
		formula = func(depth int, atom func() string) string {
			if depth == 0 {
				return atom()
			}
			a, b := formula(depth-1, atom), formula(rng.IntN(depth), atom)
			return "(" + pick(a+" & "+b, a+" & "+b, a+" | "+b, "!("+a+") -> "+b, "x < 2 ? "+a+" : "+b, "!(!("+a+") | "+b+")") + ")"
		}
		body := "INIT " + pick("x = 0", formula(1, func() string { return comparison("x") })) + " INIT " + pick("y = 1", "y = x", comparison("y", "x")) +
			" TRANS " + formula(rng.IntN(3), func() string { return comparison("next(x)", "x + 1", "y", "x - 2") }) +
			" TRANS " + pick("next(y) = y", "next(y) = next(x)", "next(y) = x") +
			" INVAR " + pick("TRUE", "x >= -3", "x < 6 & x > -6", comparison("x")) + " INVARSPEC " + pick("x < 8 & x > -9 & y < 8 & y > -9", comparison("x"))
		got := outcomeAt(t, 4, "VAR x : integer; y : integer; "+body)
		if decided[got]++; got != "=?" && got != outcomeAt(t, 4, "VAR x : -32..31; y : -32..31; "+body) {
			t.Fatalf("seed %d: %s is wrongly %s", seed, body, got)
		}
	}
	if min(decided["=T"], decided["=F"], decided["=?"]) < 30 {
		t.Errorf("the outcomes are one-sided: %v", decided)
	}
}
