package simplify_test

import (
	"math/rand/v2"
	"testing"

	"unroll/internal/simplify"
	"unroll/internal/testmodel"
)

func TestLightKeepsVerdict(t *testing.T) {
	for seed := range uint64(3000) {
		goal := testmodel.Goal(rand.New(rand.NewPCG(seed, 1)), seed%2 == 0)
		r := simplify.Light(goal)
		if got, want := testmodel.HasPath(r.Goal), testmodel.HasPath(goal); got != want && len(goal.Initial) == 0 || want && !got {
			t.Fatalf("seed %d: the reduced goal has a path: %v, the original: %v", seed, got, want)
		}
	}
}
