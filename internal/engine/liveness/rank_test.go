package liveness

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"unroll/internal/core/decision"
	"unroll/internal/front/smv"
	"unroll/internal/testmodel"
	"unroll/internal/testmodel/proofcheck"
	"unroll/internal/transform/goal"
)

func TestRankingNeverProvesWhatHasALasso(t *testing.T) {
	defer func(usual int) { narrowestRank = usual }(narrowestRank)
	narrowestRank = 1
	proofs := 0
	for seed := range uint64(600) {
		g := testmodel.Goal(rand.New(rand.NewPCG(seed, 11)), true)
		for i := range g.Latches {
			g.Latches[i].Name = fmt.Sprint("x", i/2, "#", i%2)
		}
		if outcome, err := ranked(t.Context(), g, options); err != nil || outcome.Verdict != decision.Unknown {
			proofs++
			expectTruth(t, fmt.Sprint("seed ", seed), g, outcome, err)
		}
	}
	if proofs < 30 {
		t.Errorf("only %d proofs", proofs)
	}
}

func TestRankingProvesLoopsOverWideNumbers(t *testing.T) {
	const header = `MODULE main IVAR pick : boolean; VAR a : 0..63; b : 0..63; t : 0..63; pc : {test, work, store, done};
		LTLSPEC F pc = done
		ASSIGN init(pc) := test; next(pc) := case pc = test & !over : work; pc = work : store; pc = store : test; TRUE : done; esac;`
	for body, ends := range map[string]bool{
		"next(t) := pc = work & b > 0 ? a mod b : t; next(a) := pc = store ? b : a; next(b) := pc = store ? t : b; DEFINE over := b = 0;":                    true,
		"next(t) := t; next(a) := pc = store ? b : a; next(b) := pc = store ? max(a - 1, 0) : b; DEFINE over := a = 0;":                                      true,
		"next(t) := t; next(a) := pc = store & a < b ? min(a + 1, 63) : a; next(b) := b; DEFINE over := a >= b;":                                             true,
		"INIT a > 0 & b > 0 ASSIGN next(t) := t; next(a) := pc = work & a > b ? a - b : a; next(b) := pc = store & b > a ? b - a : b; DEFINE over := a = b;": true,
		"next(t) := t; next(a) := pc = store & pick ? max(a - 1, 0) : a; next(b) := b; DEFINE over := a = 0;":                                                false,
	} {
		m, err := smv.Load(t.Context(), smv.File{Name: "m", Data: []byte(header + body)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		g, _ := goal.Liveness(m, m.Properties[0])
		outcome, err := ranked(t.Context(), g, options)
		if err == nil && outcome.Verdict == decision.True {
			err = proofcheck.Proves(t.Context(), g, outcome.Proof)
		}
		if err != nil || (outcome.Verdict == decision.True) != ends {
			t.Errorf("%s: %v, %v", body, outcome.Verdict, err)
		}
	}
}
