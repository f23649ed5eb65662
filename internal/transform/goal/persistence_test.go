package goal

import (
	"math/rand/v2"
	"testing"

	"unroll/internal/core/aig"
	"unroll/internal/core/model"
	"unroll/internal/core/temporal"
)

func futureFormula(rng *rand.Rand, depth int) *temporal.Formula {
	if depth == 0 {
		return temporal.NewAtom(rng.IntN(2))
	}
	unary := []temporal.Op{temporal.Finally, temporal.Finally, temporal.Globally, temporal.Globally, temporal.Next, temporal.Not, temporal.Historically}
	binary := []temporal.Op{temporal.And, temporal.Or, temporal.Or, temporal.Until, temporal.Releases}
	if pick := rng.IntN(len(unary) + len(binary)); pick < len(unary) {
		return temporal.New(unary[pick], futureFormula(rng, depth-1))
	}
	return temporal.New(binary[rng.IntN(len(binary))], futureFormula(rng, depth-1), futureFormula(rng, rng.IntN(depth)))
}

// Every lasso of up to three steps whose loop keeps the goal's signal must meet the formula.
func TestPersistenceImpliesTheProperty(t *testing.T) {
	m := &model.Model{System: &model.System{Graph: aig.New()}}
	atoms := []aig.Lit{m.AddInput("a"), m.AddInput("b")}
	const steps = 3
	kept := 0
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := &model.Property{Kind: model.LTL, Formula: futureFormula(rng, 1+rng.IntN(4)), Atoms: atoms}
		g, ok := Persistence(m, p)
		for word := 0; ok && word < steps<<(2*steps); word++ {
			rows, loop, persists := make([][]bool, 2), word>>(2*steps), true
			for step := range steps {
				frame := []bool{word>>(2*step)&1 == 1, word>>(2*step)&2 == 2}
				rows[0], rows[1] = append(rows[0], frame[0]), append(rows[1], frame[1])
				values := g.Graph.NewValues()
				g.Evaluate(values, nil, frame)
				persists = persists && (step < loop || !values.Bool(g.Fairness[0]))
			}
			if persists {
				if kept++; temporal.NewPath(rows, steps, loop).At(p.Formula, 0) == temporal.Fails {
					t.Fatalf("seed %d: the lasso %v from %d keeps the signal and breaks the formula", seed, rows, loop)
				}
			}
		}
	}
	if kept < 10000 {
		t.Errorf("only %d lassos were judged", kept)
	}
}
