package model_test

import (
	"math/rand/v2"
	"testing"

	"unroll/internal/core/model"
	"unroll/internal/testmodel"
)

func TestAnOpenLassoIsConfirmedOnlyIfItsLapsGoOnForEver(t *testing.T) {
	open := 0
	for seed := range uint64(6000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		goal := testmodel.Goal(rng, true)
		row := func(n int, isFree func(int) bool) []bool {
			bits := make([]bool, n)
			for i := range bits {
				bits[i] = isFree(i) && rng.IntN(2) == 0
			}
			return bits
		}
		path := &model.Path{Start: row(len(goal.Latches), func(i int) bool { return goal.Latches[i].Reset != model.ResetFalse })}
		for range 1 + rng.IntN(4) {
			path.Inputs = append(path.Inputs, row(len(goal.Inputs), func(int) bool { return true }))
		}
		if path.Loop = rng.IntN(len(path.Inputs)); goal.Confirm(path) == nil {
			continue
		}
		if path.Open = true; goal.Confirm(path) != nil {
			continue
		}
		open++
		// With so few latches, every state that the laps ever reach comes within this many.
		long, lap := &model.Path{Start: path.Start, Inputs: path.Inputs[:path.Loop:path.Loop]}, path.Inputs[path.Loop:]
		for range 1 + 1<<len(goal.Latches) {
			long.Inputs = append(long.Inputs, lap...)
		}
		met := make([]int, len(goal.Fairness))
		for i, frame := range goal.Frames(long) {
			if frame.All(goal.Always) == 0 || frame.All(goal.Step) == 0 {
				t.Fatalf("seed %d: frame %d breaks a constraint", seed, i)
			}
			for c, condition := range goal.Fairness {
				if frame.Bool(condition) {
					met[c] = i
				} else if i >= path.Loop && i-max(met[c], path.Loop) > len(lap) {
					t.Fatalf("seed %d: the lap before frame %d is not fair", seed, i)
				}
			}
		}
	}
	if open < 100 {
		t.Errorf("only %d open lassos", open)
	}
}
