package testmodel

import (
	"math/rand/v2"

	"unroll/internal/core/temporal"
)

// LTL returns a random formula, with past and bounded operators too.
func LTL(rng *rand.Rand, atoms, depth int) *temporal.Formula {
	if depth == 0 {
		return temporal.NewAtom(rng.IntN(atoms))
	}
	f := temporal.New(temporal.Not+temporal.Op(rng.IntN(int(temporal.Triggered))), LTL(rng, atoms, depth-1))
	switch f.Op {
	case temporal.And, temporal.Or, temporal.Iff, temporal.Until, temporal.Releases, temporal.Since, temporal.Triggered:
		f.Args = append(f.Args, LTL(rng, atoms, rng.IntN(depth)))
		rng.Shuffle(2, func(i, j int) { f.Args[i], f.Args[j] = f.Args[j], f.Args[i] })
	case temporal.Globally, temporal.Finally, temporal.Historically, temporal.Once:
		if from := rng.IntN(2); rng.IntN(4) == 0 {
			f.Window = &temporal.Window{From: from, To: from + rng.IntN(2)}
		}
	default:
	}
	return f
}
